"""Points in a rectangular section, and its whole field.

Where only the size varies, fields are solved on a lattice of widths and heights and interpolated.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._core.caching import cached_on_values
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.runtime import Outputs, Values, require_memory, sample_count
from ..distributions._internal import Input, Inputs, nominal
from ..fires import Fire
from ..materials._internal import merged_flags
from ._field import Field, centres
from ._heating import Derived, Size, Solid, Solver, points_field
from ._section import HEIGHT, WIDTH, SectionSolver, check_faces

_LATTICE = 0.1  # in log size
_FIBRE = 5.0  # mm
_POINT_CELLS = 140  # along the longer side, where points may lie at a face


@documented()
@dataclass(frozen=True)
class InSection(Solid):
    """Points in a rectangular section, for ``members.Custom``.

    The member's function may also ask for ``field``, whose ``at(across, up)`` gives the highest temperatures
    over (sample, time, point), at shares of the width and the height over (1 or samples, point).

    Parameters
    ----------
    width, height
        In mm: a number, a distribution or a function of the member's inputs.
    points
        By name, (x, y) in mm from the left and bottom faces. Those of ``corner`` are the inputs ``corner_x`` and
        ``corner_y``. Each may be a number or a distribution; a point may be a function of the
        member's inputs.
    exposed
        The heated faces: any of ``"bottom"``, ``"top"``, ``"left"`` and ``"right"``.

    Examples
    --------
    >>> import fireprob as fp
    >>> heating = InSection(width=300, height=600, points={"corner": (50, 40)})
    >>> beam = fp.members.Custom(lambda corner: 500 - corner, heating=heating, units="K")
    >>> beam.capacity(fp.fires.iso834(), time=90).corner_temperature.values.round(-1)
    array([550.])
    """

    width: Input | Derived = Size(WIDTH).field()
    height: Input | Derived = Size(HEIGHT).field()
    points: Mapping[str, Any] = points_field("x", "y")
    exposed: str | Iterable[str] = ("bottom", "left", "right")

    sides = ("width", "height")
    axes = ("x", "y")

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "exposed", check_faces(self.exposed))

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        return _SectionHeat(self, fire, inputs, time, with_field)

    def fields(self, fire: Fire, inputs: Inputs, values: Values, time: Array) -> Outputs:
        heat = _SectionHeat(self, fire, inputs, time, True)
        return _fields(heat.solver, heat.cells, {**values, **self.size(values)}, time)


def _fields(solver: SectionSolver, cells: tuple[int, int], values: Values, time: Array) -> Outputs:
    rows, columns = cells
    across = centres(columns)[None]
    up = centres(rows)[None]
    outputs = solver.at_fractions(values, sample_count(values), time, across, up, only_highest=True)
    return outputs | {
        "max_temperature": outputs["max_temperature"].swapaxes(2, 3).astype(np.float32, order="C", copy=False)
    }


@dataclass(frozen=True)
class _Lattice:
    """All that fixes a field but the size. ``key`` holds its values, taken once."""

    heating: InSection
    fire: Fire
    inputs: Inputs
    cells: tuple[int, int]
    time: Array
    key: Any = field(repr=False)

    def fingerprint(self) -> Any:
        return self.key


@cached_on_values(40)
def _lattice_field(lattice: _Lattice, width: float, height: float) -> Outputs:
    heating = lattice.heating
    inputs = lattice.inputs | {"width": width, "height": height}
    solver = SectionSolver(lattice.fire, heating.material, inputs, tuple(heating.exposed), lattice.time.max())
    return _fields(solver, lattice.cells, {name: nominal(value) for name, value in inputs.items()}, lattice.time)


class _SectionHeat:
    def __init__(self, heating: InSection, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> None:
        self.heating = heating
        self.time = time
        self.with_field = with_field
        centre = heating.typical_size(inputs)
        self.centre = np.array(list(centre.values()))
        inputs = Inputs(centre) | inputs
        self.solver = SectionSolver(fire, heating.material, inputs, tuple(heating.exposed), time.max())
        self.is_slow = self.solver.body.is_random
        self.chunk = 8 if self.is_slow else 1 + 16_000 // time.size
        width = nominal(inputs["width"])
        height = nominal(inputs["height"])
        cell = _FIBRE if with_field else min(_FIBRE, max(width, height) / _POINT_CELLS, min(width, height) / 40)
        # An even number of columns, so that half of them make half the section.
        self.cells = max(4, round(height / cell)), 2 * max(2, math.ceil(width / cell / 2))
        count = math.prod(self.cells)
        require_memory(40 * time.size * count, f"{count:,} fibres at {time.size:,} times")
        if not self.is_slow:
            key = self.solver.body.key(), heating.exposed, self.cells, time.tobytes()
            self.lattice = _Lattice(heating, fire, inputs, self.cells, time, repr(key))

    def _own(self, values: Values, time_indices: Array) -> dict[str, Any]:
        """One solve for each sample."""
        sized = {**values, **self.heating.size(values)}
        heat: Outputs = {}
        if self.with_field:
            heat = _fields(self.solver, self.cells, sized, self.time[time_indices])
            return self.heating.read(values, Field.own(heat["max_temperature"])) | merged_flags(heat)

        def solve(across: Array, up: Array) -> Array:
            heat.update(
                self.solver.at_fractions(sized, len(up), self.time[time_indices], across, up, only_highest=True)
            )
            return np.diagonal(heat["max_temperature"], axis1=2, axis2=3).astype(float)

        return self.heating.at_points(values, solve) | merged_flags(heat)

    def _shared(self, values: Values, time_indices: Array) -> dict[str, Any]:
        """Each sample is a blend of the fields at the four corners of the lattice's cell in which its size lies."""
        sides = self.heating.size(values).values()
        size = np.column_stack([np.broadcast_to(side, sample_count(values)) for side in sides])
        position = np.round(np.log(size / self.centre) / _LATTICE, 9)
        narrow, low = np.floor(position).T
        wide, high = np.ceil(position).T
        x, y = (position % 1).T
        # A corner is held as one complex number, width + i height, so that ``unique`` can sort them quickly.
        corners = np.array([narrow + 1j * low, narrow + 1j * high, wide + 1j * low, wide + 1j * high]).T
        weights = np.column_stack([(1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y])
        used = weights.any(axis=0)
        nodes, index = np.unique(corners[:, used], return_inverse=True)
        sizes = [self.centre * np.exp(_LATTICE * np.array([node.real, node.imag])) for node in nodes]
        heats = [_lattice_field(self.lattice, width, height) for width, height in sizes]
        modes = np.stack([heat["max_temperature"][0, time_indices] for heat in heats])
        index = np.ascontiguousarray(index.reshape(len(size), -1))
        flags = {name: np.array([merged_flags(heat)[name][0] for heat in heats]) for name in merged_flags(heats[0])}
        found = self.heating.read(values, Field(modes, index, np.ascontiguousarray(weights[:, used])))
        return found | {name: marks[index[:, 0]] for name, marks in flags.items()}

    def __call__(self, values: Values, time_indices: Array) -> dict[str, Any]:
        return self._own(values, time_indices) if self.is_slow else self._shared(values, time_indices)
