"""Bending capacity of a metre of slab, from a compression block whose strength varies with depth.

With an even strength and steel that yields, it is ``equations.slab_moment``. A deep block strains the steel
too little to reach its strength, which hot steel does only at 2 %. So plane sections give the steel's strain, with
the concrete's peak strain at the top and the block over 0.8 of the neutral axis' depth (EN 1992-1-1, 3.1.7).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import compiled, inlined
from ..equations import slab_moment, steel_stress
from ._laws import STEEL_LAW, HotSteel, fill_steel_law

# Where the concrete is read, over the effective depth. The block ends at the last: more steel then gains nothing.
NODES = np.array([0, 0.09, 0.25, 0.45])
_WIDTH = 1000.0  # mm
_BLOCK_OVER_AXIS = 0.8
_BALANCE = 1e-9  # of the steel's yield force


class _Block(NamedTuple):
    """With z the depth over the effective depth, and f the concrete's strength there."""

    force: float  # ∫ f dz
    moment: float  # ∫ f (1 − z) dz, about the steel
    peak_strain: float  # its mean


@inlined
def _block(share: float, strength: Array, peak_strain: Array) -> _Block:
    """From the top to z = ``share``."""
    force = moment = strain = 0.0
    for node in range(NODES.size - 1):
        top = NODES[node]
        height = min(share, NODES[node + 1]) - top
        if height > 0:
            along = height / (NODES[node + 1] - top)
            rise = along * (strength[node + 1] - strength[node])
            part = height * (strength[node] + rise / 2)
            force += part
            moment += part * (1 - top) - height**2 * (strength[node] / 2 + rise / 3)
            strain += height * (peak_strain[node] + along * (peak_strain[node + 1] - peak_strain[node]) / 2)
    return _Block(force, moment, strain / share)


@inlined
def _moment(area: float, depth: float, law: Any, strength: Array, peak_strain: Array) -> float:
    """Find the block that balances the steel, by secants kept within a shrinking bracket."""
    yield_force = area * law.strength / (_WIDTH * depth)
    low = last_share = 0.0
    high = NODES[-1]
    last_excess = -yield_force
    share = min(yield_force / max(strength[0], 1e-9), high)
    for step in range(200):
        block = _block(share, strength, peak_strain)
        steel_strain = block.peak_strain * (_BLOCK_OVER_AXIS / share - 1)
        excess = block.force - yield_force * steel_stress(steel_strain, law) / law.strength
        if excess > 0:
            high = share
        else:
            low = share
        if abs(excess) < _BALANCE * yield_force or high - low < 1e-12:
            if share <= NODES[1] and strength[0] == strength[1]:  # the block is cool, and of one strength
                return 1e6 * slab_moment(block.force * depth, depth, strength[0])
            return block.moment * _WIDTH * depth**2
        secant = share - excess * (share - last_share) / (excess - last_excess)
        last_share = share
        last_excess = excess
        is_slow = step > 6 and step % 2
        share = secant if low < secant < high and not is_slow else (low + high) / 2
    return np.nan


@compiled
def block_moments(area: Array, depth: Array, steel: HotSteel, strength: Array, peak_strain: Array) -> Array:
    """In Nmm per metre over (sample, time), from mm² per metre and mm over samples.

    The concrete's ``strength`` in MPa and its ``peak_strain`` are over (sample, time, node).
    """
    moments = np.zeros_like(steel.strength)
    laws = np.zeros(1, STEEL_LAW)
    for sample in range(moments.shape[0]):
        for time in range(moments.shape[1]):
            at = (sample, time)
            if steel.strength[at] > 0 and steel.modulus[at] > 0 and depth[sample] > 0:
                fill_steel_law(laws[0], steel, at)
                moments[at] = _moment(area[sample], depth[sample], laws[0], strength[at], peak_strain[at])
    return moments
