"""The one driver behind both ways into each geometry: a study, such as ``slab``, and a heating, such as ``InSlab``.

A geometry says only how to solve some samples. Which samples need a solve of their own, what is cached, and how a
member's points are read is decided here.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from .._core.caching import cached_on_values, fingerprint
from .._core.checks import Array
from .._core.runtime import Outputs, Values, require_memory, sample_count
from ..distributions._internal import Inputs, nominal
from ..materials._internal import merged_flags
from ._field import Field
from ._heating import Solid

CURRENT = "temperature"
HIGHEST = "max_temperature"


class Driver:
    """A body in one fire at some times, as a pure function of sampled inputs. It is a member's ``Solver``."""

    time: Array
    refine: float
    batch: int  # samples in a call of ``temperatures``
    is_shared = False  # nothing that bears on the temperatures is random, so one solve serves every sample
    is_slow = False
    shared_values = 16_000  # samples × times that a member takes from a shared solve at once

    def temperatures(self, values: Values, time: Array, *places: Any) -> Outputs:
        """``CURRENT`` and ``HIGHEST`` over (sample, time, ...), at places in mm, and the range marks."""
        raise NotImplementedError

    @property
    def chunk(self) -> int:
        """Samples in a member's call."""
        if self.is_shared:
            return 1 + self.shared_values // self.time.size
        return 8 if self.is_slow else max(16, min(self.batch, 500_000 // self.time.size))


class SolidDriver(Driver):
    """That of a ``Solid``. In its methods ``values`` hold the sides too, and ``wanted`` is CURRENT or HIGHEST."""

    solves_at_points = True  # more cheaply than everywhere

    def __init__(self, heating: Solid, inputs: Inputs, time: Array, with_field: bool) -> None:
        self.heating = heating
        self.size = heating.typical_size(inputs)
        self.inputs = Inputs(self.size) | inputs
        # Grids are laid over the member's own side of that name, if it has one, so that spalling does not move them.
        self.extent = {side: nominal(self.inputs[side]) for side in self.size}
        self.time = time
        self.with_field = with_field

    def at_points(self, values: Values, time: Array, wanted: str, *fractions: Array) -> Outputs:
        """``wanted`` over (sample, time, point), at shares of the sides over (sample, point); and the range marks."""
        raise NotImplementedError

    def everywhere(self, values: Values, time: Array, wanted: str) -> Outputs:
        """``wanted`` over (sample, time, row, column) or (sample, time, node); and the range marks."""
        raise NotImplementedError

    def key(self) -> Any:
        """Equal for bodies and fires without scatter that give the same temperatures."""
        raise NotImplementedError

    @cached_property
    def _key(self) -> Any:
        return fingerprint([self.key(), self.time])

    def fingerprint(self) -> Any:
        return self._key

    def typical(self, wanted: str) -> Outputs:
        """As ``everywhere``, with every input at its mean."""
        values = {name: nominal(each) for name, each in self.inputs.items()}
        return self.everywhere(values | self.size, self.time, wanted)

    def shared(self, values: Values, time_indices: Array, wanted: str) -> tuple[Field, Outputs]:
        """Each sample's field and range marks, from solves that all samples share."""
        heat = solved_once(self, wanted)
        modes = np.ascontiguousarray(heat[wanted][:, time_indices])
        return Field.mixed(modes, np.ones((sample_count(values), 1))), merged_flags(heat)

    def read(self, values: Values, field: Field) -> dict[str, Any]:
        """What the member gets, from the temperatures everywhere."""
        return self.heating.read(values, field)

    def fields(self, values: Values) -> Outputs:
        """As ``Solid.fields``."""
        return self.everywhere({**values, **self.heating.size(values)}, self.time, HIGHEST)

    def check_memory(self, cells: int) -> None:
        """For the field of a member. A study checks its own request."""
        require_memory(40 * self.time.size * cells, f"{cells:,} fibres at {self.time.size:,} times")

    def __call__(self, values: Values, time_indices: Array, current: bool = False) -> dict[str, Any]:
        wanted = CURRENT if current else HIGHEST
        time = self.time[time_indices]
        sized = {**values, **self.heating.size(values)}
        heat: Outputs = {}

        def solve(*fractions: Array) -> Array:
            heat.update(self.at_points(sized, time, wanted, *fractions))
            return heat[wanted]

        if self.is_shared:
            field, heat = self.shared(sized, time_indices, wanted)
            found = self.read(values, field)
        elif self.with_field or not self.solves_at_points:
            heat = self.everywhere(sized, time, wanted)
            found = self.read(values, Field.own(heat[wanted]))
        else:
            found = self.heating.at_points(values, solve)
        samples = sample_count(values)
        return found | {name: np.broadcast_to(marks, samples) for name, marks in merged_flags(heat).items()}


@cached_on_values(48)
def solved_once(driver: SolidDriver, wanted: str, *size: float) -> Outputs:
    """The driver's ``typical`` solve. That of a rectangle takes a size."""
    return driver.typical(wanted, *size)
