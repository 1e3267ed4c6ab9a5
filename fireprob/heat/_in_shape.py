"""Points in a section of any shape, and the field of its concrete."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.caching import cached_on_values, fingerprint
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.runtime import Outputs, Values, require_memory, sample_count
from ..distributions._internal import Inputs, nested, nominal
from ..fires import Fire
from ..materials._internal import merged_flags
from ._body import Body
from ._conduction import Conduction, one_by_one
from ._field import Field
from ._heating import Points, Solid, Solver, is_derived
from ._mesh import mesh_of
from ._shape import BODY_HINT, POSITION, check_inside, conduction_in


@documented()
@dataclass(frozen=True)
class InShape(Solid):
    """Points in a section of any shape, for ``members.Custom``.

    Parameters
    ----------
    section
        A ``sections.Section``. Its parts of ``"concrete"`` are made of ``material``.
    points
        By name, (x, y) in mm, in the section's own coordinates. Those of ``web`` are the inputs ``web_x`` and
        ``web_y``. Each may be a number or a distribution; a point may be a function of the member's inputs. A sample
        of a point that falls outside the section takes the temperature of the nearest edge.

    Examples
    --------
    >>> import fireprob as fp
    >>> heating = InShape(fp.sections.circle(diameter=300), points={"bar": (125, 0)})
    >>> column = fp.members.Custom(lambda bar: 500 - bar, heating=heating, units="K")
    >>> column.capacity(fp.fires.iso834(), time=60).bar_temperature.values.round(-1)
    array([490.])
    """

    section: Body = nested(Body, BODY_HINT)
    points: Mapping[str, Any] = Points(POSITION, ("x", "y")).field()

    axes = ("x", "y")

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, place in self.points.items():
            if not is_derived(place):
                check_inside(self.section, name, *map(nominal, place))

    @property
    def origin(self) -> tuple[float, ...]:
        return self.section.box.left, self.section.box.bottom

    def size(self, values: Values) -> dict[str, Any]:
        return {"width": self.section.box.width, "height": self.section.box.height}

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        return _ShapeHeat(self, fire, inputs, time, with_field)

    def fields(self, fire: Fire, inputs: Inputs, values: Values, time: Array) -> Outputs:
        found = _ShapeHeat(self, fire, inputs, time, True)(values, np.arange(time.size))
        return {"max_temperature": found["field"].modes[found["field"].index[:, 0]]} | merged_flags(found)

    def read(self, values: Values, field: Field) -> dict[str, Any]:
        return super().read(values, field._replace(share=self.section.cells.share[None, None]))


@dataclass(frozen=True)
class Problem:
    """A fire and materials without scatter, and the times asked for. ``key`` holds their values, taken once."""

    conduction: Conduction
    time: Array
    key: Any

    @classmethod
    def of(cls, conduction: Conduction, time: Array) -> Problem:
        return cls(conduction, time, fingerprint([conduction.key(), time]))

    def fingerprint(self) -> Any:
        return self.key


def _highest(conduction: Conduction, body: Body, values: Values, time: Array) -> Outputs:
    """One sample's ``highest`` temperatures over (1, time, node), and its range marks."""
    network = mesh_of(body, *conduction.grading).network
    highest = conduction.history(network, body.prefixes, values, conduction.steps(values, time.max())).highest(time)
    return {"highest": highest[None]} | conduction.range_flags(network, body.prefixes, values, highest)


@cached_on_values(16)
def _shared_highest(problem: Problem, body: Body, values: Values) -> Outputs:
    return _highest(problem.conduction, body, values, problem.time)


class _ShapeHeat:
    def __init__(self, heating: InShape, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> None:
        self.heating = heating
        self.time = time
        self.with_field = with_field
        self.conduction = conduction_in(heating.section, heating.material, fire, inputs, time.max())
        self.is_slow = self.conduction.is_random
        self.chunk = 8 if self.is_slow else 1 + 16_000 // time.size
        count = heating.section.cells.share.size
        require_memory(40 * time.size * count, f"{count:,} fibres at {time.size:,} times")
        if not self.is_slow:
            self.problem = Problem.of(self.conduction, time)
            self.constants = {name: nominal(inputs[name]) for name in self.conduction.names}

    def _at_nodes(self, values: Values, time_indices: Array) -> Outputs:
        """``highest`` over (1 or sample, time, node)."""
        body = self.heating.section
        if self.is_slow:
            time = self.time[time_indices]
            return one_by_one(lambda own: _highest(self.conduction, body, own, time), values, sample_count(values))
        shared = _shared_highest(self.problem, body, self.constants)
        return shared | {"highest": shared["highest"][:, time_indices]}

    def __call__(self, values: Values, time_indices: Array) -> dict[str, Any]:
        mesh = mesh_of(self.heating.section, *self.conduction.grading)
        box = self.heating.section.box
        samples = sample_count(values)
        heat = self._at_nodes(values, time_indices)
        highest = heat["highest"]

        def read(across: Array, up: Array) -> Array:
            is_fixed = (across == across[0]).all(axis=0) & (up == up[0]).all(axis=0)
            found = np.empty((samples, highest.shape[1], across.shape[1]))
            # Points that are the same in every sample are looked for once.
            for chosen, rows in ((is_fixed, slice(1)), (~is_fixed, slice(None))):
                x = box.left + box.width * across[rows, chosen]
                y = box.bottom + box.height * up[rows, chosen]
                found[..., chosen] = mesh.stencil(x, y).read(highest)
            return found

        found: dict[str, Any] = self.heating.at_points(values, read) if self.heating.points else {}
        if self.with_field:
            cells = self.heating.section.cells
            modes = mesh.at_cells.read(highest).reshape(*highest.shape[:2], *cells.share.shape)
            index = np.arange(len(modes))[:, None]
            found["field"] = Field(modes, index, np.ones((samples, 1)), cells.share[None, None])
        return found | {name: np.broadcast_to(marks, samples) for name, marks in merged_flags(heat).items()}
