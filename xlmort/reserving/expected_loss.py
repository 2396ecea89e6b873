"""Reserves from premiums: Bornhuetter and Ferguson (1972), and Cape Cod (Stanard 1985; Gluck 1997)."""

import numpy as np

from xlmort.arrays import Floats, indices_of
from xlmort.errors import DomainError
from xlmort.reserving.chain_ladder import ChainLadder


def developed_shares(ladder: ChainLadder) -> Floats:
    """The share of each origin's ultimate that the pattern says is known. It is 0 for an origin with no amounts."""
    triangle = ladder.triangle
    for column in indices_of(ladder.factors.values == 0):
        raise DomainError(
            f"the amounts fall to zero at {triangle.cell(0, column + 1)}, so there is no pattern. Correct them."
        )
    ladder.factors.require_defined()
    return triangle.observed.any(axis=1) / ladder.to_ultimate[triangle.ages]


def bornhuetter_ferguson(ladder: ChainLadder, premiums: Floats, loss_ratios: Floats) -> Floats:
    """premium x loss ratio x the share still to come."""
    return premiums * loss_ratios * (1 - developed_shares(ladder))


def cape_cod_ratios(ladder: ChainLadder, premiums: Floats, decay: float = 1.0) -> Floats:
    """Claims over used-up premium, with origins weighted by `decay` to the power of their distance."""
    distance = np.abs(np.subtract.outer(np.arange(len(premiums)), np.arange(len(premiums))))
    used = decay**distance @ (premiums * developed_shares(ladder))
    if (used <= 0).any():
        raise DomainError("no premium has been used up, so there is no loss ratio. Check the premiums.")
    return decay**distance @ ladder.triangle.latest / used
