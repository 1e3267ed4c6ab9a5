"""Give each fibre of a column its hot law, for one sample at one time.

Nothing here knows the section's shape. Each bar adds a fibre of negative area, for the concrete that it displaces.
A fibre of structural steel counts as a bar, but the concrete around it is already cut out.
"""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import inlined, subroutine
from ..._core.quantities import COLDEST
from ..._core.simd import LANES, load, spread, store, total
from ...equations import concrete_thermal_strain, steel_law
from ...materials._internal import PEAK_STRAIN, TEMPERATURE_STEP, TEMPERATURES, ULTIMATE_STRAIN, blend_rows, look_up
from .._laws import ConcreteSamples, HotSteel
from . import _section as fibre
from ._cells import Fibres
from ._imperfection import Loading
from ._section import PROPERTIES, Section


class Strains(NamedTuple):
    """Of concrete, each over ``TEMPERATURES``."""

    thermal: Array
    peak: Array
    ultimate: Array


class Bars(NamedTuple):
    x: Array  # over (sample, bar), from −1 to 1 as a fibre's
    y: Array
    area: Array  # mm²
    temperature: Array  # over (sample, time, bar), in °C
    expansion: Array  # their thermal strain
    steel: HotSteel
    displacing: int  # how many of them, from the first, stand in the place of concrete


class Loadings(NamedTuple):
    """The fields of a ``Loading``, each over samples."""

    width: Array
    height: Array
    length: Array
    eccentricity: Array
    side_eccentricity: Array
    imperfection: Array
    mirrors_left: Array
    mirrors_bottom: Array
    mirrors_diagonal: Array


class Columns(NamedTuple):
    """Many samples at many times."""

    fibres: Fibres
    concrete: ConcreteSamples
    strains: Strains
    bars: Bars
    loadings: Loadings
    valley: float  # as in a ``Section``


class _Pieces(NamedTuple):
    """One sample's concrete at one time, each over fibres: those of ``Fibres``, then one for each bar."""

    x: Array
    y: Array
    area: Array
    temperature: Array
    variation: Array
    retention: Array  # the sample's curve, over ``TEMPERATURES``


@cache
def concrete_strains(aggregate: str, cooled: bool) -> Strains:
    """A cooled column has shrunk back."""
    thermal = concrete_thermal_strain(TEMPERATURES, aggregate) * (not cooled)
    curves = (thermal, PEAK_STRAIN(TEMPERATURES), ULTIMATE_STRAIN(TEMPERATURES))
    return Strains(*(each.astype(np.float32) for each in curves))


@subroutine
def room_for(columns: Columns, times: int) -> tuple[_Pieces, Array, Array]:
    """Room for one sample: its pieces, and the concrete and the steel of a ``Section`` at so many times."""
    groups = -(-(columns.fibres.x.size + columns.bars.displacing) // LANES)
    rows = np.zeros((5, groups * LANES), np.float32)
    retention = np.zeros(columns.concrete.retention.shape[1], np.float32)
    concrete = np.zeros((times, groups, PROPERTIES, LANES), np.float32)
    steel = np.zeros((times, -(-columns.bars.area.shape[1] // LANES), PROPERTIES, LANES), np.float32)
    return _Pieces(rows[0], rows[1], rows[2], rows[3], rows[4], retention), concrete, steel


@inlined
def _loading(every: Loadings, sample: int) -> Loading:
    return Loading(
        every.width[sample],
        every.height[sample],
        every.length[sample],
        every.eccentricity[sample],
        every.side_eccentricity[sample],
        every.imperfection[sample],
        every.mirrors_left[sample],
        every.mirrors_bottom[sample],
        every.mirrors_diagonal[sample],
    )


@inlined
def _read(table: Array, temperature: Any) -> Any:
    position = np.minimum(np.maximum((temperature - COLDEST) * (1 / TEMPERATURE_STEP), 0.0), table.size - 1.001)
    return look_up(table, position)[0]


@subroutine
def start_sample(pieces: _Pieces, columns: Columns, sample: int) -> Loading:
    """Set what stays the same through the fire."""
    fibres, bars = columns.fibres, columns.bars
    count = fibres.x.size
    for each in range(count):
        pieces.x[each] = fibres.x[each]
        pieces.y[each] = fibres.y[each]
    for bar in range(bars.displacing):
        pieces.x[count + bar] = bars.x[sample, bar]
        pieces.y[count + bar] = bars.y[sample, bar]
        pieces.area[count + bar] = -bars.area[sample, bar]
    blend_rows(columns.concrete.retention, columns.concrete.row[sample], 1.0, pieces.retention)
    return _loading(columns.loadings, sample)


@subroutine
def heat_pieces(pieces: _Pieces, columns: Columns, sample: int, time: int) -> float:
    """Mix the sample's temperatures from the modes. Returns a sum that tells whether anything has changed."""
    fibres, bars = columns.fibres, columns.bars
    box_area = columns.loadings.width[sample] * columns.loadings.height[sample]
    groups = fibres.x.size // LANES
    times = fibres.temperature.shape[1]
    warmth = 0.0
    for group in range(groups):
        temperature = variation = spread(np.float32(0))
        for term in range(fibres.weights.shape[1]):
            row = (fibres.terms[sample, term] * times + time) * groups + group
            temperature += fibres.weights[sample, term] * load(fibres.temperature, row)
            variation += fibres.weights[sample, term] * load(fibres.variation, row)
        share = load(fibres.share, (fibres.terms[sample, 0] * times + time) * groups + group)
        store(pieces.area, group, box_area * share)
        store(pieces.temperature, group, temperature)
        store(pieces.variation, group, variation)
        warmth += total(temperature)
        warmth += total(share)
    for bar in range(bars.area.shape[1]):
        warmth += bars.temperature[sample, time, bar]
    for bar in range(bars.displacing):
        pieces.temperature[fibres.x.size + bar] = bars.temperature[sample, time, bar]
    return warmth


@inlined
def _fill_concrete(hot: Array, pieces: _Pieces, strength: float, strain_scale: float, strains: Strains) -> None:
    """Write the properties that ``_section`` lists."""
    for group in range(len(hot)):
        at = group * PROPERTIES
        temperature = load(pieces.temperature, group)
        variation = load(pieces.variation, group)
        peak = _read(strains.peak, temperature)
        per_peak = strain_scale / peak
        gap = _read(strains.thermal, temperature + variation) - _read(strains.thermal, temperature - variation)
        blur = np.maximum(gap * per_peak / 2.0, 1e-9)
        store(hot, at + fibre.X, load(pieces.x, group))
        store(hot, at + fibre.Y, load(pieces.y, group))
        store(hot, at + fibre.EXPANSION, _read(strains.thermal, temperature))
        store(hot, at + fibre.STRENGTH, load(pieces.area, group) * strength * _read(pieces.retention, temperature))
        store(hot, at + fibre.PER_PEAK, per_peak)
        store(hot, at + fibre.ULTIMATE, _read(strains.ultimate, temperature) / peak)
        store(hot, at + fibre.BLUR, blur)
        store(hot, at + fibre.PER_BLUR, 0.5 / blur)


@inlined
def _fill_steel(hot: Array, bars: Bars, sample: int, time: int) -> None:
    """The same for the steel. Spare lanes stay at zero, and carry nothing."""
    for index in range(bars.area.shape[1]):
        at = (sample, time, index)
        area = bars.area[sample, index]
        law = steel_law(bars.steel.strength[at], bars.steel.proportional_limit[at], bars.steel.modulus[at])
        group, lane = divmod(index, LANES)
        hot[group, fibre.X, lane] = bars.x[sample, index]
        hot[group, fibre.Y, lane] = bars.y[sample, index]
        hot[group, fibre.EXPANSION, lane] = bars.expansion[at]
        hot[group, fibre.STRENGTH, lane] = area * bars.steel.strength[at] * (law.modulus > 0)
        hot[group, fibre.LAW, lane] = area * law.modulus * (bars.steel.strength[at] > 0)
        hot[group, fibre.LAW + 1, lane] = law.proportional_strain
        hot[group, fibre.LAW + 2, lane] = area * law.c
        hot[group, fibre.LAW + 3, lane] = area**2 * law.b_over_a_squared


@subroutine
def fill_section(section: Section, pieces: _Pieces, columns: Columns, sample: int, time: int) -> None:
    """From pieces that have been heated to this time."""
    concrete = columns.concrete
    _fill_concrete(section.concrete, pieces, concrete.strength[sample], concrete.strain_scale[sample], columns.strains)
    _fill_steel(section.steel, columns.bars, sample, time)
