"""Steel temperatures as a pure function of sampled inputs: by the Eurocode's formulas, or behind a conducting layer."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._core import checks
from ..._core.calls import ask, asked_names
from ..._core.checks import Array
from ..._core.quantities import COLDEST, HOTTEST, Quantity
from ..._core.runtime import Outputs, Values, sample_count
from ..._core.simd import LANES
from ...distributions._internal import Inputs, from_score, nominal
from ...fires import Fire
from ...materials._internal import merged_flags
from .._driver import CURRENT, HIGHEST, Driver
from .._enthalpy import PropertyTables
from .._heated_material import HeatedMaterial, in_order, require_converged
from .._heating import is_derived
from .._inputs import Concrete, Material
from .._layer import LAYER_PREFIX, LAYER_THICKNESS, Layer
from .._slab._kernel import LINING, solve_slabs
from ._gas_path import GasPath, gas_path
from ._kernel import Metal, Protection, solve_steel

SECTION_FACTOR = Quantity("section factor", "1/m", 1, 10_000, "It is in 1/m, not 1/mm.")
# Steel has one temperature and loses no heat: it is a plate, V/A thick, that conducts all but perfectly.
_UNIFORM = {"conductivity": 1e5, "unexposed": 0.0}

_TOLERANCE = 0.03  # K a step
_ENTRIES = 512
_WIGGLE = 0.01  # a property whose logarithm bends more than this from one cell to the next may hide a peak
_POINTS_A_CALL = 150_000  # of the gas: few enough to stay in the processor's cache

# Only the back of a conducting layer is read, where the fire arrives smoothed. So its grids are coarser than a slab's.
_COARSE = 1.5
_SPACING = 0.2  # cell width over distance from the heated face
_GROWTH = 0.06  # time step over time since the last kink of the fire
_PEAK_REFINEMENT = 2.5  # of both, where a property of the layer has a peak
_STEEL_NODES = np.linspace(0, 1, 4)


class Steel(NamedTuple):
    """What is heated."""

    section_factor: Any  # an input, or a function of the inputs
    material: Material
    protection: Layer | None


class SteelDriver(Driver):
    """What both models share. A subclass gives ``batch`` and ``_solve``."""

    def __init__(self, steel: Steel, fire: Fire, inputs: Inputs, time: Array, refine: float = 1) -> None:
        self.steel = steel
        self.fire = fire
        self.time = time
        end = time.max()
        self.metal = HeatedMaterial(fire, steel.material, inputs, end, refine, coarse=_COARSE, constants=_UNIFORM)
        self.refine = self.metal.refine
        self.names = list(self.metal.names)  # of the inputs that bear on the temperature
        if is_derived(steel.section_factor):
            self.names += asked_names("section_factor", steel.section_factor, inputs)
        else:
            self.names.append("section_factor")
        self.lining = None
        self.is_peaked = False
        if steel.protection is not None:
            layer = steel.protection.material
            self.lining = HeatedMaterial(fire, layer, inputs, end, refine, coarse=_COARSE, prefix=LAYER_PREFIX)
            self.names += [*self.lining.names, LAYER_THICKNESS]
            tables = self.lining.properties
            dry = tables.conductivity, tables.specific_heat, tables.density
            self.is_peaked = isinstance(layer, Concrete) or any(map(_may_hide_a_peak, dry))

    def _solve(self, values: Values, section_factor: Array, times: Array) -> tuple[Array, Array, Array]:
        """Temperatures and maxima over (sample, time), and the hottest at which each sample's layer was read."""
        raise NotImplementedError

    def temperatures(self, values: Values, time: Array, *places: Any) -> Outputs:
        """Temperatures over (sample, time); one row where nothing that bears on them varies."""
        values = {name: values[name] for name in self.names}
        if is_derived(self.steel.section_factor):
            asked = ask("section_factor", self.steel.section_factor, values)
            section_factor = checks.array("section_factor", asked, SECTION_FACTOR).ravel()
        else:
            section_factor = values["section_factor"]
        times, asked_order = np.unique(time, return_inverse=True)
        current, maximum, layer_peak = self._solve(values, np.full(sample_count(values), section_factor, float), times)
        require_converged(maximum)
        flags = self.metal.range_flags(values, maximum[:, -1])
        if self.lining:
            require_converged(layer_peak)
            flags = merged_flags(flags, self.lining.range_flags(values, layer_peak))
        return in_order(current, maximum, asked_order) | flags

    def __call__(self, values: Values, time_indices: Array, current: bool = False) -> dict[str, Any]:
        heat = self.temperatures(values, self.time[time_indices])
        shape = sample_count(values), len(time_indices)
        return {"steel": np.broadcast_to(heat[CURRENT if current else HIGHEST], shape)} | merged_flags(heat)


def _enthalpy_table(specific_heat: Array, entries: int) -> tuple[Array, Array]:
    """From cell means, the temperature at evenly spaced enthalpies over (score, entry), and the J/kg between two."""
    edges = np.linspace(COLDEST, HOTTEST, specific_heat.shape[1] + 1)
    heat = np.cumsum(np.c_[np.zeros(len(specific_heat)), specific_heat * (edges[1] - edges[0])], axis=1)
    shares = np.linspace(0, 1, entries)
    return np.array([np.interp(shares * row[-1], row, edges) for row in heat]), heat[:, -1] / (entries - 1)


def _may_hide_a_peak(table: Array) -> bool:
    median = table[len(table) // 2]
    return bool(np.abs(np.diff(np.log(median), 2)).max() > _WIGGLE)


class ByFormula(SteelDriver):
    """Eq. 4.25 of EN 1993-1-2 for bare steel, and Eq. 4.27 for protected steel."""

    def __init__(self, steel: Steel, fire: Fire, inputs: Inputs, time: Array, refine: float = 1) -> None:
        super().__init__(steel, fire, inputs, time, refine)
        entries = round(_ENTRIES * self.refine)
        self._temperature, self._entry_heat = _enthalpy_table(self.metal.properties.specific_heat, entries)
        self._layer_tables = PropertyTables(*np.zeros((4, 1, 1)))
        if self.lining and steel.protection:
            tables = self.lining.properties
            is_wet = isinstance(steel.protection.material, Concrete)
            tables = tables._replace(moisture=is_wet * tables.moisture)
            self._layer_tables = PropertyTables(*(each if np.ptp(each) else each[:1, :1].copy() for each in tables))
        points = self._path({name: nominal(value) for name, value in fire.named_inputs().items()}).time.size
        self.batch = LANES * max(1, _POINTS_A_CALL // points // LANES)

    def _path(self, values: Values) -> GasPath:
        own = {name: values[name] for name in self.fire.named_inputs()}
        return gas_path(self.fire, own, self.metal.end, self.refine)

    def _solve(self, values: Values, section_factor: Array, times: Array) -> tuple[Array, Array, Array]:
        samples = section_factor.size
        metal = Metal(self._temperature, self._entry_heat, self.metal.settings(values, samples), section_factor)
        settings = self.lining.settings(values, samples) if self.lining else metal.settings
        thickness = np.full(samples, values[LAYER_THICKNESS] if self.lining else 0.0, float)
        protection = Protection(self._layer_tables, settings, thickness, self.is_peaked)
        tolerance = _TOLERANCE / self.refine**3
        current, maximum, hottest_gas = solve_steel(metal, protection, self._path(values), tolerance, times)
        return current, maximum, (hottest_gas + maximum[:, -1]) / 2


class ByConduction(SteelDriver):
    """The heat equation through a flat layer: the slab's solver, with the steel for its slab."""

    lining: HeatedMaterial

    def __init__(self, steel: Steel, fire: Fire, inputs: Inputs, time: Array, refine: float = 1) -> None:
        super().__init__(steel, fire, inputs, time, refine)
        self._finest = max(self.lining, self.metal, key=lambda each: each.refine)
        finer = _PEAK_REFINEMENT if self.is_peaked else 1
        thickest = float(from_score(inputs[LAYER_THICKNESS], 2.0))
        self._nodes = self.lining.graded_nodes(thickest, _SPACING / finer)
        self._growth = _GROWTH / finer
        self.batch = self._finest.chunk(1024)

    def _solve(self, values: Values, section_factor: Array, times: Array) -> tuple[Array, Array, Array]:
        samples = section_factor.size
        steel = self.metal.plate(values, samples, _STEEL_NODES, 1 / section_factor)
        layer = self.lining.plate(values, samples, self._nodes, values[LAYER_THICKNESS] / 1e3)
        finest = self._finest
        steps = finest.steps(values, np.inf, self._growth, times[-1])
        current, maximum, peak = solve_slabs(
            steel, layer, steps, finest.entries, finest.iterations, 60 * times, np.ones((1, 1))
        )
        return current[..., 0], maximum[..., 0], peak[LINING]
