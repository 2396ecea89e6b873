"""Join two series of mortality across a gap, by weighting a forecast and observations (Şahin et al. 2023, 3.2)."""

import numpy as np

from xlmort.errors import DomainError, InputError
from xlmort.mortality.fit import Fit
from xlmort.mortality.forecasting import Dynamics, forecast
from xlmort.mortality.surface import Surface, extent, index_of


def join(early: Surface, fit: Fit, late: Surface, dynamics: Dynamics, weight: float) -> Surface:
    """Central rates from the first early year to the last late one. `fit` is a model of `early`.

    The late years are `weight` x observed + (1 - `weight`) x forecast. In the gap, the first late year is carried back
    along the forecast's trend, and its weight rises in a straight line from 0. The paper does not print its weights.
    """
    if late.ages != early.ages or fit.data.surface.ages != early.ages:
        raise InputError(
            f"the two series must have the same ages, and the model must fit all of {extent(early.ages)}. Give ages=..."
        )
    end, start = early.years[-1].last or 0, late.years[0].first
    if start <= end:
        raise DomainError(f"the later series starts in {start}, but the earlier runs to {end}. Swap or shorten them.")
    ahead = forecast(fit, (late.years[-1].last or 0) - end, dynamics)
    gap = index_of(ahead.years, start) or 0
    if ahead.years[gap:] != late.years:
        raise InputError("the later series must have periods as long as the earlier's, in step, with none missing.")
    predicted, observed = ahead.mx(), late.mx()
    for row, column in np.argwhere(~np.isfinite(observed)):
        raise DomainError(f"{late.cell(row, column)} of the later series has no rate. Fill it, or leave the age out.")
    carried_back = predicted[:, :gap] * observed[:, :1] / predicted[:, gap : gap + 1]
    weights = weight * np.minimum(np.arange(1, len(ahead.years) + 1) / (gap + 1), 1)
    joined = weights * np.hstack([carried_back, observed]) + (1 - weights) * predicted
    return Surface(early.ages, early.years + ahead.years, {"mx": np.hstack([early.mx(), joined])})
