"""Whittaker-Henderson graduation: minimise the weighted error plus `smoothing` x the sum of squared differences."""

from dataclasses import dataclass

import numpy as np

from xlmort.arrays import Floats
from xlmort.errors import DomainError
from xlmort.threads import on_one_thread

_SEARCH = np.logspace(-4, 8, 49)


@dataclass(frozen=True, eq=False)
class Graduation:
    """`freedom` is the trace of the smoother: the number of parameters that the curve is worth."""

    values: Floats
    smoothing: float
    freedom: float


def _penalty(size: int, order: int) -> Floats:
    return np.diff(np.eye(size), order, axis=0)


def _smooth(values: Floats, weights: Floats, smoothing: float, order: int) -> tuple[Floats, float]:
    # As one least-squares problem, which stays accurate where the normal equations would not.
    root = np.sqrt(weights)
    orthogonal, triangular = np.linalg.qr(np.vstack([np.diag(root), np.sqrt(smoothing) * _penalty(len(values), order)]))
    data = orthogonal[: len(values)]
    return np.linalg.solve(triangular, data.T @ (root * np.where(weights > 0, values, 0))), float((data**2).sum())


def _check(weights: Floats, order: int, smoothing: float | None) -> None:
    if np.count_nonzero(weights) <= order + 1:
        raise DomainError(
            f"differences of order {order} need {order + 2} or more ages with data. Give more, or a lower order."
        )
    if smoothing == 0 and not weights.all():
        raise DomainError("with smoothing 0, an age with no data has no rate. Give a smoothing above 0.")


@on_one_thread
def graduate(values: Floats, weights: Floats, smoothing: float | None, order: int) -> Graduation:
    """With no `smoothing`, generalised cross-validation chooses it.

    >>> graduate(np.array([1.0, 3.0, 2.0, 4.0]), np.ones(4), 1e12, 2).values.round(6).tolist()
    [1.3, 2.1, 2.9, 3.7]
    """
    _check(weights, order, smoothing)

    def score(trial: float) -> float:
        smooth, freedom = _smooth(values, weights, trial, order)
        error = weights @ np.where(weights > 0, values - smooth, 0) ** 2
        return float(error / (np.count_nonzero(weights) - freedom) ** 2)

    chosen = min(_SEARCH * weights.mean(), key=score) if smoothing is None else smoothing
    smooth, freedom = _smooth(values, weights, chosen, order)
    return Graduation(smooth, float(chosen), freedom)


@on_one_thread
def graduate_counts(deaths: Floats, exposure: Floats, smoothing: float | None, order: int) -> Graduation:
    """Log mx by penalised Poisson likelihood, so that an age with no deaths counts. BIC chooses a missing `smoothing`."""
    _check(deaths, order, smoothing)

    def fit(trial: float) -> tuple[float, Graduation]:
        logs = np.log((deaths + 0.5) / np.where(exposure > 0, exposure, 1))
        for _ in range(100):
            expected = exposure * np.exp(logs)
            before, working = logs, logs + deaths / np.maximum(expected, 1e-300) - 1
            logs, freedom = _smooth(working, expected, trial, order)
            logs = np.minimum(logs, 5)
            if np.abs(logs - before)[exposure > 0].max() < 1e-8:
                bic = 2 * (expected - deaths * logs).sum() + np.log(np.count_nonzero(exposure)) * freedom
                return float(bic), Graduation(logs, float(trial), freedom)
        return np.inf, Graduation(logs, trial, 0)

    bic, best = min(map(fit, _SEARCH[12:] if smoothing is None else [smoothing]), key=lambda found: found[0])
    if bic == np.inf:
        raise DomainError("the graduation did not converge. Give a larger smoothing, or leave out ages with no deaths.")
    return best
