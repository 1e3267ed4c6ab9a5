"""How a beam or a column heats, and what spalling leaves of its section."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._core.checks import Array
from .._core.quantities import Quantity
from .._core.runtime import Values
from ..distributions._internal import Input, declared, nominal
from ..heat import InSection, InShape
from ..heat._internal import FACES, Loss, SpallingSection
from ..sections import Section
from ..sections._internal import (
    STEEL,
    bare_concrete,
    heated_corners,
    rectangle,
    remains,
)
from ._bars import Drawing
from ._concrete import warn_if_in_metres
from ._layout import COVERS, Layout
from ._spalling import even_loss, is_given, loss_time, spalls

_CAUSES = ("width", "height", *COVERS, "spalling", "corner_spalling", "spalling_time")  # of what is left


@dataclass(frozen=True, kw_only=True)
class HeatedLayout(Layout):
    """It chooses the fastest heating that its shape and its spalling allow.

    Parameters
    ----------
    corner_spalling
        The loss of every outer corner at which two heated faces of concrete meet: a triangle that reaches this far
        along each face. At a square corner, 2 a − 0.7 d reaches a bar of diameter d at the axis distance a.
    """

    corner_spalling: Input | None = declared(Quantity("corner lost by spalling", "mm", 0, 1000), None)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_spalling(self._least_cover)

    @property
    def _loses_concrete(self) -> bool:
        return is_given(self.spalling) or is_given(self.corner_spalling)

    def _check_spalling(self, cover: float) -> None:
        if is_given(self.corner_spalling):
            warn_if_in_metres("corner_spalling", self.corner_spalling)
            if not len(heated_corners(self._whole_section(*self._box[2:]))):
                raise ValueError("corner_spalling needs a corner at which two heated faces of concrete meet.")
        if is_given(self.spalling) and self._shape is not None and bare_concrete(self._shape).is_empty:
            raise ValueError("spalling needs a heated face of concrete, and this section has none.")
        super()._check_spalling(cover)

    @cached_property
    def _least_cover(self) -> float:
        """Of a rectangle's heated faces, in the mean section."""
        covers = self._in_box(self.placed_bars()).covers(self._box.width, self._box.height)
        return min((covers[face] for face in self._faces if face in covers), default=np.inf)

    @cached_property
    def _changes_shape(self) -> bool:
        """Whether spalling does more than make a rectangle smaller from the start."""
        is_deep = nominal(self.spalling) > self._least_cover + 1e-9 and not self.cooled
        is_plain = self._shape is None and not (
            is_deep or is_given(self.corner_spalling) or is_given(self.spalling_time)
        )
        return self._loses_concrete and not is_plain

    def _whole_section(self, width: float, height: float) -> Section:
        return rectangle(width, height, self._faces) if self.section is None else self.section

    def _loss(self, **given: Any) -> Loss:
        """Of one sample."""
        whole = self._whole_section(*(each.item() for each in self._size(given).values()))
        grid = self._whole_section(*self._box[2:]).cells.share.shape
        x, y = (each[0] for each in self._axes(given))
        bars = np.column_stack([x + whole.box.left, y + whole.box.bottom, self._drawing.diameter]).tolist()
        before = remains(whole, 0.0, 0.0, [], grid)
        time = loss_time(given)
        if np.isinf(time):
            return Loss(time, before, None)
        layer, corner = (np.ravel(given.get(name, 0.0)).item() for name in ("spalling", "corner_spalling"))
        return Loss(time, before, remains(whole, layer, corner, bars, grid))

    @cached_property
    def heating(self) -> InSection | InShape | SpallingSection:  # type: ignore[override]
        """Its body and points, for the heat solver.

        :meta private:
        """
        points: dict[str, Any] = {"steel": self._bar_points} if self.bars else {}
        if self._profile is not None:
            points["profile"] = self._profile_points
        made_of: dict[str, Any] = {"material": self.material, "surface": self.surface}
        width, height = self._heated_width, self._heated_height
        if self._changes_shape:
            regions = () if self.section is None else self.section.regions
            others = {each.prefix: each.material for each in regions if each.material is not None}
            made_of["materials"] = others | {None: STEEL.thermal}
            return SpallingSection(
                width=width, height=height, points=points, loss=self._loss, occurs=spalls, causes=_CAUSES, **made_of
            )
        if self._shape is None:
            return InSection(width, height, points, self._faces, **made_of)
        return InShape(self._shape, points, **made_of)

    def _spalled(self, given: Values) -> dict[str, Array]:
        """By how much each face of the box moves in, over (sample, 1)."""
        if self._changes_shape or not np.any(given["spalling"]):  # the usual case, and a costly one to work out
            return {face: 0 * given["spalling"] for face in FACES}
        bars = Drawing(*self._axes(given), self._drawing.diameter)
        lost = {}
        for face, distance in bars.distances(**self._size(given)).items():
            cover = (distance - bars.diameter / 2).min(axis=1, keepdims=True)
            lost[face] = np.clip(cover, 0, even_loss(given)) * (face in self._faces)
        return lost

    def heated_size(self, given: Values) -> tuple[Array, Array]:
        """The width and height after spalling, each over (sample, 1).

        :meta private:
        """
        size = self._size(given)
        lost = self._spalled(given)
        return size["width"] - lost["left"] - lost["right"], size["height"] - lost["bottom"] - lost["top"]

    def heated_axes(self, given: Values) -> tuple[Array, Array]:
        """x and y of the bars over (sample, bar), from the faces that spalling leaves.

        :meta private:
        """
        x, y = self._axes(given)
        lost = self._spalled(given)
        return x - lost["left"], y - lost["bottom"]

    def _heated_width(self, **given: Any) -> Array:
        return self.heated_size(given)[0]

    def _heated_height(self, **given: Any) -> Array:
        return self.heated_size(given)[1]

    @property
    def _corner(self) -> tuple[float, float]:
        """The lower left of the box, in the coordinates of its heating's points."""
        has_own = self._shape is not None and not self._changes_shape
        return (self._box.left, self._box.bottom) if has_own else (0, 0)

    def _bar_points(self, **given: Any) -> list[Array]:
        return [each[:, None] + start for each, start in zip(self.heated_axes(given), self._corner, strict=True)]

    def _profile_points(self) -> list[Array]:
        assert self._profile is not None
        x = self._profile.inner_x - self._box.left + self._corner[0]
        y = self._profile.inner_y - self._box.bottom + self._corner[1]
        return [x[None, None], y[None, None]]
