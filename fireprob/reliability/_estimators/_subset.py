"""Subset simulation (Au and Beck 2001) with preconditioned Crank-Nicolson chains.

    pf = Π_j P(g ≤ b_j | g ≤ b_{j−1}),  with each threshold b_j at the 10 % quantile of its level, and the last at 0.

A chain proposes u' = √(1 − s²) u + s ξ, with ξ standard normal, and moves there if g(u') ≤ b_j.

The variance comes from how the failures are shared among the first level's samples, their ancestors,
so it counts the correlation within and between levels.

Levels of the margin alone would lead away from a region near which it is flat, or falls by a jump. So the levels
close in on the plane of every known region too.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ._descent import Region
from ._estimate import BEYOND_REACH, Estimate, counted, none_in
from ._limit import LimitState
from ._regions import finders

_LEVEL = 0.1
_ACCEPTANCE = 0.4


def _guided(limit: LimitState, time_index: int, regions: list[Region]) -> Callable[[Array], Array]:
    """A margin with the same sign, that also falls towards each region."""
    if not regions:
        return lambda scores: limit(scores, time_index)[:, 0]
    directions = np.array([each.direction for each in regions])
    betas = np.array([each.beta for each in regions])
    scale = limit(np.zeros((1, limit.size)), time_index)[0, 0] / betas[0]

    def guided(scores: Array) -> Array:
        margin = limit(scores, time_index)[:, 0]
        to_plane = (betas - scores @ directions.T).min(axis=1)
        return np.minimum(margin, np.maximum(scale * to_plane, 1e-6 * margin))

    return guided


class _Run(NamedTuple):
    """One pass through the levels."""

    estimate: Estimate
    samples: int  # a level
    freedom: float = 0  # the degrees of freedom of its variance


def _run(margin_at: Callable[[Array], Array], size: int, rng: np.random.Generator, samples: int) -> _Run:
    scores = rng.standard_normal((samples, size))
    margin = margin_at(scores)
    ancestors = np.arange(samples)
    if np.mean(margin < 0) >= _LEVEL:
        return _Run(counted(margin < 0, None), samples, math.inf)
    probability = 1.0
    spread = 0.6  # s, which adapts towards the wanted share of accepted moves
    while np.mean(margin < 0) < _LEVEL:
        threshold = np.quantile(margin, _LEVEL, method="lower")
        kept = margin <= threshold
        if kept.mean() > 5 * _LEVEL:  # a plateau: step off it
            kept = margin < threshold
        if not kept.any():
            return _Run(Estimate.at_most(probability * none_in(np.unique(ancestors).size)), samples)
        probability *= kept.mean()
        if probability < BEYOND_REACH.pf:
            return _Run(BEYOND_REACH, samples)
        if (margin[kept] < 0).all():
            margin = margin[kept]
            ancestors = ancestors[kept]
            break
        threshold = margin[kept].max()
        states = [(scores[kept], margin[kept])]
        for step in range(1, min(round(samples / kept.sum()), 200)):
            last_scores, last_margin = states[-1]
            trial = math.sqrt(1 - spread**2) * last_scores + spread * rng.standard_normal(last_scores.shape)
            trial_margin = margin_at(trial)
            moved = trial_margin <= threshold
            states.append((np.where(moved[:, None], trial, last_scores), np.where(moved, trial_margin, last_margin)))
            spread = min(1.0, spread * math.exp((moved.mean() - _ACCEPTANCE) / math.sqrt(step)))
        scores, margin = (np.concatenate(parts) for parts in zip(*states, strict=True))
        ancestors = np.tile(ancestors[kept], len(states))
    shares = np.bincount(ancestors[margin < 0]) / np.sum(margin < 0)
    concentration = float(shares @ shares)
    freedom = 2 * concentration**2 / float(np.sum(shares**4))
    cov = math.sqrt(max(concentration - 1 / samples, 1 / samples))
    return _Run(Estimate.lognormal(probability * np.mean(margin < 0), cov, freedom), samples, freedom)


def _pooled(runs: list[_Run]) -> Estimate:
    """The mean of independent runs, each weighted by its size."""
    if len(runs) == 1:
        return runs[0].estimate
    sizes = np.array([run.samples for run in runs], float)
    pfs = np.array([run.estimate.pf for run in runs])
    errors = pfs * [run.estimate.cov for run in runs]
    pf = sizes @ pfs / sizes.sum()
    freedom = np.sum([min(run.freedom, run.samples) for run in runs])
    return Estimate.lognormal(pf, math.hypot(*sizes * errors) / sizes.sum() / pf, freedom)


def _estimate_at(
    limit: LimitState,
    time_index: int,
    regions: list[Region],
    rng: np.random.Generator,
    samples: int,
    target_cov: float | None,
) -> Estimate:
    """With ``samples`` a level. A larger run follows, and another, until ``target_cov`` is met."""
    start = limit.evaluations[time_index]
    runs = []
    margin_at = _guided(limit, time_index, regions)
    while True:
        runs.append(_run(margin_at, limit.size, rng, samples))
        if runs[-1].estimate.is_bound:
            return runs[-1].estimate
        estimate = _pooled(runs)
        spent = limit.evaluations[time_index] - start
        if target_cov is None or estimate.cov <= target_cov or spent >= limit.effort.budget:
            return estimate
        growth = min(1.15 * (estimate.cov / target_cov) ** 2, 1.05 * limit.effort.budget / spent) - 1
        samples = max(runs[0].samples, int(growth * sum(run.samples for run in runs)))


def subset(limit: LimitState, rng: np.random.Generator, samples: int, target_cov: float | None) -> dict[int, Estimate]:
    found = {}
    for finder in finders(limit, list(range(len(limit.labels))), rng):
        for time_index in finder.time_indices:
            regions = finder.regions(time_index) if finder.sign[time_index] > 0 else []
            found[time_index] = _estimate_at(limit, time_index, regions, rng, samples, target_cov)
    return found
