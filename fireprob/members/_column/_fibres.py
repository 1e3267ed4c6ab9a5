"""A column's resistance for each sample and time: give each fibre its hot law, then find the worst failure.

Nothing here knows the section's shape. Each bar adds a fibre of negative area, for the concrete that it displaces.
A fibre of structural steel counts as a bar, but the concrete around it is already cut out.
"""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import compiled, inlined, subroutine
from ..._core.quantities import COLDEST
from ..._core.simd import LANES, larger, load, smaller, spread, store, total
from ...materials._internal import PEAK_STRAIN, TEMPERATURE_STEP, TEMPERATURES, ULTIMATE_STRAIN, blend_rows, look_up
from ...sections._internal import concrete_expansion
from .._laws import ConcreteSamples, HotSteel, fill_steel_law
from . import _section as fibre
from ._cells import Fibres
from ._equilibrium import LOAD, RIGHT, UNKNOWNS
from ._imperfection import Failure, Loading, is_over_width, worst_failure
from ._path import POINTS
from ._section import BAR, PROPERTIES, Section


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


class _Pieces(NamedTuple):
    """One sample's concrete at one time, each over fibres: those of ``Fibres``, then one for each bar."""

    x: Array
    y: Array
    area: Array
    temperature: Array
    variation: Array


@cache
def concrete_strains(aggregate: str, cooled: bool) -> Strains:
    """A cooled column has shrunk back."""
    thermal = concrete_expansion(TEMPERATURES, aggregate) * (not cooled)
    curves = (thermal, PEAK_STRAIN(TEMPERATURES), ULTIMATE_STRAIN(TEMPERATURES))
    return Strains(*(each.astype(np.float32) for each in curves))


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
    position = smaller(larger((temperature - COLDEST) * (1 / TEMPERATURE_STEP), 0.0), table.size - 1.001)
    return look_up(table, position)[0]


@inlined
def _place(pieces: _Pieces, fibres: Fibres, bars: Bars, sample: int) -> None:
    count = fibres.x.size
    for each in range(count):
        pieces.x[each] = fibres.x[each]
        pieces.y[each] = fibres.y[each]
    for bar in range(bars.displacing):
        pieces.x[count + bar] = bars.x[sample, bar]
        pieces.y[count + bar] = bars.y[sample, bar]
        pieces.area[count + bar] = -bars.area[sample, bar]


@inlined
def _heat(pieces: _Pieces, fibres: Fibres, bars: Bars, sample: int, time: int, box_area: float) -> float:
    """Mix the sample's temperatures from the modes. Returns a sum that tells whether anything has changed."""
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


@subroutine
def _fill_concrete(
    hot: Array, pieces: _Pieces, strength: float, strain_scale: float, retention: Array, strains: Strains
) -> None:
    """Write the properties that ``_section`` lists."""
    for group in range(len(hot)):
        at = group * PROPERTIES
        temperature = load(pieces.temperature, group)
        variation = load(pieces.variation, group)
        peak = _read(strains.peak, temperature)
        per_peak = strain_scale / peak
        softening = _read(strains.ultimate, temperature) / peak - 1.0
        gap = _read(strains.thermal, temperature + variation) - _read(strains.thermal, temperature - variation)
        blur = larger(gap * per_peak / 2.0, 1e-9)
        store(hot, at + fibre.X, load(pieces.x, group))
        store(hot, at + fibre.Y, load(pieces.y, group))
        store(hot, at + fibre.EXPANSION, _read(strains.thermal, temperature))
        store(hot, at + fibre.CRUSHING, load(pieces.area, group) * strength * _read(retention, temperature))
        store(hot, at + fibre.PER_PEAK, per_peak)
        store(hot, at + fibre.BLUR, blur)
        store(hot, at + fibre.PER_BLUR, 0.5 / blur)
        store(hot, at + fibre.SOFTENING, softening)
        store(hot, at + fibre.PER_SOFTENING, 1.0 / softening)


@inlined
def _fill_bars(hot: Array, bars: Bars, sample: int, time: int) -> None:
    for index in range(len(hot)):
        bar = hot[index]
        fill_steel_law(bar, bars.steel, (sample, time, index))
        bar.x = bars.x[sample, index]
        bar.y = bars.y[sample, index]
        bar.area = bars.area[sample, index]
        bar.expansion = bars.expansion[sample, time, index]


@compiled
def peak_loads(
    fibres: Fibres, concrete: ConcreteSamples, strains: Strains, bars: Bars, loadings: Loadings, between: Array
) -> tuple[Array, Array]:
    """The resistance in N, and whether the column fails over its width, each over (sample, time).

    At a time marked ``between`` only a new lowest value matters, so the resistance is cut off at the next time's.
    """
    samples, times, bar_count = bars.temperature.shape
    loads = np.empty((samples, times))
    over_width = np.zeros((samples, times), np.bool_)
    groups = -(-(fibres.x.size + bars.displacing) // LANES)
    room = np.zeros((5, groups * LANES), np.float32)
    pieces = _Pieces(room[0], room[1], room[2], room[3], room[4])
    section = Section(np.zeros((groups, PROPERTIES, LANES), np.float32), np.zeros(bar_count, BAR), fibres.left_groups)
    retention = np.empty(concrete.retention.shape[1], np.float32)
    system = np.empty((LOAD, RIGHT + 1))
    points = np.zeros((POINTS, 3, UNKNOWNS))
    for sample in range(samples):
        loading = _loading(loadings, sample)
        _place(pieces, fibres, bars, sample)
        blend_rows(concrete.retention, concrete.row[sample], 1.0, retention)
        worst = Failure(np.inf, 0)
        warmth = 0.0
        for time in range(times - 1, -1, -1):
            later_warmth = warmth
            warmth = _heat(pieces, fibres, bars, sample, time, loading.width * loading.height)
            if not between[time]:
                worst = Failure(np.inf, worst.direction)
            if not (between[time] and warmth == later_warmth):  # or else every point has passed its peak
                scale = concrete.strain_scale[sample]
                _fill_concrete(section.fibres, pieces, concrete.strength[sample], scale, retention, strains)
                _fill_bars(section.bars, bars, sample, time)
                worst = worst_failure(section, loading, worst, system, points)
            loads[sample, time] = worst.load
            over_width[sample, time] = is_over_width(worst)
    return loads, over_width
