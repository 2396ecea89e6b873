"""The economic scenario generator."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from xlmort.economy.discounting import discount_curve
from xlmort.economy.parameters import Wilkie
from xlmort.errors import InputError
from xlmort_addin.arguments import choice
from xlmort_addin.cells import Result, columns_block
from xlmort_addin.formulas.economy_arguments import Parameters, ScenarioOptions
from xlmort_addin.formulas.sampling_arguments import Horizon, Percentile
from xlmort_addin.options import key_values
from xlmort_addin.registry import Category, Example, formula

STEADY = '"volatility=0; mu_q=0; mu_w=0.02; mu_c=0.05"'


@dataclass(frozen=True)
class DiscountOptions(ScenarioOptions):
    statistic: Annotated[
        str | None,
        choice(
            "Compound each year's mean rates (the default) or mean net rate; or the mean or median of the paths' factors.",
            "mean_rates",
            "mean_net_rate",
            "mean",
            "median",
        ),
    ] = None
    percentile: Percentile = None

    @property
    def chosen(self) -> str | float:
        if self.percentile is None:
            return 0.5 if self.statistic == "median" else self.statistic or "mean_rates"
        if self.statistic is not None:
            raise InputError("options: statistic and percentile each choose the result. Remove one.")
        return self.percentile


@formula(Category.ECONOMY, Example(f"=ESG_DISCOUNT(2, {STEADY})", 0.9436734693877551, "(1.02 / 1.05)^2", at=(4, 2)))
def ESG_DISCOUNT(
    horizon: Horizon,
    parameters: Parameters = Wilkie(),
    options: Annotated[DiscountOptions, key_values(DiscountOptions)] = DiscountOptions(),
) -> Result:
    """Spills a discount curve, net of wage growth, from the Wilkie model of Şahin et al. (2023), for years 0 to horizon.

    After year and discount_factor come each year's mean inflation, wage growth and interest, and the number of
    simulated rates that were raised to the floor.
    """
    curve = discount_curve(options.scenarios(parameters, horizon), options.chosen)
    means = {name: [None, *getattr(curve, name)] for name in ("inflation", "wage", "interest", "floored")}
    return columns_block({"year": range(horizon + 1), "discount_factor": np.append(1, curve.factors), **means})
