"""The forces and the stiffness of a hot section under a plane of strain, summed over its cells and its steel.

With x and y from the section's ``centroid``, a plane is (ε₀, κ_y, κ_x), and each fibre has the arms a = (1, y, x):

    ε = a · plane + ε_th,    (N, M_y, M_x) = Σ σ(ε) A a,    K = Σ E_t(ε) A a aᵀ.

Compression is positive, so a fibre that is kept from expanding by ε_th is compressed by as much. A positive κ_y
compresses the top, as in sagging, and a positive κ_x the right. The units are N and mm.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._core.checks import Array
from ..._core.runtime import require_memory
from ...equations import (
    concrete_stress,
    concrete_tangent,
    concrete_thermal_strain,
    steel_law,
    steel_stress,
    steel_tangent,
    steel_thermal_strain,
)
from ...materials._internal import PEAK_STRAIN, ULTIMATE_STRAIN
from ._heated import Heated, concrete_share


class Response(NamedTuple):
    forces: Array  # N, M_y and M_x over (sample, time, 3)
    stiffness: Array  # their derivatives by the plane, over (sample, time, 3, 3)


class _Places(NamedTuple):
    """Of some fibres."""

    arms: Array  # over (sample, fibre, 3)
    area: Array  # over (sample, 1 or time, fibre)

    def strains(self, plane: Array) -> Array:
        return plane @ self.arms.swapaxes(1, 2)

    def summed(self, stress: Array, tangent: Array) -> Response:
        stiffness = np.einsum("stf,sfi,sfj->stij", tangent * self.area, self.arms, self.arms, optimize=True)
        return Response((stress * self.area) @ self.arms, stiffness)


def _places(heated: Heated, x: Array, y: Array, area: Array) -> _Places:
    """x and y count from the lower left of the heated box, over (sample, fibre)."""
    width, height = heated.section.heated_size(heated.given)
    centroid_x, centroid_y = heated.section.centroid(heated.given)
    return _Places(np.stack([np.ones_like(x), y - height / 2 - centroid_y, x - width / 2 - centroid_x], axis=2), area)


def _concrete(heated: Heated, places: _Places, strain: Array, highest: Array) -> Response:
    strength = heated.given["concrete_strength"][..., None] * heated.retentions.concrete(highest)
    scale = heated.section.strain_scale(heated.given)[..., None]
    law = strain, strength, PEAK_STRAIN(highest) / scale, ULTIMATE_STRAIN(highest) / scale
    return places.summed(concrete_stress(*law), concrete_tangent(*law))


def _cells(heated: Heated) -> _Places:
    field = heated.field
    cells = heated.section.cells(*field.modes.shape[2:])
    width, height = heated.section.heated_size(heated.given)
    share = concrete_share(field)
    share = share[field.index[:, 0] % len(share)].reshape(len(field.index), share.shape[1], -1)
    area = (width * height / cells.x.size)[..., None] * share
    return _places(heated, width * (cells.x.ravel() + 1) / 2, height * (cells.y.ravel() + 1) / 2, area)


def response(heated: Heated, plane: ArrayLike, thermal_strains: bool = False) -> Response:
    """``plane`` is over (sample, time, 3), or spreads to that.

    The laws are those of the highest temperatures so far, since cooling gives nothing back. Thermal strains follow the
    current ones where ``heated`` has them, and else the highest. Bars displace concrete in a column and not in a beam,
    as in their kernels.
    """
    section = heated.section
    now = heated.now or heated
    samples = len(heated.field.weights)
    times = heated.field.modes.shape[1]
    cells = heated.field.modes[0, 0].size
    require_memory(16 * samples * times * cells, f"{samples:,} sections of {cells:,} cells at {times:,} times")
    plane = np.broadcast_to(plane, (samples, times, 3))
    expands = thermal_strains and not section.cooled  # a cooled member has shrunk back

    def of_concrete(places: _Places, highest: Array, current: Array) -> Response:
        expansion = expands * concrete_thermal_strain(current, section.aggregate)
        return _concrete(heated, places, places.strains(plane) + expansion, highest)

    highest, current = (each.cell_temperatures().reshape(samples, times, cells) for each in (heated, now))
    parts = [of_concrete(_cells(heated), highest, current)]

    steel = heated.all_steel()
    places = _places(heated, steel.x, steel.y, steel.area[:, None])
    strain = places.strains(plane) + expands * steel_thermal_strain(now.all_steel().temperature)
    law = steel_law(*steel.law)
    parts.append(places.summed(steel_stress(strain, law), steel_tangent(strain, law)))

    if section.bars and not section.in_a_plane:
        bars = heated.bars()
        parts.append(of_concrete(_places(heated, bars.x, bars.y, -bars.area[:, None]), heated.steel, now.steel))
    return Response(*(np.sum(each, axis=0) for each in zip(*parts, strict=True)))
