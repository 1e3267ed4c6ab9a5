"""Heating during which concrete falls off: the whole body up to that moment, and what is left of it afterwards.

The second solve starts from the temperatures of the first, so a new face is as cool as that depth was.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._core.caching import cached_on_values
from .._core.calls import ask
from .._core.checks import Array
from .._core.runtime import Outputs, Values, sample_count, take
from ..distributions._internal import Input, Inputs, is_random, nominal
from ..fires import Fire
from ..materials._internal import merged_flags
from ._body import Body
from ._enthalpy import Steps
from ._field import Field
from ._heating import Derived, Size, Solid, Solver, points_field
from ._mesh._conduction import Conduction, Prefix, Problem, one_by_one
from ._mesh._kernel import Network
from ._mesh._mesh import mesh_of
from ._mesh._nodes import Grading
from ._rectangle._section import HEIGHT, WIDTH
from ._slab._slab import THICKNESS


class Loss(NamedTuple):
    """What happens to one sample."""

    time: float  # min; inf if it never spalls
    before: Any  # a ``Body``, or a ``Strip``
    after: Any
    # Where a bar is only just bare: what is left with no steel in it, and the weight of ``after`` for each bar.
    covered: Any = None
    bareness: tuple[float, ...] = ()


class Strip(NamedTuple):
    """A slab, in mm from the heated face as it was cast."""

    thickness: float
    lost: float = 0
    bar_depth: float = 0  # of a bar's axis
    section_factor: float = 0  # 1/m, of the arc of the bar that lies bare
    bareness: float = 0  # from 0 for a bar that is as hot as the concrete there, to 1 for one that heats as bare steel

    @property
    def prefixes(self) -> list[Prefix]:
        return ["", None]


class _StripGrid:
    """A chain of nodes through a square metre of slab. A last node, joined to none, is a bar that lies bare."""

    def __init__(self, strip: Strip, grading: Grading) -> None:
        self._strip = strip
        left = strip.thickness - strip.lost
        rows = grading.depths(left)
        self._depths = strip.lost + left * np.r_[0, rows] / rows[-1]
        self.nodes = np.r_[self._depths, strip.bar_depth][:, None]
        cells = np.diff(self._depths) / 1e3
        area = np.zeros((len(self.nodes), 2))
        area[:-1, 0] = (np.r_[cells, 0] + np.r_[0, cells]) / 2
        area[-1, 1] = 1.0
        heated, unheated = np.zeros((2, len(self.nodes)))
        heated[0] = unheated[-2] = 1.0
        heated[-1] = strip.section_factor
        first = np.arange(cells.size, dtype=np.uint32)
        self.network = Network(area, first, first + 1, np.column_stack([1 / cells, 0 * cells]), heated, unheated)

    def read(self, at_nodes: Array, points: Array) -> Array:
        """From °C over (time, node), those over (time, point)."""
        depth = points[:, 0]
        found = np.array([np.interp(depth, self._depths, each[:-1]) for each in at_nodes])
        in_bar = np.isclose(depth, self._strip.bar_depth)
        found[:, in_bar] += self._strip.bareness * np.maximum(at_nodes[:, -1:] - found[:, in_bar], 0)
        return found


class _BodyGrid:
    def __init__(self, body: Body, grading: Grading) -> None:
        self._mesh = mesh_of(body, *grading)
        self.network = self._mesh.network
        self.nodes = self._mesh.nodes

    def read(self, at_nodes: Array, points: Array) -> Array:
        return self._mesh.stencil(points[None, :, 0], points[None, :, 1]).read(at_nodes[None])[0]

    def cells(self, at_nodes: Array) -> Array:
        return self._mesh.at_cells.read(at_nodes[None])[0]


def _grid(body: Any, grading: Grading) -> Any:
    return _StripGrid(body, grading) if isinstance(body, Strip) else _BodyGrid(body, grading)


@dataclass(frozen=True, kw_only=True)
class Spalling(Solid):
    """``loss`` gives one sample's ``Loss`` from the member's inputs by name, and ``occurs`` which samples have one.

    ``causes`` are the inputs that shape the loss or place the points. ``materials`` are those beside the concrete.
    """

    loss: Callable[..., Loss]
    occurs: Callable[[Values], Any]
    causes: tuple[str, ...]
    materials: Mapping[Prefix, Any]

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        return _SpallingHeat(self, fire, inputs, time, with_field)


@dataclass(frozen=True, kw_only=True)
class SpallingSlab(Spalling):
    """Its points count from the heated face as it was cast."""

    thickness: Input | Derived = Size(THICKNESS).field()
    points: Mapping[str, Any] = points_field("depth")

    sides = ("thickness",)
    axes = ("depth",)


@dataclass(frozen=True, kw_only=True)
class SpallingSection(Spalling):
    """Its points count from the lower left of the whole section's box."""

    width: Input | Derived = Size(WIDTH).field()
    height: Input | Derived = Size(HEIGHT).field()
    points: Mapping[str, Any] = points_field("x", "y")

    sides = ("width", "height")
    axes = ("x", "y")


class _Stage(NamedTuple):
    body: Any
    grid: Any
    highest: Array  # over (time, node)
    flags: Outputs


def _stages(conduction: Conduction, values: Values, loss: Loss, time: Array) -> list[_Stage]:
    """The whole body, whose temperatures stop at the loss; and what is left, if it is lost in time, once or twice."""
    spalls = loss.time <= time.max()
    levels, gas = conduction.steps(values, time.max(), loss.time if spalls else None)
    turn = np.abs(levels - 60 * loss.time).argmin() if spalls else levels.size - 1
    left = [(body, slice(turn, None)) for body in (loss.after, loss.covered) if spalls and body is not None]
    stages: list[_Stage] = []
    at_the_loss = None
    for body, part in [(loss.before, slice(turn + 1)), *left]:
        grid = _grid(body, conduction.grading)
        start = stages[0].grid.read(at_the_loss, grid.nodes)[0] if stages else None
        history = conduction.history(grid.network, body.prefixes, values, Steps(levels[part], gas[part]), start)
        if not stages:
            at_the_loss = history.temperature[-1:]
        highest = history.highest(time)
        stages.append(_Stage(body, grid, highest, conduction.range_flags(grid.network, body.prefixes, values, highest)))
    return stages


@cached_on_values(16)
def _shared_stages(problem: Problem, values: Values, loss: Loss) -> list[_Stage]:
    return _stages(problem.conduction, values, loss, problem.time)


class _SpallingHeat:
    def __init__(self, heating: Any, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> None:
        self.heating = heating
        self.time = time
        self.with_field = with_field
        size = min(heating.typical_size(inputs).values())
        self.conduction = Conduction(fire, {"": heating.material, **heating.materials}, inputs, size, time.max())
        self.is_slow = self.conduction.is_random or any(is_random(inputs.get(name)) for name in heating.causes)
        self.chunk = 8 if self.is_slow else 1 + 16_000 // time.size
        if not self.is_slow:
            self.problem = Problem.of(self.conduction, time)
            self.constants = {name: nominal(inputs[name]) for name in self.conduction.names}

    def _one(self, values: Values, time_indices: Array) -> Outputs:
        loss = ask("Spalling", self.heating.loss, values)
        time = self.time[time_indices]
        if self.is_slow:
            stages = _stages(self.conduction, values, loss, time)
        else:
            shared = _shared_stages(self.problem, self.constants, loss)
            stages = [each._replace(highest=each.highest[time_indices]) for each in shared]
        has_spalled = (time >= loss.time)[:, None]
        stages, covered = stages[:2], stages[2:]

        def joined(found: list[Array]) -> Array:
            """Over (1, time, ...): the highest of both stages, once there is a second."""
            return np.where(has_spalled, np.maximum(found[0], found[-1]), found[0])[None]

        def read(stages: list[_Stage], *fractions: Array) -> Array:
            sizes = [np.ravel(each)[0] for each in self.heating.size(values).values()]
            corner = 0 if isinstance(loss.before, Strip) else loss.before.box[:2]
            points = np.concatenate(fractions).T * sizes + corner
            return joined([each.grid.read(each.highest, points) for each in stages]).astype(float)

        found = self.heating.at_points(values, partial(read, stages)) if self.heating.points else {}
        if covered:
            in_concrete = self.heating.at_points(values, partial(read, [stages[0], *covered]))["steel"]
            found["steel"] = in_concrete + np.array(loss.bareness) * (found["steel"] - in_concrete)
        if self.with_field:
            shape = (1, time.size, *loss.before.cells.share.shape)
            found["modes"] = joined([each.grid.cells(each.highest) for each in stages]).reshape(shape)
            shares = [each.body.cells.share.ravel().astype(np.float32) for each in stages]
            found["share"] = np.where(has_spalled, shares[-1], shares[0]).reshape(shape)
        return found | merged_flags(*(each.flags for each in stages))

    def __call__(self, values: Values, time_indices: Array) -> dict[str, Any]:
        samples = sample_count(values)
        solved = index = np.arange(samples)
        if not self.is_slow:  # so samples differ only in whether they spall
            occurs = np.broadcast_to(self.heating.occurs(values), samples)
            _, solved, index = np.unique(occurs, return_index=True, return_inverse=True)
        found = one_by_one(lambda own: self._one(own, time_indices), take(values, solved), solved.size)
        if not self.with_field:
            return {name: each[index] for name, each in found.items()}
        field = Field(found.pop("modes"), index[:, None], np.ones((samples, 1)), found.pop("share"))
        return {name: each[index] for name, each in found.items()} | {"field": field}
