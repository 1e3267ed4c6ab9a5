"""How bars move when the cover of a section changes: away from the heated edges that they lie behind."""

from __future__ import annotations

import numpy as np
import shapely

from .._core.checks import Array
from ..heat._internal import Body, segments
from ._geometry import HAIR, TOUCHING

_NEARLY = (1.5, 1.75)  # an edge covers a bar fully, and not at all, at these multiples of the nearest one's distance
_STAYING = (HAIR / 2, 2 * HAIR)  # mm: a bar moves fully, and not at all, if it is this much nearer to an unheated edge
_LONGER = 1.2  # a face is this many times as long as a chamfer
_CORNER = (40, 135)  # °: by how much the outline turns there


def _is_chamfer(directions: Array, lengths: Array) -> Array:
    """Which edges lie between two longer ones that make a corner. A bar that leaves those leaves them too."""
    turns = np.angle((directions @ [1, 1j]) / (directions @ [1, 1j])[:, None], deg=True)
    turns = np.where(lengths > _LONGER * lengths[:, None], turns, 0)
    left = turns.max(axis=1)
    right = turns.min(axis=1)
    return (left > 0) & (right < 0) & (left - right > _CORNER[0]) & (left - right < _CORNER[1])


def _rate(edges: Array, is_heated: Array, bar: Array) -> Array:
    """The move that takes a bar 1 mm from the nearest heated edge, and from those that face it from nearly as near."""
    start = edges[:, 0]
    along = edges[:, 1] - start
    share = ((bar - start) * along).sum(axis=1) / (along**2).sum(axis=1)
    away = bar - (start + np.clip(share, 0, 1)[:, None] * along)
    distance = np.hypot(*away.T)
    faces_it = np.abs(share - 0.5) <= 0.5 + 1e-9
    nearest = distance[is_heated].min()
    farness = np.where(faces_it | (distance <= nearest + TOUCHING), distance / nearest, np.inf)

    def from_those_within(limit: float) -> Array:
        covers_it = farness <= limit
        directions = away[covers_it] / distance[covers_it, None]
        directions = directions[is_heated[covers_it] & ~_is_chamfer(directions, np.hypot(*along[covers_it].T))]
        # The chords of a curve point nearly the same way, and count as one edge.
        return np.linalg.lstsq(directions, np.ones(len(directions)), rcond=0.2)[0]

    # The mean over all limits in the range, so that an edge fades out as the bar is drawn further from it.
    limits = np.unique(np.clip(np.r_[_NEARLY, farness], *_NEARLY))
    return np.average([from_those_within(limit) for limit in limits[:-1]], axis=0, weights=np.diff(limits))


def cover_rates(section: Body, x: Array, y: Array) -> Array:
    """How far each bar moves for 1 mm more cover, over (bar, x or y).

    A corner bar leaves both of its edges. A bar that is nearer to an unheated edge stays where it is.
    """
    heated = segments(section.heated)
    edges = np.concatenate([heated, segments(section.unheated)])
    is_heated = np.arange(len(edges)) < len(heated)
    points = shapely.points(x, y)
    nearer = np.nan_to_num(shapely.distance(points, section.heated) - shapely.distance(points, section.unheated))
    rates = np.reshape([_rate(edges, is_heated, bar) for bar in np.column_stack([x, y])], (-1, 2))
    return rates * np.interp(nearer, _STAYING, (1, 0))[:, None]
