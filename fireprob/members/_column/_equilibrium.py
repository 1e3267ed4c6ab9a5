"""Newton's method for the deflected shape of a pinned column with equal end eccentricities, bent about both axes.

Half the column is held at three stations: the end, a point between, and mid-height. At each one

    N = P,    M_up = P (e_up + w_up),    M_across = P (e_across + w_across),    where w'' = −curvature,

and each curvature is the even quartic through the stations.

The unknowns are the three strains of a ``Vector`` at each station in turn, then P. A point on the load-deflection
curve is an array over (STATE, TANGENT or MOVE; unknown). ``system`` is over (equation; unknown, then RIGHT side).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import inlined, subroutine
from ._section import Section, forces_and_stiffness
from ._vectors import Vector, added, cross, dot, norm, scaled, solve

_PLACES = np.array([1, math.sqrt(3 / 7), 0])  # Lobatto's points, in half lengths from mid-height
_POWERS = 2 * np.arange(_PLACES.size)
_SHAPES = (1 - _PLACES[:, None] ** (_POWERS + 2)) / ((_POWERS + 1) * (_POWERS + 2))  # w for a curvature of z^power
# The deflection at each station, in half lengths squared, for a unit curvature at each.
_DEFLECTION = _SHAPES @ np.linalg.inv(_PLACES[:, None] ** _POWERS)

STATIONS = _PLACES.size
MIDDLE = 3 * (STATIONS - 1)  # where the strains at mid-height start
LOAD = 3 * STATIONS
UNKNOWNS = RIGHT = LOAD + 1
STATE, TANGENT, MOVE = range(3)  # the last is Newton's latest step


class Strut(NamedTuple):
    section: Section
    slenderness: Vector  # (length/side)² for each way of bending
    arm: Vector  # 1, then each end eccentricity over half its side: the forces at the end are P times this
    system: Array


@inlined
def read(array: Array, row: int, start: int) -> Vector:
    return Vector(array[row, start], array[row, start + 1], array[row, start + 2])


@inlined
def write(array: Array, row: int, start: int, vector: Vector) -> None:
    array[row, start] = vector.axial
    array[row, start + 1] = vector.up
    array[row, start + 2] = vector.across


@inlined
def _set_station(strut: Strut, point: Array, station: int, damping: float) -> None:
    """Its three equations, linearised."""
    system = strut.system
    load = point[STATE, LOAD]
    own = 3 * station
    for row in range(own, own + 3):
        for unknown in range(LOAD):
            system[row, unknown] = 0.0
    found = forces_and_stiffness(strut.section, read(point, STATE, own))
    write(system, own, own, added(found.axial, Vector(1.0, 0.0, 0.0), damping))
    write(system, own + 1, own, added(found.up, Vector(0.0, 1.0, 0.0), damping / 3))
    write(system, own + 2, own, added(found.across, Vector(0.0, 0.0, 1.0), damping / 3))
    arm = strut.arm
    for other in range(STATIONS):
        flexibility = scaled(strut.slenderness, _DEFLECTION[station, other])
        strains = read(point, STATE, 3 * other)
        arm = added(arm, Vector(0.0, flexibility.up * strains.up, flexibility.across * strains.across), 1.0)
        system[own + 1, 3 * other + 1] -= load * flexibility.up
        system[own + 2, 3 * other + 2] -= load * flexibility.across
    for part in range(3):
        system[own + part, LOAD] = -arm[part]
        system[own + part, RIGHT] = load * arm[part] - found.forces[part]


@subroutine
def linearise(strut: Strut, point: Array, damping: float) -> bool:
    """Set up Newton's equations, and reduce them by Gauss's method to the three at mid-height.

    False if the column would be unstable even with that section held, which no state up to the peak is.
    ``damping`` stiffens the equations but leaves their solution where it is.
    """
    system = strut.system
    for station in range(STATIONS):
        _set_station(strut, point, station, damping)
    for pivot in range(MIDDLE):
        if not system[pivot, pivot] > 0:
            return False
        inverse = 1 / system[pivot, pivot]
        for unknown in range(pivot + 1, RIGHT + 1):
            system[pivot, unknown] *= inverse
        for row in range(pivot + 1, LOAD):
            factor = system[row, pivot]
            if factor != 0:
                for unknown in range(pivot + 1, RIGHT + 1):
                    system[row, unknown] -= factor * system[pivot, unknown]
    return True


@inlined
def _back_substitute(system: Array, point: Array, row: int, right: float) -> None:
    for unknown in range(MIDDLE - 1, -1, -1):
        value = right * system[unknown, RIGHT]
        for later in range(unknown + 1, UNKNOWNS):
            value -= system[unknown, later] * point[row, later]
        point[row, unknown] = value


@subroutine
def correct(system: Array, point: Array, held: Vector, holds_load: bool, limit: float) -> float:
    """Take a Newton step of at most ``limit``, and return its full size in strain.

    The step keeps the load, or else is at right angles to ``held`` in the strains at mid-height; with a ``held`` of
    zero it is the shortest. The tangent is per unit of those strains, and its load rises where the column is stable.
    """
    # The first equation gives dP = axial · step − unbalanced, which takes P out of the other two.
    axial = read(system, MIDDLE, MIDDLE)
    unbalanced = system[MIDDLE, RIGHT]
    up = added(read(system, MIDDLE + 1, MIDDLE), axial, system[MIDDLE + 1, LOAD])
    across = added(read(system, MIDDLE + 2, MIDDLE), axial, system[MIDDLE + 2, LOAD])
    right_up = system[MIDDLE + 1, RIGHT] + unbalanced * system[MIDDLE + 1, LOAD]
    right_across = system[MIDDLE + 2, RIGHT] + unbalanced * system[MIDDLE + 2, LOAD]
    tangent = cross(up, across)
    tangent = scaled(tangent, 1 / norm(tangent))
    if holds_load:
        step = solve(up, across, axial, Vector(right_up, right_across, unbalanced))
    else:
        step = solve(up, across, held if dot(held, held) > 0 else tangent, Vector(right_up, right_across, 0.0))
    write(point, MOVE, MIDDLE, step)
    write(point, TANGENT, MIDDLE, tangent)
    point[MOVE, LOAD] = 0.0 if holds_load else dot(axial, step) - unbalanced
    point[TANGENT, LOAD] = dot(axial, tangent)
    _back_substitute(system, point, MOVE, 1.0)
    _back_substitute(system, point, TANGENT, 0.0)
    size = 0.0
    for unknown in range(LOAD):
        size += point[MOVE, unknown] ** 2
    size = math.sqrt(size)
    share = limit / size if size > limit else 1.0
    for unknown in range(UNKNOWNS):
        point[STATE, unknown] += share * point[MOVE, unknown]
    return size


@inlined
def is_stable(system: Array) -> bool:
    """Whether the reduced stiffness at mid-height is positive definite: its leading minors are all positive."""
    axial = read(system, MIDDLE, MIDDLE)
    minors = cross(axial, read(system, MIDDLE + 1, MIDDLE))
    return axial.axial > 0 and minors.across > 0 and dot(minors, read(system, MIDDLE + 2, MIDDLE)) > 0
