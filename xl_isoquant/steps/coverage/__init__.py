"""From a standard uncertainty to a stated result: coverage, the simulation, and conformity with limits.

A template that uses these steps has the fields `unit` and `u_combined`.
"""

CONVENTIONS = (
    "The coverage factor k is Student's t at the effective degrees of freedom of Welch and Satterthwaite, "
    "rounded down (JCGM 100, G.4 and H.1).",
    "First order is valid if each end of its interval is within the tolerance of the same end of the Monte "
    "Carlo interval. The tolerance is half a unit in the last digit of u that matters (JCGM 101, clause 8).",
    "Plain formulas cannot repeat a simulation, so only the add-in computes the Monte Carlo figures. The "
    "same inputs and the same seed give the same figures.",
    "A result conforms, or does not conform, if that is at least as probable as the confidence for "
    "conformity. The probability comes from the first-order uncertainty. Otherwise the verdict is "
    "inconclusive. It is also inconclusive if first order is not valid and the Monte Carlo interval reaches "
    "the limit. Each limit is judged by itself.",
)
