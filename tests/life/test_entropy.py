import numpy as np
import pytest
from scipy.integrate import quad

from support import array, cells, template, value


def test_a_constant_force_has_entropy_one_less_the_share_of_interest():
    table = [["age", "mx"], *([age, 0.25] for age in range(200))]
    assert value("ENTROPY", table, 0, 0, "fractional=constant_force") == pytest.approx(1, abs=1e-9)
    assert value("ENTROPY", table, 0, np.expm1(0.05), "fractional=constant_force") == pytest.approx(0.25 / 0.3)


def test_de_moivre_has_entropy_one_half_at_every_age():
    table = [["age", "lx"], *([age, 100 - age] for age in range(101))]
    assert array("ENTROPY", table, np.arange(100)) == pytest.approx(0.5, abs=1e-8)


@pytest.mark.parametrize("rate", [0, 0.04])
def test_entropy_is_the_elasticity_of_the_annuity(rate):
    lighter, heavier = (
        value("ANNUITY_CONTINUOUS", "SULT", 60, rate, None, None, f"force_multiplier={factor}; fractional=exact")
        for factor in (0.9999, 1.0001)
    )
    assert value("ENTROPY", "SULT", 60, rate, "fractional=exact") == pytest.approx(
        np.log(lighter / heavier) / 2e-4, rel=1e-6
    )


def test_the_exact_change_is_that_of_the_lighter_table():
    costs = [
        value("ANNUITY_CONTINUOUS", "SULT", 70, 0.03, None, None, f"force_multiplier={f}; fractional=exact")
        for f in (0.8, 1)
    ]
    entropy, predicted, exact = cells("ENTROPY_COST", "SULT", 70, 0.03, 0.2, "fractional=exact")[1]
    assert (predicted, exact) == pytest.approx((0.2 * entropy, costs[0] / costs[1] - 1))


@pytest.mark.parametrize("alpha", [-0.1, 0.05, 0.15])
def test_the_gompertz_cohort_matches_numerical_integration(alpha):
    def hazard(t):
        return min(0.02 * np.expm1((0.1 - alpha) * t) / (0.1 - alpha), 500)

    def integral(weight):
        return quad(lambda t: weight(t) * np.exp(-hazard(t)) / 1.03**t, 0, 60)[0]

    assert value("ENTROPY_GOMPERTZ", 0.02, 0.1, alpha, 0.03, 60) == pytest.approx(
        integral(hazard) / integral(lambda t: 1)
    )
    exact = integral(lambda t: np.exp(0.05 * hazard(t))) / integral(lambda t: 1) - 1
    assert value("ENTROPY_GOMPERTZ", 0.02, 0.1, alpha, 0.03, 60, "result=exact") == pytest.approx(exact)


def test_the_workbook_reproduces_the_thesiss_eight_figures():
    rows = template("entropy").named("Thesis_Figures")
    assert [row[6] for row in rows] == pytest.approx([1.26, 2.19, 1.68, 2.59, 1.01, 1.93, 1.54, 2.46], abs=0.04)
