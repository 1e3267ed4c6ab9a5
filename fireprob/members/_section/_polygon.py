"""A section of any shape. Its outline is fixed, and it heats on a mesh."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ..._core.caching import cached_on_values
from ..._core.checks import Array
from ..._core.runtime import Values
from ...heat import InShape
from ...heat._internal import Cells, Mirrors, Solid
from ...sections import Section
from ...sections._internal import (
    CONCRETE,
    STEEL,
    bare_concrete,
    concrete_labels,
    cover_rates,
    section_steel,
)
from .._bars import Bar, Drawing, check_in_section
from ._merging import Merging, merging_of
from ._section import HotSection


def _cells(section: Section) -> Cells:
    box = section.box
    cells = section.cells
    return Cells(2 * (cells.x - box.left) / box.width - 1, 2 * (cells.y - box.bottom) / box.height - 1, cells.share)


@cached_on_values(16)
def _merging(section: Section) -> Merging:
    return merging_of(concrete_labels(section.cells, section.heated), _cells(section))


class Polygon(HotSection):
    cover_rule = "counts from the nearest heated edge, and each bar leaves every heated edge that it lies behind"

    def __init__(self, member: Any, in_a_plane: bool) -> None:
        super().__init__(member, member.section.box, in_a_plane)
        self.profile = section_steel(self.section, in_a_plane)
        drawn = Drawing.of(self.bars)
        self._cover_rates = cover_rates(self.section, drawn.x, drawn.y)
        covers = drawn.covers_to(self.section.heated)[self._cover_rates.any(axis=1)]
        self.drawn_covers = {"cover": float(covers.min())} if covers.size else {}

    @cached_property
    def mirrors(self) -> Mirrors:  # type: ignore[override]
        return self.section.mirrors

    @cached_property
    def heats_evenly(self) -> bool:  # type: ignore[override]
        return self.section.unheated.is_empty and self.mirrors.left and self.mirrors.bottom

    @cached_property
    def heating(self) -> Solid:  # type: ignore[override]
        if self._losses:
            return self._meshed()
        points = self._points((self.box.left, self.box.bottom))
        return InShape(self.section, points, **self._made_of)

    def check(self, bars: Iterable[Bar]) -> None:
        check_in_section(bars, self.section)
        for name in self._covers:
            if name != "cover":
                raise ValueError(
                    f"{name} is for a rectangle. In this section, cover counts from the nearest heated edge."
                )
            if name not in self.drawn_covers:
                raise ValueError("cover is given, but no bar lies behind a heated edge of the section.")
        if "spalling" in self._losses and bare_concrete(self.section).is_empty:
            raise ValueError("spalling needs a heated face of concrete, and this section has none.")

    def cells(self, rows: int, columns: int) -> Cells:
        return _cells(self.section)

    def merging(self, rows: int, columns: int) -> Merging:
        return _merging(self.section)

    @cached_property
    def _centroid(self) -> tuple[float, float]:
        centroid = self.section.shape_of(CONCRETE, STEEL).centroid
        middle = self.section.outline.envelope.centroid
        # Rounding must not take the force off a mirror line.
        return round(centroid.x - middle.x, 6), round(centroid.y - middle.y, 6)

    def centroid(self, given: Values) -> tuple[float, float]:
        return self._centroid

    def _moved_bars(self, given: Values) -> tuple[Array, Array]:
        extra = given["cover"] - self.drawn_covers["cover"] if self.drawn_covers else 0
        return self.drawing.x + extra * self._cover_rates[:, 0], self.drawing.y + extra * self._cover_rates[:, 1]
