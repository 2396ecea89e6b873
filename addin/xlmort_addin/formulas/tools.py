"""Formulas about xlmort itself."""

import textwrap
from typing import Annotated

from xlmort_addin import reasons
from xlmort_addin.arguments import Kind
from xlmort_addin.cells import MAX_TEXT, Result
from xlmort_addin.registry import Category, Example, formula

After = Annotated[None, Kind("Cells to calculate first, so that their reasons are in the list.", lambda *_: None)]


@formula(Category.TOOLS, Example("=XLMORT_ERRORS()", "cell", "The first heading"), volatile=True)
def XLMORT_ERRORS(after: After = None) -> Result:
    """Spills the latest reasons for errors in xlmort formulas, the newest first.

    The columns are cell, formula, error and reason. A long reason goes on in the next row.
    """
    rows = [["cell", "formula", "error", "reason"]]
    for cell, reason in reasons.latest():
        first, *rest = textwrap.wrap(reason.text, MAX_TEXT)
        rows += [[cell, reason.formula, reason.code, first], *(["", "", "", line] for line in rest)]
    return rows
