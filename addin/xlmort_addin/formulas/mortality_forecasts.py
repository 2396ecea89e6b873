"""Forecasts of mortality, and the life tables cut from a surface."""

from typing import Annotated

from xlmort.arrays import Floats
from xlmort.limits import MAX_AGE
from xlmort.mortality.forecasting import forecast
from xlmort.mortality.surface import cohort_rates, period_rates
from xlmort.readers.spans import Span
from xlmort_addin.arguments import whole
from xlmort_addin.cells import Result, columns_block
from xlmort_addin.formulas.mortality_arguments import (
    Data,
    Exposure,
    ForecastOptions,
    ModelName,
    SurfaceOptions,
    Weights,
    rates_block,
)
from xlmort_addin.formulas.sampling_arguments import Horizon
from xlmort_addin.options import key_values
from xlmort_addin.registry import Category, Example, formula

Options = Annotated[ForecastOptions, key_values(ForecastOptions)]
OnSurface = Annotated[SurfaceOptions, key_values(SurfaceOptions)]
HALVING = '{"mx",2000,2001,2002;60,0.08,0.04,0.02;61,0.16,0.08,0.04}'
HALVING_SOURCE = "Rates that halve each year go on halving"
SSA_SOURCE = "SOA table 1501"


@formula(Category.MORTALITY, Example(f"=LC_FORECAST({HALVING}, 2)", 0.005, HALVING_SOURCE, at=(2, 3)))
def LC_FORECAST(
    data: Data,
    horizon: Horizon,
    exposure: Exposure = None,
    options: Options = ForecastOptions(),
    weights: Weights = None,
) -> Result:
    """Spills a Lee-Carter forecast: ages down, and future years across.

    With exposures it is fitted by Poisson likelihood and spills mx. Without, it is fitted by SVD on the log of the
    rates given, and spills the same kind of rate. The index is a random walk with drift from the fitted last year.
    """
    return MORTALITY_FORECAST("LC", data, horizon, exposure, options, weights)


@formula(Category.MORTALITY, Example(f'=MORTALITY_FORECAST("LC", {HALVING}, 1)', 0.02, HALVING_SOURCE, at=(3, 2)))
def MORTALITY_FORECAST(
    model: ModelName,
    data: Data,
    horizon: Horizon,
    exposure: Exposure = None,
    options: Options = ForecastOptions(),
    weights: Weights = None,
) -> Result:
    """Spills any model's forecast, the central path or a percentile: ages down, and future years across.

    Log models spill mx, or qx if fitted to qx; logit models spill qx. The corner cell also counts any cells that were
    left out, which MORTALITY_FIT lists. A fit that did not converge is an error.
    """
    fit = options.fit(model, data, exposure, weights)
    return rates_block(fit, forecast(fit, horizon, options.dynamics, options.percentile, options.sampling))


def _table_block(ages: list[Span], qx: Floats) -> Result:
    return columns_block({"age": map(Span.as_cell, ages), "qx": qx})


@formula(Category.TABLES, Example('=PERIOD_TABLE("US-SSA M", 2007)', 0.007379, SSA_SOURCE, at=(2, 2)))
def PERIOD_TABLE(
    surface: Data, year: Annotated[int, whole("The calendar year.")], options: OnSurface = SurfaceOptions()
) -> Result:
    """Spills one calendar year of a surface as a life table, headed age and qx.

    A central rate becomes qx = 1 - exp(-mx). For an age group, qx covers the whole group.
    """
    return _table_block(*period_rates(surface, year))


@formula(
    Category.TABLES,
    Example('=COHORT_TABLE({"qx",2000,2001;60,0.1,0.2;61,0.3,0.4}, 60, 2000)', 0.4, "The diagonal", at=(3, 2)),
)
def COHORT_TABLE(
    surface: Data,
    age: Annotated[int, whole("The age in that year.", 0, MAX_AGE)],
    year: Annotated[int, whole("The calendar year in which the table starts.")],
    options: OnSurface = SurfaceOptions(),
) -> Result:
    """Spills the life table that one cohort meets along a surface's diagonal, headed age and qx.

    It stops where the ages or the years do. Each age of a group takes the group's yearly rate.
    """
    return _table_block(*cohort_rates(surface, age, year))
