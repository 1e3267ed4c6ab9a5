"""The side of a member that the engine reads. Users see none of it, though its methods are among the released names."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np

from .._core.checks import Array
from .._core.quantities import Quantity
from ..distributions._internal import Inputs, Part
from ..fires import Fire
from ..fires._internal import check_fire
from ..heat._internal import Heating
from ..materials._internal import Tabulated

LOWEST = "lowest resistance"  # an output of that name is the lowest so far. No input can have it.
_LADDER = np.r_[0, np.geomspace(1, 1500, 54)]  # min, 15 % apart


class Modelled(Part):
    """All that a ``Model`` needs of a ``Member``."""

    heating: Heating
    resistance: Callable[..., Any]
    units: str

    long_name: ClassVar[str] = "resistance"
    alias: ClassVar[str] = ""  # a second name for ``resistance`` in results
    # A function may return a dict with "resistance" and more. These are the quantities of the rest.
    reports: ClassVar[Mapping[str, Quantity]] = {}
    # False promises that the resistance falls as the member heats and as any retention factor falls.
    may_recover: ClassVar[bool] = True
    # A correlation matrix runs over the inputs in order, so a released order must stay.
    first_inputs: ClassVar[tuple[str, ...]] = ()

    def properties(self) -> dict[str, Tabulated]:
        """What the resistance function gets as functions of °C.

        :meta private:
        """
        return {}

    def coordinates(self) -> dict[str, list[str]]:
        """The last dimension of any output over more than sample and time.

        :meta private:
        """
        return {}

    def earlier_times(self, fire: Fire, end: float) -> Array:
        """Where a resistance that may recover is looked at, to find its lowest value before ``end`` min.

        :meta private:
        """
        return _LADDER[end > _LADDER]

    def offers(self) -> list[str]:
        """The names that the resistance function may ask for.

        :meta private:
        """
        inputs = [name for name in self.heating.named_inputs() | self.named_inputs() if not name.endswith("_score")]
        return list(dict.fromkeys([*self.heating.offers(), *self.properties(), *inputs, "time"]))

    def quantity_of(self, output: str) -> Quantity:
        """The long name and units of one of its outputs.

        :meta private:
        """
        if output == "resistance":
            return Quantity(self.long_name, self.units)
        text = output.replace("_", " ")
        usual = Quantity(f"highest {text}", "°C") if output.endswith("_temperature") else Quantity(text)
        return self.reports.get(output, usual)

    @property
    def usual_samples(self) -> int:
        """The default size of a plain sample, where one heat solve serves many.

        :meta private:
        """
        return 10_000

    def inputs_in(self, fire: Fire) -> Inputs:
        """Every input in this fire: the member's own, the fire's, then the heating's.

        :meta private:
        """
        check_fire(fire)
        own = self.named_inputs()
        heating = self.heating.named_inputs()
        names = [name for name in self.first_inputs if name in own] + [name for name in own if name not in heating]
        rest = heating | own | self.heating.surface.inputs_in(fire)
        first = Inputs({name: rest.pop(name) for name in dict.fromkeys(names)}, rest.quantities)
        return first.joined(fire.named_inputs()).joined(rest)

    def _notes(self) -> dict[str, str]:
        return {}

    def _remembers(self) -> bool:
        return False


def remembers(member: Modelled) -> bool:
    """Whether a load can fall on its way through the fire, so that only ``Model.lowest`` tells what is carried."""
    return member._remembers()  # noqa: SLF001


def member_notes(member: Modelled) -> dict[str, str]:
    """What a result says of how the member's inputs were read, by the name of its attribute."""
    return member._notes()  # noqa: SLF001
