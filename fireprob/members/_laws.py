"""The laws of ``equations`` in the forms that the kernels of slabs, beams and columns take. Stresses are in MPa."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import inlined, record
from .._core.quantities import COLDEST, HOTTEST
from ..equations import concrete_stress, steel_law
from ..equations._internal import SteelLaw
from ..materials._internal import PEAK_STRAIN, ULTIMATE_STRAIN

STRAIN_STEP = 0.00025
STRAIN_NODES = 192  # they fill whole groups of ``LANES``
LAW_STEP = 50.0  # K

# One bar's law at one temperature. A record that has more fields must put these last, or numba warns.
STEEL_LAW_FIELDS = ("strength", *SteelLaw._fields)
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


def concrete_integrals() -> Array:
    """∫ σ/f_c dε from 0, over (temperature every ``LAW_STEP``, strain every ``STRAIN_STEP``)."""
    parts = 8  # of each step, for the midpoint rule
    strain = (np.arange((STRAIN_NODES - 1) * parts) + 0.5) * STRAIN_STEP / parts
    temperature = np.arange(COLDEST, HOTTEST + 2 * LAW_STEP, LAW_STEP)[:, None]
    stress = concrete_stress(strain, np.ones(1), PEAK_STRAIN(temperature), ULTIMATE_STRAIN(temperature))
    sums = np.cumsum(stress, axis=1)[:, parts - 1 :: parts] * STRAIN_STEP / parts
    return np.pad(sums, ((0, 0), (1, 0)))


@inlined
def fill_steel_law(law: Any, steel: HotSteel, at: Any) -> None:
    """Set a record with ``STEEL_LAW_FIELDS`` to the steel at this index."""
    law.strength = steel.strength[at]
    found = steel_law(steel.strength[at], steel.proportional_limit[at], steel.modulus[at])
    law.modulus = found.modulus
    law.proportional_strain = found.proportional_strain
    law.c = found.c
    law.b_over_a_squared = found.b_over_a_squared
