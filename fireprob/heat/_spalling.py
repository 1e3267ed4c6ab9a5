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
from ._driver import CURRENT, HIGHEST, SolidDriver
from ._enthalpy import Steps
from ._field import Field
from ._heating import Derived, Size, Solid, points_field
from ._mesh._conduction import Conduction, Prefix, one_by_one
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

    def _driver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> SolidDriver:
        return _SpallingDriver(self, fire, inputs, time, with_field)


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
    temperature: Array  # the current or the highest, over (time, node)
    flags: Outputs


def _stages(conduction: Conduction, values: Values, loss: Loss, time: Array, wanted: str) -> list[_Stage]:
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
        flags = conduction.range_flags(grid.network, body.prefixes, values, highest)
        stages.append(_Stage(body, grid, highest if wanted == HIGHEST else history.at(time), flags))
    return stages


@cached_on_values(16)
def _shared_stages(driver: _SpallingDriver, loss: Loss, wanted: str) -> list[_Stage]:
    typical = {name: nominal(driver.inputs[name]) for name in driver.conduction.names}
    return _stages(driver.conduction, typical, loss, driver.time, wanted)


class _SpallingDriver(SolidDriver):
    heating: Spalling

    def __init__(self, heating: Spalling, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> None:
        super().__init__(heating, inputs, time, with_field)
        materials = {"": heating.material, **heating.materials}
        self.conduction = Conduction(fire, materials, inputs, min(self.size.values()), time.max())
        self.is_slow = self.conduction.is_random or any(is_random(inputs.get(name)) for name in heating.causes)
        self.is_shared = not self.is_slow

    def key(self) -> Any:
        return self.conduction.key()

    def _one(self, values: Values, time_indices: Array, wanted: str) -> Outputs:
        loss = ask("Spalling", self.heating.loss, values)
        time = self.time[time_indices]
        if self.is_slow:
            stages = _stages(self.conduction, values, loss, time, wanted)
        else:
            shared = _shared_stages(self, loss, wanted)
            stages = [each._replace(temperature=each.temperature[time_indices]) for each in shared]
        has_spalled = (time >= loss.time)[:, None]
        stages, covered = stages[:2], stages[2:]

        def joined(found: list[Array]) -> Array:
            """Over (1, time, ...): the second stage once there is one, whose highest may date from the first."""
            later = np.maximum(found[0], found[-1]) if wanted == HIGHEST else found[-1]
            return np.where(has_spalled, later, found[0])[None]

        def read(stages: list[_Stage], *fractions: Array) -> Array:
            sizes = [np.ravel(each)[0] for each in self.heating.size(values).values()]
            corner = 0 if isinstance(loss.before, Strip) else loss.before.box[:2]
            points = np.concatenate(fractions).T * sizes + corner
            return joined([each.grid.read(each.temperature, points) for each in stages]).astype(float)

        found = self.heating.at_points(values, partial(read, stages)) if self.heating.offers() != ["field"] else {}
        if covered:
            in_concrete = self.heating.at_points(values, partial(read, [stages[0], *covered]))["steel"]
            found["steel"] = in_concrete + np.array(loss.bareness) * (found["steel"] - in_concrete)
        if self.with_field:
            shape = (1, time.size, *loss.before.cells.share.shape)
            found["modes"] = joined([each.grid.cells(each.temperature) for each in stages]).reshape(shape)
            shares = [each.body.cells.share.ravel().astype(np.float32) for each in stages]
            found["share"] = np.where(has_spalled, shares[-1], shares[0]).reshape(shape)
        return found | merged_flags(*(each.flags for each in stages))

    def __call__(self, values: Values, time_indices: Array, current: bool = False) -> dict[str, Any]:
        wanted = CURRENT if current else HIGHEST
        samples = sample_count(values)
        solved = index = np.arange(samples)
        if not self.is_slow:  # so samples differ only in whether they spall
            occurs = np.broadcast_to(self.heating.occurs(values), samples)
            _, solved, index = np.unique(occurs, return_index=True, return_inverse=True)
        found = one_by_one(lambda own: self._one(own, time_indices, wanted), take(values, solved), solved.size)
        if not self.with_field:
            return {name: each[index] for name, each in found.items()}
        field = Field(found.pop("modes"), index[:, None], np.ones((samples, 1)), found.pop("share"))
        return {name: each[index] for name, each in found.items()} | {"field": field}
