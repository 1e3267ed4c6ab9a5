"""The resistance with the imperfection in its worst direction, which need not be an axis.

The force may stand anywhere on a circle around its nominal place. Sixteen directions are tried, and then those
half-way to the worst one's neighbours. Most need only show that the column bears the least load found so far.

Symmetry rules out most directions: where a section is its own mirror image, a force further from the mirror is the
worse one. And with the force in the mirror's plane the column bends in that plane alone, so half its fibres will do.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import inlined, subroutine
from ._equilibrium import Strut
from ._peak import peak_load
from ._section import Section
from ._vectors import Vector

_DIRECTIONS = 32  # turning from straight up towards the right; the odd ones only refine
_ANGLES = 2 * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS
_UP = np.cos(_ANGLES).round(12)
_ACROSS = np.sin(_ANGLES).round(12)
# Far apart first, so that a low load is found early.
_ORDER = np.array([0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30])
_STRAIGHTEST = 1e-4  # of the shorter side: a perfect column would never leave its straight, unstable state
_ON_THE_MIRROR = 1e-9  # mm


class Loading(NamedTuple):
    """One sample's column, in mm. The eccentricities count from the middle of the section's box."""

    width: float
    height: float
    length: float
    eccentricity: float
    side_eccentricity: float
    imperfection: float
    mirrors_left: bool  # its left half is the mirror image of its right
    mirrors_bottom: bool
    mirrors_diagonal: bool  # both of those, and it is the same turned by 90°


class Failure(NamedTuple):
    load: float  # N
    direction: int  # of the imperfection


def is_over_width(directions: Array) -> Array:
    """Whether an imperfection points more to a side than up or down."""
    return np.abs(_ACROSS[directions]) > np.abs(_UP[directions])


@inlined
def _may_be_worst(loading: Loading, direction: int) -> bool:
    up = _UP[direction]
    across = _ACROSS[direction]
    if loading.mirrors_left and (across > 0 if loading.side_eccentricity < -_ON_THE_MIRROR else across < 0):
        return False
    if loading.mirrors_bottom and (up > 0 if loading.eccentricity < -_ON_THE_MIRROR else up < 0):
        return False
    if not loading.mirrors_diagonal:
        return True
    leans_sideways = abs(loading.side_eccentricity) > abs(loading.eccentricity) + _ON_THE_MIRROR
    return abs(across) >= abs(up) if leans_sideways else abs(up) >= abs(across)


@inlined
def _is_in_a_mirror(loading: Loading, direction: int) -> bool:
    """Whether the force then lies in the plane between the left and the right half."""
    return loading.mirrors_left and _ACROSS[direction] == 0 and abs(loading.side_eccentricity) <= _ON_THE_MIRROR


@inlined
def loaded(section: Section, loading: Loading, direction: int, system: Array) -> Strut:
    """The column with its imperfection in this direction."""
    reach = max(loading.imperfection, _STRAIGHTEST * min(loading.width, loading.height))
    up = loading.eccentricity + reach * _UP[direction]
    across = loading.side_eccentricity + reach * _ACROSS[direction]
    mirrored = section.mirrored if _is_in_a_mirror(loading, direction) else 0
    return Strut(
        Section(section.concrete, section.steel, mirrored, section.is_composite, section.valley),
        Vector(0.0, (loading.length / loading.height) ** 2, (loading.length / loading.width) ** 2),
        Vector(1.0, 2 * up / loading.height, 0.0 if mirrored else 2 * across / loading.width),
        system,
    )


@subroutine
def _worse(section: Section, loading: Loading, direction: int, worst: Failure, system: Array, points: Array) -> Failure:
    """The failure with the imperfection in this direction, if it comes before the ``worst`` so far."""
    if not (worst.load > 0 and _may_be_worst(loading, direction)):
        return worst
    load = peak_load(loaded(section, loading, direction, system), worst.load, points)
    return worst if load >= worst.load else Failure(load, direction)


@subroutine
def worst_failure(section: Section, loading: Loading, worst: Failure, system: Array, points: Array) -> Failure:
    """Starts from the direction of ``worst``, and returns it where the column bears its load in every direction."""
    is_straight = loading.imperfection <= _STRAIGHTEST * min(loading.width, loading.height)
    tried = _ORDER[:8] if is_straight else _ORDER
    first = worst.direction - worst.direction % (_DIRECTIONS // tried.size)
    worst = _worse(section, loading, first, worst, system, points)
    for direction in tried:
        if direction != first:
            worst = _worse(section, loading, direction, worst, system, points)
    coarse = worst.direction
    if not (is_straight or coarse % 2 or _is_in_a_mirror(loading, coarse) or math.isnan(worst.load)):
        worst = _worse(section, loading, (coarse + 1) % _DIRECTIONS, worst, system, points)
        worst = _worse(section, loading, (coarse - 1) % _DIRECTIONS, worst, system, points)
    return worst
