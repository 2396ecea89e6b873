"""Laws of mortality. Each gives the yearly hazard -ln(1 - qx), which for a law of the force is its exact integral."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from xlmort.arrays import Floats, floats
from xlmort.errors import DomainError, InputError

_ALMOST_ONE = 1 - 1e-15


@dataclass(frozen=True)
class Law:
    """`bounds` hold a fit to each parameter's meaning. `excel` is qx as a plain formula, with {x} for the age."""

    name: str
    equation: str
    bounds: dict[str, tuple[float, float]]
    hazard: Callable[..., Floats]
    excel: str

    def qx(self, ages: Floats, parameters: Mapping[str, float]) -> Floats:
        """
        >>> LAWS["MAKEHAM"].qx(floats([65]), {"A": 0.00022, "B": 2.7e-6, "C": 1.124}).round(6).tolist()
        [0.005915]
        """
        if set(parameters) != set(self.bounds):
            raise InputError(
                f"{self.name} takes {', '.join(self.bounds)}, in {self.equation}. Give those, and no others."
            )
        with np.errstate(all="ignore"):
            rates = -np.expm1(-self.hazard(floats(ages), *(np.float64(parameters[name]) for name in self.bounds)))
        if not (rates >= 0).all():
            raise DomainError(f"these parameters give no probability at age {ages[~(rates >= 0)][0]:g}. Correct them.")
        return rates

    def formula(self, parameters: Mapping[str, float]) -> str:
        """qx for an age in A2."""
        return "=" + self.excel.format(x="A2", **{name: f"{value:.12G}" for name, value in parameters.items()})


def _growth_over_a_year(log_growth: Floats) -> Floats:
    """The integral of exp(`log_growth` t) from 0 to 1."""
    return np.where(log_growth == 0, 1.0, np.expm1(log_growth) / np.where(log_growth == 0, 1.0, log_growth))


def _gompertz(x: Floats, b: Floats, c: Floats) -> Floats:
    return b * c**x * _growth_over_a_year(np.log(c))


def _makeham(x: Floats, a: Floats, b: Floats, c: Floats) -> Floats:
    return a + _gompertz(x, b, c)


def _kannisto(x: Floats, a: Floats, b: Floats) -> Floats:
    return (np.logaddexp(0, np.log(a) + b * (x + 1)) - np.logaddexp(0, np.log(a) + b * x)) / b


def _thiele(x: Floats, a: Floats, b: Floats, c: Floats, d: Floats, e: Floats, f: Floats, g: Floats) -> Floats:
    from scipy.special import ndtr

    hump = c * np.sqrt(2 * np.pi / d) * (ndtr(np.sqrt(d) * (x + 1 - e)) - ndtr(np.sqrt(d) * (x - e)))
    return _gompertz(x, a, np.exp(-b)) + hump + _gompertz(x, f, np.exp(g))


def _young(x: Floats, a: Floats, b: Floats, c: Floats, d: Floats, e: Floats, f: Floats) -> Floats:
    return a ** ((x + b) ** c) + (x > 0) * d * np.exp(-e * np.log(np.where(x > 0, x, 1) / f) ** 2)


def _hp_odds(x: Floats, *parameters: Floats) -> Floats:
    *young, g, h = parameters
    return np.log1p(_young(x, *young) + g * h**x)


def _hp_probability(x: Floats, *parameters: Floats) -> Floats:
    *young, g, h = parameters
    return -np.log1p(-np.minimum(_young(x, *young) + 1 / (1 + 1 / (g * h**x)), _ALMOST_ONE))


_HP_BOUNDS = {
    "A": (1e-7, 0.9), "B": (1e-7, 5), "C": (1e-3, 2), "D": (1e-9, 0.2), "E": (0.05, 200), "F": (10, 70),
    "G": (1e-12, 0.2), "H": (1.001, 1.5),
}  # fmt: skip
_HP_YOUNG = "{A}^(({x}+{B})^{C})+IF({x}=0,0,{D}*EXP(-{E}*LN({x}/{F})^2))"
_SENESCENCE = {"B": (1e-14, 5.0), "C": (0.4, 3.0)}
_THIELE_BOUNDS = {
    "A": (1e-7, 10), "B": (0.02, 20), "C": (1e-9, 0.2), "D": (1e-4, 2), "E": (10, 70), "F": (1e-12, 0.2), "G": (1e-3, 0.5),
}  # fmt: skip

LAWS = {
    law.name: law
    for law in (
        Law(
            "HP",
            "q / (1 - q) = A^((x + B)^C) + D exp(-E ln(x / F)^2) + G H^x",
            _HP_BOUNDS,
            _hp_odds,
            "1-1/(1+" + _HP_YOUNG + "+{G}*{H}^{x})",
        ),
        Law(
            "HP_Q",
            "q = A^((x + B)^C) + D exp(-E ln(x / F)^2) + G H^x / (1 + G H^x)",
            _HP_BOUNDS,
            _hp_probability,
            "MIN(1," + _HP_YOUNG + "+1/(1+1/({G}*{H}^{x})))",
        ),
        Law("GOMPERTZ", "force = B C^x", _SENESCENCE, _gompertz, "1-EXP(-{B}*{C}^{x}*({C}-1)/LN({C}))"),
        Law(
            "MAKEHAM",
            "force = A + B C^x",
            {"A": (1e-10, 1), **_SENESCENCE},
            _makeham,
            "1-EXP(-{A}-{B}*{C}^{x}*({C}-1)/LN({C}))",
        ),
        Law(
            "THIELE",
            "force = A exp(-B x) + C exp(-D (x - E)^2 / 2) + F exp(G x)",
            _THIELE_BOUNDS,
            _thiele,
            "1-EXP(-{A}*EXP(-{B}*{x})*(1-EXP(-{B}))/{B}-{F}*EXP({G}*{x})*(EXP({G})-1)/{G}"
            "-{C}*SQRT(2*PI()/{D})*(NORMSDIST(SQRT({D})*({x}+1-{E}))-NORMSDIST(SQRT({D})*({x}-{E}))))",
        ),
        Law(
            "KANNISTO",
            "force = A exp(B x) / (1 + A exp(B x))",
            {"A": (1e-16, 5), "B": (1e-3, 1)},
            _kannisto,
            "1-((1+{A}*EXP({B}*{x}))/(1+{A}*EXP({B}*({x}+1))))^(1/{B})",
        ),
    )
}
ALIASES = {
    "Heligman-Pollard": "HP", "HP odds": "HP", "Heligman-Pollard odds": "HP", "Heligman-Pollard q": "HP_Q",
    "Gompertz-Makeham": "MAKEHAM",
}  # fmt: skip
