"""Mortality improvement scales, by age or by age and year."""

from dataclasses import dataclass

import numpy as np

from xlmort.arrays import Floats, Ints
from xlmort.errors import DomainError


@dataclass(frozen=True, eq=False)
class Scale:
    """Yearly falls in qx: ages down from `first_age`, and years across from `first_year` if they vary by year.

    The rate for year y takes q from y - 1 to y, as in the SOA's MP scales. The first and last ages serve for ages
    beyond them, and the last year for later years.

    >>> flat_scale(0.5).factors(np.array([65.0]), 2020, np.array([2022])).tolist()
    [0.25]
    """

    first_age: int
    rates: Floats
    first_year: int | None = None
    name: str = "the scale"

    def factors(self, ages: Floats, base_year: int, years: Ints) -> Floats:
        """q in `years` over q in `base_year`. The last axis of `years` runs over `ages`."""
        rows = np.clip(ages - self.first_age, 0, len(self.rates) - 1).astype(np.int64)
        logs = np.log1p(-self.rates)
        if self.first_year is None:
            return np.exp(logs[rows, 0] * (years - base_year))
        start = self.first_year - 1
        if min(base_year, years.min()) < start:
            raise DomainError(f"{self.name} starts from {start}. Give a base_year and a year of {start} or later.")
        totals = np.cumsum(np.insert(logs, 0, 0.0, axis=1), axis=1)

        def since_start(year: Ints | int) -> Floats:
            listed = np.minimum(year - start, logs.shape[1])
            return totals[rows, listed] + logs[rows, -1] * (year - start - listed)

        return np.exp(since_start(years) - since_start(base_year))


def flat_scale(rate: float) -> Scale:
    """The same fall at every age and in every year."""
    if not -1 < rate < 1:
        raise DomainError(f"an improvement of {rate:g} a year is impossible. Write 1.5% as 0.015.")
    return Scale(0, np.array([[rate]]), name=f"{100 * rate:g}% a year")
