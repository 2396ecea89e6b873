"""A life table's usual columns, and its commutation columns."""

import numpy as np

from xlmort.arrays import Floats
from xlmort.errors import require
from xlmort.interest import Curve, Rate, check_rate, discount
from xlmort.life.adjustments import as_single_column
from xlmort.life.expectancy import life_expectancy
from xlmort.life.table import LifeTable

RADIX = 100_000.0


def living_ages(table: LifeTable) -> Floats:
    """The whole ages, from 0 up, at which the table has lives."""
    return table.ages[(as_single_column(table).survivors[0, :-1] > 0) & (table.ages >= 0)]


def _sum_onwards(values: Floats, table: LifeTable) -> Floats:
    return np.cumsum(values[::-1])[::-1] if table.is_closed else np.full(len(values), np.nan)


def _survivors(table: LifeTable, radix: float) -> tuple[Floats, Floats, Floats]:
    ages = living_ages(table)
    require(len(ages) > 0, "the rating leaves the table no ages. Use a smaller one.")
    qx = table.rates[0, np.round(ages - table.first_age).astype(np.int64)]
    return ages, qx, radix * table.survival(ages[0], ages - ages[0])


def life_table_columns(table: LifeTable, radix: float = RADIX) -> dict[str, Floats]:
    """NaN marks what needs ages past the end of an open table.

    >>> life_table_columns(LifeTable(0, np.array([0.5, 1.0])), radix=8)["Tx"].round(9).tolist()
    [8.0, 2.0]
    """
    ages, qx, lx = _survivors(table, radix)
    known = ~np.isnan(qx)
    lived = np.full(len(ages), np.nan)
    lived[known] = lx[known] * life_expectancy(table, ages[known], term=1.0)
    total = _sum_onwards(lived, table)
    with np.errstate(divide="ignore"):
        mx = np.where(lived == 0, np.nan, lx * qx / lived)
    return {
        "age": ages,
        "qx": qx,
        "px": 1 - qx,
        "lx": lx,
        "dx": lx * qx,
        "Lx": lived,
        "Tx": total,
        "ex": total / lx,
        "mx": mx,
    }


def commutation_columns(table: LifeTable, rate: Rate, radix: float = RADIX) -> dict[str, Floats]:
    """Dx = v^x lx and Cx = v^(x+1) dx, with their sums. A curve's time counts from the table's first age."""
    ages, qx, lx = _survivors(table, radix)
    times = ages - ages[0] if isinstance(rate, Curve) else ages
    rate = rate if isinstance(rate, Curve) else check_rate(rate)
    require(not np.isnan(discount(rate, times[-1] + 1)), "the curve ends before the table. Give extend_curve=true.")
    d, c = lx * discount(rate, times), lx * qx * discount(rate, times + 1)
    n, m = _sum_onwards(d, table), _sum_onwards(c, table)
    sums = {"Nx": n, "Sx": _sum_onwards(n, table), "Cx": c, "Mx": m, "Rx": _sum_onwards(m, table)}
    return {"age": ages, "lx": lx, "dx": lx * qx, "Dx": d, **sums}
