"""Samples from several densities, weighted as one mixture (Veach and Guibas' balance heuristic).

With n_k draws from each density h_k, and φ the standard normal density,

    w(u) = 1 / Σ_k n_k h_k(u) / φ(u),    pf = Σ w(u) over the draws u that fail.

Each density gives ln(h / φ) as ``log_ratio``, from scores over (sample, random input) and their squared lengths.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..._core.checks import Array
from ._estimate import Estimate


@dataclass(eq=False)
class Normal:
    centre: Array
    spread: float = 1.0

    def draw(self, rng: np.random.Generator, samples: int) -> Array:
        return self.centre + self.spread * rng.standard_normal((samples, self.centre.size))

    def log_ratio(self, scores: Array, squares: Array) -> Array:
        distances = squares - 2 * scores @ self.centre + self.centre @ self.centre
        return (squares - distances / self.spread**2) / 2 - self.centre.size * math.log(self.spread)


@dataclass(eq=False)
class HalfSpace:
    """The standard normal beyond a plane, which is ideal for a linear limit state, widened along the plane."""

    direction: Array
    distance: float
    spread: float = 1.0

    def draw(self, rng: np.random.Generator, samples: int) -> Array:
        scores = self.spread * rng.standard_normal((samples, self.direction.size))
        along = -special.ndtri((1 - rng.random(samples)) * special.ndtr(-self.distance))
        return scores + (along - scores @ self.direction)[:, None] * self.direction

    def log_ratio(self, scores: Array, squares: Array) -> Array:
        along = scores @ self.direction
        widening = (squares - along**2) * (1 - self.spread**-2) / 2 - (self.direction.size - 1) * math.log(self.spread)
        return np.where(along >= self.distance - 1e-9, widening - special.log_ndtr(-self.distance), -np.inf)


@dataclass(eq=False)
class Fitted:
    """A normal density with ``spreads`` along the columns of ``axes``."""

    centre: Array
    axes: Array
    spreads: Array

    @classmethod
    def to(cls, scores: Array, weights: Array, expected: Array) -> Fitted:
        """Departs from a standard normal at ``expected`` only as far as the weighted scores show beyond their noise."""
        weights = np.minimum(weights, np.sort(weights)[-3])
        weights = weights / weights.sum()
        mean = weights @ scores
        noise = expected.size * (weights @ weights)
        shift = mean - expected
        variances, axes = np.linalg.eigh((scores - mean).T @ ((scores - mean) * weights[:, None]))
        # Chance alone spreads the variances this far (Marchenko and Pastur).
        is_clear = (variances > (1 + noise**0.5) ** 2) | (variances < 0.7 * max(1 - noise**0.5, 0) ** 2)
        spreads = np.where(is_clear, 1.15 * np.sqrt(np.clip(variances, 0.15, 9)), 1 + 0.2 / expected.size**0.5)
        return cls(expected + shift * max(0, 1 - noise / max(shift @ shift, 1e-12)), axes, spreads)

    def draw(self, rng: np.random.Generator, samples: int) -> Array:
        return self.centre + (self.spreads * rng.standard_normal((samples, self.centre.size))) @ self.axes.T

    def log_ratio(self, scores: Array, squares: Array) -> Array:
        own = (scores - self.centre) @ (self.axes / self.spreads)
        return (squares - np.einsum("ij,ij->i", own, own)) / 2 - np.log(self.spreads).sum()


Density = Normal | HalfSpace | Fitted


def ratios(densities: Iterable[Density], scores: Array) -> Array:
    """Each density over the standard normal, over (density, sample)."""
    squares = np.einsum("ij,ij->i", scores, scores)
    return np.exp(np.minimum([each.log_ratio(scores, squares) for each in densities], 300))


def _summed(counts: dict[Density, int], scores: Array) -> Array:
    """Σ_k n_k h_k / φ, over samples."""
    return np.array(list(counts.values())) @ ratios(counts, scores)


class Mixture:
    """Keeps only the samples in which the event of some time occurred."""

    def __init__(self, size: int, times: int) -> None:
        self.counts: Counter[Density] = Counter()
        self.scores = np.empty((0, size))
        self.events = np.empty((0, times), bool)  # over (kept sample, time)
        self.sources = np.empty(0, int)  # the place in counts of the density that drew each
        self.weights = np.empty(0)
        self.by_last_batch = np.zeros(times)  # each time's pf, from the latest draws alone

    def add(self, counts: dict[Density, int], scores: Array, events: Array) -> None:
        """``scores`` holds the draws of each density in turn."""
        self.counts.update(counts)
        order = list(self.counts)
        sources = np.repeat([order.index(density) for density in counts], list(counts.values()))
        kept = events.any(axis=1)
        # The sums in w: the samples at hand gain the terms of the new draws, and the new samples need every term.
        old = 1 / self.weights + _summed(counts, self.scores)
        self.weights = 1 / np.r_[old, _summed(self.counts, scores[kept])]
        self.by_last_batch = 1 / _summed(counts, scores[kept]) @ events[kept]
        self.scores = np.concatenate([self.scores, scores[kept]])
        self.events = np.concatenate([self.events, events[kept]])
        self.sources = np.concatenate([self.sources, sources[kept]])

    def hits(self, time_index: int) -> tuple[Array, Array]:
        """The scores and weights of a time's events."""
        return self.scores[self.events[:, time_index]], self.weights[self.events[:, time_index]]

    def estimate(self, time_index: int) -> Estimate | None:
        hit = self.events[:, time_index]
        weights = self.weights[hit]
        sources = self.sources[hit]
        counts = np.array(list(self.counts.values()))
        total = weights.sum()
        if not total > 0:
            return None
        shares = weights / total
        # Each density's draws are a stratum, in which a draw with no event counts as a weight of 0.
        means = np.bincount(sources, shares, counts.size) / counts
        squares = (shares - means[sources]) ** 2
        misses = counts - np.bincount(sources, minlength=counts.size)
        variance = max(squares.sum() + misses @ means**2, 1e-16)
        # Where a few heavy weights carry the variance it is itself uncertain, and the interval widens.
        freedom = 2 * variance**2 / max((squares**2).sum() + misses @ means**4, 1e-300)
        found = Estimate.lognormal(total, math.sqrt(variance), freedom)
        # A sample that lacks a heavy weight is too low and seems too sure at once. So the upper end is that of a sample
        # with one more event, as heavy as its heaviest.
        grown = 1 + shares.max()
        one_more = Estimate.lognormal(total * grown, math.hypot(found.cov, shares.max()) / grown, freedom)
        return found._replace(pf_high=max(found.pf_high, one_more.pf_high))
