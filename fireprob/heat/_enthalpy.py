"""Compiled pieces that the 1D and 2D solvers share: property tables, time steps and interpolation.

The unknown is the enthalpy, counted in entries of a table that is uniform in it. The table gives the
temperature and the Kirchhoff potential ∫k dT, whose gradient is the heat flux.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import compiled, inlined, subroutine
from .._core.quantities import COLDEST, HOTTEST
from ..materials._internal import blend_rows

NEWTON_LIMIT = 40
SETTLED = 0.02  # table entries: a Newton correction below this ends the iteration
POTENTIAL, SLOPE, PIVOT, CORRECTION = range(4)  # the parts of the room in which a line of nodes is solved

# What one sample adds to a material's tables. A property is its table, read at a fractional row, times a factor.
SETTINGS = np.dtype(
    [
        ("conductivity_row", float),
        ("conductivity_factor", float),
        ("specific_heat_row", float),
        ("specific_heat_factor", float),
        ("density_row", float),
        ("density_factor", float),
        ("moisture_row", float),
        ("convection", float),
        ("emissivity", float),
        ("unexposed", float),
        ("initial", float),
    ]
)


class PropertyTables(NamedTuple):
    """Means over equal cells of temperature, each over (row, cell). A row is a normal score or a moisture content."""

    conductivity: Array
    specific_heat: Array
    density: Array
    moisture: Array  # what it adds to the specific heat


class Plate(NamedTuple):
    """One flat layer of every sample."""

    properties: PropertyTables
    settings: Array  # a record of ``SETTINGS`` for each sample
    nodes: Array  # shares of the thickness, from the side of the fire
    thickness: Array  # m, for each sample


class Steps(NamedTuple):
    """The time steps of a solve, and the fire at their ends. Each is over (1 or samples, level)."""

    levels: Array  # s
    gas: Array  # °C


class Moments(NamedTuple):
    """Three time levels in a row, and a time between the last two. In s."""

    before: float
    now: float
    new: float
    wanted: float


@inlined
def _count_below(rising: Array, value: float) -> int:
    """As ``np.searchsorted``, which takes a second to compile."""
    low = 0
    high = rising.size
    while low < high:
        middle = (low + high) // 2
        if rising[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low


@subroutine
def build_tables(
    properties: PropertyTables, settings: Any, work: Array, temperature: Array, potential: Array
) -> tuple[float, float]:
    """Fill one sample's tables of T and of ∫k dT, at equal steps of the enthalpy H = ∫ρ c dT.

    ``settings`` is one record of ``SETTINGS``, and ``work`` is room over (4, cell). Returns the J/m³ in one entry, and
    the entry of the initial temperature.
    """
    conductivity = work[0]
    capacity = work[1]
    density = work[2]
    moisture = work[3]
    blend_rows(properties.conductivity, settings["conductivity_row"], settings["conductivity_factor"], conductivity)
    blend_rows(properties.specific_heat, settings["specific_heat_row"], settings["specific_heat_factor"], capacity)
    blend_rows(properties.density, settings["density_row"], settings["density_factor"], density)
    blend_rows(properties.moisture, settings["moisture_row"], 1.0, moisture)
    cells = capacity.size
    entries = temperature.size - 1
    width = (HOTTEST - COLDEST) / cells
    heat = 0.0
    for cell in range(cells):
        capacity[cell] = (capacity[cell] + moisture[cell]) * density[cell] * width  # J/m³ to cross the cell
        heat += capacity[cell]
    entry_heat = heat / entries

    cell = 0
    heat_below = potential_below = 0.0
    for entry in range(entries + 1):
        while cell < cells - 1 and heat_below + capacity[cell] < entry * entry_heat:
            heat_below += capacity[cell]
            potential_below += conductivity[cell] * width
            cell += 1
        rise = (entry * entry_heat - heat_below) / capacity[cell] * width
        temperature[entry] = COLDEST + cell * width + rise
        potential[entry] = potential_below + conductivity[cell] * rise

    initial = settings["initial"]
    below = min(max(_count_below(temperature, initial) - 1, 0), entries - 1)
    return entry_heat, below + (initial - temperature[below]) / (temperature[below + 1] - temperature[below])


@inlined
def read(table: Array, enthalpy: float) -> float:
    """A table's value at an enthalpy; linear beyond its ends."""
    entry = int(min(enthalpy, table.size - 2.0)) if enthalpy > 0 else 0
    return table[entry] + (enthalpy - entry) * (table[entry + 1] - table[entry])


@inlined
def between(before: float, now: float, new: float, moments: Moments) -> float:
    """The quadratic through the values at three time levels, at the time wanted."""
    span = (moments.wanted - moments.now) / (moments.new - moments.before)
    past = span * (moments.new - moments.wanted) / (moments.now - moments.before)
    ahead = span * (moments.wanted - moments.before) / (moments.new - moments.now)
    return now + past * (now - before) + ahead * (new - now)


@inlined
def stencil(nodes: Array, position: float, weights: Array) -> int:
    """Fill the cubic Lagrange weights at a position, and return the first of their four nodes."""
    first = min(max(_count_below(nodes, position) - 2, 0), nodes.size - 4)
    for own in range(4):
        weight = 1.0
        for other in range(4):
            if other != own:
                weight *= (position - nodes[first + other]) / (nodes[first + own] - nodes[first + other])
        weights[own] = weight
    return first


@subroutine
def _march(kinks: Array, restarts: Array, first: float, growth: float, end: float, out: Array) -> int:
    """Fill ``out`` with one fire's time levels, and return how many it takes to reach ``end``."""
    time = 0.0
    step = first
    kink = needed = level = 0
    while time < end or level < max(out.size - 1, 1):
        gap = kinks[kink] - time if kink < kinks.size else np.inf
        if gap <= 1e-6 * step:  # two kinks at one time
            step = min(step, restarts[kink])
            kink += 1
            continue
        if gap <= step:
            time = kinks[kink]
            taken = gap
            step = min(step, restarts[kink])
            kink += 1
        else:
            taken = min(step, gap / 2)
            time += taken
        # The two-step formula is stable only while a step is at most about twice the one before.
        step = min(step + growth * taken, 2 * taken, 1e6)
        level += 1
        if level < out.size:
            out[level] = time
        if needed == 0 and time >= end:
            needed = level + 1
    return needed


@compiled
def time_levels(kinks: Array, restarts: Array, first: float, growth: float, end: float) -> Array:
    """Rows of time levels in seconds, reaching ``end``.

    Steps grow geometrically, land on each kink of the fire and start small again after it. They do not
    depend on the output times, so asking for more of those changes no number.
    """
    longest = 2
    for row in range(len(kinks)):
        longest = max(longest, _march(kinks[row], restarts[row], first, growth, end, np.empty(0)))
    levels = np.zeros((len(kinks), longest))
    for row in range(len(kinks)):
        _march(kinks[row], restarts[row], first, growth, end, levels[row])
    return levels
