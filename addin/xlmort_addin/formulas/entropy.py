"""The entropy of a table, and what it says about the cost of an annuity."""

from dataclasses import dataclass
from typing import Annotated

from xlmort.arrays import Floats
from xlmort.life.entropy import entropy
from xlmort.life.valuation import WHOLE_LIFE
from xlmort_addin.arguments import number
from xlmort_addin.formulas.life_arguments import Age, Interest, Table, ValuationOptions
from xlmort_addin.options import key_values
from xlmort_addin.registry import Category, Example, formula

DE_MOIVRE = '{"age","lx";0,4;1,3;2,2;3,1;4,0}'


@dataclass(frozen=True)
class EntropyOptions(ValuationOptions):
    term: Annotated[float, number("The term of the annuity, in years.", 0)] = WHOLE_LIFE


Options = Annotated[EntropyOptions, key_values(EntropyOptions)]


@formula(Category.LIFE, Example(f"=ENTROPY({DE_MOIVRE}, 0)", 0.5, "H is 1/2 under de Moivre's law"))
def ENTROPY(table: Table, age: Age, rate: Interest = 0.0, options: Options = EntropyOptions()) -> Floats:
    """The percentage rise in an annuity's cost for each 1% fall in the force of mortality. Rate 0 gives Keyfitz's H.

    H = -∫ ln(tpx) tpx v(t) dt / ∫ tpx v(t) dt (Yıldırım 2014). For a force of interest δ, give the rate EXP(δ)-1.
    """
    return entropy(table, age, rate, options.term)
