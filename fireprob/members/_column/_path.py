"""The highest peak of a column's load-deflection curve, by following that curve through its peaks and valleys.

Steps are lengths in the space of the three strains at mid-height, so the path may turn, as it does where the load
overcomes a thermal bow. Only a converged state's load is ever returned. ``_equilibrium`` has the layout of a point.
"""

from __future__ import annotations

import math

import numpy as np

from ..._core.checks import Array
from ..._core.jit import inlined, subroutine
from ._equilibrium import (
    LOAD,
    MIDDLE,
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
from ._rest import MANY_TRIES, Unloaded, is_spent, settle
from ._vectors import Vector, added, dot, norm

POINTS = 5  # that ``follow`` needs room for
_BALANCED = 5e-3  # Newton's last correction, over the step; what it leaves is about the square of this
_ROUNDING = 2e-9  # a strain that the fibres' single precision hides
_CLOSE = 1e-5  # what the peak may exceed the returned load by
_GIVE_UP = 0.003  # of the best load: where a falling path is lost within this, it ends
_ITERATIONS = 7
_LONG_STRIDE = 0.5  # of the strain so far
_SHORT_STRIDE = 0.15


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
def _push_sideways(strut: Strut, point: Array) -> None:
    """A column that is loaded in a plane of symmetry would otherwise never leave it, though it is unstable there."""
    if not strut.section.mirrored:
        for start in range(0, LOAD, 3):
            strains = read(point, STATE, start)
            write(point, STATE, start, added(strains, Vector(0.0, strains.across, -strains.up), 0.05))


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


@inlined
def _strained(point: Array, unloaded: Unloaded) -> float:
    return norm(added(read(point, STATE, MIDDLE), unloaded.strains, -1.0))


@inlined
def _step(strut: Strut, step: float, here: Array, ahead: Array, spare: Array, other: Array) -> tuple[float, int]:
    """From ``here`` to ``ahead``: the highest load on the way, or NaN; and the iterations."""
    rises = here[TANGENT, LOAD] > 0
    iterations = _advance(strut, here, step, Vector(0.0, 0.0, 0.0), step, ahead)
    if not (iterations and _along(here, _chord(here, ahead)) > 0.1 * step):
        return np.nan, iterations
    if rises and ahead[TANGENT, LOAD] <= 0:
        _copy(ahead, other)
        return _peak_between(strut, here, other, spare), iterations  # which leaves ``here`` nearer the peak
    if rises and ahead[STATE, LOAD] < here[STATE, LOAD]:
        return np.nan, iterations  # it stepped over a peak
    return ahead[STATE, LOAD], iterations


@subroutine
def follow(strut: Strut, ceiling: float, peaks: int, unloaded: Unloaded, points: Array) -> float:
    """Follow the path from the settled first of ``points`` to the highest of so many peaks, or the ``ceiling``."""
    here, ahead, spare, other, summit = points[0], points[1], points[2], points[3], points[4]
    best = here[STATE, LOAD]
    _copy(here, summit)
    step = 2 * best / here[TANGENT, LOAD]
    # A long step can pass over a peak and a valley at once, which matters where valleys are deep.
    stride = _SHORT_STRIDE if strut.section.valley < 0.9 else _LONG_STRIDE
    for _ in range(1000):
        if best >= ceiling or not peaks or is_spent(here):
            return min(best, ceiling)
        load = here[STATE, LOAD]
        rate = here[TANGENT, LOAD]
        step = min(step, stride * (0.002 + _strained(here, unloaded)))
        top, iterations = _step(strut, step, here, ahead, spare, other)
        reached = here[STATE, LOAD] if math.isnan(top) else top
        if reached > best:
            best = reached
            _copy(here, summit)
        if math.isnan(top):
            step /= 3
            has_fallen = rate <= 0 and step * -rate < _GIVE_UP * best
            is_stuck = rate > 0 and step * rate < _CLOSE * load
        else:
            peaks -= rate > 0 >= ahead[TANGENT, LOAD]
            _copy(ahead, here)
            step *= 2.0 if iterations <= 3 else 1.0
            has_fallen = here[STATE, LOAD] < strut.section.valley * best
            is_stuck = False
        if has_fallen and _strained(here, unloaded) > _strained(summit, unloaded):
            return min(best, ceiling)
        if has_fallen or is_stuck:
            # The path has turned back on itself. That was the peak, unless the column bears a little more.
            _copy(summit if has_fallen else here, ahead)
            _push_sideways(strut, ahead)
            if not settle(strut, ahead, 1.01 * best, unloaded.stiffness, spare, MANY_TRIES):
                return min(best, ceiling)
            _copy(ahead, here)
            _copy(ahead, summit)
            best *= 1.01
            step = 0.02 * best / here[TANGENT, LOAD]
    return np.nan
