"""One implicit step along ``LANES`` lines of nodes: the core of the slab solver, and of a layer that conducts.

Each node's finite volume balances ∂H/∂t = ∂²U/∂x², with the enthalpy H = ∫ρ c dT and the potential U = ∫k dT. The
heated face takes ``net_heat_flux``, and the back face h_back (T_air − T). Newton's method leads to a
tridiagonal system, which the Thomas algorithm solves.

What leaves one volume enters the next, so no heat is lost between nodes. The flux at the faces is linearised about
the guess, and is exact only once Newton's method has settled. Sections have a sweep of their own, in single precision.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ..._core.checks import Array
from ..._core.jit import inlined, subroutine
from ..._core.simd import exceeds, larger, load, spread, store, total
from ...equations import net_heat_flux
from ...equations._internal import heat_flux_fall
from ...materials._internal import look_up
from .._enthalpy import CORRECTION, NEWTON_LIMIT, PIVOT, POTENTIAL, SETTLED, SLOPE

# Rows of the per-lane constants. The front face meets the gas, the back face the ambient air.
TABLE_START, INERTIA, GAS, FRONT_CONVECTION, FRONT_EMISSIVITY, AMBIENT, BACK_COEFFICIENT = range(7)
LANE_CONSTANTS = 7


class Line(NamedTuple):
    """The nodes through one layer. Lengths are shares of its thickness, and enthalpies are entries of its table."""

    enthalpy: Array  # (node, lane): a guess at the end of the step, which is corrected in place
    rate: Array  # (node, lane): the heat that a unit of length stores each second, if the guess holds
    work: Array  # (4, node, lane)
    lanes: Array  # (LANE_CONSTANTS, lane)
    widths: Array  # from each node to the next


@inlined
def _node_temperature(line: Line, node: int, temperature: Array) -> tuple[Any, Any]:
    return look_up(temperature, load(line.enthalpy, node), load(line.lanes, TABLE_START))


@inlined
def _eliminate(line: Line, potential: Array, coupling: float, diagonal: Any, residual: Any) -> tuple[Any, Any]:
    """Assemble cell by cell and eliminate in the same pass, from the front face's terms to the back node's."""
    potentials = line.work[POTENTIAL]
    slopes = line.work[SLOPE]
    pivot = line.work[PIVOT]
    correction = line.work[CORRECTION]
    rate = line.rate
    start = load(line.lanes, TABLE_START)
    inertia = load(line.lanes, INERTIA)
    for node in range(len(line.enthalpy)):
        value, slope = look_up(potential, load(line.enthalpy, node), start)
        store(potentials, node, value)
        store(slopes, node, slope)
    for node in range(len(line.enthalpy) - 1):
        conductance = 1 / line.widths[node]
        shared = coupling * line.widths[node]
        own = line.widths[node] / 2 - shared
        flow = (load(potentials, node) - load(potentials, node + 1)) * conductance
        near = load(slopes, node) * conductance
        far = load(slopes, node + 1) * conductance
        inverse = 1.0 / (diagonal + inertia * own + near)
        upper = (inertia * shared - far) * inverse
        solved = (residual - flow - load(rate, node) * own - load(rate, node + 1) * shared) * inverse
        store(pivot, node, upper)
        store(correction, node, solved)
        lower = inertia * shared - near
        diagonal = inertia * own + far - lower * upper
        residual = flow - load(rate, node + 1) * own - load(rate, node) * shared - lower * solved
    return diagonal, residual


@inlined
def _substitute(line: Line, change: Any, active: Any, iterate: bool) -> tuple[Any, Any]:
    """Correct every node, from the back node's ``change``. Return the front node's, and the largest square of any."""
    enthalpy = line.enthalpy
    rate = line.rate
    pivot = line.work[PIVOT]
    correction = line.work[CORRECTION]
    inertia = load(line.lanes, INERTIA)
    largest = spread(0.0)
    for node in range(len(enthalpy) - 1, -1, -1):
        if node < len(enthalpy) - 1:
            change = load(correction, node) - load(pivot, node) * change
        store(enthalpy, node, load(enthalpy, node) + active * change)
        if iterate:
            store(rate, node, load(rate, node) + inertia * active * change)
            largest = larger(largest, change * change)
    return change, largest


@inlined
def _heated_face(line: Line, temperature: Array) -> tuple[Any, Any]:
    """What the fire adds to the front node's diagonal and residual."""
    lanes = line.lanes
    face, slope = _node_temperature(line, 0, temperature)
    convection = load(lanes, FRONT_CONVECTION)
    emissivity = load(lanes, FRONT_EMISSIVITY)
    inflow = net_heat_flux(load(lanes, GAS), face, convection, emissivity)
    return heat_flux_fall(face, convection, emissivity) * slope, inflow


@inlined
def _back_change(line: Line, temperature: Array, diagonal: Any, residual: Any) -> Any:
    """The correction of the back node, which loses heat to the air."""
    back, slope = _node_temperature(line, len(line.enthalpy) - 1, temperature)
    unexposed = load(line.lanes, BACK_COEFFICIENT)
    return (residual + unexposed * (load(line.lanes, AMBIENT) - back)) / (diagonal + unexposed * slope)


@inlined
def _coupling(iterations: int) -> float:
    # Sharing a twelfth of each cell's heat between its nodes cancels the leading error in space, but
    # would ripple around a sharp front.
    return 1 / 12 if iterations == 1 else 0.0


@subroutine
def solve_lines(line: Line, temperature: Array, potential: Array, iterations: int) -> bool:
    """Correct a guess of the enthalpy in place, until conduction supplies ``rate`` + inertia × correction.

    The tables are over (row, entry). Returns False if Newton's method was asked for and did not settle.
    """
    active = spread(1.0)
    for _ in range(iterations):
        diagonal, residual = _heated_face(line, temperature)
        diagonal, residual = _eliminate(line, potential, _coupling(iterations), diagonal, residual)
        change = _back_change(line, temperature, diagonal, residual)
        largest = _substitute(line, change, active, iterations > 1)[1]
        # A settled lane is frozen, so its result does not depend on its neighbours.
        active = active * exceeds(largest, SETTLED**2)
        if total(active) == 0:
            break
    return total(active) == 0


@subroutine
def solve_lined(lining: Line, body: Line, ratio: Array, temperature: Array, potential: Array, iterations: int) -> bool:
    """As ``solve_lines``, for a body behind a lining in perfect contact; ``ratio`` is its thickness over the lining's.

    Newton's method always runs until it settles, because a light lining's face follows every jump of the gas.
    """
    active = spread(1.0)
    coupling = _coupling(iterations)
    for _ in range(NEWTON_LIMIT):
        diagonal, residual = _heated_face(lining, temperature)
        diagonal, residual = _eliminate(lining, potential, coupling, diagonal, residual)
        # What the lining's last node does not keep enters the body, and both end at one temperature.
        outer, outer_slope = _node_temperature(lining, len(lining.enthalpy) - 1, temperature)
        inner, inner_slope = _node_temperature(body, 0, temperature)
        contact = load(ratio, 0) * diagonal / outer_slope
        inflow = load(ratio, 0) * residual + contact * (outer - inner)
        diagonal, residual = _eliminate(body, potential, coupling, contact * inner_slope, inflow)

        change = _back_change(body, temperature, diagonal, residual)
        change, largest = _substitute(body, change, active, True)
        change = (inner + inner_slope * change - outer) / outer_slope
        largest = larger(_substitute(lining, change, active, True)[1], largest)
        active = active * exceeds(largest, SETTLED**2)
        if total(active) == 0:
            break
    return total(active) == 0
