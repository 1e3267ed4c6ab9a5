"""Conduction in a network of nodes of several materials, by the implicit two-step formula (BDF2).

The unknown is each node's heat. What flows out of one node flows into the next, so no energy is lost. The flow along
a side is its shape factor times the fall in the Kirchhoff potential ∫k dT of its material.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import compiled, subroutine
from ..._core.quantities import COLDEST, HOTTEST
from ...equations import net_heat_flux
from ...equations._internal import heat_flux_fall
from .._enthalpy import Steps

_SETTLED = 0.5  # K: a step is done when its linearisation errs by less than this
_MOST_ITERATIONS = 60
_UNDAMPED_ITERATIONS = 8
_LINEAR_TOLERANCE = 1e-4  # of the squared residual of a correction, which is itself a kelvin or so


class Network(NamedTuple):
    """One metre of a member. Sides are sorted by their first node, which is the lower."""

    area: Array  # m² over (node, material)
    first: Array  # the nodes at the ends of each side
    second: Array
    shape_factor: Array  # over (side, material): the conductance for k = 1 W/m K
    heated: Array  # m of edge at each node
    unheated: Array


class Curves(NamedTuple):
    """Over (temperature, material), at equal steps from ``COLDEST`` to ``HOTTEST``."""

    enthalpy: Array  # ∫ρ c dT, J/m³
    potential: Array  # ∫k dT, W/m


class Exchange(NamedTuple):
    """As in ``Surface``."""

    convection: float
    emissivity: float
    unexposed: float
    initial: float  # which is also the air at an unheated edge


class _State(NamedTuple):
    """What follows from each node's heat."""

    cell: Array  # of the curves
    temperature: Array
    capacity: Array  # J/m K
    potential: Array  # over (node, material)
    conductivity: Array


@subroutine
def _follow_heat(heat: Array, area: Array, curves: Curves, state: _State) -> None:
    """Find each node's temperature, by walking along the curves from where it last was."""
    enthalpy, potential = curves
    cells = len(enthalpy) - 1
    width = (HOTTEST - COLDEST) / cells
    for node in range(heat.size):
        cell = state.cell[node]
        while True:
            below = above = 0.0
            for material in range(area.shape[1]):
                below += area[node, material] * enthalpy[cell, material]
                above += area[node, material] * enthalpy[cell + 1, material]
            if heat[node] > above and cell < cells - 1:
                cell += 1
            elif heat[node] < below and cell > 0:
                cell -= 1
            else:
                break
        share = (heat[node] - below) / (above - below)
        state.cell[node] = cell
        state.temperature[node] = COLDEST + (cell + share) * width
        state.capacity[node] = (above - below) / width
        for material in range(area.shape[1]):
            rise = potential[cell + 1, material] - potential[cell, material]
            state.potential[node, material] = potential[cell, material] + share * rise
            state.conductivity[node, material] = rise / width


@subroutine
def _solve(network: Network, own: Array, conductance: Array, residual: Array, change: Array, work: Array) -> None:
    """Conjugate gradients, with an incomplete Cholesky factor: the work of a round grows as the number of nodes.

    The matrix has ``own`` on its diagonal, plus the ``conductance`` of each side between its two nodes.
    """
    first = network.first
    second = network.second
    pivot = work[0]
    guess = work[1]
    direction = work[2]
    response = work[3]
    nodes = own.size
    for node in range(nodes):
        pivot[node] = own[node]
        change[node] = direction[node] = 0.0
    for side in range(first.size):
        pivot[first[side]] += conductance[side]
        pivot[second[side]] += conductance[side]
    for side in range(first.size):
        pivot[second[side]] -= conductance[side] ** 2 / pivot[first[side]]
    for node in range(nodes):
        pivot[node] = 1 / pivot[node]

    target = last_size = 1.0
    for iteration in range(nodes):
        for node in range(nodes):
            guess[node] = pivot[node] * residual[node]
        for side in range(first.size):
            guess[second[side]] += pivot[second[side]] * conductance[side] * guess[first[side]]
        for side in range(first.size - 1, -1, -1):
            guess[first[side]] += pivot[first[side]] * conductance[side] * guess[second[side]]
        size = 0.0
        for node in range(nodes):
            size += residual[node] * guess[node]
        if iteration == 0:
            target = max(_LINEAR_TOLERANCE * size, 1e-30)
        if not size > target:
            break
        for node in range(nodes):
            direction[node] = guess[node] + size / last_size * direction[node]
            response[node] = own[node] * direction[node]
        for side in range(first.size):
            flow = conductance[side] * (direction[first[side]] - direction[second[side]])
            response[first[side]] += flow
            response[second[side]] -= flow
        curvature = 0.0
        for node in range(nodes):
            curvature += direction[node] * response[node]
        for node in range(nodes):
            change[node] += size / curvature * direction[node]
            residual[node] -= size / curvature * response[node]
        last_size = size

    # The heat that is still unaccounted for is spread over all nodes, so that the balance closes.
    left_over = total = 0.0
    for node in range(nodes):
        left_over += residual[node]
        total += own[node]
    for node in range(nodes):
        change[node] += left_over / total


@subroutine
def _add_flows(
    network: Network, state: _State, exchange: Exchange, gas: float, inflow: Array, own: Array, conductance: Array
) -> None:
    """Add the heat that flows into each node, in W/m, and note how it falls as temperatures rise."""
    for node in range(inflow.size):
        temperature = state.temperature[node]
        flux = net_heat_flux(gas, temperature, exchange.convection, exchange.emissivity)
        fall = heat_flux_fall(temperature, exchange.convection, exchange.emissivity)
        loss = network.unheated[node] * exchange.unexposed
        inflow[node] += network.heated[node] * flux - loss * (temperature - exchange.initial)
        own[node] += network.heated[node] * fall + loss
    for side in range(conductance.size):
        first = network.first[side]
        second = network.second[side]
        flow = slope = 0.0
        for material in range(network.area.shape[1]):
            factor = network.shape_factor[side, material]
            flow += factor * (state.potential[first, material] - state.potential[second, material])
            slope += factor * (state.conductivity[first, material] + state.conductivity[second, material]) / 2
        inflow[first] -= flow
        inflow[second] += flow
        conductance[side] = max(slope, 0.0)  # a side that faces a blunt angle may be negative


@compiled
def march(network: Network, curves: Curves, exchange: Exchange, steps: Steps, start: Array, history: Array) -> bool:
    """From each node's heat at the first level, fill ``history`` with °C over (level, node). False if a step fails."""
    nodes, materials = network.area.shape
    by_material = np.empty((2, nodes, materials))
    state = _State(np.zeros(nodes, np.int64), np.empty(nodes), np.empty(nodes), by_material[0], by_material[1])
    conductance = np.empty(network.first.size)
    work = np.empty((11, nodes))  # its first four rows are for the linear solver
    heat = work[4]
    now = work[5]
    rate = work[6]  # of the last step
    inflow = work[7]
    own = work[8]
    change = work[9]
    expected = work[10]
    for node in range(nodes):
        heat[node] = now[node] = start[node]
    _follow_heat(heat, network.area, curves, state)

    step = 1e30  # a huge last step makes the first backward Euler
    for level in range(steps.levels.size):
        for node in range(nodes):
            history[level, node] = state.temperature[node]
        if level == steps.levels.size - 1:
            break
        last_step = step
        step = steps.levels[level + 1] - steps.levels[level]
        inertia = 1 / step + 1 / (step + last_step)
        for node in range(nodes):
            rate[node] = (heat[node] - now[node]) / last_step
            now[node] = heat[node]
            heat[node] += step * rate[node]
        _follow_heat(heat, network.area, curves, state)

        for iteration in range(_MOST_ITERATIONS + 1):
            if iteration == _MOST_ITERATIONS:
                return False
            for node in range(nodes):
                stored = rate[node] + inertia * (heat[node] - now[node] - step * rate[node])  # dH/dt by BDF2
                inflow[node] = -stored
                own[node] = inertia * state.capacity[node]
            _add_flows(network, state, exchange, steps.gas[level + 1], inflow, own, conductance)
            _solve(network, own, conductance, inflow, change, work)
            # Newton's method can jump to and fro over a latent-heat peak.
            damping = 1.0 if iteration < _UNDAMPED_ITERATIONS else 0.5
            for node in range(nodes):
                heat[node] += damping * state.capacity[node] * change[node]
                expected[node] = state.temperature[node] + change[node]
            _follow_heat(heat, network.area, curves, state)
            error = 0.0
            for node in range(nodes):
                # Radiation and conductivity bend too, by less than a tenth of a change.
                error = max(error, abs(state.temperature[node] - expected[node]), abs(change[node]) / 10)
            if error < _SETTLED:
                break
    return True
