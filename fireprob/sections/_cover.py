"""How bars move when the cover of a section changes: away from the heated edges that they lie behind."""

from __future__ import annotations

import numpy as np
import shapely

from .._core.checks import Array
from ..heat._internal import Body, segments
from ._geometry import TOUCHING

_NEARLY = 1.5  # an edge within this many times the distance of the nearest one covers the bar too
_LONGER = 1.2  # a face is this many times as long as a chamfer
_CORNER = (40, 135)  # °: by how much the outline turns there


def _is_chamfer(directions: Array, lengths: Array) -> Array:
    """Which edges lie between two longer ones that make a corner. A bar that leaves those leaves them too."""
    turns = np.angle((directions @ [1, 1j]) / (directions @ [1, 1j])[:, None], deg=True)
    turns = np.where(lengths > _LONGER * lengths[:, None], turns, 0)
    left = turns.max(axis=1)
    right = turns.min(axis=1)
    return (left > 0) & (right < 0) & (left - right > _CORNER[0]) & (left - right < _CORNER[1])


def _directions_from(edges: Array, bar: Array) -> Array:
    """Unit vectors to a bar from the nearest edge, and from those that face it from nearly as near."""
    start = edges[:, 0]
    along = edges[:, 1] - start
    share = ((bar - start) * along).sum(axis=1) / (along**2).sum(axis=1)
    away = bar - (start + np.clip(share, 0, 1)[:, None] * along)
    distance = np.hypot(*away.T)
    faces_it = np.abs(share - 0.5) <= 0.5 + 1e-9
    covers_it = (distance <= distance.min() + TOUCHING) | (faces_it & (distance < _NEARLY * distance.min()))
    directions = away[covers_it] / distance[covers_it, None]
    return directions[~_is_chamfer(directions, np.hypot(*along[covers_it].T))]


def cover_rates(section: Body, x: Array, y: Array) -> Array:
    """How far each bar moves for 1 mm more cover, over (bar, x or y).

    A corner bar leaves both of its edges. A bar that is nearer to an unheated edge stays where it is.
    """
    edges = segments(section.heated)
    rates = np.zeros((x.size, 2))
    for index, bar in enumerate(np.column_stack([x, y])):
        point = shapely.Point(bar)
        if point.distance(section.unheated) < point.distance(section.heated) - TOUCHING:
            continue
        directions = _directions_from(edges, bar)
        # The chords of a curve point nearly the same way, and count as one edge.
        rates[index] = np.linalg.lstsq(directions, np.ones(len(directions)), rcond=0.2)[0]
    return rates
