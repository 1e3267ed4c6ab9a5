"""Tabulated data of EN 1992-1-2:2004, read second-hand."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np


class _Least(NamedTuple):
    """One way to meet a class, in mm."""

    size: int  # the width, or a slab's thickness
    axis_distance: int
    bars: int = 4  # of a column


# Table 5.5, simply supported beams: for each class, the least widths and their axis distances in mm.
_BEAMS = {
    30: ((80, 25), (120, 20), (160, 15), (200, 15)),
    60: ((120, 40), (160, 35), (200, 30), (300, 25)),
    90: ((150, 55), (200, 45), (300, 40), (400, 35)),
    120: ((200, 65), (240, 60), (300, 55), (500, 50)),
    180: ((240, 80), (300, 70), (400, 65), (600, 60)),
    240: ((280, 90), (350, 80), (500, 75), (700, 70)),
}
# Table 5.8, one-way slabs: the least thickness and axis distance in mm.
_SLABS = {30: (60, 10), 60: (80, 20), 90: (100, 30), 120: (120, 40), 180: (150, 55), 240: (175, 65)}
# Table 5.2a: the least width, axis distance and number of bars, at μ_fi = 0.2, 0.5 and 0.7, and heated on one side.
_COLUMNS: dict[int, tuple[list[tuple[int, int, int]], ...]] = {
    30: ([(200, 25, 4)], [(200, 25, 4)], [(200, 32, 4), (300, 27, 4)], [(155, 25, 4)]),
    60: ([(200, 25, 4)], [(200, 36, 4), (300, 31, 4)], [(250, 46, 4), (350, 40, 4)], [(155, 25, 4)]),
    90: ([(200, 31, 4), (300, 25, 4)], [(300, 45, 4), (400, 38, 4)], [(350, 53, 4), (450, 40, 8)], [(155, 25, 4)]),
    120: ([(250, 40, 4), (350, 35, 4)], [(350, 45, 8), (450, 40, 8)], [(350, 57, 8), (450, 51, 8)], [(175, 35, 4)]),
    180: ([(350, 45, 8)], [(350, 63, 8)], [(450, 70, 8)], [(230, 55, 4)]),
    240: ([(350, 61, 8)], [(450, 75, 8)], [], [(295, 70, 4)]),
}
_ROUNDING = 1e-9


def _needed(ways: list[_Least], size: float) -> float:
    """The axis distance that this size needs, interpolated between the table's; infinite if it is too small."""
    if not ways or size < ways[0].size:
        return np.inf
    return float(np.interp(size, [way.size for way in ways], [way.axis_distance for way in ways])) - _ROUNDING


def beam_class(width: float, mean: float, least: float, corner: float) -> int:
    """From the mean and the least axis distance, and that of the corner bars to the side where there is one layer.

    The limit on single bars is unconfirmed.
    """
    table = {minutes: [_Least(*way) for way in row] for minutes, row in _BEAMS.items()}
    if least < _needed(table[30], width):
        return 0
    met = []
    for minutes, ways in table.items():
        extra_at_corner = 10 if width <= ways[2].size else 0
        if min(mean, 2 * least, corner - extra_at_corner) >= _needed(ways, width):
            met.append(minutes)
    return max(met, default=0)


def slab_class(thickness: float, axis_distance: float) -> int:
    met = [minutes for minutes, way in _SLABS.items() if axis_distance >= _needed([_Least(*way)], thickness)]
    return max(met, default=0)


def column_class(width: float, axis_distance: float, bars: int, utilisation: float, one_side: bool) -> int:
    # What is enough at a higher utilisation is enough at a lower one.
    first = int(np.searchsorted([0.2, 0.5], utilisation))
    met = []
    for minutes, row in _COLUMNS.items():
        for cell in row[first : 4 if one_side else 3]:
            ways = [way for way in map(_Least._make, cell) if bars >= way.bars]
            if axis_distance >= _needed(ways, width):
                met.append(minutes)
    return max(met, default=0)
