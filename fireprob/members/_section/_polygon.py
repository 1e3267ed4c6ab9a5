"""A section of any shape. Its outline is fixed, and it heats on a mesh."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ..._core.checks import Array
from ..._core.runtime import Values
from ...heat import InShape
from ...heat._internal import Cells, Mirrors, Solid
from ...sections import Section
from ...sections._internal import CONCRETE, STEEL, SteelFibres, bare_concrete, cover_rates, section_steel
from .._bars import Bar, Drawing, check_in_section
from ._merging import Merging, section_cells, section_merging
from ._section import HotSection


@dataclass(frozen=True, kw_only=True, eq=False)
class Polygon(HotSection):
    section: Section

    cover_rule = "counts from the nearest heated edge, and each bar leaves every heated edge that it lies behind"

    @property
    def mirrors(self) -> Mirrors:
        return self.section.mirrors

    @property
    def heats_evenly(self) -> bool:
        return self.section.unheated.is_empty and self.mirrors.left and self.mirrors.bottom

    @cached_property
    def profile(self) -> SteelFibres | None:
        return section_steel(self.section, self.in_a_plane)

    @cached_property
    def _cover_rates(self) -> Array:
        drawn = Drawing.of(self.bars)
        return cover_rates(self.section, drawn.x, drawn.y)

    @cached_property
    def drawn_covers(self) -> dict[str, float]:
        covers = Drawing.of(self.bars).covers_to(self.section.heated)[self._cover_rates.any(axis=1)]
        return {"cover": float(covers.min())} if covers.size else {}

    @cached_property
    def heating(self) -> Solid:
        if self.losses:
            return self._meshed()
        points = self._points((self.box.left, self.box.bottom))
        return InShape(self.section, points, material=self.material, surface=self.surface)

    def check(self, bars: Iterable[Bar]) -> None:
        check_in_section(bars, self.section)
        for name in self.covers:
            if name != "cover":
                raise ValueError(
                    f"{name} is for a rectangle. In this section, cover counts from the nearest heated edge."
                )
            if name not in self.drawn_covers:
                raise ValueError("cover is given, but no bar lies behind a heated edge of the section.")
        if "spalling" in self.losses and bare_concrete(self.section).is_empty:
            raise ValueError("spalling needs a heated face of concrete, and this section has none.")

    def picture(self, dots: list[tuple[float, float, float, str]]) -> str:
        return self.section.picture(dots)

    def whole(self, width: float, height: float) -> Section:
        return self.section

    def cells(self, rows: int, columns: int) -> Cells:
        return section_cells(self.section)

    def merging(self, rows: int, columns: int) -> Merging:
        return section_merging(self.section)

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
