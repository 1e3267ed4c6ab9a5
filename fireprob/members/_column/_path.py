"""The peak of a column's load-deflection curve, by following that curve from a small load.

Steps are lengths in the space of the three strains at mid-height, so the path may turn, as it does where the load
overcomes a thermal bow. Only a converged state's load is ever returned. ``_equilibrium`` has the layout of a point.
"""

from __future__ import annotations

import math

import numpy as np

from ..._core.checks import Array
from ..._core.jit import inlined, subroutine
from .._laws import LIMITING_STRAIN
from ._equilibrium import (
    LOAD,
    MIDDLE,
    MOVE,
    STATE,
    TANGENT,
    UNKNOWNS,
    Strut,
    correct,
    is_stable,
    linearise,
    read,
    write,
)
from ._section import squash_load, uncracked
from ._vectors import Vector, added, dot, norm, scaled, solve

POINTS = 4  # that ``peak_load`` needs room for
_NOTHING = 1e-6  # of the squash load: a column that cannot carry this has no resistance
_BALANCED = 5e-3  # Newton's last correction, over the step; what it leaves is about the square of this
_ROUNDING = 2e-9  # a strain that the fibres' single precision hides
_SETTLED = 2e-4  # the share of the load that Newton's last correction may stand for
_CLOSE = 1e-5  # what the peak may exceed the returned load by
_DROP = 0.97  # the path ends once the load has fallen to this share of the best
_ITERATIONS = 7
_FEW_TRIES = 10
_MANY_TRIES = 150
_SQUASH_STRAIN = 0.002  # roughly, for a first guess


@inlined
def _copy(source: Array, target: Array) -> None:
    for unknown in range(UNKNOWNS):
        target[STATE, unknown] = source[STATE, unknown]
        target[TANGENT, unknown] = source[TANGENT, unknown]


@inlined
def _along(point: Array, direction: Vector) -> float:
    return dot(read(point, TANGENT, MIDDLE), direction)


@inlined
def _chord(start: Array, end: Array) -> Vector:
    return added(read(end, STATE, MIDDLE), read(start, STATE, MIDDLE), -1.0)


@inlined
def _is_spent(point: Array) -> bool:
    strains = read(point, STATE, MIDDLE)
    return not abs(strains.axial) + math.hypot(strains.up, strains.across) < LIMITING_STRAIN


@inlined
def _guess(point: Array, unloaded: Vector, share_of_squash: float) -> None:
    for start in range(0, LOAD, 3):
        write(point, STATE, start, added(unloaded, Vector(_SQUASH_STRAIN, 0.0, 0.0), share_of_squash))


@subroutine
def _settle(strut: Strut, point: Array, load: float, stiffness: float, last: Array, tries: int) -> bool:
    """Let the column sink from ``point`` into a stable state under this load. False if it collapses instead."""
    point[STATE, LOAD] = load
    limit = 0.002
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
        if _is_spent(point):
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
def _advance(strut: Strut, start: Array, step: float, held: Vector, scale: float, point: Array) -> int:
    """Put ``point`` on the path: a step along the tangent at ``start``, then at right angles to ``held``.

    Returns the iterations, or 0 on failure.
    """
    for unknown in range(UNKNOWNS):
        point[STATE, unknown] = start[STATE, unknown] + step * start[TANGENT, unknown]
    for iteration in range(1, _ITERATIONS + 1):
        if not linearise(strut, point, 0.0):
            break
        size = correct(strut.system, point, held, False, np.inf)
        if size < max(_BALANCED * scale, _ROUNDING):
            # Beyond one buckling load the tangent points back. Beyond two the load rises again, but unstably.
            points_on = _along(start, read(point, TANGENT, MIDDLE)) > 0
            return iteration if points_on and (point[TANGENT, LOAD] <= 0 or is_stable(strut.system)) else 0
        if not size < 2 * scale:
            break
    return 0


@subroutine
def _peak_between(strut: Strut, before: Array, after: Array, point: Array) -> float:
    """The highest load between a rising and a falling point, or NaN if the path there is lost. Overwrites both."""
    for _ in range(40):
        chord = _chord(before, after)
        first = before[STATE, LOAD]
        gain = after[STATE, LOAD] - first
        # The length of each tangent that spans the chord, and the change of load along it.
        forward = dot(chord, chord) / _along(before, chord)
        back = dot(chord, chord) / _along(after, chord)
        if not (forward > 0 and back > 0):
            break
        rise = before[TANGENT, LOAD] * forward
        fall = -after[TANGENT, LOAD] * back
        # The two tangents meet above the peak: at it, where it is a corner made by yielding bars.
        share = (gain + fall) / (rise + fall)
        they_meet = 0 < share < 1
        to_gain = max(rise * share - max(gain, 0.0), 0.0 if they_meet else min(rise, fall))
        if to_gain < _CLOSE * first:
            return max(first, after[STATE, LOAD])
        if not they_meet:
            share = 0.5
        elif 0.3 < share < 0.7:
            # A round peak: that of the cubic through both points.
            bulge = 3 * gain - 2 * rise + fall
            share = rise / (math.sqrt(max(bulge**2 - 3 * rise * (rise - fall - 2 * gain), 0.0)) - bulge)
        share = min(max(share, 0.01), 0.99)
        start = before if share < 0.5 else after
        step = share * forward if share < 0.5 else (share - 1) * back
        if not _advance(strut, start, step, chord, norm(chord), point):
            break
        _copy(point, before if point[TANGENT, LOAD] > 0 else after)
    return np.nan


@subroutine
def _follow(strut: Strut, ceiling: float, unloaded: Vector, stiffness: float, points: Array) -> float:
    """Follow the path from the settled first of ``points`` to its peak, or to the ``ceiling``."""
    here, ahead, spare, other = points[0], points[1], points[2], points[3]
    best = here[STATE, LOAD]
    step = 2 * best / here[TANGENT, LOAD]
    for _ in range(1000):
        load = here[STATE, LOAD]
        rate = here[TANGENT, LOAD]
        if best >= ceiling or load < _DROP * best or _is_spent(here):
            return min(best, ceiling)
        strained = added(read(here, STATE, MIDDLE), unloaded, -1.0)
        step = min(step, 0.001 + 0.5 * norm(strained))
        iterations = _advance(strut, here, step, Vector(0.0, 0.0, 0.0), step, ahead)
        top = ahead[STATE, LOAD]
        if not (iterations and _along(here, _chord(here, ahead)) > 0.1 * step):
            top = np.nan
        elif rate > 0 >= ahead[TANGENT, LOAD]:
            _copy(ahead, other)
            top = _peak_between(strut, here, other, spare)  # which leaves ``here`` nearer the peak
        elif rate > 0 and top < load:
            top = np.nan  # it stepped over a peak
        if not math.isnan(top):
            best = max(best, top)
            _copy(ahead, here)
            step *= 2.0 if iterations <= 3 else 1.0
            continue
        best = max(best, here[STATE, LOAD])
        step /= 3
        if rate <= 0 and step * -rate < (1 - _DROP) * best / 10:
            return min(best, ceiling)
        if rate > 0 and step * rate < _CLOSE * load:
            # The path turns back on itself here. That is the peak, unless the column bears a little more.
            _copy(here, ahead)
            if not _settle(strut, ahead, 1.01 * best, stiffness, spare, _MANY_TRIES):
                return min(best, ceiling)
            _copy(ahead, here)
            best *= 1.01
            step = 0.02 * best / here[TANGENT, LOAD]
    return np.nan


@subroutine
def peak_load(strut: Strut, ceiling: float, points: Array) -> float:
    """In N; ``ceiling`` if the peak is higher, and NaN if the path is lost."""
    here, spare = points[0], points[2]
    squash = squash_load(strut.section)
    elastic = uncracked(strut.section)
    bending_up = elastic.up.up - elastic.axial.up**2 / elastic.axial.axial
    bending_across = elastic.across.across - elastic.axial.across**2 / elastic.axial.axial
    if not (bending_up > 0 and bending_across > 0):
        return 0.0
    stiffness = min(bending_up, bending_across)
    unloaded = solve(elastic.axial, elastic.up, elastic.across, scaled(elastic.forces, -1.0))
    # Rankine's rule gives the scale: 1/P = 1/P_section + 1/P_Euler.
    per_section = (1 + 2 * math.hypot(strut.arm.up, strut.arm.across)) / squash
    per_euler = 4 / math.pi**2 * max(strut.slenderness.up / bending_up, strut.slenderness.across / bending_across)
    load = 0.1 / (per_section + per_euler)
    if ceiling < squash:  # most often the column bears it, and that is quickly shown
        _guess(here, unloaded, ceiling / squash)
        if _settle(strut, here, ceiling, stiffness, spare, _FEW_TRIES):
            return ceiling
    while load >= _NOTHING * squash:
        _guess(here, unloaded, load / squash)
        if _settle(strut, here, load, stiffness, spare, _MANY_TRIES):
            return _follow(strut, ceiling, unloaded, stiffness, points)
        load /= 4
    return 0.0
