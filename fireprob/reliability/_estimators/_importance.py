"""Importance sampling around every failure region, from a mixture that adapts to the failures it sees.

Neighbouring times share samples. Where the origin itself fails, the rare event is survival, and that is sampled.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from ..._core.checks import Array
from ._descent import Region
from ._estimate import BEYOND_REACH, HIGHEST_BETA, Estimate, none_in
from ._limit import LimitState, PlainSample
from ._mixture import Density, Fitted, HalfSpace, Mixture, Normal, ratios
from ._regions import RegionFinder, finders

Plan = dict[Density, float]  # the share of each density in a batch

_NEGLIGIBLE = 1e-5  # of the likeliest region's probability
_SMALLEST_BATCH = 100
_LARGEST_BATCH = 50_000
_DEFENSIVE = 0.35  # the share that adapting leaves as first planned
_HEAVY = 0.03  # a sample with this share of an estimate may lie in a region that was missed
_COVERED = 0.25  # a time with this share of a later time's pf can hide no region from that time's samples


class _Layer(NamedTuple):
    """One of the half-spaces at a design point."""

    share: float  # of the region's draws
    inward: float  # how far its plane lies inside the tangent plane, in units of 1/β
    widening: float  # of its spread along the plane


# A surface that curves towards the origin fails inside the tangent plane, and far along it: without the last two,
# intervals come out too narrow.
_LAYERS = (_Layer(0.3, 0.0, 0.0), _Layer(0.25, 0.7, 0.5), _Layer(0.2, 1.8, 1.0))


def _first_plan(regions: list[Region], size: int) -> Plan:
    """Half-spaces and a normal density at each region, shared by Φ(−β)^0.6, and a wide one at the origin."""
    origin = np.zeros(size)
    root = math.sqrt(size)
    if not regions:
        return {Normal(origin, spread): 1 / 3 for spread in (1.5, 2.2, 3.2)}
    if regions[0].beta < 1:  # so near that counting does as well, and a direction means little
        return {Normal(origin): 1.0}
    log_pf = special.log_ndtr([-each.beta for each in regions])
    relative_pf = np.exp(log_pf - log_pf.max())
    shares = np.where(relative_pf > _NEGLIGIBLE, relative_pf**0.6, 0)
    # Many design points hint at a surface that wraps round the origin, with failures between the planes.
    wide = 0.05 if np.sum(relative_pf > 0.1) < 3 else 0.3
    plan: Plan = {Normal(origin, max(1.5, 0.5 * min(regions[0].beta, HIGHEST_BETA))): wide}
    for region, share in zip(regions, shares / shares.sum() * (1 - wide) / 0.95, strict=True):
        if share > 0.05:
            for layer in _LAYERS:
                distance = region.beta - layer.inward / max(region.beta, 1.5)
                plan[HalfSpace(region.direction, distance, 1 + layer.widening / root)] = layer.share * share
        if share:
            plan[Normal(region.point, 1 + 0.8 / root)] = 0.2 * share if share > 0.05 else share
    return plan


def _adapted(first: Plan, regions: list[Region], scores: Array, weights: Array) -> Plan:
    """Add a density fitted to the failures of each region, and choose the shares that give the least variance."""
    centres = np.array([each.point + each.direction / (each.beta + 1) for each in regions] or [0 * scores[0]])
    nearest = ((centres**2).sum(axis=1) - 2 * scores @ centres.T).argmin(axis=1)
    densities = list(first)
    for index, centre in enumerate(centres):
        own = nearest == index
        if own.sum() >= 5 and weights[own].sum() > 0.005 * weights.sum():
            densities.append(Fitted.to(scores[own], weights[own], centre))
    ratio = ratios(densities, scores)
    shares = np.full(len(densities), 1 / len(densities))
    for _ in range(12):  # a fixed-point iteration for the shares
        mixed = shares @ ratio
        shares *= np.sqrt(ratio / mixed @ (weights / mixed))
        shares /= shares.sum()
    return {
        density: (1 - _DEFENSIVE) * share + _DEFENSIVE * first.get(density, 0)
        for density, share in zip(densities, shares, strict=True)
    }


class ImportanceSampler:
    """Estimates of some times, asked for in their order. ``plain`` holds scores and margins already at hand."""

    def __init__(self, finder: RegionFinder, plain: PlainSample | None = None) -> None:
        self.finder = finder
        self.limit = finder.limit
        self.active = list(finder.time_indices)  # those still to be estimated
        self.mixture = Mixture(self.limit.size, len(self.limit.labels))
        self.standard = Normal(finder.origin)
        self.searched_pf = math.inf  # at the last time whose regions were searched for
        if plain is not None:
            self._add({self.standard: len(plain.scores)}, plain.scores, plain.margin[:, self.active])

    def _add(self, counts: dict[Density, int], scores: Array, margin: Array) -> None:
        events = np.zeros((len(margin), len(self.limit.labels)), bool)
        events[:, self.active] = self.finder.signed(margin, self.active) < 0
        self.mixture.add(counts, scores, events)

    def _sample(self, plan: Plan, size: int) -> None:
        counts = {density: max(2, round(share * size)) for density, share in plan.items()}
        scores = np.concatenate([density.draw(self.finder.rng, count) for density, count in counts.items()])
        # A wide draw may land where the function is undefined, but too far out to matter.
        strict_within = max(self.finder.beta + 1, 4) if self.finder.found else 4
        self._add(counts, scores, self.limit(scores, self.active, min(strict_within, HIGHEST_BETA + 1)))

    def _refine(self, time_index: int, target_cov: float | None, budget: int) -> Estimate | None:
        """Sample in batches, adapting the plan after each. None if the event is never seen."""
        finder = self.finder
        effort = self.limit.effort
        finder.follow(time_index, self._heaviest(time_index, 0))
        plan = first = _first_plan(finder.found, self.limit.size)
        aim = effort.aim * (target_cov or 0)
        spent = 0
        size = batch = max(_SMALLEST_BATCH, int(effort.batch * min(1, 0.15 / (target_cov or 0.15))))
        while True:
            size = min(size, _LARGEST_BATCH, budget - spent)
            self._sample(plan, size)
            spent += size
            found = self.mixture.estimate(time_index)
            if found and plan is not first:
                # A fitted density takes weight from the very samples that it was fitted to, which lowers pf.
                # The last batch is free of that, so the upper end rises by as much as it gives more.
                high = found.pf_high * max(self.mixture.by_last_batch[time_index] / found.pf, 1)
                found = found._replace(pf_high=min(high, 1.0))
            if spent >= budget:
                return found
            if found and target_cov and finder.sign[time_index] > 0:
                aim = effort.aim * self.limit.needed_cov(found, target_cov)
            if finder.follow(time_index, self._heaviest(time_index, _HEAVY)):
                plan = first = _first_plan(finder.found, self.limit.size)
            elif found is None:
                if not finder.found or spent >= (batch if finder.is_remote else 20 * batch):
                    return None
            elif found.cov <= aim or (finder.is_remote and found.pf_high < BEYOND_REACH.pf):
                return found
            if found is not None:
                plan = _adapted(first, finder.found, *self.mixture.hits(time_index))
            wanted = 1.1 * (found.cov / aim) ** 2 - 1 if found and aim else math.inf
            size = max(batch // 2, int(spent * min(wanted, 1.5 if aim else 4)))

    def _heaviest(self, time_index: int, share: float) -> Array:
        """The scores of the events that each carry more than this share of the estimate."""
        scores, weights = self.mixture.hits(time_index)
        return scores[weights > max(share, 0.01) * weights.sum()]

    def _bound(self, time_index: int, budget: int) -> Estimate:
        """Nothing shows where failure lies, so only counting can be vouched for."""
        missing = min(10_000, self.limit.effort.budget // 20, budget) - self.mixture.counts[self.standard]
        if missing > 0:
            self._sample({self.standard: 1}, missing)
        return self.mixture.estimate(time_index) or Estimate.at_most(none_in(self.mixture.counts[self.standard]))

    def estimate(self, time_index: int, target_cov: float | None, budget: int, may_skip: bool = True) -> Estimate:
        """Sample until ``target_cov`` or ``budget`` is reached."""
        self.active = self.active[self.active.index(time_index) :]
        is_failure = self.finder.sign[time_index] > 0
        found = self.mixture.estimate(time_index)
        is_covered = may_skip and self.limit.is_cumulative and found and found.pf > _COVERED * self.searched_pf
        if not (found and is_covered and found.cov <= (1 + self.limit.effort.aim) / 2 * (target_cov or 0)):
            self.finder.regions(time_index)
            found = self._refine(time_index, target_cov, budget)
            if self.finder.is_remote and (found is None or found.pf_high < BEYOND_REACH.pf):
                found = BEYOND_REACH
            found = found or self._bound(time_index, budget)
            if is_failure and self.finder.found and not found.is_bound:
                self.limit.likeliest[time_index] = self.finder.found[0].point
            self.searched_pf = found.pf if is_failure and not found.is_bound else math.inf
        return found if is_failure else found.complement()


def importance(
    limit: LimitState,
    time_indices: list[int],
    rng: np.random.Generator,
    target_cov: float | None,
    budget: int,
    plain: PlainSample | None = None,
) -> dict[int, Estimate]:
    found: dict[int, Estimate] = {}
    for finder in finders(limit, time_indices, rng):
        sampler = ImportanceSampler(finder, plain)
        for time_index in finder.time_indices:
            found[time_index] = sampler.estimate(time_index, target_cov, budget)
            if limit.is_cumulative and found[time_index] is BEYOND_REACH:
                return dict.fromkeys(time_indices, BEYOND_REACH) | found
    return found
