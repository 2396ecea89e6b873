"""One module per workbook, and the kit that they are built with."""

from importlib import import_module
from pathlib import Path

from xlmort.errors import NotFoundError
from xlmort.readers.text import suggest
from xlmort_addin.hosts.headless import Recalculation, recalculate
from xlmort_addin.templates.kit import Book
from xlmort_addin.templates.kit.book import Tracker
from xlmort_addin.templates.kit.charts import refresh_chart_values

# Each file's module, whose `fill` lays the workbook out.
TEMPLATES = {
    "compensation": "compensation",
    "premiums": "premiums",
    "entropy": "entropy",
    "table-audit": "table_audit",
    "mortality": "mortality",
    "trend-premiums": "trend_premiums",
    "reserving": "reserving",
    "cohort-triangle": "cohort_triangle",
    "table-construction": "table_construction",
    "settlement-window": "settlement_window",
}


def build(name: str, hmd: Path | None = None, track: Tracker | None = None) -> Recalculation:
    """Lay a template out and calculate it, so that its stored values are real results."""
    if name not in TEMPLATES:
        raise NotFoundError(f"no template is named {name}. {suggest(name, TEMPLATES)}")
    book = Book(name, hmd, track)
    import_module(f"{__name__}.{TEMPLATES[name]}").fill(book)
    result = recalculate(book.to_bytes())
    refresh_chart_values(result.book)
    return result
