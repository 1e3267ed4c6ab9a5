"""The stress-strain laws of EN 1992-1-2:2004, 3.2.2 and 3.2.3, read second-hand. Stresses are in MPa.

Concrete (Figure 3.1), with r the strain over the peak strain:

    σ = f_c · 3 r / (2 + r³)    up to r = 1, then a straight line to 0 at the ultimate strain.

Steel (Figure 3.3), with ε_sy = 0.02:

    σ = E ε                                       up to the proportional limit f_sp,
    σ = f_sp − c + (b/a) √(a² − (ε_sy − ε)²)      up to ε_sy, an ellipse,
    σ = f_sy                                      beyond.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import compiled, inlined, record
from .._core.quantities import COLDEST, HOTTEST
from ..materials._internal import PEAK_STRAIN, ULTIMATE_STRAIN

YIELD_STRAIN = 0.02  # of steel: where its plateau starts
LIMITING_STRAIN = 0.15  # and where it ends
STRAIN_STEP = 0.00025
STRAIN_NODES = 192  # they fill whole groups of ``LANES``
LAW_STEP = 50.0  # K

# The constants of one bar's law at one temperature. The ellipse is centred on (ε_sy, ``centre``).
# A record that has more fields must put these last, or numba takes it for a subtype and warns.
STEEL_LAW_FIELDS = ("modulus", "strength", "proportional_limit", "centre", "b_squared", "b_over_a_squared")
STEEL_LAW = record(*STEEL_LAW_FIELDS)


class HotSteel(NamedTuple):
    """In MPa, each over (sample, time) and, in a section, over its bars."""

    strength: Array
    proportional_limit: Array
    modulus: Array


class ConcreteSamples(NamedTuple):
    """The concrete of many samples, as the kernels of beams and columns take it."""

    strength: Array  # over samples: f_c at 20 °C
    strain_scale: Array  # over samples: how much stiffer it is than the Eurocode's law
    row: Array  # over samples: its fractional row of ``retention``
    retention: Array  # over (score, ``TEMPERATURES``)


def concrete_stress(strain: Array, temperature: Array) -> Array:
    """Compressive stress over the strength at that temperature, with the linear descending branch."""
    peak = PEAK_STRAIN(temperature)
    ultimate = ULTIMATE_STRAIN(temperature)
    ratio = strain / peak
    rising = 3 * ratio / (2 + ratio**3)
    falling = np.maximum((ultimate - strain) / (ultimate - peak), 0)
    return np.where(ratio < 1, rising, falling)


def concrete_integrals() -> Array:
    """∫ ``concrete_stress`` dε from 0, over (temperature every ``LAW_STEP``, strain every ``STRAIN_STEP``)."""
    parts = 8  # of each step, for the midpoint rule
    strain = (np.arange((STRAIN_NODES - 1) * parts) + 0.5) * STRAIN_STEP / parts
    temperature = np.arange(COLDEST, HOTTEST + 2 * LAW_STEP, LAW_STEP)
    stress = concrete_stress(strain, temperature[:, None])
    sums = np.cumsum(stress, axis=1)[:, parts - 1 :: parts] * STRAIN_STEP / parts
    return np.pad(sums, ((0, 0), (1, 0)))


@inlined
def fill_steel_law(law: Any, steel: HotSteel, at: Any) -> None:
    """Set a record with ``STEEL_LAW_FIELDS`` to the steel at this index. Without an ellipse, the law is bilinear."""
    strength = steel.strength[at]
    proportional = steel.proportional_limit[at]
    modulus = steel.modulus[at]
    law.modulus = modulus
    law.strength = strength
    law.proportional_limit = np.inf
    span = YIELD_STRAIN - proportional / modulus if modulus > 0 else 0.0
    gap = strength - proportional
    if gap > 0 and span * modulus > 2 * gap:
        c = gap**2 / (span * modulus - 2 * gap)
        a_squared = span * (span + c / modulus)
        law.proportional_limit = proportional
        law.centre = proportional - c
        law.b_squared = c * span * modulus + c**2
        law.b_over_a_squared = law.b_squared / a_squared


@inlined
def steel_stress(strain: float, law: Any) -> float:
    """Up to ``LIMITING_STRAIN``, the same in tension and compression."""
    size = abs(strain)
    stress = law.modulus * size
    if stress > law.proportional_limit:
        to_yield = max(YIELD_STRAIN - size, 0.0)
        stress = law.centre + math.sqrt(max(law.b_squared - law.b_over_a_squared * to_yield**2, 0.0))
    return math.copysign(min(stress, law.strength), strain)


@inlined
def steel_tangent(strain: float, stress: float, law: Any) -> float:
    """The slope of ``steel_stress``: the modulus, then the ellipse's, then 0."""
    if abs(stress) >= law.strength:
        return 0.0
    if law.modulus * abs(strain) <= law.proportional_limit:
        return law.modulus
    return law.b_over_a_squared * max(YIELD_STRAIN - abs(strain), 0.0) / (abs(stress) - law.centre)


@compiled
def steel_stresses(strain: Array, steel: HotSteel) -> Array:
    """For strains with the shape of the steel's arrays."""
    stress = np.empty_like(strain)
    laws = np.zeros(1, STEEL_LAW)
    for at in np.ndindex(strain.shape):
        fill_steel_law(laws[0], steel, at)
        stress[at] = steel_stress(strain[at], laws[0])
    return stress
