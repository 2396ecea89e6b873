"""The words of the court workbooks and reports, and how each language writes numbers and dates."""

import tomllib
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "tr")


@cache
def phrases() -> dict[str, dict[str, list[str]]]:
    """By section and key, the English and the Turkish."""
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Language:
    code: str

    def __call__(self, path: str, **values: object) -> str:
        """The phrase at "section.key", with `values` filled in."""
        section, _, key = path.partition(".")
        return phrases()[section][key][LANGUAGES.index(self.code)].format(**values)

    def number(self, value: float | Decimal, decimals: int = 2) -> str:
        """
        >>> Language("tr").number(1234567.891), Language("tr").percent(0.0165), Language("en").percent(0.15)
        ('1.234.567,89', '%1,65', '15%')
        """
        text = f"{value:,.{decimals}f}"
        return text.translate(str.maketrans(",.", ".,")) if self.code == "tr" else text

    def short(self, value: float, decimals: int = 4) -> str:
        return self.number(value, decimals).rstrip("0").rstrip(",.")

    def percent(self, value: float) -> str:
        sign, digits = "-" * (value < 0), self.short(abs(value) * 100)
        return f"{sign}%{digits}" if self.code == "tr" else f"{sign}{digits}%"

    def money(self, value: float | Decimal) -> str:
        return f"{self.number(value)} TL"

    def date(self, day: date) -> str:
        return f"{day:%d.%m.%Y}"
