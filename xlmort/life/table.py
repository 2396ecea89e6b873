"""A life table by single years of age, and survival on it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlmort.arrays import Floats, Ints, Numbers, floats
from xlmort.errors import DomainError, require
from xlmort.life.fractional import Fractional, MakehamLaw, surviving

CLOSING_SHARE = 0.01
AGE_SLACK = 1e-9  # twelve twelfths must reach the birthday


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Yearly death rates from `first_age`. NaN marks a rate that is not known.

    A table that ends with under 1% of its lives left is closed at its last age. Otherwise survival past it is NaN.
    Where rates depend on the age at the valuation date (select and projected tables), row i of `by_entry` holds those
    of a life now aged `first_age` + i. A table given as expectancies keeps them, and has a `defect` if they imply no
    valid rates.

    >>> LifeTable(60, floats([0.1, 0.5, 1.0])).survival(60, floats([1, 1.5, 3])).tolist()
    [0.9, 0.675, 0.0]
    """

    first_age: float
    qx: Floats
    name: str = "the table"
    notes: tuple[str, ...] = ()
    fractional: Fractional = Fractional.UNIFORM
    by_entry: Floats | None = None
    law: MakehamLaw | None = None
    expectancies: Floats | None = None
    defect: str | None = None

    @property
    def ages(self) -> Floats:
        return self.first_age + np.arange(len(self.qx), dtype=float)

    @property
    def last_age(self) -> float:
        return self.first_age + len(self.qx) - 1

    def noting(self, note: str) -> "LifeTable":
        return replace(self, notes=(*self.notes, note))

    @cached_property
    def rates(self) -> Floats:
        """The rates in use, closing included: one row, or one for each age at entry with zeros before it."""
        if self.defect:
            raise DomainError(self.defect)
        rates = self.qx[None].copy() if self.by_entry is None else np.triu(self.by_entry)
        left = np.nanprod(1 - rates, axis=1).min()
        if left < CLOSING_SHARE:
            rates[:, -1] = 1
        rates[:, 1:][np.maximum.accumulate(rates == 1, axis=1)[:, :-1]] = 1
        return rates

    @cached_property
    def survivors(self) -> Floats:
        """Lives out of 1 at each age and one year past the last, in the rows of `rates`."""
        return np.cumprod(np.insert(1 - self.rates, 0, 1.0, axis=1), axis=1)

    @property
    def is_closed(self) -> bool:
        return bool((self.survivors[:, -1] == 0).any())

    @cached_property
    def _padded_rates(self) -> Floats:
        return np.column_stack([self.rates, np.where(self.survivors[:, -1] == 0, 1.0, np.nan)])

    @cached_property
    def _usable(self) -> tuple[int, int]:
        """The first and last rows at which a life can start."""
        if self.by_entry is None:
            usable = np.flatnonzero(self.survivors[0, :-1] > 0)
        else:
            usable = np.flatnonzero(~np.isnan(np.diagonal(self.rates)))
        return (int(usable[0]), int(usable[-1])) if len(usable) else (0, -1)

    @property
    def age_range(self) -> tuple[float, float]:
        """The first and last whole ages at which a life can be valued."""
        return max(self.first_age + self._usable[0], 0), self.first_age + self._usable[1]

    def check_age(self, age: Numbers, label: str = "age") -> Floats:
        """Refuse ages at which the table has no lives."""
        ages = floats(age)
        low, high = self.age_range
        if ages.size and low <= ages.min() and ages.max() <= high:
            return ages
        name = self.name.replace("{", "{{").replace("}", "}}")
        remedy = "Change the age or the table" + (", or give select=false." if self.by_entry is not None else ".")
        inside = (ages >= low) & (ages < high + 1 - AGE_SLACK)
        require(inside, f"{label} {{:g}} is outside {name}, which covers ages {low:g} to {high:g}. {remedy}", ages)
        alive = self._lives(self._row(ages), ages) != 0
        require(alive, f"nobody in {name} is alive at {label} {{:g}} under {self.fractional}. Use uniform.", ages)
        return ages

    def survival(self, age: Numbers, years: Numbers) -> Floats:
        """tpx, for ages that `check_age` accepts."""
        ages = floats(age)
        row = self._row(ages)
        return self._lives(row, ages + years) / self._lives(row, ages)

    def force(self, age: Numbers, years: Numbers) -> Floats:
        """μ at `age` + `years`: the law's if the table is exact, or else the mean of -ln p either side."""
        attained = floats(age) + years
        if self.law and self.fractional is Fractional.EXACT:
            return self.law.force(attained)
        with np.errstate(divide="ignore"):
            yearly = -np.log1p(-self.rates)
        yearly[np.isinf(yearly) | (np.tri(len(yearly), len(self.qx), -1) > 0)] = np.nan
        sides = np.pad(yearly, ((0, 0), (1, 1)), constant_values=np.nan)
        before, after = sides[:, :-1], sides[:, 1:]
        at_birthdays = np.nan_to_num((np.fmin(before, after) + np.fmax(before, after)) / 2)
        row, (index, part) = self._row(floats(age)), self._split(attained)
        following = np.minimum(index + 1, len(self.qx))
        return at_birthdays[row, index] * (1 - part) + at_birthdays[row, following] * part

    def _row(self, ages: Floats) -> Ints | int:
        return 0 if self.by_entry is None else (ages - self.first_age + AGE_SLACK).astype(np.int64)

    def _split(self, ages: Floats) -> tuple[Ints, Floats]:
        position = np.minimum(ages - self.first_age, len(self.qx) + 0.5)
        index = (position + AGE_SLACK).astype(np.int64)
        return index, position - index

    def _lives(self, row: Ints | int, ages: Floats) -> Floats:
        index, part = self._split(ages)
        lives = self.survivors[row, index]
        between = part > AGE_SLACK
        if not between.any():
            return lives
        qx = self._padded_rates[row, index]
        share = surviving(self.fractional, qx, np.maximum(part, AGE_SLACK))
        if self.law and self.fractional is Fractional.EXACT:
            share = np.where(qx < 1, self.law.survival(self.first_age + index, part), share)
        return np.where(between, lives * share, lives)
