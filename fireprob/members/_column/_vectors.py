"""The three things that a section does, as one vector: it shortens, and it bends about each axis."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..._core.jit import inlined


class Vector(NamedTuple):
    """Strains, forces or a row of stiffnesses."""

    axial: float
    up: float  # bending over the height
    across: float  # bending over the width


@inlined
def dot(a: Vector, b: Vector) -> float:
    return a.axial * b.axial + a.up * b.up + a.across * b.across


@inlined
def cross(a: Vector, b: Vector) -> Vector:
    return Vector(
        a.up * b.across - a.across * b.up,
        a.across * b.axial - a.axial * b.across,
        a.axial * b.up - a.up * b.axial,
    )


@inlined
def scaled(a: Vector, factor: float) -> Vector:
    return Vector(factor * a.axial, factor * a.up, factor * a.across)


@inlined
def added(a: Vector, b: Vector, factor: float) -> Vector:
    """a + factor × b."""
    return Vector(a.axial + factor * b.axial, a.up + factor * b.up, a.across + factor * b.across)


@inlined
def norm(a: Vector) -> float:
    return math.sqrt(dot(a, a))


@inlined
def solve(first: Vector, second: Vector, third: Vector, right: Vector) -> Vector:
    """Cramer's rule, for the matrix with these three rows."""
    normal = cross(first, second)
    found = scaled(normal, right.across)
    found = added(found, cross(second, third), right.axial)
    found = added(found, cross(third, first), right.up)
    return scaled(found, 1 / dot(third, normal))
