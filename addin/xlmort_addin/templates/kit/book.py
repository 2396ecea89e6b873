"""A template workbook under construction."""

import io
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

import xlsxwriter

from xlmort import __version__
from xlmort_addin.templates.kit.sheet import Sheet
from xlmort_addin.templates.kit.styles import STYLES
from xlmort_addin.templates.kit.workings import Workings

# Excel recalculates on opening a file from an older engine, which without the add-in would replace results by #NAME?.
_CURRENT_CALCULATION_ENGINE = 191029
WORKBOOK_FORMAT = 1
Tracker = Callable[[Sequence[Any], str], Iterable[Any]]
"""Goes through a slow list, showing progress under a label."""


class Book:
    """`hmd` is a folder of Human Mortality Database downloads, for the templates that can use one."""

    def __init__(self, title: str, hmd: Path | None = None, track: Tracker | None = None) -> None:
        self.title, self.hmd = title, hmd
        self.track: Tracker = track or (lambda items, _: items)
        self._stream = io.BytesIO()
        self.raw = xlsxwriter.Workbook(self._stream, {"in_memory": True, "use_future_functions": True})
        self.raw.set_calc_mode("auto", _CURRENT_CALCULATION_ENGINE)
        self.raw.calc_on_load = False
        # A fixed date, so that the same results give the same file.
        self.raw.set_properties({"title": title, "author": f"xlmort {__version__}", "created": datetime(2026, 1, 1)})
        self.raw.set_custom_property("xlmort_format", WORKBOOK_FORMAT)
        self.workings_text = (
            "Workings",
            "The xlmort formulas that spill a block of results stand here, in row 5, and the other sheets show them. "
            "There is nothing to enter on this sheet.",
        )
        self.uncalculated_text: str | None = None  # stored in place of results, in a workbook that must be run
        self.more_rows_text = "More rows: see Workings"
        self._formats: dict[tuple[str, str], Any] = {}

    def format(self, style: str, number_format: str = "General") -> Any:
        if (style, number_format) not in self._formats:
            properties = {"valign": "vcenter", **STYLES[style], "num_format": number_format}
            self._formats[style, number_format] = self.raw.add_format(properties)
        return self._formats[style, number_format]

    def sheet(
        self, name: str, title: str, widths: Sequence[float], *how_to: str, landscape: bool = False, pages: int = 1
    ) -> Sheet:
        """A sheet with its title and instructions written, which prints one page wide and at most `pages` tall."""
        sheet = Sheet(self, self.raw.add_worksheet(name), widths, landscape, pages)
        if title:
            sheet.raw.set_row(0, 26)
            sheet.put("A1", title, "title")
            sheet.row = 2
        for paragraph in how_to:
            sheet.paragraph(paragraph)
        sheet.row += bool(title)
        return sheet

    @cached_property
    def workings(self) -> Workings:
        name, explanation = self.workings_text
        sheet = self.sheet(name, name, [14] * 8, explanation)
        sheet.raw.set_column(8, 2_000, 14)
        sheet.raw.print_area("A1:H2")
        return Workings(sheet)

    @property
    def has_workings(self) -> bool:
        return "workings" in vars(self)

    def to_bytes(self) -> bytes:
        if self.has_workings:  # it was added when first needed, but belongs last
            self.raw.worksheets_objs.sort(key=lambda sheet: sheet is self.workings.sheet.raw)
            for index, sheet in enumerate(self.raw.worksheets_objs):
                sheet.index = index
        self.raw.close()
        return self._stream.getvalue()
