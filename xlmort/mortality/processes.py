"""Time-series models for a period or cohort index.

Each is linear in its normal shocks, so each is a central path plus a matrix that carries shocks to later steps.
"""

import warnings
from dataclasses import dataclass

import numpy as np

from xlmort.arrays import Floats
from xlmort.cache import cached
from xlmort.errors import DomainError

Order = tuple[int, int, int]
RANDOM_WALK: Order = (0, 1, 0)


@dataclass(frozen=True, eq=False)
class Process:
    """The future is `central` + `response` @ shocks, where shocks have the spread `sigma` of the past `residuals`."""

    central: Floats
    response: Floats
    sigma: float
    residuals: Floats


def random_walk(index: Floats, steps: int) -> Process:
    """A random walk whose drift is the mean step.

    >>> random_walk(np.array([3.0, 2.5, 1.0]), 2).central.tolist()
    [0.0, -1.0]
    """
    changes = np.diff(index)
    central = index[-1] + changes.mean() * np.arange(1, steps + 1)
    return Process(central, np.tri(steps), float(changes.std(ddof=1)), changes - changes.mean())


@cached
def arima(index: Floats, steps: int, order: Order) -> Process:
    """ARIMA(p, d, q) with a constant in the differenced series, by exact maximum likelihood."""
    if order == RANDOM_WALK:
        return random_walk(index, steps)
    from statsmodels.tsa.arima.model import ARIMA

    lags, differences, shocks = order
    series = np.diff(index, differences)
    if len(series) < lags + shocks + 4:
        raise DomainError(f"{len(index)} values are too few for ARIMA{order}. Give more data, or a simpler order.")
    mean, size = series.mean(), series.std()
    central, weights, residuals, sigma = np.full(steps, mean), np.eye(1, steps)[0], np.zeros(len(series)), 0.0
    if size > 1e-12 * max(np.abs(index).max(), 1):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about starting values; convergence is checked below
            # Rounding keeps the optimiser's path the same for indices that differ only by arithmetic noise.
            model = ARIMA(((series - mean) / size).round(8), order=(lags, 0, shocks), trend="c")
            result = model.fit(method_kwargs={"maxiter": 500})
        if not result.mle_retvals.get("converged", True) and np.abs(result.mle_retvals["gopt"]).max() > 1e-3:
            raise DomainError(f"ARIMA{order} did not converge on this index. Choose a simpler order.")
        central, residuals = mean + size * result.forecast(steps), size * result.resid
        weights, sigma = result.impulse_responses(steps)[:steps], float(size * np.sqrt(result.params[-1]))
    for undone in range(differences - 1, -1, -1):
        central, weights = np.diff(index, undone)[-1] + np.cumsum(central), np.cumsum(weights)
    return Process(central, np.tril(weights[np.subtract.outer(np.arange(steps), np.arange(steps))]), sigma, residuals)


def refitted_trend(index: Floats, steps: int, memory: float) -> Process:
    """Each step is a shock around the weighted least-squares line through all before it, simulated ones included.

    Weights are (1 + 1/`memory`)^(t - now), and σ is that of the past one-step errors (Hasgül et al. 2020, eq. 6-7).

    >>> refitted_trend(np.array([1.0, 2.0, 3.0, 4.0]), 2, memory=5).central.round(9).tolist()
    [5.0, 6.0]
    """
    known = len(index)
    if known < 4:
        raise DomainError("a trend model needs 4 or more years. Give more data.")
    errors = np.array([index[count] - _next_on_line(count, memory) @ index[:count] for count in range(2, known)])
    # Column 0 follows the central path, and the others each shock.
    paths = np.zeros((known + steps, 1 + steps))
    paths[:known, 0] = index
    for step in range(steps):
        paths[known + step] = _next_on_line(known + step, memory) @ paths[: known + step]
        paths[known + step, 1 + step] = 1
    return Process(paths[known:, 0], paths[known:, 1:], float(errors.std(ddof=1)), errors)


def _next_on_line(count: int, memory: float) -> Floats:
    """The weights that take `count` values to their line's next value."""
    times = np.arange(1.0 - count, 1)
    weights = (1 + 1 / memory) ** times
    weights /= weights.sum()
    centred = times - weights @ times
    return weights * (1 + centred * (centred[-1] + 1) / (weights @ centred**2))


def correlation_root(processes: list[Process]) -> Floats:
    """The symmetric square root of the correlation of the processes' past shocks."""
    shared = min(len(process.residuals) for process in processes)
    centred = np.array([p.residuals[-shared:] - p.residuals[-shared:].mean() for p in processes])
    unit = centred / np.maximum(np.linalg.norm(centred, axis=1, keepdims=True), 1e-300)
    correlation = unit @ unit.T
    np.fill_diagonal(correlation, 1)
    values, vectors = np.linalg.eigh(correlation)
    return (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
