"""Calculate formulas and workbooks with no spreadsheet program, on the formualizer engine."""

from xlmort_addin.hosts.headless.evaluation import evaluate
from xlmort_addin.hosts.headless.recalculation import Recalculation, recalculate

__all__ = ["Recalculation", "evaluate", "recalculate"]
