"""Simulate the cascade one year at a time, so that memory does not grow with the horizon."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlmort.arrays import Floats
from xlmort.economy.parameters import Wilkie
from xlmort.errors import DomainError
from xlmort.limits import MAX_SCENARIO_YEARS, check_limit
from xlmort.percentiles import DEFAULT_SEED, generator

_STREAM = 2  # independent of the mortality paths of the same seed


@dataclass(frozen=True)
class Scenarios:
    """Reported rates are held at `floor` or above, so that no factor is negative. The recursion itself is not.

    By default a year's factor is (1 + wage) / (1 + interest). With `paper_convention` it is the inverse, as the
    paper's equation 4 has it.
    """

    model: Wilkie
    horizon: int
    simulations: int = 10_000
    seed: int = DEFAULT_SEED
    floor: float = -0.99
    paper_convention: bool = False

    def yearly_factor(self, wage: Floats, interest: Floats) -> Floats:
        return (1 + interest) / (1 + wage) if self.paper_convention else (1 + wage) / (1 + interest)


@dataclass(frozen=True, eq=False)
class Year:
    """One year of every path, and how many rates were raised to the floor. The next year overwrites the arrays."""

    inflation: Floats
    wage: Floats
    interest: Floats
    floored: int


def starting_state(model: Wilkie) -> tuple[float, float, float]:
    """q, cm and cn in year 0."""
    inflation = model.mu_q if model.q_0 is None else model.q_0
    smoothed = model.mu_q if model.cm_0 is None else model.cm_0
    if model.interest_model == "ar1":
        return inflation, smoothed, 0.0 if model.c_0 is None else model.c_0 - model.mu_c
    real = model.mu_c if model.c_0 is None else model.c_0 - model.w_c * smoothed
    if min(real, model.mu_c) <= 0:
        raise DomainError("the inflation model of interest needs mu_c above 0, and c_0 above w_c x cm_0. Correct them.")
    return inflation, smoothed, float(np.log(real / model.mu_c))


def simulate(scenarios: Scenarios) -> Iterator[Year]:
    """Years 1 to the horizon. A longer horizon leaves the earlier years as they were."""
    model, paths = scenarios.model, scenarios.simulations
    check_limit(paths * scenarios.horizon, MAX_SCENARIO_YEARS, "simulations x years", "Use fewer of either")
    first_inflation, first_smoothed, first_noise = starting_state(model)
    # The three autoregressions, each as a distance from its centre.
    state = np.repeat([[first_inflation - model.mu_q], [model.wn_0], [first_noise]], paths, axis=1)
    pull, spread = np.array([[model.a_q, model.a_w, model.a_c], [model.sigma_q, model.sigma_w, model.sigma_c]])[
        ..., None
    ]
    smoothed, wage_centre = np.full(paths, first_smoothed), model.mu_w + (model.d_w1 + model.d_w2) * model.mu_q
    random, rates, shocks = generator(scenarios.seed, _STREAM), np.empty((3, paths)), np.empty((3, paths))
    inflation, wage, interest = rates
    for _ in range(scenarios.horizon):
        np.multiply(state[0], model.d_w2, out=wage)
        random.standard_normal(out=shocks)
        shocks *= spread
        state *= pull
        state += shocks
        np.add(state[0], model.mu_q, out=inflation)
        wage += np.multiply(state[0], model.d_w1, out=shocks[0])
        wage += state[1]
        wage += wage_centre
        if model.interest_model == "ar1":
            np.add(state[2], model.mu_c, out=interest)
        else:
            smoothed += model.d_c * (inflation - smoothed)
            interest[:] = model.w_c * smoothed + model.mu_c * np.exp(np.minimum(state[2], 50))
        floored = int(np.count_nonzero(rates < scenarios.floor)) if rates.min() < scenarios.floor else 0
        if floored:
            np.maximum(rates, scenarios.floor, out=rates)
        yield Year(inflation, wage, interest, floored)
