"""What a section can be made of: for each material, how it conducts heat and how it carries load.

The kernels know two forms of stress-strain law, concrete's and steel's. Which curves fill them is the data here.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .._core.checks import Array
from ..equations import steel_thermal_strain
from ..heat import Material


class SteelLaw(NamedTuple):
    """A kind of steel. The first three name the catalogue's curves of what it retains when hot."""

    yield_strength: str
    proportional_limit: str
    elastic_modulus: str
    cold_modulus: float  # MPa
    expansion: Callable[[Array], Array] = steel_thermal_strain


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
