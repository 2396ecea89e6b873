"""The built-in life tables, by name."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from xlmort.arrays import Floats, floats
from xlmort.data import load_grid
from xlmort.data.soa import load_soa, soa_number
from xlmort.errors import NotFoundError, located
from xlmort.life.fractional import MakehamLaw
from xlmort.life.from_expectancies import table_from_expectancies
from xlmort.life.table import LifeTable
from xlmort.readers.cells import show
from xlmort.readers.life_table import read_table_grid
from xlmort.readers.names import match_name
from xlmort.readers.text import suggest

PMF_SUSPECT_AGES = (20, 40, 46, 56, 58, 67, 75, 82)


@dataclass(frozen=True)
class Entry:
    description: str
    build: Callable[[], LifeTable]


def _column(file: str, heading: str) -> tuple[int, Floats]:
    headings, *rows = load_grid(file)
    values = floats(rows)
    return int(values[0, 0]), values[:, headings.index(heading)].copy()


def _from_qx(file: str, heading: str) -> LifeTable:
    return LifeTable(*_column(file, heading))


def _trh(sex: str) -> LifeTable:
    return LifeTable.from_lx(*_column("trh2010", f"lx_{sex}"))


def _soa(number: int, part: int | None = None) -> LifeTable:
    return read_table_grid(load_soa(number).life_table_grid(part))


def _sult() -> LifeTable:
    law = MakehamLaw(0.00022, 2.7e-6, 1.124)
    return LifeTable(20, np.append(1 - law.survival(np.arange(20.0, 130), 1.0), 1.0), law=law)


def _pmf() -> LifeTable:
    ages, printed = floats(load_grid("pmf1931_as_printed")[1:]).T
    every_age, sound = np.arange(ages[-1] + 1), ~np.isin(ages, PMF_SUSPECT_AGES)
    repaired = table_from_expectancies(0, np.interp(every_age, ages[sound], printed[sound]))
    note = (
        "Expectancies are as printed. For death rates, those printed at ages "
        f"{', '.join(map(str, PMF_SUSPECT_AGES))} are replaced by the mean of their neighbours. "
        "Ages that are not printed, after 84, are interpolated linearly."
    )
    return replace(repaired, expectancies=np.interp(every_age, ages, printed)).noting(note)


def _entries() -> dict[str, Entry]:
    entries = {}
    for letter, sex, cso in (("F", "female", 36), ("M", "male", 42)):
        entries[f"TRH-2010 {letter}"] = Entry(f"Turkish national life table 2010, {sex}", partial(_trh, sex))
        entries[f"TR-2001 {letter}"] = Entry(
            f"Turkey 2001 by the orphanhood method (Kırkbeşoğlu and Koç), {sex}",
            partial(_from_qx, "turkey2001", f"qx_{sex}"),
        )
        for kind in ("period", "cohort"):
            entries[f"TR-2022-{kind.upper()} {letter}"] = Entry(
                f"Turkey 2022 {kind} table, reconstructed from Şahin et al. (2023), {sex}, ages 40-99",
                partial(_from_qx, "turkey2022_reconstructed", f"qx_{kind}_{sex}"),
            )
        entries[f"CSO-1980 {letter}"] = Entry(
            f"1980 Commissioners Standard Ordinary, {sex}, age nearest birthday (SOA {cso})", partial(_soa, cso)
        )
    entries["PMF-1931"] = Entry("French male expectancies of 1931, as printed for Turkish courts", _pmf)
    entries["SULT"] = Entry("Standard Ultimate Life Table (Dickson, Hardy and Waters 2020)", _sult)
    return dict(sorted(entries.items()))


BUILT_IN = _entries()


@lru_cache(maxsize=64)
def load(name: str) -> LifeTable:
    """A built-in table, or one of the Society of Actuaries' as "SOA 42". Case, spaces and hyphens do not matter.

    >>> load("trh2010 kadın").name
    'TRH-2010 F'
    """
    if numbered := soa_number(name):
        with located(f"SOA {numbered[0]}"):
            table = _soa(*numbered)
        return replace(table, name=f"SOA {numbered[0]}", notes=(load_soa(numbered[0]).name, *table.notes))
    known = match_name(name, BUILT_IN)
    if known is None:
        advice = 'A range, or a number such as "SOA 42", works too; TABLE_SEARCH lists the names.'
        raise NotFoundError(f"no table is named {show(name)}. {suggest(name, BUILT_IN)} {advice}")
    table = BUILT_IN[known].build()
    return replace(table, name=known, notes=(BUILT_IN[known].description, *table.notes))
