"""The forces and the tangent stiffness of a heated section of any shape, given as a plain list of fibres.

Plane sections stay plane, and compression is positive. A fibre at (x, y) has the stress σ(ε) of

    ε = axial + up · y + across · x + its thermal strain,

and the section carries N = Σ σ A, M_up = Σ σ A y and M_across = Σ σ A x. Both x and y run from −1 at one side of the
section's box to 1 at the other, so that moments are over half a side, and in N like the force.

``fibres`` holds the concrete in single precision, over (group, property, lane), and ``bars`` holds ``BAR`` records.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import inlined, record
from ..._core.simd import exceeds, larger, load, smaller, spread, total
from .._laws import STEEL_LAW_FIELDS, steel_stress, steel_tangent
from ._vectors import Vector, added

# The properties of a fibre.
X = 0
Y = 1
EXPANSION = 2  # its thermal strain
CRUSHING = 3  # its strength times its area, in N
PER_PEAK = 4  # 1 over the strain at its peak stress
BLUR = 5  # how far the thermal strain varies within it, in peak strains
PER_BLUR = 6  # 1 over twice that
SOFTENING = 7  # from the peak strain to the ultimate one, in peak strains
PER_SOFTENING = 8
PROPERTIES = 9

BAR = record("x", "y", "area", "expansion", *STEEL_LAW_FIELDS)
_RIGID = 1e15  # N


class Section(NamedTuple):
    """With ``mirrored`` above 0 it bends over its height alone: that many groups mirror the next, and are skipped."""

    fibres: Array
    bars: Array
    mirrored: int


class Response(NamedTuple):
    """The forces, and the three rows of the symmetric matrix ∂forces/∂strains."""

    forces: Vector
    axial: Vector
    up: Vector
    across: Vector


@inlined
def _concrete_fibres(fibres: Array, at: int, strains: Vector) -> tuple[Any, Any]:
    """σ A and dσ/dε A of the group whose properties start at this row, by the law of ``concrete_stress``."""
    strain = strains.axial + strains.up * load(fibres, at + Y) + strains.across * load(fibres, at + X)
    per_peak = load(fibres, at + PER_PEAK)
    ratio = (strain + load(fibres, at + EXPANSION)) * per_peak
    # Concrete takes no tension. The thermal strain varies within a fibre, so it cracks gradually.
    blur = load(fibres, at + BLUR)
    closed = smaller(larger((ratio + blur) * load(fibres, at + PER_BLUR), 0.0), 1.0)
    ratio = larger(ratio, blur * closed * closed)
    rising = smaller(ratio, 1.0)
    beyond = ratio - rising
    cube = rising * rising * rising
    inverse = 1.0 / (2.0 + cube)
    span = load(fibres, at + SOFTENING)
    fall = load(fibres, at + PER_SOFTENING)
    stress = 3.0 * rising * inverse - fall * smaller(beyond, span)
    slope = 6.0 * (1.0 - cube) * inverse * inverse * closed - fall * exceeds(beyond * (span - beyond), 0.0)
    crushing = load(fibres, at + CRUSHING)
    return crushing * stress, crushing * slope * per_peak


@inlined
def _totals(axial: Any, up: Any, across: Any) -> Vector:
    return Vector(np.float64(total(axial)), np.float64(total(up)), np.float64(total(across)))


@inlined
def _concrete(section: Section, strains: Vector, is_uncracked: bool) -> Response:
    fibres = section.fibres
    n = n_y = n_x = k = k_y = k_x = k_yy = k_xy = k_xx = spread(np.float32(0))
    for group in range(section.mirrored, len(fibres)):
        at = group * PROPERTIES
        if is_uncracked:
            slope = 1.5 * load(fibres, at + CRUSHING) * load(fibres, at + PER_PEAK)
            force = slope * load(fibres, at + EXPANSION)
        else:
            force, slope = _concrete_fibres(fibres, at, strains)
        if group < 2 * section.mirrored:
            force = 2.0 * force
            slope = 2.0 * slope
        x = load(fibres, at + X)
        y = load(fibres, at + Y)
        n += force
        n_y += force * y
        n_x += force * x
        k += slope
        k_y += slope * y
        k_x += slope * x
        k_yy += slope * y * y
        k_xy += slope * x * y
        k_xx += slope * x * x
    return Response(_totals(n, n_y, n_x), _totals(k, k_y, k_x), _totals(k_y, k_yy, k_xy), _totals(k_x, k_xy, k_xx))


@inlined
def _with_bar(found: Response, bar: Any, force: float, slope: float) -> Response:
    place = Vector(1.0, bar.y, bar.x)
    return Response(
        added(found.forces, place, force),
        added(found.axial, place, slope),
        added(found.up, place, slope * bar.y),
        added(found.across, place, slope * bar.x),
    )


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
    found = _concrete(section, strains, False)
    for index in range(len(section.bars)):
        bar = section.bars[index]
        strain = strains.axial + strains.up * bar.y + strains.across * bar.x + bar.expansion
        stress = steel_stress(strain, bar)
        found = _with_bar(found, bar, bar.area * stress, bar.area * steel_tangent(strain, stress, bar))
    return _in_its_plane(found) if section.mirrored else found


@inlined
def uncracked(section: Section) -> Response:
    """The stiffness if nothing cracked or softened, and the forces that would then hold back the thermal strains."""
    found = _concrete(section, Vector(0.0, 0.0, 0.0), True)
    for index in range(len(section.bars)):
        bar = section.bars[index]
        slope = bar.area * bar.modulus * (bar.strength > 0)
        found = _with_bar(found, bar, slope * bar.expansion, slope)
    return _in_its_plane(found) if section.mirrored else found


@inlined
def squash_load(section: Section) -> float:
    """In N, with every fibre at its strength."""
    found = 0.0
    for group in range(len(section.fibres)):
        found += total(load(section.fibres, group * PROPERTIES + CRUSHING))
    for index in range(len(section.bars)):
        bar = section.bars[index]
        found += bar.area * bar.strength * (bar.modulus > 0)
    return found
