import pytest

from support import csv_rows, outside_data, recalculated, template, value


def test_the_construction_workbook_follows_its_inputs():
    shipped = template("table-construction")
    assert [shipped.named(f"{sex}_Expectancy")[0][0] for sex in ("Female", "Male")] == pytest.approx(
        [55.99, 52.14], abs=0.25
    )
    changed = recalculated("table-construction", Female_Infant=0.05, Method="regression")
    assert changed.named("Female_Table")[1][1] == pytest.approx(0.05, rel=0.02)
    assert changed.named("Male_Expectancy") != shipped.named("Male_Expectancy")


def test_the_settlement_workbook_runs_on_pasted_turkish_data():
    rows = [row for row in csv_rows(outside_data("data/turkey_mx_wpp2024.csv")) if row[0] == "female"]
    periods, ages = (list(dict.fromkeys(row[at] for row in rows)) for at in (1, 2))
    surface = [("mx", *periods), *((age, *(row[3] for row in rows if row[2] == age)) for age in ages)]
    book = recalculated(
        "settlement-window", Data_Source="My data", My_Data=surface, More_Options=None, Discounting="Fixed"
    )
    expected = value(
        "STOCHASTIC_COMPENSATION", surface, 50, 0.0165, 100_000, 0.15, 65, 70_000, None, "mean", "year=2022"
    )
    assert book.named("Window")[1][1] == pytest.approx(expected)
    assert 19 < book.named("Fixed_At_40")[1][1] < value("ANNUITY_CERTAIN", 25, 0.0165)
