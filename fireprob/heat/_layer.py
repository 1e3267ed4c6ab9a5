"""Fire protection: a board, a spray or a plaster."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from .._core import checks
from .._core.docstrings import documented
from .._core.quantities import Quantity, length
from .._core.warning import warn
from ..distributions._internal import Input, Inputs, Part, declared, nested, nominal
from ._inputs import Material

_NAME = "protection"
LAYER_PREFIX = f"{_NAME}_"  # before the names of a layer's inputs, in a member or a result
LAYER_THICKNESS = f"{LAYER_PREFIX}thickness"
_THOUSANDTH = 10  # a specific heat or a density below this is a thousand times too small for any protection


@documented()
@dataclass(frozen=True)
class Layer(Part):
    """Protection on the heated faces of steel or of a slab. It stays in place, in full contact.

    In a member its inputs are called ``protection_thickness``, ``protection_conductivity`` and so on.

    Parameters
    ----------
    thickness
        In mm; a number or a distribution.
    material
        A ``Material``, whose properties are numbers, distributions, functions of °C, models or their names.
    model
        How the heat reaches steel. ``"en1993"`` is Eq. 4.27 of EN 1993-1-2, to which published properties of
        protection are fitted. It fails for a heavy layer and in a noisy log, and then warns. ``"conduction"`` solves
        the heat equation through a flat layer; see ``steel``. A layer on concrete always conducts.

    Examples
    --------
    >>> board = Layer(20, Material(conductivity=0.12, specific_heat=1100, density=550))
    >>> plaster = Layer(40, Material(0.2, 1700, 800), model="conduction")
    >>> names = (f"khorasani2015.spray.{name}" for name in ("conductivity", "specific_heat", "density"))
    >>> spray = Layer(25, Material(*names))
    """

    thickness: Input = declared(length("thickness", 0.25, 1000))
    material: Material = nested(Material, "a heat.Material")
    model: str = field(default="en1993", metadata={"quantity": Quantity("steel-heating model")})

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.choice("model", self.model, ("en1993", "conduction"))
        inputs = self.material.named_inputs()
        units = {"specific_heat": "J/kgK, not kJ/kgK", "density": "kg/m³, not g/cm³"}
        tiny = [name for name in units if name in inputs and nominal(inputs[name]) < _THOUSANDTH]
        if len(tiny) == 1:  # both are made tiny on purpose, to neglect the heat that a layer stores
            name = tiny[0]
            warn(
                f"{name} = {nominal(inputs[name]):g} leaves the layer almost no heat capacity: it is in {units[name]}."
            )


def protection_field() -> Any:
    return nested(Layer, "a heat.Layer or None", _NAME, default=None)


def protection_inputs(protection: Layer | None) -> Inputs:
    """The inputs of a function's argument."""
    return Inputs() if protection is None else protection_field().metadata["rule"].checked(_NAME, protection)
