"""How deaths fall between whole ages (Dickson, Hardy and Waters 2020, section 3.3)."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from xlmort.arrays import Floats, Numbers, floats


class Fractional(StrEnum):
    UNIFORM = "uniform"
    CONSTANT_FORCE = "constant_force"
    BALDUCCI = "balducci"
    EXACT = "exact"  # by the table's own law


def surviving(rule: Fractional, qx: Floats, part: Floats) -> Floats:
    """The chance of living a `part` of the year, above 0, at a yearly rate of `qx`.

    >>> float(surviving(Fractional.UNIFORM, floats(0.2), floats(0.5)))
    0.9
    """
    if rule is Fractional.CONSTANT_FORCE:
        return (1 - qx) ** part
    if rule is Fractional.BALDUCCI:
        return (1 - qx) / np.maximum(1 - (1 - part) * qx, 1e-300)
    return 1 - part * qx


@dataclass(frozen=True)
class MakehamLaw:
    """The force of mortality a + b c^x."""

    a: float
    b: float
    c: float

    def force(self, age: Numbers) -> Floats:
        return self.a + self.b * self.c ** floats(age)

    def survival(self, age: Numbers, years: Numbers) -> Floats:
        log_c = np.log(self.c)
        return np.exp(-self.a * floats(years) - self.b * self.c ** floats(age) * np.expm1(log_c * years) / log_c)

    def rated(self, years: float) -> "MakehamLaw":
        return replace(self, b=self.b * self.c**years)

    def scaled(self, factor: float) -> "MakehamLaw":
        return replace(self, a=self.a * factor, b=self.b * factor)
