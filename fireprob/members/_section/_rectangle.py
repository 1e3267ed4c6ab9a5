"""An upright rectangle of concrete. Its size may be random, and it heats far faster than a mesh."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from ..._core import sketches
from ..._core.checks import Array
from ..._core.runtime import Values
from ...distributions._internal import nominal
from ...heat import InSection
from ...heat._internal import FACES, Box, Cells, Mirrors, Solid, centres
from ...sections import Section
from ...sections._internal import rectangle
from .._bars import Bar, Drawing, check_in_rectangle, check_in_section
from .._spalling import even_loss
from ._merging import Merging, merging_of
from ._section import HotSection
from ._smaller import Smaller

_FACES_OF = {"cover": ("bottom",), "top_cover": ("top",), "side_cover": ("left", "right")}
_OPPOSITE = (("left", "right"), ("bottom", "top"))
_HALF_OF = {"cover": "lower", "top_cover": "upper", "side_cover": "left or right"}
_IN_A_BEAM = "is that of the bottom face alone, and side_cover that of the sides"
_IN_A_COLUMN = "is that of every face which has no top_cover or side_cover"
_FROM_FACE_TO_MIDDLE = 10  # fibres of a column; three times as many change a resistance by under 2 %
_MIDDLE = 0.05  # of a side: a bar this far from the middle follows a face wholly
_MOST_LOST = 0.9  # of a side: what a deeper layer is taken to leave carries next to nothing


def _in_halves(places: Array, side: float) -> tuple[Array, Array]:
    """How far each bar counts to the near half and to the far one, from 0 to 1. One near the middle does in part."""
    off_centre = (places / side - 0.5) / _MIDDLE
    return np.clip(-off_centre, 0, 1), np.clip(off_centre, 0, 1)


def _blocks(cells: int) -> Array:
    """The block of each cell along a side. They grow from each face to the middle."""
    growing = np.linspace(0, 1, _FROM_FACE_TO_MIDDLE + 1) ** 1.5
    half = np.ceil(cells // 2 * growing).astype(int)
    return np.searchsorted(np.union1d(half, cells - half), np.arange(cells), side="right")


class Rectangle(HotSection):
    def __init__(self, member: Any, in_a_plane: bool) -> None:
        section = member.section
        box = Box(0, 0, nominal(member.width), nominal(member.height)) if section is None else section.box
        super().__init__(member, box, in_a_plane)
        self.faces = faces = member.exposed if section is None else section.faces  # the heated ones
        self.heats_evenly = faces == FACES
        left = ("left" in faces) == ("right" in faces)
        self.mirrors = Mirrors(left, ("bottom" in faces) == ("top" in faces), self.heats_evenly)
        self.cover_rule = _IN_A_BEAM if in_a_plane else _IN_A_COLUMN
        self._face_covers = drawn = self.drawing.covers(box.width, box.height)
        found = {name: [drawn[face] for face in own if face in drawn] for name, own in _FACES_OF.items()}
        self.drawn_covers = {name: min(covers) for name, covers in found.items() if covers}
        # An even layer that falls at once only makes it smaller.
        self._shrinks = self._losses == ["spalling"] and not self._falls_later

    def check(self, bars: Iterable[Bar]) -> None:
        if self.section is None:
            check_in_rectangle(bars, self.box.width, self.box.height)
        else:
            check_in_section(bars, self.section)
        for name in self._covers:
            if name not in self.drawn_covers:
                raise ValueError(f"{name} is given, but no bar lies in the {_HALF_OF[name]} half of the section.")

    def picture(self, dots: list[tuple[float, float, float, str]]) -> str:
        if self.section is None:
            return sketches.section(self.box.width, self.box.height, self.faces, dots)
        return self.section.picture(dots)

    def whole(self, width: float, height: float) -> Section:
        return rectangle(width, height, self.faces) if self.section is None else self.section

    @staticmethod
    def cells(rows: int, columns: int) -> Cells:
        x, y = np.meshgrid(2 * centres(columns) - 1, 2 * centres(rows) - 1)
        return Cells(x, y, np.ones_like(x))

    @staticmethod
    @lru_cache(16)
    def merging(rows: int, columns: int) -> Merging:
        return merging_of(columns * _blocks(rows)[:, None] + _blocks(columns), Rectangle.cells(rows, columns))

    def size(self, given: Values) -> tuple[Array, Array]:
        return (given["width"], given["height"]) if self.section is None else super().size(given)

    def centroid(self, given: Values) -> tuple[Any, Any]:
        lost = self.shrinkage(given)
        return (lost["right"] - lost["left"]) / 2, (lost["top"] - lost["bottom"]) / 2

    # Where the bars lie.

    def _moved_bars(self, given: Values) -> tuple[Array, Array]:
        if self.in_a_plane:
            return self._moved_in_a_beam(given)
        width, height = self.size(given)
        x = self._between_faces(given, self.drawing.x, self.box.width, width, "left", "right")
        y = self._between_faces(given, self.drawing.y, self.box.height, height, "bottom", "top")
        return x, y

    def _moved_in_a_beam(self, given: Values) -> tuple[Array, Array]:
        """The bars of each half follow its face. Across, they keep their spacing unless ``side_cover`` is given."""
        drawn = self.drawing
        width, height = self.size(given)
        extra = {name: given[name] - cover for name, cover in self.drawn_covers.items()}
        half_growth = (height - self.box.height) / 2
        lower, upper = _in_halves(drawn.y, self.box.height)
        rise = lower * (extra.get("cover", 0) - half_growth) + upper * (half_growth - extra.get("top_cover", 0))
        # How far each bar stands from the left ones (0) towards the right ones (1).
        off_centre = drawn.x - self.box.width / 2
        furthest = max(np.abs(off_centre).max(), _MIDDLE * self.box.width)
        share = 0.5 + off_centre / (2 * furthest) if "side_cover" in self._covers else 0.5
        x = drawn.x + share * (width - self.box.width) + (1 - 2 * share) * extra.get("side_cover", 0)
        return x, drawn.y + half_growth + rise

    def _extra_cover(self, given: Values, face: str) -> Any:
        """How much more than drawn this face of a column has."""
        own = {"bottom": "cover", "top": "top_cover"}.get(face, "side_cover")
        if face not in self._face_covers:
            return 0.0
        if own in self._covers:
            return given[own] - self.drawn_covers[own]
        return given["cover"] - self._face_covers[face] if "cover" in self._covers else 0.0

    def _between_faces(self, given: Values, drawn: Array, mean: float, side: Array, near: str, far: str) -> Array:
        """One coordinate of a column's bars, which count from the face ``near``, in a side that was ``mean`` long."""
        with_near = self._extra_cover(given, near)
        with_far = side - mean - self._extra_cover(given, far)
        with_middle = (side - mean) / 2
        has_near, has_far = (each.max() for each in _in_halves(drawn, mean))
        # The outer bars of a half follow its face. Where that half has none, they go with those of the other.
        first = has_near * with_near + (1 - has_near) * (has_far * with_far + (1 - has_far) * with_middle)
        last = has_far * with_far + (1 - has_far) * (has_near * with_near + (1 - has_near) * with_middle)
        share = (drawn - drawn.min()) / (np.ptp(drawn) or 1)
        return drawn + (1 - share) * first + share * last

    # How it heats.

    def shrinkage(self, given: Values) -> dict[str, Any]:
        if not self._shrinks:
            return super().shrinkage(given)
        lost: dict[str, Any] = {}
        for side, opposite in zip(self.size(given), _OPPOSITE, strict=True):
            heated = sum(face in self.faces for face in opposite)
            layer = np.minimum(even_loss(given), _MOST_LOST * side / max(heated, 1))
            lost |= {face: layer * (face in self.faces) for face in opposite}
        return lost

    @cached_property
    def heating(self) -> Solid:  # type: ignore[override]
        if self._losses and not self._shrinks:
            return self._meshed()
        body: Any = partial(self._heated_side, 0), partial(self._heated_side, 1), {"steel": self._in_concrete}
        made_of = {"exposed": self.faces, **self._made_of}
        if not self._losses:
            return InSection(*body, **made_of)
        meshed = self._meshed(passes_to_bare=False)
        return Smaller(*body, **made_of, meshed=meshed, covers=self._bar_covers, diameters=tuple(self.drawing.diameter))

    def _heated_side(self, index: int, /, **given: Any) -> Array:
        return self.heated_size(given)[index]

    def _in_concrete(self, **given: Any) -> list[Array]:
        """The bars' axes, or the nearest concrete to one that lies outside it."""
        places = zip(self.heated_axes(given), self.heated_size(given), strict=True)
        return [np.clip(place, 0, side)[:, None] for place, side in places]

    def _bar_covers(self, **given: Any) -> Array:
        """To the nearest heated side, and to the nearest heated bottom or top, over (those two, sample, bar)."""
        bars = Drawing(*self.axes(given), self.drawing.diameter)
        distances = bars.distances(*self.size(given))
        to_heated = {face: each if face in self.faces else each + np.inf for face, each in distances.items()}
        nearest = np.broadcast_arrays(*(np.minimum(to_heated[one], to_heated[other]) for one, other in _OPPOSITE))
        return np.maximum(np.array(nearest) - bars.diameter / 2, 0)
