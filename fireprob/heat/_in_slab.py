"""Points in a slab that is heated on one face."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.checks import Array
from .._core.docstrings import documented
from .._core.runtime import Outputs, Values, sample_count
from ..distributions._internal import Input, Inputs, is_random, nominal
from ..fires import Fire
from ..materials._internal import merged_flags
from ._field import Field, centres
from ._heating import Derived, Size, Solid, Solver, points_field
from ._layer import Layer, protection_field, protection_inputs
from ._slab import THICKNESS, SlabSolver

_CELL = 1.0  # mm


@documented()
@dataclass(frozen=True)
class InSlab(Solid):
    """Points in a slab that is heated on one face, for ``members.Custom``.

    Parameters
    ----------
    thickness
        In mm: a number, a distribution or a function of the member's inputs.
    points
        By name, a depth in mm from the heated face, or ``"unexposed"``. The depth of ``bar`` is the input
        ``bar_depth``. It may be a number, a distribution or a function of the member's inputs.
    protection
        A ``Layer`` on the heated face, or None. It conducts, whatever its ``model``. Depths count from the slab's face.

    Examples
    --------
    >>> import fireprob as fp
    >>> heating = InSlab(thickness=120, points={"back": "unexposed"})
    >>> wall = fp.members.Custom(lambda back: 160 - back, heating=heating, units="K")
    >>> wall.capacity(fp.fires.iso834(), time=120).back_temperature.values.round(-1)
    array([110.])
    """

    thickness: Input | Derived = Size(THICKNESS).field()
    points: Mapping[str, Any] = points_field("depth", words=("unexposed",))
    protection: Layer | None = protection_field()

    sides = ("thickness",)
    axes = ("depth",)

    def slab_solver(self, fire: Fire, inputs: Inputs, end: float) -> SlabSolver:
        """The solver at any depth, up to ``end`` min.

        :meta private:
        """
        return SlabSolver(
            fire, self.material, Inputs(self.typical_size(inputs)) | inputs, end, protection=self.protection
        )

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        return _SlabHeat(self, fire, inputs, time)

    def fields(self, fire: Fire, inputs: Inputs, values: Values, time: Array) -> Outputs:
        solver = self.slab_solver(fire, inputs, time.max())
        size = self.size(values)
        depth = np.reshape(size["thickness"], (-1, 1)) * centres(max(4, math.ceil(solver.size / _CELL)))
        outputs = solver({**values, **size}, sample_count(values), time, depth)
        return outputs | {"max_temperature": outputs["max_temperature"][..., None]}

    def read(self, values: Values, field: Field) -> dict[str, Any]:
        return self.at_points(values, lambda up: field.at(np.zeros_like(up), up))


class _SlabHeat:
    """Where nothing thermal is random, one solve serves every sample."""

    is_slow = False

    def __init__(self, heating: InSlab, fire: Fire, inputs: Inputs, time: Array) -> None:
        self.heating = heating
        self.time = time
        self.solver = heating.slab_solver(fire, inputs, time.max())
        self.chunk = max(16, min(self.solver.chunk, 500_000 // time.size))
        self.shared = None
        has_random_lining = any(is_random(inputs[name]) for name in protection_inputs(heating.protection))
        if not (self.solver.body.is_random or has_random_lining or heating.has_random_size(inputs)):
            typical = {name: nominal(value) for name, value in inputs.items()}
            self.shared = heating.fields(fire, inputs, typical, time)
            self.chunk = 1 + 50_000 // time.size

    def __call__(self, values: Values, time_indices: Array) -> dict[str, Any]:
        samples = sample_count(values)
        if self.shared is not None:
            profile = np.ascontiguousarray(self.shared["max_temperature"][:, time_indices])
            field = Field.mixed(profile, np.ones((samples, 1)))
            return self.heating.read(values, field) | merged_flags(self.shared)
        size = self.heating.size(values)
        heat: Outputs = {}

        def solve(up: Array) -> Array:
            depth = up * np.reshape(size["thickness"], (-1, 1))
            heat.update(self.solver({**values, **size}, samples, self.time[time_indices], depth))
            return heat["max_temperature"]

        return self.heating.at_points(values, solve) | merged_flags(heat)
