"""What a section can be made of: for each material, how it conducts heat and how it carries load.

The kernels know two forms of stress-strain law, concrete's and steel's. Which curves fill them is the data here.
Thermal strains are those of EN 1992-1-2:2004, 3.3.1 and 3.4, read second-hand. They hold their value below 20 °C.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core.checks import Array
from ..heat import Material


class _Cubic(NamedTuple):
    constant: float
    linear: float
    cubic: float
    most: float


_CONCRETE_EXPANSION = {
    "siliceous": _Cubic(-1.8e-4, 9e-6, 2.3e-11, 0.014),
    "calcareous": _Cubic(-1.2e-4, 6e-6, 1.4e-11, 0.012),
}


def concrete_expansion(temperature: Array, aggregate: str) -> Array:
    """3.3.1: a cubic in °C, up to a plateau."""
    law = _CONCRETE_EXPANSION[aggregate]
    t = np.maximum(temperature, 20)
    return np.minimum(law.constant + law.linear * t + law.cubic * t**3, law.most)


def steel_expansion(temperature: Array) -> Array:
    """3.4: a parabola up to 750 °C, a plateau while the steel changes phase, and a line from 860 °C."""
    t = np.maximum(temperature, 20)
    parabola = -2.416e-4 + 1.2e-5 * t + 0.4e-8 * t**2
    line = -6.2e-3 + 2e-5 * t
    return np.maximum(np.minimum(parabola, 0.011), line)


class SteelLaw(NamedTuple):
    """A kind of steel. The first three name the catalogue's curves of what it retains when hot."""

    yield_strength: str
    proportional_limit: str
    elastic_modulus: str
    cold_modulus: float  # MPa
    expansion: Callable[[Array], Array] = steel_expansion


class Substance(NamedTuple):
    """A material of a section."""

    name: str
    colour: str
    thermal: Material | None  # None for the concrete, whose properties are inputs of the member
    steel: SteelLaw | None = None  # with neither this nor concrete's own law, it carries no load


REINFORCEMENT = {
    kind: SteelLaw(
        f"en1992.yield_strength.{kind}", f"en1992.proportional_limit.{kind}", f"en1992.elastic_modulus.{kind}", 200_000
    )
    for kind in ("hot_rolled", "cold_worked")
}
# The proportional limit of hot-rolled bars stands for that of EN 1993-1-2, Table 3.1, which we have not seen.
STRUCTURAL_STEEL = SteelLaw(
    "en1993.yield_strength", "en1992.proportional_limit.hot_rolled", "en1993.elastic_modulus", 210_000
)
CONCRETE = Substance("concrete", "#ddd", None)
STEEL = Substance("steel", "#0072B2", Material("en1993.conductivity", "en1993.specific_heat", 7850), STRUCTURAL_STEEL)
BY_NAME = {each.name: each for each in (CONCRETE, STEEL)}


def as_substance(material: str | Material) -> Substance:
    return BY_NAME[material] if isinstance(material, str) else Substance("carries no load", "#F0E442", material)
