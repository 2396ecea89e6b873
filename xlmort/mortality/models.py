"""A model is data: a link, age terms and constraints. One fitter and one forecaster serve them all.

The predictor is a[x] + Σ b_i[x] k_i[t] + b0[x] g[t - x] (Villegas, Kaishev and Millossovich 2018).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from xlmort.arrays import Floats
from xlmort.errors import DomainError

AgeTerm = Callable[[Floats, "Model"], Floats] | None
"""A function of the ages, or None for a term that is estimated."""


@dataclass(frozen=True)
class Model:
    """`cohort_constraints` is how many powers of the cohort, from the zeroth, the other terms can absorb."""

    name: str
    predictor: str
    link: str
    has_level: bool
    period_terms: tuple[AgeTerm, ...]
    cohort_constraints: int = 0
    cohort_term: AgeTerm = None
    is_trend_model: bool = False
    xc: float | None = None
    child: float = 30
    young: float = 55
    center: float = 60
    old: float = 85

    @property
    def has_cohorts(self) -> bool:
        return self.cohort_constraints > 0

    @property
    def is_lee_carter(self) -> bool:
        return self.period_terms == (None,) and not self.has_cohorts

    def with_boundaries(self, child: float, young: float, center: float, old: float) -> "Model":
        if not (young <= old and (child < young or self.name == "MTM")):
            raise DomainError(
                f"child={child:g}, young={young:g} and old={old:g} must rise in that order. Correct them."
            )
        return replace(self, child=child, young=young, center=center, old=old)


def _one(x: Floats, _: Model) -> Floats:
    return np.ones_like(x)


def _above_mean(x: Floats, _: Model) -> Floats:
    return x - x.mean()


def _curvature(x: Floats, _: Model) -> Floats:
    return (x - x.mean()) ** 2 - x.var()


def _below_mean(x: Floats, _: Model) -> Floats:
    return x.mean() - x


def _younger(x: Floats, _: Model) -> Floats:
    return np.maximum(x.mean() - x, 0)


def _fading(x: Floats, model: Model) -> Floats:
    return (model.xc or 0) - x


def _above_center(x: Floats, model: Model) -> Floats:
    return x - model.center


def _childhood(x: Floats, model: Model) -> Floats:
    return np.maximum(model.child - x, 0)


def _youth(x: Floats, model: Model) -> Floats:
    return np.maximum(model.young - x, 0)


def _youth_after_childhood(x: Floats, model: Model) -> Floats:
    return _youth(x, model) * (x > model.child)


def _old_age(x: Floats, model: Model) -> Floats:
    return np.maximum(x - model.old, 0)


_CBD = "k1[t] + (x - mean) k2[t]"
_PLAT = "a[x] + k1[t] + (mean - x) k2[t]"
_TREND = "a[x] + k1[t] + (x - center) k2[t]"
MODELS = {
    model.name: model
    for model in (
        Model("LC", "a[x] + b1[x] k1[t]", "log", True, (None,)),
        Model("RH", "a[x] + b1[x] k1[t] + g[t-x]", "log", True, (None,), 1, _one),
        Model("RH_FREE", "a[x] + b1[x] k1[t] + b0[x] g[t-x]", "log", True, (None,), 1, None),
        Model("APC", "a[x] + k1[t] + g[t-x]", "log", True, (_one,), 2, _one),
        Model("CBD", _CBD, "logit", False, (_one, _above_mean)),
        Model("M6", f"{_CBD} + g[t-x]", "logit", False, (_one, _above_mean), 2, _one),
        Model("M7", f"{_CBD} + ((x - mean)^2 - variance) k3[t] + g[t-x]", "logit", False,
              (_one, _above_mean, _curvature), 3, _one),
        Model("M8", f"{_CBD} + (xc - x) g[t-x]", "logit", False, (_one, _above_mean), 1, _fading, xc=110),
        Model("PLAT", f"{_PLAT} + (mean - x)+ k3[t] + g[t-x]", "log", True, (_one, _below_mean, _younger), 3, _one),
        Model("PLAT_REDUCED", f"{_PLAT} + g[t-x]", "log", True, (_one, _below_mean), 3, _one),
        Model("MTM", f"{_TREND} + (young - x)+ k3[t] + (x - old)+ k4[t]", "logit", True,
              (_one, _above_center, _youth, _old_age), is_trend_model=True),
        Model("MMTM", f"{_TREND} + (child - x)+ k3[t] + (young - x)+ [x > child] k4[t] + (x - old)+ k5[t]", "logit",
              True, (_one, _above_center, _childhood, _youth_after_childhood, _old_age), is_trend_model=True),
    )
}  # fmt: skip
ALIASES = {
    "Lee-Carter": "LC",
    "M1": "LC",
    "Renshaw-Haberman": "RH",
    "RH_1": "RH",
    "RH_NP": "RH_FREE",
    "M2": "RH_FREE",
    "Currie": "APC",
    "M3": "APC",
    "M5": "CBD",
    "CBD1": "M6",
    "CBD2": "M7",
    "CBD3": "M8",
}
