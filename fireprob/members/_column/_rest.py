"""Whether a column can rest under a given load, and in which shape. ``_equilibrium`` has the layout of a point."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..._core.checks import Array
from ..._core.jit import inlined, subroutine
from ...equations._internal import LIMITING_STRAIN
from ._equilibrium import LOAD, MIDDLE, MOVE, STATE, TANGENT, Strut, correct, is_stable, linearise, read, write
from ._section import Section, forces_and_stiffness, squash_load, uncracked
from ._vectors import Vector, added, scaled, solve

FEW_TRIES = 10
MANY_TRIES = 150
_SETTLED = 2e-4  # the share of the load that Newton's last correction may stand for
_SQUASH_STRAIN = 0.002  # roughly, for a first guess
_STRIDE = 0.002  # of strain, in one of Newton's steps


class Unloaded(NamedTuple):
    """A hot section as if it did not crack, which gives the scale of things. Forces and stiffnesses are in N."""

    strains: Vector
    bending_up: float
    bending_across: float
    stiffness: float  # the lower of those two
    squash: float


@subroutine
def without_load(section: Section) -> Unloaded:
    elastic = uncracked(section)
    strains = solve(elastic.axial, elastic.up, elastic.across, scaled(elastic.forces, -1.0))
    up = elastic.up.up - elastic.axial.up**2 / elastic.axial.axial
    across = elastic.across.across - elastic.axial.across**2 / elastic.axial.axial
    return Unloaded(strains, up, across, min(up, across), squash_load(section))


@inlined
def is_spent(point: Array) -> bool:
    strains = read(point, STATE, MIDDLE)
    return not abs(strains.axial) + math.hypot(strains.up, strains.across) < LIMITING_STRAIN


@inlined
def _all_along(point: Array, strains: Vector) -> None:
    for start in range(0, LOAD, 3):
        write(point, STATE, start, strains)


@inlined
def guess(point: Array, unloaded: Unloaded, load: float) -> None:
    _all_along(point, added(unloaded.strains, Vector(_SQUASH_STRAIN, 0.0, 0.0), load / unloaded.squash))


@subroutine
def settle(strut: Strut, point: Array, load: float, stiffness: float, last: Array, tries: int) -> bool:
    """Let the column sink from ``point`` into a stable state under this load. False if it collapses instead."""
    point[STATE, LOAD] = load
    limit = _STRIDE
    damping = 0.0
    for unknown in range(LOAD):
        last[MOVE, unknown] = 0.0
    for _ in range(tries):
        if not (linearise(strut, point, damping) and is_stable(strut.system)):
            damping = max(4 * damping, 1e-3 * stiffness)
            continue
        size = correct(strut.system, point, Vector(0.0, 0.0, 0.0), True, limit)
        if damping == 0 and size < limit and size * point[TANGENT, LOAD] < _SETTLED * load:
            return True
        if is_spent(point):
            break
        turn = 0.0
        for unknown in range(LOAD):
            turn += point[MOVE, unknown] * last[MOVE, unknown]
            last[MOVE, unknown] = point[MOVE, unknown]
        # Newton's method can swing for ever across a crack or a yield point.
        limit = min(limit, size) / 2 if turn < 0 else min(1.5 * limit, 0.02)
        damping = damping / 8 if damping > 2e-4 * stiffness else 0.0
    return False


@subroutine
def stands_straight(strut: Strut, point: Array, load: float, unloaded: Unloaded) -> bool:
    """Put ``point`` in a stable state under this load, if one lies near the column that is only pressed together."""
    pressed = unloaded.strains
    for _ in range(20):
        found = forces_and_stiffness(strut.section, pressed)
        missing = load - found.forces.axial
        if abs(missing) < 0.02 * load or not found.axial.axial > 0:
            break
        pressed = added(pressed, Vector(1.0, 0.0, 0.0), min(missing / found.axial.axial, _STRIDE))
    _all_along(point, pressed)
    point[STATE, LOAD] = load
    for _ in range(FEW_TRIES):
        if not (linearise(strut, point, 0.0) and is_stable(strut.system)):
            return False
        size = correct(strut.system, point, Vector(0.0, 0.0, 0.0), True, _STRIDE)
        if size < _STRIDE and size * point[TANGENT, LOAD] < _SETTLED * load:
            return True
    return False
