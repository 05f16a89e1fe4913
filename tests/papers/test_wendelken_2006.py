"""The paper prints no measurements, so a study is simulated to its design and its half-widths."""

from pytest import approx

from xl_isoquant.templates import template


def test_the_simulated_study_gives_the_papers_figures_to_their_precision():
    chosen = template("limits")
    inputs = chosen.example()  # with the paper's weights
    inputs.fields |= {f"{name}_weights": "sd-line" for name in ("cal_low", "cal_high", "rec_low", "rec_high")}
    book = chosen.workbook(inputs, chosen.example_rows).compute()
    widths = {(line["cal_range"], line["cal_conc"]): line for line in book.rows("width_list")}
    # What the simulation's noise was set from: Table 3, within the sampling error of eight replicates.
    table_3 = [widths[at]["cal_half_width"] for at in (("low", 4), ("high", 4), ("high", 64))]
    assert table_3 == approx([0.14, 0.15, 2.7], rel=0.25)
    assert round(widths["low", 0.05]["rec_half_width_y"], 2) == 0.02  # Table 4
    # What follows from it: sections 3.2 and 3.3.3, and the LCMRL between the two matrices' of 3.3.2.
    assert [round(book[f"{study}_low_detection.limit"], 2) for study in ("cal", "rec")] == [0.04, 0.04]
    assert 0.03 < book["reporting.lcmrl"] < 0.07
    assert [widths[at]["rec_widened"] for at in (("low", 4), ("high", 4))] == ["", "yes"]
