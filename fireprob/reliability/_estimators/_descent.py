"""From any start to the nearest point of its failure region, across kinks, jumps and plateaus.

A search is a generator that yields points and is sent their margins, so that many can share each call of the model.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..._core.checks import Array
from ._estimate import HIGHEST_BETA

Result = TypeVar("Result")
Search = Generator[Array, Array, Result]

# Lengths are in standard deviations.
_ON_SURFACE = 0.4
_LONGEST_STEP = 4.0
_SAME_POINT = 0.2  # of β
_ITERATIONS = 20


class Tangent(NamedTuple):
    """The limit state linearised at a point: it fails where ``direction @ score`` exceeds ``beta``."""

    point: Array
    margin: float
    gradient: Array
    slope: float  # the length of the gradient

    @property
    def direction(self) -> Array:
        return -self.gradient / self.slope

    @property
    def beta(self) -> float:
        return float(self.margin - self.gradient @ self.point) / self.slope

    @property
    def offset(self) -> float:
        """The distance to the surface."""
        return abs(self.margin) / self.slope if 0 < self.slope < math.inf else math.inf

    @property
    def shortfall(self) -> float:
        """The distance to failure."""
        return 0.0 if self.margin < 0 else self.offset

    def at(self, points: Array) -> Array:
        """The margin that the plane gives at these points."""
        return self.margin + (points - self.point) @ self.gradient


class Region(NamedTuple):
    """A failure region by its nearest point. ``is_corner`` tells that a kink or a jump holds the point there."""

    point: Array
    tangent: Tangent
    is_corner: bool

    @property
    def beta(self) -> float:
        return max(math.hypot(*self.point), 1e-9)

    @property
    def direction(self) -> Array:
        return self.point / self.beta if self.point.any() else np.eye(self.point.size)[0]


def together(margin: Callable[[Array], Array], searches: Sequence[Search[Any]]) -> list[Any]:
    """Run searches in step, and return their results in the order in which they end."""
    results = []
    answers = dict.fromkeys(searches)
    while True:
        asked = {}
        for search, answer in answers.items():
            try:
                asked[search] = search.send(answer)  # type: ignore[arg-type]
            except StopIteration as end:
                results.append(end.value)
        if not asked:
            return results
        ends = np.cumsum([len(points) for points in asked.values()])[:-1]
        answers = dict(zip(asked, np.split(margin(np.vstack([*asked.values()])), ends), strict=True))


def stencil(point: Array, step: float) -> Array:
    """The point, and one step from it along each axis."""
    return point + step * np.eye(point.size + 1, point.size, -1)


def linearised(point: Array, step: float) -> Search[Tangent]:
    return tangent(point, step, (yield stencil(point, step)))


def tangent(point: Array, step: float, margin: Array) -> Tangent:
    """From the margins at the point's ``stencil``."""
    gradient = (margin[1:] - margin[0]) / step if np.isfinite(margin).all() else np.zeros(point.size)
    return Tangent(point, float(margin[0]), gradient, math.hypot(*gradient))


def _outward(here: Tangent, step: float) -> Search[Tangent]:
    """Newton's steps to the surface. They keep what the start has of a rare state that the gradient cannot see."""
    longest = _LONGEST_STEP
    for _ in range(_ITERATIONS // 2):
        if not _ON_SURFACE < here.shortfall < math.inf or longest < _ON_SURFACE:
            break
        if min(math.hypot(*here.point) + 1, here.beta - 3) > HIGHEST_BETA + 1:
            break
        length = min(here.offset, longest)
        there = yield from linearised(here.point + length * here.direction, step)
        if there.margin < here.margin:
            here = there
        else:
            longest = length / 3
    return here


def _inward_step(here: Tangent, reach: Array) -> Array:
    """To the point nearest the origin that fails by the tangent, with no score moving further than its reach."""
    low = here.point - reach
    high = here.point + reach
    if not here.slope:
        return np.clip(0, low, high) - here.point
    with np.errstate(divide="ignore", invalid="ignore"):
        bends = np.r_[0, low / here.direction, high / here.direction]
    # Along this path the tangent's margin falls, linearly between the bends.
    distances = np.sort(bends[(bends >= 0) & (bends < 1e9)])
    margins = here.at(np.clip(distances[:, None] * here.direction, low, high))
    distance = min(np.interp(0, -margins, distances), 10 * HIGHEST_BETA)
    return np.clip(distance * here.direction, low, high) - here.point


def _distance(here: Tangent) -> float:
    """From the origin to failure by way of this point, with a penalty on the part that is only predicted."""
    return math.hypot(*here.point) + 1.2 * here.shortfall


def _along_edge(point: Array, gain: float, rng: np.random.Generator) -> Search[Array]:
    """Try nearer points at random. No gradient leads along a jump that lies askew to the axes."""
    count = 12 + point.size
    misses = 0
    for _ in range(_ITERATIONS // 2):
        noise = rng.standard_normal((count, point.size))
        scale = 0.3 / (1 + misses)
        trials = point + scale * noise * np.maximum(np.abs(point), 0.5)
        lengths = math.hypot(*point) * (1 - scale * np.linspace(0.4, 0.03, count))
        trials *= (lengths / np.linalg.norm(trials, axis=1))[:, None]
        failed = (yield trials) < 0
        if failed.any():
            point = trials[failed.argmax()]
        elif (misses := misses + 1) == 2 or 0.06 / (1 + misses) < gain:
            break
    return point


def descend(
    start: Array | Tangent, step: float, gain: float, known: list[Region], rng: np.random.Generator
) -> Search[Tangent]:
    """Add the region that ``start`` leads to, unless it is ``known`` or none is met. Returns where the search ended.

    It ends once a step promises to come less than ``gain`` nearer.
    """

    def is_known(point: Array) -> bool:
        return any(
            math.dist(point, each.point) < _SAME_POINT * max(each.beta, 1) and math.hypot(*point) > each.beta - 0.3
            for each in known
        )

    first = start if isinstance(start, Tangent) else (yield from linearised(start, step))
    here = yield from _outward(first, step)
    if here.shortfall > _ON_SURFACE:
        return here
    reach = np.full(here.point.size, 2.0 * HIGHEST_BETA)
    for _ in range(_ITERATIONS):
        move = _inward_step(here, reach)
        target = here.point + move
        if is_known(target):
            return here
        if _distance(here) - math.hypot(*target) < gain:
            break
        there = yield from linearised(target, step)
        if there.shortfall <= _ON_SURFACE and _distance(there) < _distance(here):
            here = there
            continue
        # Hold back only the inputs to blame, so that a jump in one does not stop the others.
        excess = (yield here.point + np.diag(move)) - here.margin - here.gradient * move
        blamed = ~(excess <= max(0.4 * (there.margin - here.at(target)), 0))
        if not blamed.any():
            reach = np.minimum(reach, abs(move).max() / 2)
        reach = np.where(blamed, np.abs(move) / 2.5, reach)
    point = here.point + here.shortfall * here.direction if here.shortfall else here.point
    length = math.hypot(*point)
    is_corner = not here.slope or here.beta < 0.97 * length - 0.05
    if is_corner and length > _ON_SURFACE:
        point = yield from _along_edge(point, gain, rng)
    elif not is_corner and here.at(0 * point) > 0 and math.dist(target, point) < _ON_SURFACE:
        point = target
    if not is_known(point):
        known.append(Region(point, here, is_corner))
    return here
