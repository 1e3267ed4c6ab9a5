"""1D conduction for ``LANES`` samples at a time.

``_lines`` has the heat balance. Time steps follow the second-order backward difference formula: with a step Δt after
one of Δt₀, and the guess H* = H + (Δt/Δt₀)(H − H_before),

    ∂H/∂t = (H − H_before)/Δt₀ + (1/Δt + 1/(Δt + Δt₀)) (H_new − H*).

The first term is a line's ``rate``, and the factor of the second its ``INERTIA``.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import compiled, inlined, subroutine
from ..._core.simd import LANES, larger, load, spread, store
from .._enthalpy import Moments, Plate, Steps, between, build_tables, read, stencil
from ._lines import (
    AMBIENT,
    BACK_COEFFICIENT,
    FRONT_CONVECTION,
    FRONT_EMISSIVITY,
    GAS,
    INERTIA,
    LANE_CONSTANTS,
    TABLE_START,
    Line,
    solve_lined,
    solve_lines,
)

BODY, LINING = range(2)  # the order of the layers in every array that holds both
_LONG_AGO = 1e30  # s: so long a last step makes the first one backward Euler


class _History(NamedTuple):
    """Enthalpies over (node, lane), at three time levels and at their highest so far."""

    before: Array
    now: Array
    new: Array
    highest: Array


@inlined
def _at_point(
    history: _History, lane: int, first: int, weights: Array, moments: Moments, table: Array, start: float
) -> tuple[float, float]:
    """The temperature rise at one point and time, and the highest so far, from the four nodes from ``first`` on."""
    rise = top = 0.0
    least = np.inf
    for offset in range(4):
        node = first + offset
        enthalpy = between(history.before[node, lane], history.now[node, lane], history.new[node, lane], moments)
        own = read(table, enthalpy) - start
        least = min(least, own)
        rise += weights[offset] * own
        top += weights[offset] * (read(table, max(enthalpy, history.highest[node, lane])) - start)
    rise = max(rise, least)
    return rise, max(top, rise, 0.0)


@subroutine
def _set_lane(
    plate: Plate, sample: int, lanes: Array, row: int, temperature: Array, potential: Array
) -> tuple[float, float]:
    """Put one sample's layer in a ``row`` of the tables, and in its lane.

    Returns the entry of its initial temperature, and its storage: the J/m³ in an entry times its thickness squared.
    """
    settings = plate.settings[sample]
    thickness = plate.thickness[sample]
    lane = row % LANES
    work = np.empty((4, plate.properties.conductivity.shape[1]))
    entry_heat, origin = build_tables(plate.properties, settings, work, temperature[row], potential[row])
    # A layer's balance is multiplied by its thickness, so all lanes share one grid.
    lanes[FRONT_CONVECTION, lane] = settings["convection"] * thickness
    lanes[FRONT_EMISSIVITY, lane] = settings["emissivity"] * thickness
    lanes[BACK_COEFFICIENT, lane] = settings["unexposed"] * thickness
    lanes[AMBIENT, lane] = settings["initial"]
    lanes[TABLE_START, lane] = row * temperature.shape[1]
    return origin, entry_heat * thickness**2


@inlined
def _predict(
    history: _History, rate: Array, nodes: range, lanes: Array, storage: Any, last_step: Any, step: Any
) -> None:
    """Extrapolate the nodes of one layer over a step, and set their storage terms."""
    store(lanes, INERTIA, storage * (1.0 / step + 1.0 / (step + last_step)))
    stride = step / last_step
    per_second = storage / last_step
    for node in nodes:
        now = load(history.now, node)
        change = now - load(history.before, node)
        store(history.highest, node, larger(now, load(history.highest, node)))
        store(history.new, node, now + stride * change)
        store(rate, node, per_second * change)


@compiled
def solve_slabs(
    body: Plate, lining: Plate | None, steps: Steps, entries: int, iterations: int, times: Array, positions: Array
) -> tuple[Array, Array, Array]:
    """Temperatures and their maxima so far over (sample, time, position), and each layer's peak over (layer, sample).

    ``lining`` lies between the fire and the ``body``. ``times`` rise, in s. ``positions`` are shares of the body's
    thickness, over (1 or samples, position). A peak is NaN where the solution failed.
    """
    levels, gas = steps
    samples = len(body.settings)
    points = positions.shape[1]
    layers = 1
    body_nodes = nodes = body.nodes.size
    if lining is not None:
        layers = 2
        nodes = body_nodes + lining.nodes.size
        lining_work = np.empty((4, lining.nodes.size, LANES))
        lining_widths = lining.nodes[1:] - lining.nodes[:-1]
        thickness_ratio = np.empty(LANES)
    current = np.empty((samples, times.size, points))
    maximum = np.empty_like(current)
    peak = np.full((layers, samples), np.nan)

    temperature = np.empty((layers * LANES, entries + 1))
    potential = np.empty_like(temperature)
    origin = np.empty((layers, LANES))
    storage = np.empty((layers, LANES))
    lanes = np.empty((LANE_CONSTANTS, LANES))
    lining_lanes = np.empty_like(lanes)
    before = np.empty((nodes, LANES))
    now = np.empty_like(before)
    new = np.empty_like(before)
    highest = np.empty_like(before)
    rate = np.empty_like(before)
    work = np.empty((4, body_nodes, LANES))
    widths = body.nodes[1:] - body.nodes[:-1]
    first_node = np.empty((LANES, points), np.int64)
    weights = np.empty((LANES, points, 4))
    written = np.empty(LANES, np.int64)  # how many of the times each lane has passed
    lane_steps = np.empty(LANES)

    for block in range(0, samples, LANES):
        used = min(LANES, samples - block)
        for lane in range(LANES):
            sample = block + min(lane, used - 1)
            origin[BODY, lane], storage[BODY, lane] = _set_lane(body, sample, lanes, lane, temperature, potential)
            if lining is not None:
                origin[LINING, lane], storage[LINING, lane] = _set_lane(
                    lining, sample, lining_lanes, LANES + lane, temperature, potential
                )
                thickness_ratio[lane] = body.thickness[sample] / lining.thickness[sample]
            written[lane] = 0
            for point in range(points):
                position = positions[sample % len(positions), point]
                first_node[lane, point] = stencil(body.nodes, position, weights[lane, point])
        for node in range(nodes):
            for each in (before, now, highest):
                store(each, node, load(origin, BODY if node < body_nodes else LINING))

        converged = True
        waiting = used
        step = spread(_LONG_AGO)
        for level in range(1, levels.shape[1]):
            for lane in range(LANES):
                row = min(block + lane, len(levels) - 1)
                lane_steps[lane] = levels[row, level] - levels[row, level - 1]
                lanes[GAS, lane] = gas[row, level]
            last_step = step
            step = load(lane_steps, 0)
            history = _History(before, now, new, highest)
            _predict(history, rate, range(body_nodes), lanes, load(storage, BODY), last_step, step)
            if lining is None:
                converged &= solve_lines(Line(new, rate, work, lanes, widths), temperature, potential, iterations)
            else:
                store(lining_lanes, GAS, load(lanes, GAS))
                _predict(history, rate, range(body_nodes, nodes), lining_lanes, load(storage, LINING), last_step, step)
                outer = Line(new[body_nodes:], rate[body_nodes:], lining_work, lining_lanes, lining_widths)
                inner = Line(new[:body_nodes], rate[:body_nodes], work, lanes, widths)
                converged &= solve_lined(outer, inner, thickness_ratio, temperature, potential, iterations)

            for lane in range(used):
                sample = block + lane
                row = min(sample, len(levels) - 1)
                while written[lane] < times.size and times[written[lane]] <= levels[row, level]:
                    out = written[lane]
                    older = levels[row, level - 2] if level > 1 else -_LONG_AGO
                    moments = Moments(older, levels[row, level - 1], levels[row, level], times[out])
                    table = temperature[lane]
                    start = read(table, origin[BODY, lane])
                    for point in range(points):
                        rise, top = _at_point(
                            history, lane, first_node[lane, point], weights[lane, point], moments, table, start
                        )
                        current[sample, out, point] = lanes[AMBIENT, lane] + rise
                        maximum[sample, out, point] = lanes[AMBIENT, lane] + top
                    written[lane] += 1
                    if written[lane] == times.size:
                        waiting -= 1
                        for layer in range(layers):
                            node = layer * body_nodes  # at the side of the fire
                            face = between(before[node, lane], now[node, lane], new[node, lane], moments)
                            if converged and np.isfinite(face):
                                table = temperature[layer * LANES + lane]
                                peak[layer, sample] = read(table, max(face, highest[node, lane]))
            if waiting == 0:
                break
            before, now, new = now, new, before
    return current, maximum, peak
