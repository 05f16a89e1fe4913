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


def test_the_templates_example_shows_both_tables():
    book = template("purity").example_workbook().compute()
    found = [
        (
            round(row["purity"], 2),
            round(row["var_measurement"], 4),
            f"{row['var_reference']:.2e}",
            round(row["var_heterogeneity"], 4),
        )
        for row in book.rows("powder")
    ]
    assert found == TABLES
    assert book.rows("listing")[1]["result"] == "36.4 ± 1.4"  # 2 √(0.4650 + 0.0208 + 0.0110 + 0.0017)
    assert set(book.column("overview.remark")) == {""}
