"""The chain ladder, and Mack's errors."""

from typing import Annotated

import numpy as np

from xlmort.arrays import Floats
from xlmort.reserving.chain_ladder import ChainLadder
from xlmort_addin.arguments import choice
from xlmort_addin.cells import Result, Rows, note_rows
from xlmort_addin.formulas.reserving_arguments import ChainLadderOptions, Claims, by_origin, method_note
from xlmort_addin.options import key_values
from xlmort_addin.registry import Category, Example, formula

Options = Annotated[ChainLadderOptions, key_values(ChainLadderOptions, aliases={"alpha": "average"})]
MACK_OUTPUTS = ("reserve", "se", "table", "ultimate", "process_se", "parameter_se", "one_year_se", "notes")


def with_total(values: Floats) -> Floats:
    return np.append(values, values.sum())


@formula(Category.RESERVING, Example('=MACK_RESERVE("Taylor-Ashe")', 18_680_856, "Mack (1993)", 0.5))
def MACK_RESERVE(
    triangle: Claims,
    output: Annotated[str, choice(f"One of {', '.join(MACK_OUTPUTS)}.", *MACK_OUTPUTS)] = "reserve",
    options: Options = ChainLadderOptions(),
) -> Result:
    """The chain-ladder reserve, or its standard error by Mack's method. "table" spills both by origin.

    The defaults are volume-weighted factors, Mack's rule for the last sigma, and no tail. "one_year_se" is Merz and
    Wüthrich's (2008) error of the claims development result. "table" and "notes" list every cell that was left out.
    """
    fit = options.chain_ladder(triangle)
    if output == "table":
        return _table(fit)
    if output == "notes":
        return note_rows([method_note(fit), *fit.factors.notes])
    if output in ("reserve", "ultimate"):
        return float((fit.reserves if output == "reserve" else fit.ultimates).sum())
    if output == "one_year_se":
        return float(fit.one_year_errors[-1])
    return float(
        {"se": fit.errors.total, "process_se": fit.errors.process, "parameter_se": fit.errors.parameter}[output][-1]
    )


def _table(fit: ChainLadder) -> Rows:
    reserves, errors = with_total(fit.reserves), fit.errors
    columns = {
        "latest": with_total(fit.triangle.latest),
        "ultimate": with_total(fit.ultimates),
        "reserve": reserves,
        "se": errors.total,
        "cv": [se / abs(reserve) if reserve else None for se, reserve in zip(errors.total, reserves, strict=True)],
        "process_se": errors.process,
        "parameter_se": errors.parameter,
    }
    rule = "a log-linear trend" if fit.factors.selection.log_linear_sigma else "Mack's rule"
    notes = [f"{method_note(fit)} Errors by Mack (1993), the last sigma by {rule}."]
    if fit.tail_factor != 1:
        notes.append("The tail has tail_sigma {:.6g} and tail_se {:.6g}.".format(*fit.tail_errors))
    return by_origin(fit.triangle, columns, [*notes, *fit.factors.notes])
