"""Finding every failure region. Steel loses no strength below 400 °C, so the gradient at the origin is not enough.

Searches start at the origin, at a neighbouring time's regions, towards higher temperatures, along each axis on
which the margin drops by surprise, and at any failure that the known regions do not explain.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, partial

import numpy as np

from ..._core.checks import Array
from ._descent import Region, Tangent, descend, stencil, tangent, together
from ._estimate import HIGHEST_BETA
from ._limit import LimitState

_HOT_SCAN = 4.0  # how far along each axis the temperature is compared
_HOT_RADII = np.array([2.5, 4, 5.5, 7, 8.5])
_SURPRISE = 0.5  # a margin this many standard deviations below its tangent's hints at another region
_EXPLAINED = 0.9  # of the distance to a region's plane
_WORTH_FOLLOWING = 2.5  # regions that lie further than this behind the nearest do not seed the next time


class RegionFinder:
    """The regions of some times, asked for in their order. Where the origin fails, they are those of survival."""

    def __init__(self, limit: LimitState, time_indices: list[int], rng: np.random.Generator, gain: float) -> None:
        self.limit = limit
        self.time_indices = time_indices
        self.rng = rng
        self.gain = gain  # a search ends once a step promises less than this, in standard deviations
        self.origin = np.zeros(limit.size)
        self.sign = np.ones(len(limit.labels))  # of the margin at the origin
        around = limit(stencil(self.origin, limit.effort.step), time_indices)
        self.sign[time_indices] = np.where(around[0] < 0, -1, 1)
        self.origin_tangents = [
            tangent(self.origin, limit.effort.step, each) for each in self.signed(around, time_indices).T
        ]
        root = np.eye(limit.size) if limit.sampler.root is None else limit.sampler.root
        self.axes = np.r_[root, -root]  # the likeliest way for each input to rise, and to fall
        self.found: list[Region] = []
        self.ends: list[Tangent] = []  # of the searches at this time
        self.probes = np.empty((0, limit.size))
        self.probed_beta = math.inf
        self.probe_margins: dict[int, Array] = {}

    def margin(self, time_index: int, scores: Array) -> Array:
        """Below zero in the rare event. NaN this far out is no error, and counts as no event."""
        return self.signed(self.limit(scores, time_index, 0), [time_index])[:, 0]

    def signed(self, margin: Array, time_indices: list[int]) -> Array:
        """Margins over (sample, time), turned where the origin fails, so that the rare event is below zero."""
        signed = np.where(self.sign[time_indices] > 0, margin, np.nextafter(-margin, -1))
        return np.where(np.isnan(margin), np.inf, signed)

    @property
    def beta(self) -> float:
        return self.found[0].beta if self.found else math.inf

    @property
    def is_remote(self) -> bool:
        """Every region is beyond the range of β, or the margin was followed out of that range without failing."""
        ran_out = any(math.hypot(*end.point) > HIGHEST_BETA for end in self.ends)
        return self.beta > HIGHEST_BETA if self.found else ran_out

    def regions(self, time_index: int) -> list[Region]:
        """Nearest first."""
        seeds = [each.point for each in self.found if each.beta < self.beta + _WORTH_FOLLOWING]
        self.found = []
        self.ends = []
        at_origin = self.origin_tangents[self.time_indices.index(time_index)]
        self._search(time_index, [at_origin, *seeds[: self.limit.effort.starts]])
        self._search(time_index, self._hot_start(time_index, at_origin))
        self._search(time_index, self._surprises(time_index, [at_origin, *(each.tangent for each in self.found[:2])]))
        margins = self._probe(time_index)
        self.follow(time_index, self.probes[margins < 0])
        if self.beta > HIGHEST_BETA - 1:  # few probes fail, and so much is claimed that the nearest misses count too
            self._search(time_index, list(self.probes[np.argsort(margins)[: self.limit.effort.starts]]))
        return self.found

    def follow(self, time_index: int, failures: Array) -> bool:
        """Search from the failures that no region explains, for as long as that finds new ones. True if it did."""
        before = len(self.found)
        effort = self.limit.effort
        for _ in range(effort.waves):
            planes = [each.point / each.beta**2 for each in self.found]
            planes += [end.direction / end.beta for end in self.ends if end.slope and end.beta > 0]
            # How far each failure lies towards the nearest known plane, which is at 1. With none, the nearest is first.
            reach = (failures @ np.array(planes).T).max(axis=1) if planes else np.linalg.norm(failures, axis=1) - 1e3
            failures = failures[np.argsort(reach)][: int((reach < _EXPLAINED).sum())]
            if not self._search(time_index, list(failures[: effort.starts])):
                break
            failures = failures[effort.starts :]
        return len(self.found) > before

    def _search(self, time_index: int, starts: Sequence[Array | Tangent]) -> bool:
        """Descend from each start. True if that found a new region."""
        before = len(self.found)
        searches = [descend(start, self.limit.effort.step, self.gain, self.found, self.rng) for start in starts]
        self.ends += together(partial(self.margin, time_index), searches)
        self.found.sort(key=lambda each: each.beta)
        return len(self.found) > before

    @cached_property
    def _warming(self) -> Array:
        """How much each axis raises the member's temperature, over (axis, time)."""
        temperature = self.limit.temperature(np.vstack([self.origin, _HOT_SCAN * self.axes]), self.time_indices)
        return (temperature[1:] - temperature[0]) * self.sign[self.time_indices]

    def _hot_start(self, time_index: int, at_origin: Tangent) -> list[Array]:
        """The first point towards higher temperatures at which the margin feels the heat."""
        if self.limit.heat is None:
            return []
        up, down = np.maximum(self._warming[:, self.time_indices.index(time_index)], 0).reshape(2, -1)
        hot = np.where(up > down, up, -down) @ self.axes[: self.limit.size]
        if math.hypot(*hot) < 1:  # K
            return []
        hot /= math.hypot(*hot)
        if any(each.direction @ hot > 0.8 for each in self.found):
            return []
        points = _HOT_RADII[:, None] * hot
        margin = self.margin(time_index, points)
        felt = (margin < 0) | (margin < at_origin.at(points) - 0.15 * at_origin.margin)
        return [points[felt.argmax() if felt.any() else -2]]

    def _surprises(self, time_index: int, tangents: list[Tangent]) -> list[Array]:
        """Points out along the axes that no region leans on, where the margin is well below the tangent's."""
        leaning = np.max([self.axes @ each.direction for each in self.found] or [np.zeros(len(self.axes))], axis=0)
        axes = self.axes[leaning < 0.35]
        radius = min(max(self.beta + 1, 4), HIGHEST_BETA + 1)
        if not len(axes):
            return []
        points = np.array([each.point + (radius - axes @ each.point)[:, None] * axes for each in tangents])
        margins = self.margin(time_index, points.reshape(-1, self.limit.size)).reshape(len(tangents), -1)
        with np.errstate(all="ignore"):
            drops = [
                (each.at(there) - margin) / each.slope
                for each, there, margin in zip(tangents, points, margins, strict=True)
            ]
        drop = np.nan_to_num(drops)
        ranked = np.argsort(-drop.max(axis=0))[: self.limit.effort.starts]
        return [points[drop[:, axis].argmax(), axis] for axis in ranked if drop[:, axis].max() > _SURPRISE]

    def _probe(self, time_index: int) -> Array:
        """The margins of points thrown wide. They serve the next times too, while β stays about the same."""
        beta = min(max(self.beta, 1.5), HIGHEST_BETA)
        effort = self.limit.effort
        if not 0.7 < beta / self.probed_beta < 1.4:
            spread = np.maximum(beta * np.linspace(0.4, 1, effort.probes), 1.5)[:, None]
            self.probes = spread * self.rng.standard_normal((effort.probes, self.limit.size))
            self.probes = np.clip(self.probes, -HIGHEST_BETA - 1.5, HIGHEST_BETA + 1.5)
            time_indices = self.time_indices[self.time_indices.index(time_index) :]
            margins = self.signed(self.limit(self.probes, time_indices, max(min(beta + 1, 5), 4)), time_indices)
            self.probe_margins = dict(zip(time_indices, margins.T, strict=True))
            self.probed_beta = beta
        return self.probe_margins[time_index]


def finders(
    limit: LimitState, time_indices: list[int], rng: np.random.Generator, gain: float = 0.08
) -> Iterator[RegionFinder]:
    """One for each group of neighbouring times, latest first. Each starts from the regions of the last."""
    ordered = [each for each in limit.latest_first if each in time_indices]
    found: list[Region] = []
    for group in np.array_split(ordered, math.ceil(len(ordered) / limit.effort.pooled)):
        finder = RegionFinder(limit, group.tolist(), rng, gain)
        finder.found = found
        yield finder
        found = finder.found
