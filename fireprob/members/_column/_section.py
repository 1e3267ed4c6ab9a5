"""The forces and the tangent stiffness of a heated section of any shape, given as a plain list of fibres.

Plane sections stay plane, and compression is positive. A fibre at (x, y) has the stress σ(ε) of

    ε = axial + up · y + across · x + its thermal strain,

and the section carries N = Σ σ A, M_up = Σ σ A y and M_across = Σ σ A x. Both x and y run from −1 at one side of the
section's box to 1 at the other, so that moments are over half a side, and in N like the force.

``concrete`` and ``steel`` hold their fibres in single precision, over (group, property, lane).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import inlined
from ..._core.simd import load, spread, total
from ...equations import concrete_stress, concrete_tangent, steel_stress, steel_tangent
from ...equations._internal import SteelLaw
from ._vectors import Vector

# The properties of any fibre,
X = 0
Y = 1
EXPANSION = 2  # its thermal strain
STRENGTH = 3  # times its area, in N
# of one of concrete,
PER_PEAK = 4  # 1 over the strain at its peak stress
ULTIMATE = 5  # its ultimate strain, in peak strains
BLUR = 6  # how far the thermal strain varies within it, in peak strains
PER_BLUR = 7  # 1 over twice that
# and of one of steel: its ``SteelLaw``, with each stress times its area.
LAW = 4
PROPERTIES = 8

_RIGID = 1e15  # N


class Section(NamedTuple):
    """With ``mirrored`` above 0 it bends over its height alone: that many groups mirror the next, and are skipped."""

    concrete: Array
    steel: Array
    mirrored: int
    is_composite: bool  # it has structural steel
    valley: float  # a path that falls below this share of a peak does not rise to a higher one


class Response(NamedTuple):
    """The forces, and the three rows of the symmetric matrix ∂forces/∂strains."""

    forces: Vector
    axial: Vector
    up: Vector
    across: Vector


@inlined
def _strain(fibres: Array, at: int, strains: Vector) -> Any:
    """That which stresses the group whose properties start at this row."""
    plane = strains.axial + strains.up * load(fibres, at + Y) + strains.across * load(fibres, at + X)
    return plane + load(fibres, at + EXPANSION)


@inlined
def _concrete(fibres: Array, at: int, strains: Vector, is_uncracked: bool) -> tuple[Any, Any]:
    """σ A and dσ/dε A of a group. The law is given strains in peak strains, which spares it two divisions."""
    per_peak = load(fibres, at + PER_PEAK)
    ratio = _strain(fibres, at, strains) * per_peak
    crushing = load(fibres, at + STRENGTH)
    ultimate = load(fibres, at + ULTIMATE)
    blur = load(fibres, at + BLUR)
    per_blur = load(fibres, at + PER_BLUR)
    if is_uncracked:
        slope = concrete_tangent(0.0 * blur, crushing, 1.0, ultimate)
        return slope * ratio, slope * per_peak
    # The thermal strain varies within a fibre, so it cracks gradually.
    closed = np.minimum(np.maximum((ratio + blur) * per_blur, 0.0), 1.0)
    ratio = np.maximum(ratio, blur * closed * closed)
    force = concrete_stress(ratio, crushing, 1.0, ultimate)
    return force, concrete_tangent(ratio, crushing, 1.0, ultimate) * closed * per_peak


@inlined
def _steel(fibres: Array, at: int, strains: Vector, is_elastic: bool) -> tuple[Any, Any]:
    """σ A and dσ/dε A of a group."""
    strain = _strain(fibres, at, strains)
    first = at + LAW
    law = SteelLaw(load(fibres, first), load(fibres, first + 1), load(fibres, first + 2), load(fibres, first + 3))
    if is_elastic:
        return law.modulus * strain, law.modulus
    return steel_stress(strain, law), steel_tangent(strain, law)


class _Sums(NamedTuple):
    """Lane by lane: the force n and the stiffness k, and their moments about the axes."""

    n: Any
    n_y: Any
    n_x: Any
    k: Any
    k_y: Any
    k_x: Any
    k_yy: Any
    k_xy: Any
    k_xx: Any


@inlined
def _with_group(sums: _Sums, fibres: Array, at: int, force: Any, slope: Any) -> _Sums:
    x = load(fibres, at + X)
    y = load(fibres, at + Y)
    return _Sums(
        sums.n + force,
        sums.n_y + force * y,
        sums.n_x + force * x,
        sums.k + slope,
        sums.k_y + slope * y,
        sums.k_x + slope * x,
        sums.k_yy + slope * y * y,
        sums.k_xy + slope * x * y,
        sums.k_xx + slope * x * x,
    )


@inlined
def _totals(axial: Any, up: Any, across: Any) -> Vector:
    return Vector(np.float64(total(axial)), np.float64(total(up)), np.float64(total(across)))


@inlined
def _summed(section: Section, strains: Vector, is_elastic: bool) -> Response:
    concrete = section.concrete
    steel = section.steel
    zero = spread(np.float32(0))
    sums = _Sums(zero, zero, zero, zero, zero, zero, zero, zero, zero)
    for group in range(section.mirrored, len(concrete)):
        force, slope = _concrete(concrete, group * PROPERTIES, strains, is_elastic)
        copies = 2.0 if group < 2 * section.mirrored else 1.0
        sums = _with_group(sums, concrete, group * PROPERTIES, copies * force, copies * slope)
    for group in range(len(steel)):
        force, slope = _steel(steel, group * PROPERTIES, strains, is_elastic)
        sums = _with_group(sums, steel, group * PROPERTIES, force, slope)
    found = Response(
        _totals(sums.n, sums.n_y, sums.n_x),
        _totals(sums.k, sums.k_y, sums.k_x),
        _totals(sums.k_y, sums.k_yy, sums.k_xy),
        _totals(sums.k_x, sums.k_xy, sums.k_xx),
    )
    return _in_its_plane(found) if section.mirrored else found


@inlined
def _in_its_plane(found: Response) -> Response:
    return Response(
        Vector(found.forces.axial, found.forces.up, 0.0),
        Vector(found.axial.axial, found.axial.up, 0.0),
        Vector(found.up.axial, found.up.up, 0.0),
        Vector(0.0, 0.0, _RIGID),
    )


@inlined
def forces_and_stiffness(section: Section, strains: Vector) -> Response:
    return _summed(section, strains, False)


@inlined
def uncracked(section: Section) -> Response:
    """The stiffness if nothing cracked or softened, and the forces that would then hold back the thermal strains."""
    return _summed(section, Vector(0.0, 0.0, 0.0), True)


@inlined
def squash_load(section: Section) -> float:
    """In N, with every fibre at its strength."""
    found = 0.0
    for group in range(len(section.concrete)):
        found += total(load(section.concrete, group * PROPERTIES + STRENGTH))
    for group in range(len(section.steel)):
        found += total(load(section.steel, group * PROPERTIES + STRENGTH))
    return found
