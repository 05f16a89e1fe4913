"""Propagation of distributions through a measurement equation (JCGM 101)."""

import math
from functools import lru_cache

from xl_isoquant.core.distributions import coverage_factor
from xl_isoquant.core.draws import Sampler, is_student
from xl_isoquant.core.equation import Equation
from xl_isoquant.core.gum import Budget
from xl_isoquant.core.quantities import Inputs
from xl_isoquant.core.trials import Plan, Simulation, simulate

MOST_NARROWING = 1.05  # the interval with every degree of freedom allowed for, over that of the trials


@lru_cache(maxsize=64)  # cells that show items of one simulation share it; only its summary is kept
def simulate_equation(
    equation: Equation, inputs: Inputs, plan: Plan, threads: int | None = None
) -> Simulation:
    equation.value(inputs.values)  # refuses a model that fails at the estimates, with the place
    draw = Sampler(inputs, equation.used)
    return simulate(lambda random, count: equation.trials(draw(random, count)), plan, threads)


def drawn_too_narrow(
    equation: Equation, inputs: Inputs, budget: Budget | None, confidence: float
) -> list[str]:
    """The inputs whose degrees of freedom the trials ignore, if that makes their interval too narrow.

    JCGM 101 (6.4.9) draws a mean of few readings from a t distribution. Each input's share of the variance is
    scaled by (t/z)². An input whose effect first order cannot see may be the only one that counts.
    """
    normal, gains = coverage_factor(confidence, math.inf), {}
    for index in equation.used:
        quantity = inputs.quantities[index]
        if quantity.u and math.isfinite(quantity.df) and not is_student(quantity):
            share = 1.0
            if budget and budget.combined.u and budget.contributions[index]:
                share = abs(budget.combined.shares[index]) / 100
            gains[quantity.name] = share * ((coverage_factor(confidence, quantity.df) / normal) ** 2 - 1)
    return list(gains) if 1 + sum(gains.values()) > MOST_NARROWING**2 else []
