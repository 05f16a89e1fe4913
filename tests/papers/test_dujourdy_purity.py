"""Dujourdy et al. (2015), Tables 5 and 6. With no weighings printed, only two columns are independent."""

import pytest

from xl_isoquant import call
from xl_isoquant.templates import template

# Per cent by mass, and the variances from measurement, the reference standard and heterogeneity.
TABLES = [
    (1.8, 0.0009, "2.70e-05", 0.6936),
    (36.4, 0.4650, "1.10e-02", 0.0017),
    (100, 1.3585, "8.33e-02", 0.0002),
    (1.6, 0.0006, "2.13e-05", 0.8778),
    (37.5, 1.2263, "1.17e-02", 0.0016),
    (100, 2.5581, "8.33e-02", 0.0002),
]


@pytest.mark.parametrize(("purity", "printed"), [(row[0], row[2]) for row in TABLES])
def test_the_rounding_and_reference_columns(purity, printed):
    ((rounding, reference),) = call(
        "IQ_PURITY", purity * 0.022, 0, 1, 0.0003, 2.2, 0.01475, ["var_rounding", "var_reference"]
    )
    assert (round(rounding, 5), f"{reference:.2e}") == (0.02083, printed)


def variances(book):
    return [
        (round(row["purity"], 2), round(row["var_measurement"], 4), f"{row['var_reference']:.2e}")
        for row in book.rows("powder")
    ]


def test_the_example_has_the_tables_with_their_relative_heterogeneity_converted():
    book = template("purity").example_workbook().compute()
    assert variances(book) == [row[:3] for row in TABLES]
    relative = [row["var_heterogeneity"] * (100 / row["purity"]) ** 2 for row in book.rows("powder")]
    assert relative == pytest.approx([row[3] for row in TABLES], rel=0.04)  # the concentrations are rounded
    assert set(book.column("overview.remark")) == {""}


def test_the_tables_as_printed_give_the_papers_sums_and_a_caution():
    inputs = template("purity").example()
    inputs.fields["coverage"] = "k = 2"
    inputs.tables["weighings"] = [
        {"sample": str(number), "analyte": level["analyte"], "conc": level["conc"]}
        | {"mass": 100 * level["conc"] / purity, "u_heterogeneity": heterogeneity**0.5}
        for number, (level, (purity, _, _, heterogeneity)) in enumerate(
            zip(inputs.tables["levels"], TABLES, strict=True)
        )
    ]
    book = template("purity").workbook(inputs, 2).compute()
    assert variances(book) == [row[:3] for row in TABLES]
    assert [round(row["var_heterogeneity"], 4) for row in book.rows("powder")] == [row[3] for row in TABLES]
    # 2 √(0.0009 + 0.0208 + 0.6936) and 2 √(0.4650 + 0.0208 + 0.0110 + 0.0017)
    assert [line["result"] for line in book.rows("listing")[:2]] == ["1.8 ± 1.7", "36.4 ± 1.4"]
    assert "looks like a relative figure" in book["cautions"]
