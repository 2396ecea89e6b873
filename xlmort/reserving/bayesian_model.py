"""Verrall and Wüthrich's (2012) Bayesian over-dispersed Poisson model, with an exponential run-off.

X[i, j] / φ is Poisson with mean μ[i] γ[j] / φ. Before the truncation index k each γ[j] has its own gamma prior; from k
on, γ[j] = exp(α - j β), with normal priors on α and β. Each μ[i] has a gamma prior, and k is uniform.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlmort.arrays import Floats, Ints, indices_of
from xlmort.errors import DomainError
from xlmort.reserving.chain_ladder import chain_ladder
from xlmort.reserving.overdispersed import overdispersed
from xlmort.reserving.triangle import Triangle


@dataclass(frozen=True, eq=False)
class Priors:
    """The gamma shapes s and v, and the normal priors of α and β. Means left as None come from the chain ladder."""

    ultimates: Floats | None = None
    s: float = 1.0
    v: float = 1.0
    a: float = -1.0
    b: float = 0.5
    sigma: float = 10.0
    tau: float = 10.0
    dispersion: float | None = None
    truncation: int | None = None


@dataclass(frozen=True, eq=False)
class BayesianModel:
    """`counts` and `known` are divided by φ: the increments, and 1 for each cell that is observed."""

    priors: Priors
    dispersion: float
    counts: Floats
    known: Floats
    ultimates: Floats
    pattern: Floats
    notes: tuple[str, ...]

    @cached_property
    def column_shapes(self) -> Floats:
        return self.priors.v + self.counts.sum(axis=0)

    @cached_property
    def row_shapes(self) -> Floats:
        return self.priors.s + self.counts.sum(axis=1)

    @cached_property
    def _constants(self) -> Floats:
        v = self.priors.v
        return (
            np.array([math.lgamma(shape) for shape in self.column_shapes])
            - math.lgamma(v)
            + v * np.log(v / self.pattern)
        )

    def run_off(self, line: Floats) -> Floats:
        """α - j β for each row of `line`."""
        return np.minimum(line[:, :1] - np.arange(len(self.pattern)) * line[:, 1:], 200)

    def line_prior(self, line: Floats) -> Floats:
        p = self.priors
        return -(((line[:, 0] - p.a) / p.sigma) ** 2 + ((line[:, 1] - p.b) / p.tau) ** 2) / 2

    def log_density(self, index: Ints, line: Floats, exposure: Floats) -> Floats:
        """Of k, α and β given the μ, which enter through each column's `exposure`. The free γ are integrated out."""
        logs = self.run_off(line)
        free = self._constants - self.column_shapes * np.log(self.priors.v / self.pattern + exposure)
        tied = (self.column_shapes - self.priors.v) * logs - exposure * np.exp(logs)
        return np.where(np.arange(len(self.pattern)) < index[:, None], free, tied).sum(axis=1) + self.line_prior(line)


def bayesian_model(triangle: Triangle, priors: Priors) -> BayesianModel:
    ladder = chain_ladder(triangle)
    if priors.truncation is not None and priors.truncation >= len(triangle.developments):
        raise DomainError(
            f"truncation={priors.truncation} is past the triangle. Give 1 to {len(triangle.developments) - 1}."
        )
    dispersion = priors.dispersion or overdispersed(ladder).dispersion
    increments = np.nan_to_num(triangle.increments)
    if dispersion < 1e-12 * np.abs(increments).max():
        raise DomainError(
            f"the chain ladder fits every cell, from {triangle.cell(0, 0)} on, exactly. Give a dispersion."
        )
    for axis in (0, 1):
        for at in indices_of(increments.sum(axis=axis) < 0):
            other = int(np.argmin(np.take(increments, at, axis=1 - axis)))
            where = triangle.cell(other, at) if axis == 0 else triangle.cell(at, other)
            raise DomainError(
                f"{where} makes its {('column', 'row')[axis]} sum negative, which this model cannot have. Use MACK_RESERVE."
            )
    ultimates = ladder.ultimates if priors.ultimates is None else priors.ultimates
    if not (ultimates > 0).any():
        raise DomainError(f"no origin, from {triangle.cell(0, 0)} on, has a positive ultimate. Give a prior.")
    notes = tuple(triangle.listing(np.isnan(triangle.increments) & ~triangle.future, "No increment, so left out"))
    return BayesianModel(
        priors,
        dispersion,
        increments / dispersion,
        ~np.isnan(triangle.increments) / dispersion,
        np.where(ultimates > 0, ultimates, ultimates[ultimates > 0].mean()),
        np.maximum(np.diff(1 / np.maximum(ladder.to_ultimate, 1e-9), prepend=0), 1e-6),
        notes,
    )
