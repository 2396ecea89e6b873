"""Discount curves and other summaries of the scenarios."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlmort.arrays import Floats
from xlmort.cache import cached
from xlmort.economy.scenarios import Scenarios, simulate
from xlmort.percentiles import percentiles

RATES = ("inflation", "wage", "interest", "net_rate")
INDICES = ("discount_factor", "price_index", "wage_index")


@dataclass(frozen=True, eq=False)
class Discounting:
    """For years 1 to the horizon: the factor, each series' mean, and the count of floored rates."""

    factors: Floats
    inflation: Floats
    wage: Floats
    interest: Floats
    floored: Floats


@cached
def discount_curve(scenarios: Scenarios, statistic: str | float = "mean_rates") -> Discounting:
    """The net discount factor of each year.

    "mean_rates" compounds each year's mean wage growth and mean interest, and "mean_net_rate" each year's mean net
    rate. "mean", or a percentile's level, is taken over the paths' own compounded factors; a few paths rule that mean.
    """
    rows, compounded, factor = [], np.ones(scenarios.simulations), 1.0
    for year in simulate(scenarios):
        inflation, wage, interest = year.inflation.mean(), year.wage.mean(), year.interest.mean()
        if statistic == "mean_rates":
            factor *= float(scenarios.yearly_factor(wage, interest))
        elif statistic == "mean_net_rate":
            factor /= float((1 / scenarios.yearly_factor(year.wage, year.interest)).mean())
        else:
            compounded *= scenarios.yearly_factor(year.wage, year.interest)
            factor = float(compounded.mean() if isinstance(statistic, str) else percentiles(compounded, statistic))
        rows.append((factor, inflation, wage, interest, year.floored))
    return Discounting(*np.array(rows).T)


def series_by_year(scenarios: Scenarios, series: str) -> Iterator[Floats]:
    """Every path's value of one of `RATES` or `INDICES`, for years 1 to the horizon."""
    level = np.ones(scenarios.simulations)
    for year in simulate(scenarios):
        if series in ("net_rate", "discount_factor"):
            growth = scenarios.yearly_factor(year.wage, year.interest)
            values = 1 / growth - 1
        else:
            values = getattr(year, {"price_index": "inflation", "wage_index": "wage"}.get(series, series))
            growth = 1 + values
        if series in INDICES:
            level = level * growth
        yield level if series in INDICES else values.copy()
