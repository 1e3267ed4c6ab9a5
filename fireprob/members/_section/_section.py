"""What a rectangle and a polygon share: their bars, their materials, and the heating of what spalling leaves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import shapely

from ..._core.checks import Array
from ..._core.quantities import length
from ..._core.runtime import Values
from ...heat._internal import FACES, Box, Cells, Loss, Mirrors, Solid, SpallingSection
from ...materials._internal import PEAK_STRAIN
from ...sections import Section
from ...sections._internal import REINFORCEMENT, STEEL, SteelFibres, remains
from .._bars import Bar, Drawing
from .._concrete import COVER
from .._spalling import bareness, is_given, loss_time, spalls
from ._merging import Merging

COVERS = {"cover": COVER, "top_cover": length("top cover", 1, 500), "side_cover": length("side cover", 1, 500)}
_CAUSES = ("width", "height", *COVERS, "spalling", "corner_spalling", "spalling_time")  # of what is left


class HotSection:
    """Made from the arguments of a beam or a column, in a ``box`` of their mean size.

    Its methods take the member's inputs as a resistance function gets them, each over (sample, 1). Within them, x and
    y count from the lower left of the box.
    """

    # What each variant gives, with the methods that raise below.
    heating: Solid  # the fastest that its shape and its spalling allow; its points are "steel", the bars, and "profile"
    mirrors: Mirrors  # of its outline and its heating; a rectangle must also be square to have the diagonal one
    heats_evenly: bool  # from all sides alike, so that it does not bow
    drawn_covers: dict[str, float]  # what each cover input is as drawn, where it has bars to move
    cover_rule: str  # what ``cover`` counts from, for a result to say
    profile: SteelFibres | None = None  # its structural steel, in the section's own coordinates

    def __init__(self, member: Any, box: Box, in_a_plane: bool) -> None:
        self.box = box
        self.in_a_plane = in_a_plane  # True in a beam, which bends about one axis
        self.section = member.section  # None in a rectangle of a width and a height
        self.bars: tuple[Bar, ...] = member.bars
        self.drawing = self.in_box(self.bars)
        self.steel = REINFORCEMENT[member.steel]
        self.aggregate: str = member.aggregate
        self.cooled: bool = member.cooled
        self._made_of = {"material": member.material, "surface": member.surface}
        self._covers = [name for name in COVERS if getattr(member, name) is not None]
        self._losses = [name for name in ("spalling", "corner_spalling") if is_given(getattr(member, name))]
        self._falls_later = is_given(member.spalling_time)

    def check(self, bars: Iterable[Bar]) -> None:
        """Refuse bars that do not fit, and a cover or a loss that has nothing to act on."""
        raise NotImplementedError

    def cells(self, rows: int, columns: int) -> Cells:
        """Those of a field of this shape, with x and y from −1 to 1 over the box."""
        raise NotImplementedError

    def merging(self, rows: int, columns: int) -> Merging:
        """How those cells make a column's fibres."""
        raise NotImplementedError

    def centroid(self, given: Values) -> tuple[Any, Any]:
        """Of what carried load as it was cast, in mm from the middle of the heated box. Eccentricities start here."""
        raise NotImplementedError

    def _moved_bars(self, given: Values) -> tuple[Array, Array]:
        """x and y of the bars, for each sample's size and covers."""
        raise NotImplementedError

    # What holds of a ``section``, whose size is fixed. A rectangle may differ.

    def picture(self, dots: list[tuple[float, float, float, str]]) -> str:
        return self.section.picture(dots)

    def whole(self, width: float, height: float) -> Section:
        """As it was cast, at one sample's size."""
        return self.section

    def size(self, given: Values) -> tuple[Array, Array]:
        """The width and height of the box as it was cast."""
        ones = np.ones_like(given["area_factor"])
        return self.box.width * ones, self.box.height * ones

    def shrinkage(self, given: Values) -> dict[str, Any]:
        """By how much spalling moves each face of the box in."""
        return dict.fromkeys(FACES, 0.0)

    # What follows from that.

    def in_box(self, bars: Iterable[Bar]) -> Drawing:
        drawn = Drawing.of(bars)
        return Drawing(drawn.x - self.box.left, drawn.y - self.box.bottom, drawn.diameter)

    def axes(self, given: Values) -> tuple[Array, Array]:
        """x and y of the bars over (sample, bar), in the box as it was cast."""
        width, height = self.size(given)
        x, y = self._moved_bars(given)
        return np.clip(x, 0, width), np.clip(y, 0, height)

    def placed_bars(self, values: dict[str, float]) -> list[Bar]:
        """Of one sample, in the section's own coordinates."""
        x, y = self.axes({name: np.full((1, 1), value) for name, value in values.items()})
        x = x[0] + self.box.left
        y = y[0] + self.box.bottom
        return [replace(bar, x=x[index], y=y[index]) for index, bar in enumerate(self.bars)]

    def heated_size(self, given: Values) -> tuple[Array, Array]:
        """The width and height of the box that its field covers."""
        width, height = self.size(given)
        lost = self.shrinkage(given)
        return width - lost["left"] - lost["right"], height - lost["bottom"] - lost["top"]

    def heated_axes(self, given: Values) -> tuple[Array, Array]:
        """x and y of the bars from the lower left of that box. A bar that lies bare may be outside it."""
        x, y = self.axes(given)
        lost = self.shrinkage(given)
        return x - lost["left"], y - lost["bottom"]

    def bar_areas(self, given: Values) -> Array:
        """In mm², over (sample, bar)."""
        return given["area_factor"] * np.pi / 4 * self.drawing.diameter**2

    @staticmethod
    def strain_scale(given: Values) -> Array:
        """By how much a ``concrete_modulus`` stiffens the Eurocode's law."""
        code_modulus = 1.5 * given["concrete_strength"] / PEAK_STRAIN(np.array(20.0))
        return given.get("concrete_modulus", code_modulus) / code_modulus

    def _points(self, corner: tuple[float, float] = (0, 0)) -> dict[str, Any]:
        """For a heating of the whole section, in which the lower left of the box lies at ``corner``."""
        points: dict[str, Any] = {"steel": partial(self._bar_points, corner)} if self.bars else {}
        if self.profile is not None:
            points["profile"] = partial(self._profile_points, corner)
        return points

    def _bar_points(self, corner: tuple[float, float], /, **given: Any) -> list[Array]:
        return [each[:, None] + start for each, start in zip(self.axes(given), corner, strict=True)]

    def _profile_points(self, corner: tuple[float, float], /) -> list[Array]:
        assert self.profile is not None
        x = self.profile.inner_x - self.box.left + corner[0]
        y = self.profile.inner_y - self.box.bottom + corner[1]
        return [x[None, None], y[None, None]]

    def _side(self, index: int, /, **given: Any) -> Array:
        return self.size(given)[index]

    def _meshed(self, passes_to_bare: bool = True) -> SpallingSection:
        """The heating that meshes what each sample's spalling leaves."""
        regions = self.whole(self.box.width, self.box.height).regions
        others = {each.prefix: each.material for each in regions if each.material is not None}
        return SpallingSection(
            width=partial(self._side, 0),
            height=partial(self._side, 1),
            points=self._points(),
            loss=partial(self._loss, passes_to_bare),
            occurs=spalls,
            causes=_CAUSES,
            materials=others | {None: STEEL.thermal},
            **self._made_of,
        )

    def _loss(self, passes_to_bare: bool, /, **given: Any) -> Loss:
        """Of one sample. Without ``passes_to_bare``, a bar that the loss touches is bare steel at once."""
        whole = self.whole(*(each.item() for each in self.size(given)))
        grid = self.whole(self.box.width, self.box.height).cells.share.shape
        before = remains(whole, 0.0, 0.0, [], grid)
        time = loss_time(given)
        if np.isinf(time):
            return Loss(time, before, None)
        x, y = self.axes(given)
        bars = Drawing(x[0] + whole.box.left, y[0] + whole.box.bottom, self.drawing.diameter)
        layer, corner = (np.ravel(given.get(name, 0.0)).item() for name in ("spalling", "corner_spalling"))
        after = remains(whole, layer, corner, np.column_stack(bars).tolist(), grid)
        bare = [region.shape for region in after.regions if region.prefix is None]
        if not (passes_to_bare and bare and after.cells.share.any()):
            return Loss(time, before, after)
        covered = remains(whole, layer, corner, [], grid)
        axes = shapely.points(bars.x, bars.y)
        standing_out = np.where(shapely.intersects(covered.outline, axes), -bars.covers_to(covered.heated), np.inf)
        is_meshed = shapely.intersects(shapely.union_all(bare), axes)
        weights = np.where(is_meshed, bareness(standing_out, bars.diameter), 1)
        if (weights == 1).all():
            return Loss(time, before, after)
        return Loss(time, before, after, covered, tuple(weights))
