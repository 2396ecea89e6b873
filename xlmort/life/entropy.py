"""The entropy of an annuity: its elasticity to a proportional fall in the force of mortality (Yıldırım 2014)."""

import numpy as np

from xlmort.arrays import Floats, Numbers
from xlmort.errors import require
from xlmort.interest import Rate
from xlmort.life.benefits import Benefit, Event
from xlmort.life.lives import one_life
from xlmort.life.table import LifeTable
from xlmort.life.valuation import WHOLE_LIFE, present_value


def entropy(table: LifeTable, age: Numbers, rate: Rate = 0.0, term: Numbers = WHOLE_LIFE) -> Floats:
    """H = -∫ ln(tpx) tpx v(t) dt / ∫ tpx v(t) dt. At a rate of 0 this is Keyfitz's H.

    >>> de_moivre = LifeTable(0, 1 / np.arange(100.0, 0, -1))
    >>> round(float(entropy(de_moivre, 30)), 8)
    0.5
    """
    life = one_life(table, age)
    cost = present_value(life, rate, Benefit(Event.CONTINUOUS), term)
    require(cost > 0, "no time is left to live, so there is no entropy. Give a younger age or a longer term.")
    return present_value(life, rate, Benefit(Event.ENTROPY), term) / cost
