"""2D conduction on a rectangular grid, one sample at a time.

Each step is the slab's, taken across the section and then up it (Douglas splitting), which keeps second
order and conserves energy. The first sweep takes a forecast of the upward heat gain; the second corrects it.

    ∂H/∂t = ∂²U/∂x² + gain,    gain = ∂²U/∂y²,    H = ∫ρ c dT,    U = ∫k dT

A field of rows is over (block of rows, x, lane), and one of columns over (block of columns, y, lane).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import compiled, inlined, subroutine
from ..._core.simd import LANES, exceeds, larger, load, smaller, spread, store, total, transpose
from ...materials._internal import look_up
from .._enthalpy import Moments, PropertyTables, Steps, between, build_tables, stencil
from ._sweep import Face, Newton, fill_cells, sweep

HEATED, UNHEATED, SYMMETRY = range(3)
_TREND = 0.8  # the share of its last change that the forecast of the gain repeats; all of it would be unstable


class Direction(NamedTuple):
    """The grid across the section or up it."""

    nodes: Array  # m; their number is a multiple of ``LANES``
    first_face: int  # HEATED, UNHEATED or SYMMETRY
    last_face: int
    points: Array  # m: where temperatures are wanted


class _Stencils(NamedTuple):
    first: Array  # of the four nodes around each point
    weights: Array  # (point, 4)


class _Readout(NamedTuple):
    """What turns the nodes' enthalpies into the points' temperatures."""

    temperature: Array  # over entries of enthalpy
    start: Any  # what that table gives at time 0
    initial: Any
    x: _Stencils
    y: _Stencils


@inlined
def _face(kind: int, settings: Any, gas: float) -> Face:
    if kind == HEATED:
        return Face(gas, settings["convection"], settings["emissivity"])
    return Face(settings["initial"], settings["unexposed"] if kind == UNHEATED else 0.0, 0.0)


@subroutine
def _turn(source: Array, target: Array) -> None:
    """From blocks of rows to blocks of columns, or back."""
    for own in range(len(source)):
        for other in range(len(target)):
            transpose(source, (own * len(target) + other) * LANES, target, (other * len(source) + own) * LANES)


@subroutine
def _stencils(direction: Direction) -> _Stencils:
    points = direction.points
    first = np.empty(points.size, np.uintp)
    weights = np.empty((points.size, 4), np.float32)
    for point in range(points.size):
        first[point] = stencil(direction.nodes, points[point], weights[point])
    return _Stencils(first, weights)


@subroutine
def _write(enthalpy: Array, readout: _Readout, out: Array) -> float:
    """Fill ``out`` over (y, x) with cubics through the nodes' temperatures. Return the highest, or NaN."""
    first_x, weight_x = readout.x
    first_y, weight_y = readout.y
    blocks, nodes, _ = enthalpy.shape
    start = readout.start
    initial = readout.initial
    least = start * 0.0 + np.inf
    most = start * 0.0 - np.inf
    check = start  # a sum that is NaN if any node is
    rise = np.empty_like(enthalpy)
    lanes = np.empty((2, LANES), enthalpy.dtype)
    for group in range(blocks * nodes):
        own = look_up(readout.temperature, load(enthalpy, group))[0] - start
        store(rise, group, own)
        least = smaller(least, own)
        most = larger(most, own)
        check = check + own
    rows = np.empty((blocks * LANES, first_x.size), np.float32)
    for block in range(blocks):
        for i in range(first_x.size):
            own = start * 0.0
            for offset in range(4):
                own += weight_x[i, offset] * load(rise, block * nodes + np.intp(first_x[i]) + offset)
            store(lanes, 0, own)
            for lane in range(LANES):
                rows[block * LANES + lane, i] = lanes[0, lane]
    store(lanes, 0, least)
    store(lanes, 1, most)
    floor = np.inf
    peak = -np.inf
    for lane in range(LANES):
        floor = min(floor, lanes[0, lane])
        peak = max(peak, lanes[1, lane])
    for j in range(first_y.size):
        near = rows[first_y[j] :]
        a, b, c, d = weight_y[j]
        for i in range(first_x.size):
            out[j, i] = initial + max(
                a * near[0, i] + b * near[1, i] + c * near[2, i] + d * near[3, i], np.float32(floor)
            )
    return initial + peak if np.isfinite(total(check)) else np.nan


@compiled
def solve_section(
    properties: PropertyTables,
    settings: Any,
    tables: Array,
    iterations: int,
    steps: Steps,
    x: Direction,
    y: Direction,
    times: Array,
    current: Array,
    maximum: Array,
) -> float:
    """Fill temperatures and their maxima so far over (time, y, x). Return the peak, or NaN on failure.

    ``settings`` and ``steps`` are one sample's, and ``times`` rise, in s. ``tables`` is room for the two tables, in the
    precision to work in. An empty ``current`` asks for the maxima alone.
    """
    real = tables.dtype.type
    levels, gas = steps
    nx = x.nodes.size
    ny = y.nodes.size
    groups = nx * ny // LANES
    temperature = tables[0]
    potential = tables[1]
    work = np.empty((4, properties.conductivity.shape[1]))
    entry_heat, origin = build_tables(properties, settings, work, temperature, potential)
    newton = Newton(temperature, potential, np.empty((4, max(nx, ny), LANES), real), iterations)
    across = np.empty((nx, 4), real)
    up = np.empty((ny, 4), real)
    fill_cells(x.nodes, x.last_face == SYMMETRY, iterations == 1, across)
    fill_cells(y.nodes, y.last_face == SYMMETRY, iterations == 1, up)

    before = np.full((ny // LANES, nx, LANES), real(origin))  # fields of rows
    now = before.copy()
    new = before.copy()
    highest = before.copy()
    rate = before.copy()
    turned = np.zeros((nx // LANES, ny, LANES), real)  # fields of columns
    gain = turned.copy()
    last_gain = turned.copy()
    start = look_up(temperature, load(now, 0))[0]
    readout = _Readout(temperature, start, np.float32(settings["initial"]), _stencils(x), _stencils(y))
    last_heating = levels.size - 1
    while last_heating > 0 and gas[last_heating] <= gas[last_heating - 1]:
        last_heating -= 1

    written = 0
    step = 1e30  # a huge last step makes the first backward Euler
    for level in range(1, levels.size):
        last_step = step
        step = levels[level] - levels[level - 1]
        inertia = real(entry_heat * (1 / step + 1 / (step + last_step)))
        stride = step / last_step
        per_second = entry_heat / last_step
        fastest = spread(real(0))
        for group in range(groups):
            own = load(gain, group)
            store(gain, group, own + _TREND * stride * (own - load(last_gain, group)))
            store(last_gain, group, own)
        _turn(gain, rate)
        for group in range(groups):
            change = load(now, group) - load(before, group)
            fastest = larger(fastest, change)
            store(highest, group, larger(load(now, group), load(highest, group)))
            store(new, group, load(now, group) + stride * change)
            store(rate, group, per_second * change - load(rate, group))
        left = _face(x.first_face, settings, gas[level])
        right = _face(x.last_face, settings, gas[level])
        bottom = _face(y.first_face, settings, gas[level])
        top = _face(y.last_face, settings, gas[level])
        settled = sweep(new, rate, across, left, right, inertia, newton)
        _turn(new, turned)
        if not (settled and sweep(turned, gain, up, bottom, top, inertia, newton)):
            break
        _turn(turned, new)

        # Once every node cools and the gas heats no more, no highest temperature can rise (the maximum principle).
        is_over = len(current) == 0 and level > last_heating + 2 and total(exceeds(fastest, 0.0)) == 0
        while is_over or times[written] <= levels[level]:
            old = levels[level - 1]
            moments = Moments(old - last_step, old, levels[level], min(times[written], levels[level]))
            state = rate  # which is free until the next step
            for group in range(groups):
                store(state, group, between(load(before, group), load(now, group), load(new, group), moments))
            if len(current):
                _write(state, readout, current[written])
            for group in range(groups):
                store(state, group, larger(load(highest, group), load(state, group)))
            peak = _write(state, readout, maximum[written])
            written += 1
            if written == times.size:
                return peak
        before, now, new = now, new, before
    return np.nan
