"""The concrete of a section in bending, row by row.

Fibres in a row share a strain, so each row's laws are summed into a table of S(ε) = ∫ stress dε / strength, the mean
across the row. A row's force is then a difference of two entries, exact within the row. Few rows are ever compressed,
and none far, so the tables are filled only as they are read.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import inlined, subroutine
from .._core.quantities import COLDEST, HOTTEST
from .._core.simd import LANES, load, spread, store
from ..materials._internal import TEMPERATURE_STEP, neighbours
from ._laws import LAW_STEP, STRAIN_NODES

_GROUPS = STRAIN_NODES // LANES


class Rows(NamedTuple):
    """One sample's rows, from the compressed face. Indices are unsigned, so that no check for a negative is made."""

    modes: Array  # with the next three, its part of a ``Field``
    share: Array  # over (1 or time, row, column)
    terms: Array
    weights: Array
    retention: Array  # over ``TEMPERATURES``
    integrals: Array  # from ``concrete_integrals``
    line: Array  # room for a row's temperatures; half the section's where it is symmetric
    shares: Array  # of each law, over (row, law)
    table: Array  # over (row, strain)
    filled: Array  # the groups of ``LANES`` strains that each row's table holds so far


@subroutine
def start_rows(rows: Rows, time: int, first: int, last: int) -> None:
    """Weigh the laws of these rows: a fibre shares its retention factor between the two nearest in temperature."""
    line, shares, retention = rows.line, rows.shares, rows.retention
    for row in range(np.uintp(first), np.uintp(last)):
        for column in range(line.size):
            line[column] = -COLDEST
        for term in range(rows.weights.size):
            weight, mode = rows.weights[term], np.uintp(rows.terms[term])
            for column in range(line.size):
                line[column] += weight * rows.modes[mode, np.uintp(time), row, column]
        for law in range(shares.shape[1]):
            shares[row, law] = 0.0
        share = rows.share[np.uintp(time % len(rows.share)), row]
        for column in range(line.size):
            if share[column] == 0:
                continue
            above = min(max(line[column], 0.0), HOTTEST - COLDEST)
            low, high, along = neighbours(above * (1 / TEMPERATURE_STEP), retention.size)
            factor = (retention[low] + along * (retention[high] - retention[low])) * (share[column] * (1 / line.size))
            low, high, along = neighbours(above * (1 / LAW_STEP), shares.shape[1])
            shares[row, low] += factor * (1 - along)
            shares[row, high] += factor * along
        rows.filled[row] = 0


@inlined
def _extend(rows: Rows, row: int) -> None:
    group, summed = rows.filled[np.uintp(row)], spread(0.0)
    for law in range(len(rows.integrals)):
        if rows.shares[np.uintp(row), law] > 0:
            summed += rows.shares[np.uintp(row), law] * load(rows.integrals, law * _GROUPS + group)
    store(rows.table, row * _GROUPS + group, summed)
    rows.filled[np.uintp(row)] = group + 1


@inlined
def _integral(table: Array, row: int, position: float) -> float:
    low = table[np.uintp(row), np.uintp(int(position))]
    return low + (position - int(position)) * (table[np.uintp(row), np.uintp(int(position) + 1)] - low)


@inlined
def stress_integral(rows: Rows, row: int, bottom: float, top: float) -> float:
    """S(top) − S(bottom) of a started row, at strains counted in ``STRAIN_STEP``."""
    bottom, top = min(bottom, STRAIN_NODES - 1.000001), min(top, STRAIN_NODES - 1.000001)
    while rows.filled[np.uintp(row)] * LANES <= top + 1:
        _extend(rows, row)
    return _integral(rows.table, row, top) - _integral(rows.table, row, bottom)
