"""Development beyond the triangle, given or fitted, and its uncertainty (Mack 1999)."""

from dataclasses import dataclass

import numpy as np

from xlmort.errors import DomainError
from xlmort.reserving.factors import Factors, log_linear

_PERIODS_AHEAD = 100
_LARGEST_FITTED = 2.0


@dataclass(frozen=True)
class Tail:
    """A `factor` of None is fitted. A `sigma` or `se` of None is read off the triangle's own trend."""

    factor: float | None = 1.0
    sigma: float | None = None
    se: float | None = None


def tail_factor(factors: Factors, tail: Tail) -> float:
    """The factor given, or the product of 100 more along the straight line through ln(f - 1)."""
    if tail.factor is not None:
        return tail.factor
    if np.prod(factors.values[-2:]) <= 1.0001:  # development has already stopped
        return 1.0
    slope, level = _decay(factors, "Give the tail as a number")
    last = np.flatnonzero(factors.values > 1)[-1]
    fitted = float(np.prod(1 + np.exp(level + slope * (last + np.arange(1, _PERIODS_AHEAD + 1)))))
    if fitted > _LARGEST_FITTED:
        raise DomainError(f"the fitted tail is {fitted:.3g}, which is not credible. Give the tail as a number.")
    return fitted


def tail_uncertainty(factors: Factors, tail: Tail, factor: float) -> tuple[float, float]:
    """Sigma and standard error, each from its log-linear trend at the development where f would equal the tail."""
    if factor == 1 or (tail.sigma is not None and tail.se is not None):
        return tail.sigma or 0.0, tail.se or 0.0
    remedy = "Give tail_sigma and tail_se"
    slope, level = _decay(factors, remedy)
    position = (np.log(abs(factor - 1)) - level) / slope
    known = np.flatnonzero(factors.sigmas > 1e-12)
    if len(known) < 2:
        raise DomainError(f"the triangle varies too little to suggest the tail's uncertainty. {remedy}.")
    sigma, se = (log_linear(known, values[known], position) for values in (factors.sigmas, factors.standard_errors))
    return sigma if tail.sigma is None else tail.sigma, se if tail.se is None else tail.se


def _decay(factors: Factors, remedy: str) -> tuple[float, float]:
    growing = np.flatnonzero(factors.values > 1)
    slope, level = np.polyfit(growing, np.log(factors.values[growing] - 1), 1) if len(growing) > 1 else (0, 0)
    if slope >= 0:
        raise DomainError(f"the factors do not fall towards 1, so no tail follows from them. {remedy}.")
    return float(slope), float(level)
