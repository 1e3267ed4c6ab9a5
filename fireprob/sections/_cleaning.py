"""From polygons as drawn to pieces that fit together, without the skins and cracks of rounding. Lengths are in mm.

A drawing that has neither is left exactly as it is.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, Polygon

from ._geometry import HAIR, TOUCHING, mended, near

_THINNEST = 0.2  # of any material
_AIR_GAP = 1.0  # between parts, a gap that is this wide on average may be meant
_GRID = 1e-3  # a drawing that needs cleaning is rounded to this
_BUFFER_ERROR = 0.05  # shapely's buffer smooths an outline by less than this
_OVERLAP = "Let them overlap, since a later part covers an earlier one."


class Piece(NamedTuple):
    shape: Polygon
    part: int  # which of the parts is seen there


class Cleaned(NamedTuple):
    pieces: list[Piece]
    skins: Sequence[Polygon] = ()  # what was dropped
    cracks: Sequence[Polygon] = ()  # what was filled
    doubt: str = ""  # why it cannot be heated as it is drawn


def union(pieces: Sequence[Piece]) -> Geometry:
    return shapely.union_all([piece.shape for piece in pieces])


def _thickness(shape: Polygon) -> float:
    """That of a long strip with this area and perimeter."""
    return 2 * shape.area / shape.length


def _grown(shape: Geometry, distance: float) -> Geometry:
    """With its corners kept sharp, down to 6°."""
    with np.errstate(divide="ignore", invalid="ignore"):  # GEOS meets parallel edges, and copes
        return shape.buffer(distance, join_style="mitre", mitre_limit=20)


def sealed(shapes: Sequence[Polygon]) -> Geometry:
    """Their union, with no crack where a cut has put a new vertex on the edge between two."""
    return _grown(shapely.union_all([_grown(shape, _GRID / 10) for shape in shapes]), -_GRID / 10)


def _beyond(shape: Geometry, other: Geometry) -> list[Polygon]:
    """The bits of a shape that stand out of another by more than rounding."""
    reach = _grown(other, _BUFFER_ERROR)
    if reach.covers(shape):
        return []
    bits = shapely.get_parts(shape - _grown(other, _GRID / 10))
    return list(bits[~shapely.covers(reach, bits)])


def _narrower_than(width: float, shape: Geometry) -> list[Polygon]:
    """What does not come back when a shape is shrunk and grown again."""
    half = width / 2 - _GRID
    return _beyond(shape, _grown(_grown(shape, -half), half))


def _cracks(whole: Geometry) -> list[Polygon]:
    """The narrow bits of the air in and around a shape."""
    return _narrower_than(HAIR, _grown(whole.envelope, 5 * HAIR) - whole)


def _seen(layers: Sequence[Piece], lines: Geometry) -> list[Piece]:
    """Each face between some lines goes to the last layer that covers it."""
    shapes = [layer.shape for layer in layers]
    faces: dict[int, list[Polygon]] = {}
    for face in shapely.get_parts(shapely.polygonize(shapely.get_parts(lines))):
        core = _grown(face, -_GRID) or face  # a point in a skin could be rounded to outside it
        covering = np.flatnonzero(shapely.contains(shapes, core.representative_point()))
        if covering.size:
            faces.setdefault(layers[covering[-1]].part, []).append(face)
    return [Piece(each, part) for part in sorted(faces) for each in shapely.get_parts(shapely.union_all(faces[part]))]


def _as_drawn(shapes: Sequence[Polygon]) -> list[Piece]:
    # Rounding leaves slivers where a corner of one shape stands on a slanted edge of another.
    snapped = [mended(shape) for shape in shapes]
    for index, shape in enumerate(snapped):
        others = shapely.GeometryCollection(snapped[:index] + snapped[index + 1 :])
        snapped[index] = shapely.snap(shape, others, TOUCHING)
    layers = [Piece(shape, part) for part, shape in enumerate(snapped)]
    return _seen(layers, shapely.union_all(shapely.boundary(snapped)))


def _skins_of_concrete(pieces: Sequence[Piece], is_concrete: Sequence[bool]) -> list[Polygon]:
    """Those that face the air. A part that is thin all over was meant to be."""
    thick = {part for shape, part in pieces if is_concrete[part] and not _grown(shape, -HAIR / 2).is_empty}
    rim = union(pieces).boundary
    skins = _narrower_than(HAIR, union([piece for piece in pieces if piece.part in thick])) if thick else []
    return [skin for skin in skins if skin.dwithin(rim, TOUCHING)]


def _without_skins(pieces: Sequence[Piece], is_concrete: Sequence[bool]) -> Cleaned:
    of_concrete = _skins_of_concrete(pieces, is_concrete)
    kept = []
    skins = [*of_concrete]
    for shape, part in pieces:
        slivers = [shape] if _thickness(shape) < _THINNEST else _narrower_than(_THINNEST, shape)
        skins += slivers
        if lost := slivers + (of_concrete if is_concrete[part] else []):
            shape = shapely.difference(shape, _grown(shapely.GeometryCollection(lost), 2 * _GRID))
        kept += [Piece(each, part) for each in shapely.get_parts(shape) if each.area and _thickness(each) >= _THINNEST]
    return Cleaned(kept, skins)


def _filled(pieces: Sequence[Piece], cracks: Sequence[Polygon]) -> list[Piece]:
    """A crack goes to the thickest piece beside it, which it changes least."""
    fillings = []
    for shape, part in sorted(pieces, key=lambda piece: _thickness(piece.shape)):
        beside = [_grown(crack, TOUCHING) for crack in cracks if crack.dwithin(shape, TOUCHING)]
        fillings.append(Piece(shapely.union_all(beside) & _grown(shape, HAIR), part))
    borders = shapely.boundary([*cracks, *(piece.shape for piece in pieces)])
    return _seen([*fillings, *pieces], shapely.union_all(borders, grid_size=_GRID))


def _check_every_part_is_left(count: int, drawn: Sequence[Piece], kept: Sequence[Piece]) -> None:
    for part in sorted(set(range(count)) - {piece.part for piece in kept}):
        shape = union([piece for piece in drawn if piece.part == part])
        if shape.is_empty:
            raise ValueError(
                f"Nothing is left of part {part + 1}: it is too thin for the grid, or later parts cover all of it. A "
                "later part covers an earlier one, so list the outer parts first."
            )
        raise ValueError(
            f"Part {part + 1} is {_thickness(shape):.2g} mm thick {near(shape)}, too thin for the grid: it takes "
            f"{_THINNEST:g} mm or more. Lengths are in mm, not m."
        )


def _check_for_air_gaps(whole: Geometry) -> None:
    """A cavity lets no heat through, so one that nobody meant would shield what lies behind it."""
    if not isinstance(_grown(whole, _AIR_GAP / 2 - _GRID), Polygon):
        _check_in_one_piece(whole)
    for shape in shapely.get_parts(whole):
        for cavity in map(Polygon, shape.interiors):
            if round(_thickness(cavity), 1) >= _AIR_GAP and _thickness(cavity) < HAIR:
                gap = f"a gap of about {_thickness(cavity):.2g} mm {near(cavity)}"
                raise ValueError(f"The parts do not touch: they leave {gap}. {_OVERLAP}")


def _check_in_one_piece(whole: Geometry) -> None:
    first, *others = shapely.get_parts(whole)
    if others:
        raise ValueError(
            f"The parts do not touch along an edge: the piece {near(others[0])} is {first.distance(others[0]):.3g} mm "
            f"from the piece {near(first)}. {_OVERLAP}"
        )


def cleaned(shapes: Sequence[Polygon], is_concrete: Sequence[bool]) -> Cleaned:
    """What is seen of each shape, where a later one covers an earlier."""
    drawn = _as_drawn(shapes)
    kept, skins, *_ = _without_skins(drawn, is_concrete)
    _check_every_part_is_left(len(shapes), drawn, kept)
    cracks = _cracks(union(kept))
    pieces = _filled(kept, cracks) if skins or cracks else drawn
    if isinstance(union(drawn), Polygon) and not isinstance(union(pieces), Polygon):
        neck = max(skins, key=lambda skin: shapely.dwithin(shapely.get_parts(union(pieces)), skin, TOUCHING).sum())
        doubt = f"Only a skin {near(neck)} holds the section together. Make it {HAIR:g} mm thick, or draw one piece."
        return Cleaned(drawn, doubt=doubt)
    _check_for_air_gaps(union(kept))
    _check_in_one_piece(union(pieces))
    return Cleaned(pieces, skins, cracks)
