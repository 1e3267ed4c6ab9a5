"""One implicit step along the rows or the columns of a section, ``LANES`` lines at a time.

Finite volumes in enthalpy form, as in the slab's ``_lines``.
Fields are over (block of lines, node along the line, lane).
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ..._core.checks import Array
from ..._core.jit import inlined, subroutine
from ..._core.simd import exceeds, larger, load, store, total
from ...equations import net_heat_flux
from ...equations._internal import heat_flux_fall
from ...materials._internal import look_up
from .._enthalpy import CORRECTION, PIVOT, POTENTIAL, SETTLED, SLOPE

_BEHIND, _OWN, _AHEAD, _CONDUCTANCE = range(4)  # the columns of ``cells``


class Face(NamedTuple):
    gas: float  # °C, of the fire or of the air
    convection: float
    emissivity: float


class Newton(NamedTuple):
    """What Newton's method needs, whichever way the lines run."""

    temperature: Array  # over entries of enthalpy
    potential: Array
    work: Array  # (4, node, lane)
    iterations: int


@subroutine
def fill_cells(nodes: Array, is_mirrored: bool, is_smooth: bool, cells: Array) -> None:
    """For each node, the lengths that store heat at its neighbours' rates and its own, and 1 / the next cell's width.

    The lengths integrate a parabola through the three rates (Numerov's rule), which cancels the leading errors
    in space. That would ripple around a sharp front, so there each node stands alone.
    """
    for node in range(nodes.size):
        back = nodes[node] - nodes[max(node - 1, 0)]
        front = nodes[min(node + 1, nodes.size - 1)] - nodes[node]
        if back > 0 and front > 0:
            behind = (back + front - front**2 / back) / 12
            ahead = (back + front - back**2 / front) / 12
        else:
            behind = back / (12 if is_mirrored else 6)
            ahead = front / 12
        cells[node, _BEHIND] = behind * is_smooth
        cells[node, _AHEAD] = ahead * is_smooth
        cells[node, _OWN] = (back + front) / 2 - (behind + ahead) * is_smooth
        cells[node, _CONDUCTANCE] = 1 / front if front > 0 else 0.0


@inlined
def _inflow(temperature: Array, enthalpy: Any, face: Face) -> tuple[Any, Any]:
    """The flux into a face, and how much it falls per table entry."""
    surface, slope = look_up(temperature, enthalpy)
    gas = 0.0 * surface + face.gas  # in the surface's precision, so that no heat flows between equal temperatures
    flux = net_heat_flux(gas, surface, face.convection, face.emissivity)
    return flux, heat_flux_fall(surface, face.convection, face.emissivity) * slope


@subroutine
def sweep(enthalpy: Array, rate: Array, cells: Array, front: Face, back: Face, inertia: float, newton: Newton) -> bool:
    """Correct a guess of the enthalpy, so that conduction along the lines supplies ``rate`` + inertia × correction.

    That sum replaces ``rate``. Returns False if Newton's method was asked for and did not settle.
    """
    potentials = newton.work[POTENTIAL]
    slopes = newton.work[SLOPE]
    pivot = newton.work[PIVOT]
    correction = newton.work[CORRECTION]
    nodes = len(cells)
    zero = 0.0 * load(rate, 0)
    for block in range(len(enthalpy)):
        first = block * nodes
        last = first + nodes - 1
        for iteration in range(1, newton.iterations + 1):
            for node in range(nodes):
                value, slope = look_up(newton.potential, load(enthalpy, first + node))
                store(potentials, node, value)
                store(slopes, node, slope)

            # Assemble node by node and eliminate in the same pass.
            inflow, loss = _inflow(newton.temperature, load(enthalpy, first), front)
            lower = upper = solved = rate_behind = zero
            for node in range(nodes - 1):
                behind = cells[node, _BEHIND]
                own = cells[node, _OWN]
                ahead = cells[node, _AHEAD]
                conductance = cells[node, _CONDUCTANCE]
                own_rate = load(rate, first + node)
                outflow = (load(potentials, node) - load(potentials, node + 1)) * conductance
                near = load(slopes, node) * conductance
                far = load(slopes, node + 1) * conductance
                stored = rate_behind * behind + own_rate * own + load(rate, first + node + 1) * ahead
                inverse = 1.0 / (loss + near + inertia * own - lower * upper)
                upper = (inertia * ahead - far) * inverse
                solved = (inflow - outflow - stored - lower * solved) * inverse
                store(pivot, node, upper)
                store(correction, node, solved)
                # What the next node takes over from this one:
                inflow = outflow
                loss = far
                lower = inertia * cells[node + 1, _BEHIND] - near
                rate_behind = own_rate
            entering, back_loss = _inflow(newton.temperature, load(enthalpy, last), back)
            stored = rate_behind * cells[-1, _BEHIND] + load(rate, last) * cells[-1, _OWN]
            diagonal = loss + back_loss + inertia * cells[-1, _OWN] - lower * upper

            change = (inflow + entering - stored - lower * solved) / diagonal
            largest = zero
            for node in range(nodes - 1, -1, -1):
                if node < nodes - 1:
                    change = load(correction, node) - load(pivot, node) * change
                store(enthalpy, first + node, load(enthalpy, first + node) + change)
                store(rate, first + node, load(rate, first + node) + inertia * change)
                largest = larger(largest, change * change)
            if newton.iterations == 1 or total(exceeds(largest, SETTLED**2)) == 0:
                break
            if iteration == newton.iterations:
                return False
    return True
