"""A material in a fire: turns sampled inputs into the tables, grids and time steps that the kernels take."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._core import checks
from .._core.caching import cached_on_values, fingerprint
from .._core.checks import Array
from .._core.quantities import COLDEST, HOTTEST, Quantity
from .._core.runtime import Outputs, Values
from .._core.simd import LANES
from ..distributions._internal import Inputs, from_score, is_random
from ..fires import Fire
from ..materials import PropertyModel
from ..materials._internal import (
    DENSITY_RATIO,
    MOISTURE_STEP,
    Property,
    QuantileCurve,
    held,
    moisture_excess,
    neighbours,
    range_flags,
    row_and_factor,
)
from ._enthalpy import NEWTON_LIMIT, SETTINGS, Plate, PropertyTables, Steps, time_levels
from ._inputs import PROPERTIES, Concrete, Material

_CELLS = 310  # of 5 K, whose edges meet the kinks of the Eurocode curves
_ENTRIES = 256  # equal steps of enthalpy
_FINE_CELLS = 3100
_SHARP_JUMP = 6  # a diffusivity that changes more than this within 10 K is a latent-heat peak
_SHARP_REFINEMENT = 4
# Steps that are split by direction grow unstable where the diffusivity steps up on a node's way, as at the end of a
# peak of the specific heat. Beyond these factors, Newton's method must settle each step.
_STEEP_HEATING = 2.5  # within 30 K
_STEEP_COOLING = 2.75  # within 10 K; concrete with 3 % of moisture has 2.3
_STEEP_REFINEMENT = 2
_RESTART_KELVIN = 0.6  # the first step after a kink lets the gas drift this far from its old slope
_FIRST_STEP = 1.5  # s
_SURFACE = ("convection", "emissivity", "unexposed", "initial")
_REFINE = Quantity("grid refinement", "1", 0.5, 16)


def _midpoints(cells: int) -> Array:
    return COLDEST + (np.arange(cells) + 0.5) * (HOTTEST - COLDEST) / cells


@cached_on_values(32)
def _cell_means(model: PropertyModel, name: str, cells: int) -> Array:
    """A model over (score, cell). A plain curve is read every 0.02 K, so a narrow peak keeps its energy."""
    smooth = model.is_random or isinstance(model.parameters["value"], QuantileCurve)
    temperature = _midpoints(cells if smooth else 77_500)
    values = held(model, temperature)
    median = values[len(values) // 2]
    if median.min() <= 0:
        at = np.clip(temperature[median.argmin()], *model.temperature_range)
        raise ValueError(f"{name} must be above 0, but {model.name} gives {median.min():.4g} at {at:.0f} °C.")
    # The far tail of a normal model reaches zero, where no heat balance exists.
    return np.maximum(values, 0.01 * median).reshape(len(values), cells, -1).mean(axis=2)


def _table(value: Property, name: str, cells: int) -> Array:
    return _cell_means(value, name, cells) if isinstance(value, PropertyModel) else np.ones((1, cells))


def _steepest(values: Array, cells: int) -> Any:
    """The largest factor by which each row of values grows within so many cells."""
    return np.max([(values[:, gap:] / values[:, :-gap]).max(axis=1) for gap in range(1, cells + 1)], axis=0)


class HeatedMaterial:
    """One material in one fire, up to ``end`` min.

    The grids follow from the distributions, never from a sample, so chunking cannot change a result.

    Parameters
    ----------
    inputs
        Those of the whole member and the fire. The material's own are found there with ``prefix`` before their names.
    coarse
        A scheme of higher order can start with cells that are this many times as wide, and steps its square as long.
    constants
        Numbers that stand for some of the material's or the surface's inputs.
    is_split
        Each time step is taken in one direction after the other.
    """

    def __init__(
        self,
        fire: Fire,
        material: Material,
        inputs: Inputs,
        end: float,
        refine: float = 1,
        *,
        coarse: float = 1,
        prefix: str = "",
        constants: Mapping[str, float] | None = None,
        is_split: bool = False,
    ) -> None:
        fire.check_time(np.array([end]))
        self.fire = fire
        self.end = end
        self.coarse = coarse
        self._material = material
        self._constants = dict(constants or {})
        # Only these are read as thermal inputs: a user's own input may be called "moisture" too.
        known_as = {name: prefix + name for name in material.named_inputs()} | {name: name for name in _SURFACE}
        self._known_as = {plain: name for plain, name in known_as.items() if plain not in self._constants}
        self.names = [*fire.named_inputs(), *self._known_as.values()]
        self.is_random = any(is_random(inputs[name]) for name in self.names)
        self._typical = {name: from_score(inputs[name], 0.0) for name in self.names}
        self._models = [getattr(material, name) for name in PROPERTIES]

        self.properties = self._tabulated(_CELLS)
        typical = self._diffusivity(self.settings(self._typical, 1))
        self.diffusivity = float(np.median(typical))
        self.has_latent_heat = bool(max(_steepest(typical, 2), _steepest(1 / typical, 2)) > _SHARP_JUMP)
        is_steep = is_split and _steepest(typical, 6) > _STEEP_HEATING
        finer = _SHARP_REFINEMENT if self.has_latent_heat else _STEEP_REFINEMENT if is_steep else 1
        self.refine = finer * checks.number("refine", refine, _REFINE)
        self.entries = round(_ENTRIES * self.refine * finer)
        self.iterations = 1 if finer == 1 else NEWTON_LIMIT
        if self.has_latent_heat:
            self.properties = self._tabulated(_FINE_CELLS)

    def _tabulated(self, cells: int) -> PropertyTables:
        material = self._material
        tables = {name: _table(self._within_reach(getattr(material, name)), name, cells) for name in PROPERTIES}
        if isinstance(material, Concrete) and not isinstance(material.density, PropertyModel):
            tables["density"] = tables["density"] * DENSITY_RATIO(_midpoints(cells))
        return PropertyTables(**tables, moisture=moisture_excess(_midpoints(cells)))

    def _within_reach(self, value: Property) -> Property:
        """Call a user's function only at temperatures that this fire can cause."""
        if not (isinstance(value, PropertyModel) and value.temperature_range == (COLDEST, HOTTEST)):
            return value
        kinks = self.fire.kinks(self._typical)[0][0]
        times = np.r_[np.linspace(0, self.end, 201), kinks[kinks < self.end], np.geomspace(1e-4, 1, 200) * self.end]
        reach = np.r_[self.fire.gas(self._typical, times[None])[0], self._typical["initial"]]
        highest = self.fire.hottest if self.is_random and self.fire.named_inputs() else reach.max()
        return replace(value, temperature_range=(min(reach.min(), highest - 1), highest))

    def _diffusivity(self, settings: Array) -> Array:
        """k / ρ c over (sample, cell), in m²/s, from the nearest row of each table."""

        def read(name: str) -> Array:
            table = getattr(self.properties, name)
            rows = np.clip(settings[f"{name}_row"].round().astype(int), 0, len(table) - 1)
            return table[rows] * settings[f"{name}_factor"][:, None]

        moisture = self.properties.moisture[2] * settings["moisture_row"][:, None] / 2
        return read("conductivity") / read("density") / (read("specific_heat") + moisture)

    def split_iterations(self, settings: Array) -> Array:
        """For each sample, the most of Newton's corrections in a step that is split by direction."""
        diffusivity = self._diffusivity(settings)
        is_steep = _steepest(diffusivity, 6) > _STEEP_HEATING
        if not self.fire.is_nominal:
            is_steep |= _steepest(1 / diffusivity, 2) > _STEEP_COOLING
        return np.where(is_steep, NEWTON_LIMIT, self.iterations)

    def settings(self, values: Values, samples: int) -> Array:
        """One record of ``SETTINGS`` for each sample."""
        own = {plain: values[name] for plain, name in self._known_as.items()} | self._constants
        settings = np.empty(samples, SETTINGS)
        for name in PROPERTIES:
            settings[f"{name}_row"], settings[f"{name}_factor"] = row_and_factor(name, own)
        settings["moisture_row"] = own.get("moisture", 0.0) / MOISTURE_STEP
        for name in _SURFACE:
            settings[name] = own[name]
        return settings

    def integrals(self, settings: Any) -> tuple[Array, Array]:
        """∫ρ c dT and ∫k dT from ``COLDEST`` to the edges of the tables' cells, for one record of ``SETTINGS``."""

        def blended(table: Array, row: float) -> Array:
            first, second, weight = neighbours(row, len(table))
            return table[first] + weight * (table[second] - table[first])

        conductivity, specific_heat, density = (
            settings[f"{name}_factor"] * blended(getattr(self.properties, name), settings[f"{name}_row"])
            for name in ("conductivity", "specific_heat", "density")
        )
        capacity = density * (specific_heat + blended(self.properties.moisture, settings["moisture_row"]))
        width = (HOTTEST - COLDEST) / capacity.size
        return np.r_[0, width * capacity.cumsum()], np.r_[0, width * conductivity.cumsum()]

    def plate(self, values: Values, samples: int, nodes: Array, thickness: Any) -> Plate:
        """A flat layer of this material, ``thickness`` m thick."""
        return Plate(self.properties, self.settings(values, samples), nodes, np.full(samples, thickness, float))

    def chunk(self, usual: int) -> int:
        """Samples a call of the slab kernel: fewer than ``usual`` on a fine grid, or in a fire with many kinks."""
        kinks = self.fire.kinks(self._typical)[0].size
        return LANES * max(1, int(usual / LANES / self.refine**2 / (1 + kinks / 100)))

    def heated_layer(self) -> float:
        """The thinnest layer that a grid must resolve, in mm: early on, or where the gas changes fastest."""
        jump = self.fire.kinks(self._typical)[1].max(initial=1.0)
        seconds = min(30.0, 30.0 * 30 / jump)
        return 1e3 * self.coarse * math.sqrt(self.diffusivity * max(seconds, 0.5))

    def graded_nodes(self, length: float, spacing: float, multiple: int = 1, far_end: float = 0) -> Array:
        """Nodes from a heated face (0) to ``length`` mm (1), spaced in proportion to their distance from it.

        ``far_end`` crowds nodes at the other face too, by that share of the heated face's crowding.
        """
        layer = min(self.heated_layer() / length, 1 / 8)
        position = (1 - np.cos(np.linspace(0, np.pi, 4001))) / 2
        stretch = np.log1p(position / layer) - far_end * np.log1p(-position / (1 + layer))
        nodes = multiple * math.ceil(max(5, stretch[-1] / spacing * self.refine + 1) / multiple)
        return np.interp(np.linspace(0, stretch[-1], nodes), stretch, position)

    def steps(self, values: Values, size: float, growth: float, end: float, shock: float | None = None) -> Steps:
        """The time steps up to ``end`` min, in a body whose smallest dimension is ``size`` mm.

        ``growth`` is a step over the time since the last kink of the fire. They start afresh at ``shock`` min.
        """
        kinks, jumps = self.fire.kinks(values)
        first = min(_FIRST_STEP * self.coarse**2, 1e-4 * (size / 1e3) ** 2 / self.diffusivity) / self.refine
        drift = _RESTART_KELVIN * self.coarse**2 / self.refine
        restarts = np.maximum(60 * drift / np.maximum(jumps, 1e-12), 1e-3 * first)
        if shock is not None:  # of one sample
            place = np.searchsorted(kinks[0], shock)
            kinks = np.insert(kinks, place, shock, axis=1)
            restarts = np.insert(restarts, place, first / self.coarse**2, axis=1)
        levels = time_levels(
            np.ascontiguousarray(60 * kinks), restarts, first, growth / self.refine, max(60 * end, first)
        )
        return Steps(levels, np.ascontiguousarray(self.fire.gas(values, levels / 60)))

    def range_flags(self, values: Values, peak: Array) -> Outputs:
        """Which samples leave the range of a property model."""
        return range_flags(self._models, values["initial"], peak)

    def key(self) -> Any:
        """Equal for materials and fires without scatter that give the same temperatures."""
        models = [model for model in self._models if isinstance(model, PropertyModel)]
        ranges = [(model.name, model.temperature_range, model.data_range) for model in models]
        steps = self.steps(self._typical, size=100.0, growth=0.005, end=self.end)
        return fingerprint([ranges, self.properties, self.settings(self._typical, 1), self.entries, steps])


def in_order(current: Array, maximum: Array, asked_order: Array) -> Outputs:
    """Results at sorted, distinct times, put back in the order in which the times were asked for."""
    for time in range(1, maximum.shape[1]):
        np.maximum(maximum[:, time], maximum[:, time - 1], out=maximum[:, time])
    if not np.array_equal(asked_order, np.arange(asked_order.size)):
        current = current[:, asked_order]
        maximum = maximum[:, asked_order]
    return {"temperature": current, "max_temperature": maximum}


def require_converged(peak: Array) -> None:
    if not np.isfinite(peak).all():
        raise RuntimeError(
            "The heat solver did not converge. Check the material's properties and the surface "
            "coefficients, widen any latent-heat peak, or raise refine."
        )
