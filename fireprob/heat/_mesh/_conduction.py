"""Several materials in one fire, and the temperatures that follow in any network of their nodes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.quantities import COLDEST, HOTTEST
from ..._core.runtime import Outputs, Values, require_memory
from ...distributions._internal import Inputs, nominal
from ...fires import Fire
from ...materials._internal import merged_flags
from .._enthalpy import Steps
from .._heated_material import HeatedMaterial, require_converged
from .._inputs import Material
from ._kernel import Curves, Exchange, Network, march
from ._nodes import Grading

_SPACING = 0.12  # a row's thickness over its distance from the heated edge
_FIRST_ROW = 0.27  # of the heated layer
_THICKEST_FIRST_ROW = 2.0  # mm
_GROWTH = 0.05  # time step over time since the last kink of the fire
Prefix = str | None  # as in ``Region``


class History(NamedTuple):
    """One sample's temperatures at every node and time step."""

    seconds: Array
    temperature: Array  # °C over (level, node)

    def at(self, time: Array) -> Array:
        """Over (time, node), at times in min. Before the first level and after the last, those hold."""
        position = np.interp(60 * time, self.seconds, np.arange(self.seconds.size))
        level = position.astype(int)
        following = np.minimum(level + 1, self.seconds.size - 1)
        share = (position - level)[:, None].astype(np.float32)
        return (1 - share) * self.temperature[level] + share * self.temperature[following]

    def highest(self, time: Array) -> Array:
        """The highest so far, over (time, node)."""
        passed = np.maximum(np.searchsorted(self.seconds, 60 * time, side="right") - 1, 0)
        return np.maximum(np.maximum.accumulate(self.temperature)[passed], self.at(time))


class Conduction:
    """Up to ``end`` min, in a body whose smallest dimension is ``size`` mm. Its methods take one sample's values."""

    def __init__(
        self,
        fire: Fire,
        materials: Mapping[Prefix, Material],
        inputs: Inputs,
        size: float,
        end: float,
        refine: float = 1,
    ) -> None:
        def heated(prefix: Prefix, material: Material) -> HeatedMaterial:
            numbers = {name: nominal(value) for name, value in material.named_inputs().items()}
            known: dict[str, Any] = {"constants": numbers} if prefix is None else {"prefix": prefix}
            return HeatedMaterial(fire, material, inputs, end, refine, coarse=2, **known)

        self._materials = {prefix: heated(prefix, material) for prefix, material in materials.items()}
        every = self._materials.values()
        self.names = list(dict.fromkeys(name for each in every for name in each.names))  # of the inputs that it reads
        self.is_random = any(each.is_random for each in every)
        self.refine = max(each.refine for each in every)
        self._size = size
        # The slowest material has the steepest gradients, so it sets the grid.
        self._slowest = min(every, key=lambda each: each.diffusivity)
        first_row = min(_FIRST_ROW * self._slowest.heated_layer(), _THICKEST_FIRST_ROW, size / 40)
        self.grading = Grading(first_row / self.refine, _SPACING / self.refine)

    def key(self) -> Any:
        """Equal for materials and fires without scatter that give the same temperatures."""
        return [each.key() for each in self._materials.values()], self.grading, self._size

    def steps(self, values: Values, end: float, shock: float | None = None) -> Steps:
        """Up to ``end`` min. They land on ``shock`` min, and start small again after it."""
        growth = _GROWTH * self._slowest.refine / self.refine
        levels, gas = self._slowest.steps(values, self._size, growth, end, shock)
        return Steps(levels[0], gas[0])

    def history(
        self, network: Network, prefixes: Sequence[Prefix], values: Values, steps: Steps, start: Array | None = None
    ) -> History:
        """``prefixes`` name the network's materials. ``start`` is each node's °C; by default the initial one."""
        materials = [self._materials[prefix] for prefix in prefixes]
        settings = [each.settings(values, 1)[0] for each in materials]
        integrals = [each.integrals(own) for each, own in zip(materials, settings, strict=True)]
        temperatures = np.linspace(COLDEST, HOTTEST, max(enthalpy.size for enthalpy, _ in integrals))

        def on_one_grid(curves: Sequence[Array]) -> Array:
            grids = [np.linspace(COLDEST, HOTTEST, curve.size) for curve in curves]
            return np.column_stack([np.interp(temperatures, *each) for each in zip(grids, curves, strict=True)])

        curves = Curves(*map(on_one_grid, zip(*integrals, strict=True)))
        exchange = Exchange(*(float(settings[0][name]) for name in Exchange._fields))
        nodes = len(network.area)
        start = np.full(nodes, exchange.initial) if start is None else start
        enthalpy = np.column_stack([np.interp(start, temperatures, curve) for curve in curves.enthalpy.T])
        count = steps.levels.size * nodes
        if count > 1e7:
            require_memory(count, f"{nodes:,} nodes at {steps.levels.size:,} time steps")
        found = np.empty((steps.levels.size, nodes), np.float32)
        has_settled = march(network, curves, exchange, steps, (network.area * enthalpy).sum(axis=1), found)
        require_converged(found[-1] if has_settled else np.array(np.nan))
        return History(steps.levels, found)

    def range_flags(self, network: Network, prefixes: Sequence[Prefix], values: Values, highest: Array) -> Outputs:
        """From the highest temperatures over (time, node)."""
        flags = []
        for prefix, area in zip(prefixes, network.area.T, strict=True):
            peak = highest[:, area > 0].max(initial=COLDEST)
            flags.append(self._materials[prefix].range_flags(values, np.array([peak])))
        return merged_flags(*flags)


def one_by_one(solve: Callable[[Values], Outputs], values: Values, samples: int) -> Outputs:
    """Join what ``solve`` gives for the values of each sample alone. A range mark that some lack is False there."""
    found = []
    for sample in range(samples):
        rows = slice(sample, sample + 1)
        found.append(solve({name: each[rows] if np.size(each) > 1 else each for name, each in values.items()}))
    names = dict.fromkeys(name for each in found for name in each)
    return {name: np.concatenate([each.get(name, [False]) for each in found]) for name in names}
