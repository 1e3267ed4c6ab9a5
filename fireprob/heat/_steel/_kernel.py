"""The lumped heat balances of EN 1993-1-2, 4.2.5, for ``LANES`` samples at a time.

The increments of Eqs. 4.25 and 4.27, over one second, are the rates of differential equations. The unknown is the
steel's enthalpy, counted in entries of a table that is uniform in it, so no step can jump the peak of the specific
heat. Each lane chooses its own steps, by the L-stable Rosenbrock pair of Shampine and Reichelt (1997).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import overload

from ..._core.checks import Array
from ..._core.jit import compiled, inlined
from ..._core.quantities import COLDEST, HOTTEST
from ..._core.simd import LANES, exceeds, gather, larger, load, smaller, spread, store, total, whole_part
from ...equations import bare_steel_increment, net_heat_flux, protected_steel_increment
from ...equations._internal import heat_flux_fall
from ...materials._internal import neighbours
from .._enthalpy import PropertyTables
from ._gas_path import GasPath

# Rows of the per-lane constants. A ``_ROW`` is fractional, in its property's table, and a layer's property is the
# factor on its table. ``_ENTRY_HEAT`` is the J/kg in an entry of the steel's table.
_STEEL_ROW, _SECTION_FACTOR, _ENTRY_HEAT, _DENSITY, _INITIAL, _CONVECTION, _EMISSIVITY, _PATH_START = range(8)
_K_ROW, _C_ROW, _DENSITY_ROW, _MOISTURE_ROW, _THICKNESS, _LAYER_K, _LAYER_DENSITY, _LAYER_HEAT = range(8, 16)
# Rows of what a step hands to the lanes that have reached one of their times.
_IS_DUE, _TEMPERATURE, _MAXIMUM, _HOTTEST_GAS = range(4)

_GAMMA = 1 / (2 + 2**0.5)  # Shampine and Reichelt's d
_E32 = 6 + 2**0.5
_RISING = 1e-7  # K/s: a slower rise of the gas is rounding
_LAYER_STRIDE = 12.0  # K a step at most, so that no peak in a property of the protection is missed
_NEVER = 1e300


class Metal(NamedTuple):
    """The steel of every sample."""

    temperature: Array  # (score, entry), at equal steps of enthalpy
    entry_heat: Array  # J/kg in one such step, by score
    settings: Array  # a record of ``SETTINGS`` for each sample
    section_factor: Array  # 1/m


class Protection(NamedTuple):
    """The layer of every sample."""

    properties: PropertyTables  # a table of one cell is a constant
    settings: Array
    thickness: Array  # mm; 0 for bare steel
    is_peaked: bool  # a property may have a peak that a long step would miss


class _Balance(NamedTuple):
    """The terms of d enthalpy / dt = drive − lag × d gas / dt, at one state."""

    steel: Any  # °C
    slope: Any  # K in an entry
    drive: Any
    lag: Any
    gain: Any  # how much the drive grows per kelvin between gas and steel


class _Parabola(NamedTuple):
    """start + slope s + bend s², for s from 0 to 1."""

    start: Any
    slope: Any
    bend: Any


@inlined
def _choose(flag: Any, chosen: Any, other: Any) -> Any:
    return flag * chosen + (1.0 - flag) * other


@inlined
def _read(table: Array, row: Any, position: Any) -> tuple[Any, Any]:
    """Bilinear value of a table over (score, entry), and its slope per entry."""
    rows, entries = table.shape
    entry = whole_part(smaller(larger(position, 0.0), entries - 2.0))
    if rows == 1:
        value, following = gather(table, entry)
    else:
        first = whole_part(smaller(larger(row, 0.0), rows - 2.0))
        value, following = gather(table, first * entries + entry)
        upper, upper_following = gather(table, (first + 1.0) * entries + entry)
        value += (row - first) * (upper - value)
        following += (row - first) * (upper_following - following)
    return value + (position - entry) * (following - value), following - value


@inlined
def _layer_property(table: Array, row: Any, temperature: Any) -> Any:
    """A table of cell means, read between the cells' centres. A table of one cell is a constant."""
    cells = table.shape[1]
    if cells == 1:
        return spread(table[0, 0])
    position = (temperature - COLDEST) * (cells / (HOTTEST - COLDEST)) - 0.5
    return _read(table, row, smaller(larger(position, 0.0), cells - 1.0))[0]


@overload(np.expm1, jit_options={"forceinline": True, "no_cfunc_wrapper": True})
def _expm1_of_lanes(x: Any) -> Any:
    """For Eq. 4.27, since vector units have no exponential. It is within 0.01 % up to φ = 20, and stops at φ = 80."""

    def series(x: Any) -> Any:
        part = smaller(x, 8.0) * 0.125
        grown = part * (1.0 + part * (0.5 + part * (1 / 6 + part * (1 / 24))))
        for _ in range(3):
            grown = grown * (grown + 2.0)
        return grown

    return None if isinstance(x, types.Number | types.Array) else series


@inlined
def _balance(table: Array, layer: PropertyTables, lanes: Array, protected: bool, enthalpy: Any, gas: Any) -> _Balance:
    """Eq. 4.25 or 4.27, in entries of the steel's ``table`` a second."""
    steel, slope = _read(table, load(lanes, _STEEL_ROW), enthalpy)
    factor = load(lanes, _SECTION_FACTOR)
    density = load(lanes, _DENSITY)
    per_kelvin = 1.0 / slope  # entries
    specific_heat = load(lanes, _ENTRY_HEAT) * per_kelvin
    if not protected:
        convection = load(lanes, _CONVECTION)
        emissivity = load(lanes, _EMISSIVITY)
        per_watt = bare_steel_increment(1.0, factor, specific_heat, density, 1.0) * per_kelvin
        drive = per_watt * net_heat_flux(gas, steel, convection, emissivity)
        return _Balance(steel, slope, drive, spread(0.0), per_watt * heat_flux_fall(steel, convection, emissivity))
    middle = 0.5 * (gas + steel)
    conductivity = load(lanes, _LAYER_K) * _layer_property(layer.conductivity, load(lanes, _K_ROW), middle)
    heat = load(lanes, _LAYER_HEAT) * _layer_property(layer.specific_heat, load(lanes, _C_ROW), middle)
    heat += _layer_property(layer.moisture, load(lanes, _MOISTURE_ROW), middle)
    layer_density = load(lanes, _LAYER_DENSITY) * _layer_property(layer.density, load(lanes, _DENSITY_ROW), middle)
    section = factor, specific_heat, density, load(lanes, _THICKNESS), conductivity, heat, layer_density
    # The increment is linear in both of its causes: gas that is 1 K hotter than the steel, and gas that falls by 1 K.
    gain = protected_steel_increment(1.0, 0.0, 0.0, *section, 1.0) * per_kelvin
    lag = protected_steel_increment(0.0, -1.0, 0.0, *section, 1.0) * per_kelvin
    return _Balance(steel, slope, gain * (gas - steel), lag, gain)


@inlined
def _rate(balance: _Balance, protected: bool, gas_rate: Any, ceiling: Any) -> tuple[Any, Any]:
    """Entries per second, and 0 where a limit holds the steel still, else 1."""
    if not protected:
        return balance.drive, spread(1.0)
    rate = balance.drive - balance.lag * gas_rate
    # No cooling while the gas heats, as in ``protected_steel_increment``, to which the tests tie this.
    # The lag term could also lift the steel above the hottest gas.
    would_cool = exceeds(gas_rate, _RISING) * exceeds(0.0, rate)
    would_overshoot = exceeds(balance.steel, ceiling) * exceeds(rate, 0.0)
    free = 1.0 - would_cool - would_overshoot
    return free * rate, free


@inlined
def _gas_piece(gas: Array, at: Any) -> _Parabola:
    """The parabola through an interval's three points."""
    start, middle = gather(gas, at)
    end = gather(gas, at + 1.0)[1]
    rise = end - start
    bend = 2.0 * (start + end) - 4.0 * middle
    # Points that only fall must not give a parabola that rises, for that would stop the steel from cooling.
    limit = larger(rise, 0.0 - rise) + _NEVER * exceeds(0.0, (middle - start) * (end - middle))
    bend = smaller(larger(bend, 0.0 - limit), limit)
    return _Parabola(start, rise - bend, bend)


@inlined
def _start(table: Array, lanes: Array) -> Any:
    """The enthalpy of the initial temperature."""
    row = load(lanes, _STEEL_ROW)
    initial = load(lanes, _INITIAL)
    enthalpy = spread(0.0)
    stride = table.shape[1] / 2
    while stride > 0.25:
        enthalpy += stride * exceeds(initial, _read(table, row, enthalpy + stride)[0])
        stride /= 2
    for _ in range(2):
        steel, slope = _read(table, row, enthalpy)
        enthalpy += (initial - steel) / slope
    return enthalpy


@inlined
def _value(curve: _Parabola, share: Any) -> Any:
    return curve.start + share * (curve.slope + share * curve.bend)


@inlined
def _slope(curve: _Parabola, share: Any) -> Any:
    return curve.slope + 2.0 * share * curve.bend


@inlined
def _highest(curve: _Parabola, share: Any) -> Any:
    """The highest value up to ``share``, its start aside."""
    top = smaller(larger(curve.slope / larger(-2.0 * curve.bend, 1e-300), 0.0), share)
    return larger(_value(curve, top), _value(curve, share))


@inlined
def _choose_balance(flag: Any, chosen: _Balance, other: _Balance) -> _Balance:
    return _Balance(
        _choose(flag, chosen.steel, other.steel),
        _choose(flag, chosen.slope, other.slope),
        _choose(flag, chosen.drive, other.drive),
        _choose(flag, chosen.lag, other.lag),
        _choose(flag, chosen.gain, other.gain),
    )


@inlined
def _set_lane(lane: Array, metal: Metal, protection: Protection, sample: int) -> None:
    steel = metal.settings[sample]
    first, second, weight = neighbours(steel["specific_heat_row"], metal.entry_heat.size)
    entry_heat = metal.entry_heat[first] + weight * (metal.entry_heat[second] - metal.entry_heat[first])
    lane[_SECTION_FACTOR] = metal.section_factor[sample]
    lane[_ENTRY_HEAT] = entry_heat * steel["specific_heat_factor"]
    lane[_DENSITY] = steel["density_factor"]
    lane[_STEEL_ROW] = steel["specific_heat_row"]
    lane[_INITIAL] = steel["initial"]
    lane[_CONVECTION] = steel["convection"]
    lane[_EMISSIVITY] = steel["emissivity"]

    layer = protection.settings[sample]
    lane[_THICKNESS] = protection.thickness[sample]
    lane[_K_ROW] = layer["conductivity_row"]
    lane[_C_ROW] = layer["specific_heat_row"]
    lane[_DENSITY_ROW] = layer["density_row"]
    lane[_MOISTURE_ROW] = layer["moisture_row"]
    lane[_LAYER_K] = layer["conductivity_factor"]
    lane[_LAYER_HEAT] = layer["specific_heat_factor"]
    lane[_LAYER_DENSITY] = layer["density_factor"]


@compiled
def solve_steel(
    metal: Metal, protection: Protection, path: GasPath, tolerance: float, times: Array
) -> tuple[Array, Array, Array]:
    """Temperatures and their maxima so far over (sample, time), NaN where the solution failed, and the hottest gas.

    ``tolerance`` is the error of a step in K, and ``times`` rise, in min. Lanes cannot branch, so a flag is 1 or 0.
    """
    samples = len(metal.settings)
    protected = protection.thickness[0] > 0
    table = metal.temperature
    layer = protection.properties
    current = np.full((samples, times.size), np.nan)
    maximum = np.full((samples, times.size), np.nan)
    hottest_gas = np.empty(samples)
    lanes = np.empty((_LAYER_HEAT + 1, LANES))
    found = np.empty((_HOTTEST_GAS + 1, LANES))
    wanted = np.empty(LANES)  # s: each lane's next time
    written = np.empty(LANES, np.int64)

    for block in range(0, samples, LANES):
        waiting = min(LANES, samples - block)
        for lane in range(LANES):
            sample = min(block + lane, samples - 1)
            _set_lane(lanes[:, lane], metal, protection, sample)
            lanes[_PATH_START, lane] = path.starts[min(sample, path.starts.size - 1)]
            written[lane] = 0
            wanted[lane] = 60 * times[0] if lane < waiting else _NEVER

        time = spread(0.0)
        step = spread(4.0)
        place = load(lanes, _PATH_START)
        ceiling = load(lanes, _INITIAL)  # the hottest gas so far
        enthalpy = highest = _start(table, lanes)
        now = _balance(table, layer, lanes, protected, enthalpy, gather(path.gas, place)[0])
        for _ in range(1_000_000 + 100 * path.gas.size // path.starts.size):
            # A step stays within one parabola of the gas. Its start, middle and end are shares of that interval.
            opens = 60.0 * gather(path.time, place)[0]
            closes = 60.0 * gather(path.time, place + 1.0)[1]
            gas = _gas_piece(path.gas, place)
            per_second = 1.0 / larger(closes - opens, 1e-9)
            ends_inside = exceeds(closes - time, step)
            taken = smaller(step, closes - time)
            first = (time - opens) * per_second
            middle = first + 0.5 * taken * per_second
            last = first + taken * per_second
            hottest = larger(ceiling, _highest(gas, last))

            # The three stages of the Rosenbrock pair.
            gas_rate = _slope(gas, first) * per_second
            rate, free = _rate(now, protected, gas_rate, hottest)
            damping = 1.0 / (1.0 + _GAMMA * taken * free * now.gain * now.slope)
            drift = _GAMMA * taken * free * (now.gain * gas_rate - 2.0 * now.lag * gas.bend * per_second * per_second)
            k1 = (rate + drift) * damping
            half = _balance(table, layer, lanes, protected, enthalpy + 0.5 * taken * k1, _value(gas, middle))
            half_rate = _rate(half, protected, _slope(gas, middle) * per_second, hottest)[0]
            k2 = (half_rate - k1) * damping + k1
            new = _balance(table, layer, lanes, protected, enthalpy + taken * k2, _value(gas, last))
            new_rate = _rate(new, protected, _slope(gas, last) * per_second, hottest)[0]
            k3 = (new_rate - _E32 * (k2 - half_rate) - 2.0 * (k1 - rate) + drift) * damping

            # An entry stands for the same heat everywhere, so the error is weighed by the mean kelvins in one.
            error = taken * (k1 - 2.0 * k2 + k3) * ((HOTTEST - COLDEST) / table.shape[1] / 6 / tolerance)
            error = larger(error, 0.0 - error)
            if protection.is_peaked:
                gas_change = (last - first) * (gas.slope + (last + first) * gas.bend)
                moved = 0.5 * (new.steel - now.steel + gas_change) * (1 / _LAYER_STRIDE)
                error = larger(error, moved * moved)
            accepted = (1.0 - exceeds(error, 1.0)) * exceeds(_NEVER, load(wanted, 0))
            reached = _choose(ends_inside, time + taken, closes)
            slope = taken * (k1 - 2 * _GAMMA * k2) * (1 / (1 - 2 * _GAMMA))
            within = _Parabola(enthalpy, slope, taken * k2 - slope)  # the enthalpy over this step

            due = accepted * (1.0 - exceeds(load(wanted, 0), reached))
            while total(due) > 0:
                share = smaller((load(wanted, 0) - time) / larger(taken, 1e-300), 1.0)
                steel = _read(table, load(lanes, _STEEL_ROW), _value(within, share))[0]
                top = _read(table, load(lanes, _STEEL_ROW), larger(highest, _highest(within, share)))[0]
                store(found, _IS_DUE, due)
                store(found, _TEMPERATURE, smaller(hottest, steel))
                store(found, _MAXIMUM, smaller(hottest, top))
                store(found, _HOTTEST_GAS, hottest)
                for lane in range(LANES):
                    if found[_IS_DUE, lane] > 0:
                        out = written[lane]
                        current[block + lane, out] = found[_TEMPERATURE, lane]
                        maximum[block + lane, out] = found[_MAXIMUM, lane]
                        hottest_gas[block + lane] = found[_HOTTEST_GAS, lane]
                        written[lane] = out + 1
                        wanted[lane] = 60 * times[out + 1] if out + 1 < times.size else _NEVER
                        waiting -= out + 1 == times.size
                due = accepted * (1.0 - exceeds(load(wanted, 0), reached))
            if waiting == 0:
                break

            kept = _Parabola(enthalpy, accepted * within.slope, accepted * within.bend)
            highest = larger(highest, _highest(kept, 1.0))
            enthalpy += accepted * taken * k2
            time = _choose(accepted, reached, time)
            ceiling = _choose(accepted, hottest, ceiling)
            now = _choose_balance(accepted, new, now)
            closed = accepted * (1.0 - ends_inside)
            place += 2.0 * closed * exceeds(60 * times[-1], closes)
            # A step that the interval's end cut short says nothing against the longer one.
            step = larger(taken * 0.85 * (3.0 + error) / (1.0 + 3.0 * error), closed * step)
    return current, maximum, hottest_gas
