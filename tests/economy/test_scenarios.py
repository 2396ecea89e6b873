import numpy as np
import pytest

from support import body, cells, columns

PATHS = 100_000
OPTIONS = f"simulations={PATHS}"
CALM = "mu_q=0.05; a_q=0.6; sigma_q=0.02; q_0=0.2; d_w1=0.5; d_w2=0.3; mu_w=0.01; a_w=-0.4; sigma_w=0.03; wn_0=0.1"
T = np.arange(1, 21)


def spread(pull, sigma, years=T):
    return sigma**2 * (1 - pull ** (2 * years)) / (1 - pull**2)


def check(series, parameters, mean, variance):
    found = columns(cells("ESG_SERIES", series, 20, parameters, OPTIONS))
    assert (np.abs(found["mean"] - mean) < 4 * np.sqrt(variance / PATHS)).all()
    assert found["sd"] == pytest.approx(np.sqrt(variance), rel=0.02)
    return found


def test_simulated_moments_agree_with_the_analytic_ones():
    inflation = 0.05 + 0.15 * 0.6 ** np.arange(21)
    found = check("inflation", CALM, inflation[1:], spread(0.6, 0.02))
    assert found["p97.5"] == pytest.approx(inflation[1:] + 1.96 * np.sqrt(spread(0.6, 0.02)), abs=0.001)
    wage_variance = (0.5 * 0.02) ** 2 + (0.5 * 0.6 + 0.3) ** 2 * spread(0.6, 0.02, T - 1) + spread(-0.4, 0.03)
    check("wage", CALM, 0.5 * inflation[1:] + 0.3 * inflation[:-1] + 0.01 + 0.1 * (-0.4) ** T, wage_variance)
    check("interest", "c_0=0.3", 0.1173 + (0.3 - 0.1173) * 0.8032**T, spread(0.8032, 0.0546))
    lognormal = np.exp(spread(0.7, 0.2))
    linked = "interest_model=inflation; sigma_q=0; mu_q=0.04; mu_c=0.03; a_c=0.7; sigma_c=0.2"
    check("interest", linked, 0.04 + 0.03 * np.sqrt(lognormal), 0.03**2 * lognormal * (lognormal - 1))


@pytest.mark.parametrize("statistic", ["mean_rates", "mean", "median"])
def test_the_curve_summarises_the_paths_that_are_shown(statistic):
    wage, interest = (
        body(cells("ESG_PATHS", name, 15, None, "simulations=201; paths=201")) for name in ("wage", "interest")
    )
    factors = np.cumprod((1 + wage) / (1 + interest), axis=0)
    expected = {
        "mean_rates": np.cumprod((1 + wage.mean(axis=1)) / (1 + interest.mean(axis=1))),
        "mean": factors.mean(axis=1),
        "median": np.median(factors, axis=1),
    }[statistic]
    found = columns(cells("ESG_DISCOUNT", 15, None, f"simulations=201; statistic={statistic}"))["discount_factor"]
    assert found == pytest.approx([1, *expected])


def test_higher_interest_lowers_the_factor_except_under_the_papers_convention():
    steady = "volatility=0; mu_q=0; mu_w=0.02; mu_c=0.05"
    assert cells("ESG_DISCOUNT", 1, steady)[2][1] == pytest.approx(1.02 / 1.05)
    assert cells("ESG_DISCOUNT", 1, steady, "convention=paper")[2][1] == pytest.approx(1.05 / 1.02)


@pytest.mark.parametrize("preset", ["sahin", "sahin_printed", "sahin_historical", "sahin_inflation_linked"])
def test_no_path_gives_a_factor_that_is_not_a_positive_number(preset):
    factors = body(
        cells("ESG_PATHS", "discount_factor", 60, f"preset={preset}; volatility=3", "simulations=500; paths=500")
    )
    assert np.isfinite(factors).all() and factors.min() >= 0
    assert sum(columns(cells("ESG_DISCOUNT", 60, f"preset={preset}; volatility=3"))["floored"][1:]) > 0
