"""Kim et al. (2023), Molecules 28, 6803. The figures are those printed there."""

import math

import pytest

from tests.support import column
from xl_isoquant import call

TABLE_2 = {
    "AP": (
        [30] * 4 + [150] * 4 + [300] * 4,
        [32.3, 32.9, 29.3, 31.5, 165.4, 160.4, 144.5, 155.9, 308.7, 314.9, 288.8, 303.4],
        [0.4176, 0.484, 0.3014, 0.8831, 2.7589, 1.5858, 4.3782, 3.341, 3.6577, 5.2759, 4.2205, 2.7928],
    ),
    "4HA": (
        [6] * 4 + [30] * 4 + [150] * 4,
        [6.7, 6.6, 5.8, 6.5, 32.9, 33.6, 30.2, 31.4, 163.2, 163.2, 145.3, 151.3],
        [0.1797, 0.1135, 0.194, 0.2496, 0.4256, 0.6306, 0.6749, 0.9422, 3.5016, 2.2802, 2.5725, 3.1556],
    ),
}
AP = [0.000866, 0.018953, 0.025458, 0.019355], [None, None, 5, 55]
HA = [0.000866, 0.019036, 0.032891, 0.028505], [None, None, 5, 51]


@pytest.mark.parametrize(
    ("budget", "u", "df", "shares"),
    [(AP, 0.037184, 22.1, [0.05, 25.98, 46.87, 27.09]), (HA, 0.047512, 20.6, [0.03, 16.05, 47.92, 35.99])],
)
def test_table_3(budget, u, df, shares):
    components, dfs = budget
    assert call("IQ_UC", components) == pytest.approx(u, abs=1e-6)  # the components are rounded to that too
    assert round(call("IQ_UC", components, "df", dfs), 1) == df
    assert [round(share, 2) for share in column(call("IQ_UC", components, "shares"))] == shares


def test_the_expanded_uncertainty_with_k_unrounded():
    # The paper prints 7.68, from k = 2.07.
    assert round(99.74 * call("IQ_UC", AP[0], "expanded", AP[1]), 2) == 7.69


def test_eq_3_needs_table_1s_uncertainties():
    def u_rel(u):
        steps = [
            ["urine", None, 1, 0, None, None, None],
            ["vial", "urine", 100, u, 100, u * math.sqrt(2), "added"],
        ]
        return column(call("IQ_DILUTION", steps, "u_rel"))[1] / 100

    assert round(u_rel(0.1), 6) == 0.000866
    assert round(u_rel(0.05), 6) == 0.000433


def test_eqs_7_and_8_and_the_working_solution():
    temperature = call("IQ_TYPE_B", 0.00149 * 10 * 5, "rectangular")
    flask = call("IQ_UC", [call("IQ_TYPE_B", 0.006, "normal", 2), temperature])
    assert round(temperature, 5) == 0.04301  # Table 1; the text has 0.004301
    assert flask == pytest.approx(0.043114, abs=4e-6)  # the paper combines the rounded 0.04301
    tenfold = [1, 0.00075, 10, flask]
    steps = [["ampoule", None, 1000, 3, None, None], ["a", "ampoule", *tenfold], ["working", "a", *tenfold]]
    conc, u_rel = call("IQ_DILUTION", steps, ["conc", "u_rel"])[2]
    assert (conc, round(u_rel / 100, 6)) == pytest.approx((10, 0.006878))


@pytest.mark.parametrize(
    ("analyte", "conc", "u_rel", "df"), [("AP", 99.74, 1.933, 55), ("4HA", 11.33, 2.796, 51)]
)
def test_repeatability_from_table_2(analyte, conc, u_rel, df):
    # The paper prints 1.9355 and 2.8505 %, from data that Table 2 rounds. Its degrees of freedom are whole.
    [shown] = call("IQ_REPEATABILITY", conc, *TABLE_2[analyte], 6, ["u_rel", "df_all_levels", "df"])
    assert round(shown[0], 3) == u_rel
    assert shown[1] == pytest.approx(df, abs=1)
    assert 20 < shown[2] <= 40  # two levels of 20 each


def test_table_2_scatters_three_times_as_much_between_its_runs():
    # By hand at 150 ng/mL: the means have a variance of 79.59, and the pooled variance is 10.11.
    [shown] = call("IQ_REPEATABILITY", 150, *TABLE_2["AP"], 6, ["u_rel", "u_intermediate_rel"])
    by_hand = [100 * math.sqrt(variance) / 156.55 for variance in (10.114, 79.59 + 10.114 * 5 / 6)]
    assert shown == pytest.approx(by_hand, rel=1e-4)
