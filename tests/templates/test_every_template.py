import io

import openpyxl
import pytest

from support import ROOT, template, xlmort
from xlmort_addin.formulas import all_formulas
from xlmort_addin.hosts.headless.recalculation import is_same
from xlmort_addin.templates import TEMPLATES, build


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_shipped_workbook_is_what_the_code_builds(name):
    result, shipped = build(name), template(name)
    assert not result.failures and not result.kept
    assert result.book.package.names == shipped.package.names
    for sheet in result.book.sheets:
        assert sheet.formulas() == shipped[sheet.name].formulas()
        stale = [sheet.label(at) for at in sheet.cells if not is_same(sheet.value(at), shipped[sheet.name].value(at))]
        assert not stale, "run xlmort demo workbooks"
        assert not [at for at in sheet.cells if str(sheet.value(at)).startswith("More rows")]


@pytest.mark.parametrize("name", TEMPLATES)
def test_another_library_opens_it_and_excel_will_keep_its_stored_values(name):
    book = openpyxl.load_workbook(io.BytesIO((ROOT / "workbooks" / f"{name}.xlsx").read_bytes()), read_only=True)
    assert not {name.upper() for name in book.defined_names} & set(all_formulas())
    assert b"fullCalcOnLoad" not in template(name).package.parts["xl/workbook.xml"]


def test_the_demo_prints_both_tables_and_keeps_a_workbook_that_was_changed(tmp_path):
    arguments = ("demo", "--only", "compensation", "--only", "premiums")
    first = xlmort(*arguments, cwd=tmp_path)
    assert first.returncode == 0
    assert "305,953.82" in first.stdout and "3,660.30" in first.stdout
    path = tmp_path / "xlmort-demo" / "premiums.xlsx"
    openpyxl.load_workbook(path).save(path)
    changed = path.read_bytes()
    assert "Kept" in xlmort(*arguments, cwd=tmp_path).stdout
    assert path.read_bytes() == changed
