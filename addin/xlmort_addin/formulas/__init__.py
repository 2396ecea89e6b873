"""One module per topic. A formula is a few lines that call the engine; every module here is found by itself."""

import importlib
import pkgutil
from functools import cache

from xlmort_addin.registry import DECLARED, Formula


@cache
def all_formulas() -> dict[str, Formula]:
    """Every formula by name, in alphabetical order."""
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return dict(sorted(DECLARED.items()))
