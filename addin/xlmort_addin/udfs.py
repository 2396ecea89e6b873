"""Every formula as an xlwings user-defined function, made when first asked for.

To use stock xlwings, name this module under UDF Modules.
"""

from collections.abc import Callable
from typing import Any

from xlmort_addin.formulas import all_formulas, find_formula
from xlmort_addin.hosts.excel.functions import user_defined_function


def __getattr__(name: str) -> Callable[..., Any]:
    formula = find_formula(name)
    if formula is None:
        raise AttributeError(f"xlmort has no formula named {name}")
    return globals().setdefault(name, user_defined_function(formula))


def __dir__() -> list[str]:
    return list(all_formulas())
