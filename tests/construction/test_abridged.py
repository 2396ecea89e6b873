import numpy as np
import pytest
from scipy.integrate import quad

from support import body, cells, columns, notes, reason, value


def test_the_arithmetic_with_given_ax():
    data = [
        ("age", "deaths", "exposure", "ax"),
        (0, 30, 1000, 0.1),
        (1, 8, 4000, 1.5),
        (5, 10, 5000, 2.5),
        ("10+", 200, 10000, None),
    ]
    table = columns(cells("ABRIDGED_TABLE", data))
    q = [0.03 / (1 + 0.9 * 0.03), 0.008 / (1 + 2.5 * 0.002), 0.01 / (1 + 2.5 * 0.002)]
    alive = np.cumprod([1, *(1 - np.array(q))])
    lived = [(alive[at] - alive[at + 1]) / m for at, m in enumerate([0.03, 0.002, 0.002])] + [alive[3] / 0.02]
    assert table["age"] == [0, "1-4", "5-9", "10+"]
    assert table["qx"] == pytest.approx([*q, 1])
    assert table["ex"][0] == pytest.approx(sum(lived))


def test_grevilles_rule_recovers_a_gompertz_table_far_better_than_a_constant_force():
    def alive(x):
        return np.exp(-0.00005 / 0.095 * np.expm1(0.095 * x))

    starts = np.arange(30, 105, 5)
    ends = [*starts[1:], 140]
    rates = [(int(a), (alive(a) - alive(b)) / quad(alive, a, b)[0]) for a, b in zip(starts, ends, strict=True)]
    exact = 1 - alive(starts[1:]) / alive(starts[:-1])
    errors = {
        rule: np.abs(columns(cells("ABRIDGED_TABLE", [("age", "mx"), *rates], f"ax={rule}"))["qx"][:-1] / exact - 1)[
            starts[:-1] < 90
        ].max()
        for rule in ("greville", "constant")
    }
    assert errors["greville"] < 0.002 < 0.01 < errors["constant"]
    table = cells("ABRIDGED_TABLE", [("age", "mx"), *rates])
    assert columns(table)["ex"][0] == pytest.approx(quad(alive, 30, 140)[0] / alive(30), abs=0.01)
    assert value("SURVIVAL", table, 40, 30) == pytest.approx(alive(70) / alive(40), rel=1e-3)


def test_childhood_follows_coale_and_demeny():
    data = [("age", "mx"), (0, 0.05), (1, 0.004), (5, 0.001), (10, 0.02)]
    assert columns(cells("ABRIDGED_TABLE", data, "sex=male"))["ax"][:2] == pytest.approx(
        [0.045 + 2.684 * 0.05, 1.651 - 2.816 * 0.05]
    )


def test_a_table_with_no_open_group_has_no_expectancy():
    assert columns(cells("ABRIDGED_TABLE", [("age", "mx"), ("60-64", 0.02), ("65-69", 0.03)]))["ex"] == ["", ""]
    assert "no exposure" in reason("ABRIDGED_TABLE", [("age", "deaths", "exposure"), ("60-64", 1, 0), ("65+", 1, 9)])


def test_graduation_solves_whittakers_equations():
    random = np.random.default_rng(1)
    crude, weights = 0.01 * 1.1 ** np.arange(30) * random.lognormal(0, 0.1, 30), random.uniform(0, 2, 30)
    data = [("age", "qx", "weight"), *np.c_[np.arange(50, 80), crude, weights].tolist()]
    third = np.diff(np.eye(30), 3, axis=0)
    expected = np.linalg.solve(np.diag(weights) + 40 * third.T @ third, weights * crude)
    assert columns(cells("TABLE_GRADUATE", data, 40, "scale=rate"))["qx"] == pytest.approx(expected)
    chosen = np.array(columns(cells("TABLE_GRADUATE", [row[:2] for row in data]))["qx"])
    assert np.abs(np.log(chosen / 0.01 / 1.1 ** np.arange(30))).mean() < 0.05


def test_graduating_counts_keeps_total_deaths_and_fills_ages_with_none():
    ages, exposure = np.arange(30, 80), np.full(50, 900.0)
    deaths = np.random.default_rng(3).poisson(exposure * 0.00003 * 1.1**ages)
    block = cells("TABLE_GRADUATE", [("age", "deaths", "exposure"), *np.c_[ages, deaths, exposure].tolist()])
    smooth = np.array(columns(block)["mx"])
    assert smooth @ exposure == pytest.approx(deaths.sum())
    assert smooth @ (exposure * ages) == pytest.approx(deaths @ ages)
    assert smooth.min() > 0 and "effective parameters" in notes(block)
    assert value("SURVIVAL", block, 40, 1) == pytest.approx(np.exp(-smooth[10]))


def test_joining_bridges_the_gap_and_weights_the_later_years():
    def series(years, level):
        return [("mx", *years), *((age, *(level * (age - 59) * 0.9 ** (y - 1990) for y in years)) for age in (60, 61))]

    early, late = series(range(1990, 1996), 0.01), series(range(1999, 2002), 0.008)
    trend = 0.01 * 0.9 ** np.arange(12)
    assert body(cells("MORTALITY_JOIN", early, late))[0] / trend == pytest.approx(
        [1] * 6 + [0.95, 0.9, 0.85, 0.8, 0.8, 0.8]
    )
    assert body(cells("MORTALITY_JOIN", early, late, None, None, "weight=0.5"))[0, -1] == pytest.approx(0.9 * trend[-1])
    assert "Swap" in reason("MORTALITY_JOIN", late, early)


def test_an_open_groups_rate_closes_the_table_that_it_feeds():
    data = [("age", "mx"), ("60-64", 0.01), ("65-69", 0.02), ("70-74", 0.04), ("75+", 0.1)]
    for table in (data, cells("ABRIDGED_TABLE", data), cells("TABLE_EXPAND", data, "law=Gompertz; keep_groups=true")):
        assert value("LIFE_EXPECTANCY", table, 75) == pytest.approx(10, abs=0.001)


def test_long_data_by_sex_and_weights_on_counts():
    rows = [(sex, age, deaths * (1 + age % 3), 1000) for sex, deaths in (("F", 5), ("M", 9)) for age in range(60, 70)]
    data = [("sex", "age", "deaths", "exposure"), *rows]
    assert columns(cells("ABRIDGED_TABLE", data, "sex=male"))["mx"][0] == 0.009
    weighted = [("age", "deaths", "exposure", "weight"), *((*row[1:], 1) for row in rows[:10])]
    assert cells("TABLE_GRADUATE", weighted, 10) == cells("TABLE_GRADUATE", data, 10, "sex=female")
