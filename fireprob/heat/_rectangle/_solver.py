"""The driver of a rectangle. Where only its size varies, fields are solved on a lattice of sizes and blended."""

from __future__ import annotations

import math
from collections.abc import Iterable
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.runtime import Outputs, Values, sample_count
from ..._core.simd import LANES
from ...distributions._internal import Inputs, nominal
from ...fires import Fire
from ...materials._internal import merged_flags
from .._driver import CURRENT, HIGHEST, SolidDriver, solved_once
from .._enthalpy import Steps
from .._field import Field, centres
from .._heated_material import HeatedMaterial, in_order, require_converged
from .._heating import Solid
from ._kernel import HEATED, SYMMETRY, UNHEATED, Direction, solve_section

_SPACING = 0.13  # cell width over distance from the heated face
_GROWTH = 0.04  # time step over time since the last kink of the fire
_OVERSHOOT = 100.0  # K above the hottest gas: a solve that gets there has grown unstable
_LATTICE = 0.1  # in log size
_FIBRE = 5.0  # mm
_POINT_CELLS = 140  # along the longer side, where points may lie at a face


class _Axis(NamedTuple):
    """One direction, folded so that a heated face comes first. Mirrored problems thus give the same numbers."""

    nodes: Array  # fractions of the full length
    faces: tuple[int, int]
    flipped: bool

    @classmethod
    def build(cls, body: HeatedMaterial, length: float, low_heated: bool, high_heated: bool) -> _Axis:
        if low_heated != high_heated:
            # Gradients are steep where the unheated face meets a heated one.
            return cls(body.graded_nodes(length, _SPACING, LANES, far_end=0.7), (HEATED, UNHEATED), high_heated)
        # An unheated face has gentle gradients.
        nodes = body.graded_nodes(length / 2, _SPACING, LANES) / 2
        return cls(nodes, (HEATED if low_heated else UNHEATED, SYMMETRY), False)

    def fold(self, fractions: Array) -> Array:
        fractions = np.clip(fractions, 0, 1)
        if self.faces[1] == SYMMETRY:
            return np.minimum(fractions, 1 - fractions)
        return 1 - fractions if self.flipped else fractions


class SectionDriver(SolidDriver):
    def __init__(
        self,
        heating: Solid,
        exposed: Iterable[str],
        fire: Fire,
        inputs: Inputs,
        time: Array,
        with_field: bool = False,
        refine: float = 1,
    ) -> None:
        super().__init__(heating, inputs, time, with_field)
        self.exposed = tuple(exposed)
        self.body = HeatedMaterial(fire, heating.material, inputs, time.max(), refine, coarse=2, is_split=True)
        self.refine = self.body.refine
        self.batch = max(1, int(16 / self.refine**3))
        self.is_slow = self.body.is_random
        self.is_shared = not self.is_slow
        width, height = self.extent.values()
        self._lay_grid(width, height)
        cell = _FIBRE if with_field else min(_FIBRE, max(width, height) / _POINT_CELLS, min(width, height) / 40)
        # An even number of columns, so that half of them make half the section.
        self.cells = max(4, round(height / cell)), 2 * max(2, math.ceil(width / cell / 2))

    def _lay_grid(self, width: float, height: float) -> None:
        self.thinnest = min(width, height)
        self.across = _Axis.build(self.body, width, "left" in self.exposed, "right" in self.exposed)
        self.up = _Axis.build(self.body, height, "bottom" in self.exposed, "top" in self.exposed)

    def key(self) -> Any:
        return repr((self.body.key(), self.exposed, self.cells))  # as text, which is quick to compare

    def _solve(self, values: Values, time: Array, x: Array, y: Array, only_highest: bool) -> Outputs:
        """Single-precision temperatures over (sample, time, y, x), at fractions of shape (1 or samples, points).

        With ``only_highest`` there are no current ones, and a solve ends once every point cools.
        """
        samples = sample_count(values)
        body = self.body
        times, asked_order = np.unique(time, return_inverse=True)
        settings = body.settings(values, samples)
        levels, gas = body.steps(values, self.thinnest, _GROWTH, times[-1])
        peak = np.empty(samples)
        maximum = np.empty((samples, times.size, y.shape[1], x.shape[1]), np.float32)
        current = maximum[:, :0] if only_highest else np.empty_like(maximum)
        # Newton's method cannot settle on a sharp latent-heat peak in single precision.
        tables = np.empty((2, body.entries + 1), np.float64 if body.has_latent_heat else np.float32)
        iterations = body.split_iterations(settings).tolist()
        widths = np.broadcast_to(values["width"], samples) / 1e3
        heights = np.broadcast_to(values["height"], samples) / 1e3
        at_x = self.across.fold(x) * widths[:, None]
        at_y = self.up.fold(y) * heights[:, None]
        for sample in range(samples):
            row = sample % len(levels)
            peak[sample] = solve_section(
                body.properties,
                settings[sample],
                tables,
                iterations[sample],
                Steps(levels[row], gas[row]),
                Direction(self.across.nodes * widths[sample], *self.across.faces, at_x[sample]),
                Direction(self.up.nodes * heights[sample], *self.up.faces, at_y[sample]),
                60 * times,
                current[sample],
                maximum[sample],
            )
        hottest = np.maximum(gas.max(axis=1), settings["initial"])
        require_converged(np.where(peak < hottest + _OVERSHOOT, peak, np.nan))
        outputs = in_order(maximum if only_highest else current, maximum, asked_order)
        if only_highest:
            del outputs[CURRENT]
        else:
            np.maximum(outputs[HIGHEST], outputs[CURRENT], out=outputs[HIGHEST])
        return outputs | body.range_flags(values, peak)

    def temperatures(self, values: Values, time: Array, *places: Array) -> Outputs:
        x, y = (each / np.reshape(values[side], (-1, 1)) for each, side in zip(places, self.size, strict=True))
        heat = self._solve(values, time, x, y, only_highest=False)
        return heat | {name: heat[name].swapaxes(2, 3).astype(float) for name in (CURRENT, HIGHEST)}

    def at_points(self, values: Values, time: Array, wanted: str, *fractions: Array) -> Outputs:
        across, up = fractions
        heat = self._solve(values, time, across, up, wanted == HIGHEST)
        return heat | {wanted: np.diagonal(heat[wanted], axis1=2, axis2=3).astype(float)}

    def everywhere(self, values: Values, time: Array, wanted: str) -> Outputs:
        rows, columns = self.cells
        heat = self._solve(values, time, centres(columns)[None], centres(rows)[None], wanted == HIGHEST)
        return {wanted: np.ascontiguousarray(heat[wanted])} | merged_flags(heat)

    def typical(self, wanted: str, *size: float) -> Outputs:
        resized = copy(self)
        resized._lay_grid(*size)  # noqa: SLF001
        values = {name: nominal(self.inputs[name]) for name in self.body.names}
        return resized.everywhere(values | dict(zip(self.size, size, strict=True)), self.time, wanted)

    def shared(self, values: Values, time_indices: Array, wanted: str) -> tuple[Field, Outputs]:
        """Each sample is a blend of the fields at the four corners of the lattice's cell in which its size lies."""
        centre = np.array(list(self.size.values()))
        size = np.column_stack([np.broadcast_to(values[side], sample_count(values)) for side in self.size])
        position = np.round(np.log(size / centre) / _LATTICE, 9)
        narrow, low = np.floor(position).T
        wide, high = np.ceil(position).T
        x, y = (position % 1).T
        # A corner is held as one complex number, width + i height, so that ``unique`` can sort them quickly.
        corners = np.array([narrow + 1j * low, narrow + 1j * high, wide + 1j * low, wide + 1j * high]).T
        weights = np.column_stack([(1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y])
        used = weights.any(axis=0)
        nodes, index = np.unique(corners[:, used], return_inverse=True)
        sizes = [centre * np.exp(_LATTICE * np.array([node.real, node.imag])) for node in nodes]
        heats = [solved_once(self, wanted, width, height) for width, height in sizes]
        modes = np.stack([heat[wanted][0, time_indices] for heat in heats])
        index = np.ascontiguousarray(index.reshape(len(size), -1))
        flags = {name: np.array([merged_flags(heat)[name][0] for heat in heats]) for name in merged_flags(heats[0])}
        field = Field(modes, index, np.ascontiguousarray(weights[:, used]))
        return field, {name: marks[index[:, 0]] for name, marks in flags.items()}
