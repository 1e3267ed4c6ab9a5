"""A member of the user's own."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from .._core import checks
from .._core.calls import asked_names
from .._core.quantities import Quantity
from .._core.units import readable
from ..distributions._internal import Inputs, Named, nested
from ..heat._internal import Heating
from ..materials import PropertyModel
from ..materials._internal import Property, Tabulated, as_model, property_inputs, varies_with_temperature
from ._hints import warn_of_misread_retention
from ._member import Member
from ._model import FUNCTION


class _OwnInputs(Named):
    def check_one(self, name: str, value: Any) -> Any:
        return as_model(name, value) if varies_with_temperature(value) else super().check_one(name, value)

    def inputs(self, name: str, value: Any) -> Inputs:
        inputs = Inputs()
        for key, each in value.items():
            inputs |= property_inputs(key, each, Quantity(key.replace("_", " ")))
        return inputs


@dataclass(frozen=True, eq=False, repr=False)
class Custom(Member):
    """A member of your own. It goes wherever a built-in one does, but for a post-fire assessment.

    Parameters
    ----------
    resistance
        A function that returns the resistance over (sample, time). It is given, by name, whatever it asks for:
        each point's highest temperature so far in °C and ``time`` in min, over (sample, time); each input, the
        heating's too, over (sample, 1); and each property model as a function of °C. It runs on several
        threads at once, so it should change nothing outside itself.
    heating
        A ``heat.InSlab``, ``heat.InSection`` or ``heat.InSteel``.
    inputs
        By name: numbers, distributions, functions of °C, property models or their names. By default none.
    units
        Of the resistance, and so of the load, such as ``"kN"``. With the default, ``"1"``, any load is taken as it is.

    Examples
    --------
    >>> import fireprob as fp
    >>> tie = Custom(
    ...     lambda bar, strength, retention: 0.785 * strength * retention(bar),
    ...     heating=fp.heat.InSlab(thickness=200, points={"bar": 40}),
    ...     inputs={"strength": 560, "retention": "en1992.yield_strength.hot_rolled"},
    ...     units="kN",
    ... )
    >>> tie.capacity(fp.fires.iso834(), time=[0, 120]).resistance.values.round(-1)
    array([440., 390.])
    """

    resistance: Callable[..., ArrayLike]
    heating: Heating = nested(Heating, "a heat.InSlab, heat.InSection or heat.InSteel")
    inputs: Mapping[str, Property] = _OwnInputs(Quantity("inputs")).field(default_factory=dict)
    units: str = "1"

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.instance("units", self.units, str, "text such as 'kN'")
        object.__setattr__(self, "units", readable(self.units))
        for name in self.inputs.keys() & {*self.heating.offers(), *self.heating.named_inputs(), "convection"}:
            raise ValueError(
                f"inputs has {name!r}, but so has the heating. Rename yours, or leave it out: the function may ask "
                "for the heating's."
            )
        asked_names(FUNCTION, self.resistance, self.offers())
        for name, each in self.inputs.items():
            if isinstance(each, PropertyModel) and (each.kind == "retention" or name.endswith("retention")):
                warn_of_misread_retention(name, each)

    def __repr__(self) -> str:
        return f"<Custom member in {self.units}, of {', '.join([*self.heating.offers(), *self.inputs])}>"

    def properties(self) -> dict[str, Tabulated]:
        models = {name: each for name, each in self.inputs.items() if isinstance(each, PropertyModel)}
        return {name: Tabulated(name, each, each.kind == "retention") for name, each in models.items()}
