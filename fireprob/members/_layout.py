"""Where the steel of a beam or a column lies."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from .._core import sketches
from .._core.checks import Array
from .._core.quantities import Quantity, length
from .._core.runtime import Values
from ..distributions._internal import Input, Inputs, declared, nested, nominal
from ..heat._internal import FACES, HEIGHT, WIDTH, Box, Mirrors, check_faces
from ..sections import Section
from ..sections._internal import (
    SECTION_HINT,
    SteelFibres,
    cover_rates,
    section_steel,
)
from ._bars import Bar, Drawing, check_in_rectangle, check_in_section, named_bars
from ._concrete import COVER, ConcreteMember

COVERS = {"cover": COVER, "top_cover": length("top cover", 1, 500), "side_cover": length("side cover", 1, 500)}
_FACES_OF = {"cover": ("bottom",), "top_cover": ("top",), "side_cover": ("left", "right")}


@dataclass(frozen=True, kw_only=True)
class Layout(ConcreteMember):
    """Its methods take the inputs as a resistance function gets them, each over (sample, 1).

    Within them, x and y count from the lower left of the section's box.

    Parameters
    ----------
    section
        A ``sections.Section`` of any shape, in place of ``width``, ``height`` and ``exposed``. Its shape is fixed.
    bars
        A list of ``Bar``, drawn in the ``section``, or in the rectangle of the mean width and height. It may be empty
        where the section has structural steel.
    area_factor
        Actual over nominal area, shared by all bars.
    """

    width: Input | None = declared(WIDTH, None)
    height: Input | None = declared(HEIGHT, None)
    section: Section | None = nested(Section, SECTION_HINT, default=None)
    bars: Iterable[Bar] = ()
    cover: Input | None = declared(COVERS["cover"], None)
    top_cover: Input | None = declared(COVERS["top_cover"], None)
    side_cover: Input | None = declared(COVERS["side_cover"], None)
    exposed: str | Iterable[str] | None = ("bottom", "left", "right")
    area_factor: Input = declared(Quantity("actual over nominal bar area", "1", 0.1, 2), 1)

    _bends_in_a_plane = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_outline()
        object.__setattr__(self, "bars", named_bars(self.bars, may_be_empty=self._profile is not None))
        self._check_bars(self.bars)
        self._check_covers()
        self._check_bars(self.placed_bars())

    def _check_outline(self) -> None:
        usual = type(self).exposed
        if self.section is None:
            if self.width is None or self.height is None:
                raise ValueError(f"Give a width and a height in mm, or as section {SECTION_HINT}.")
            object.__setattr__(self, "exposed", check_faces((usual or ()) if self.exposed is None else self.exposed))
            return
        if self.width is not None or self.height is not None:
            raise ValueError("section takes the place of width and height: give it, or them.")
        if self.exposed is not None and self.exposed is not usual:
            raise ValueError("A section knows its own heated edges, so leave out exposed. Give the Section unexposed.")
        object.__setattr__(self, "exposed", None)
        if not self.section.area("concrete"):
            raise ValueError(
                'section has no part of "concrete"; a heat.Concrete as a part carries no load. For steel alone, whose '
                "plates may buckle, use SteelBeam or SteelColumn."
            )

    def _check_bars(self, bars: Iterable[Bar]) -> None:
        if self.section is None:
            check_in_rectangle(bars, self._box.width, self._box.height)
        else:
            check_in_section(bars, self.section)

    def _check_covers(self) -> None:
        for name, half in (("cover", "lower"), ("top_cover", "upper"), ("side_cover", "left or right")):
            if getattr(self, name) is None or name in self._drawn_covers:
                continue
            if self._shape is None:
                raise ValueError(f"{name} is given, but no bar lies in the {half} half of the section.")
            if name == "cover":
                raise ValueError("cover is given, but no bar lies behind a heated edge of the section.")
            raise ValueError(f"{name} is for a rectangle. In this section, cover counts from the nearest heated edge.")

    @property
    def _shape(self) -> Section | None:
        """Its section, unless that is a plain rectangle, which has a faster way."""
        return self.section if self.section is not None and self.section.faces is None else None

    @cached_property
    def _box(self) -> Box:
        """At the mean size."""
        sides: Any = self.width, self.height
        return Box(0, 0, nominal(sides[0]), nominal(sides[1])) if self.section is None else self.section.box

    @property
    def _faces(self) -> tuple[str, ...]:
        """The heated faces of a rectangle."""
        return tuple((self.exposed if self.section is None else self.section.faces) or ())

    @cached_property
    def _mirrors(self) -> Mirrors:
        """Of its outline and its heating. A rectangle must also be square to have the diagonal one."""
        if self._shape is not None:
            return self._shape.mirrors
        faces = self._faces
        left = ("left" in faces) == ("right" in faces)
        return Mirrors(left, ("bottom" in faces) == ("top" in faces), faces == FACES)

    @cached_property
    def _profile(self) -> SteelFibres | None:
        """Its structural steel, in the section's own coordinates."""
        return None if self.section is None else section_steel(self.section, self._bends_in_a_plane)

    def _in_box(self, bars: Iterable[Bar]) -> Drawing:
        drawn = Drawing.of(bars)
        return Drawing(drawn.x - self._box.left, drawn.y - self._box.bottom, drawn.diameter)

    @cached_property
    def _drawing(self) -> Drawing:
        return self._in_box(self.bars)

    @cached_property
    def _drawn_face_covers(self) -> dict[str, float]:
        return self._drawing.covers(self._box.width, self._box.height)

    @cached_property
    def _cover_rates(self) -> Array:
        assert self._shape is not None
        drawn = Drawing.of(self.bars)
        return cover_rates(self._shape, drawn.x, drawn.y)

    @cached_property
    def _drawn_covers(self) -> dict[str, float]:
        """What each cover input is as drawn, where it has bars to move."""
        if self._shape is not None:
            covers = Drawing.of(self.bars).covers_to(self._shape.heated)[self._cover_rates.any(axis=1)]
            return {"cover": float(covers.min())} if covers.size else {}
        drawn = self._drawn_face_covers
        found = {name: [drawn[face] for face in faces if face in drawn] for name, faces in _FACES_OF.items()}
        return {name: min(covers) for name, covers in found.items() if covers}

    def named_inputs(self) -> Inputs:
        return Inputs(self._drawn_covers, COVERS) | super().named_inputs()

    def coordinates(self) -> dict[str, list[str]]:
        return {"bar": [bar.name for bar in self.bars]} if self.bars else {}

    def with_input(self, name: str, value: Input) -> Self:
        if name not in ("width", "height") or self.section is not None:
            return super().with_input(name, value)
        changes: dict[str, Any] = {name: value, "bars": self.placed_bars(**{name: nominal(value)})}
        return replace(self, **changes)

    def placed_bars(self, **changes: float) -> list[Bar]:
        """The bars of the mean section, once the covers have moved them.

        Parameters
        ----------
        **changes
            Other values for its inputs, such as ``width=400`` in mm.

        Returns
        -------
        list of Bar
            In the order of ``bars``.

        Examples
        --------
        >>> import fireprob as fp
        >>> beam = fp.members.Beam(width=300, height=600, bars=fp.members.bar_row(2, 20, 40, 50, 250), cover=45,
        ...                        yield_strength=500, concrete_strength=40)
        >>> [bar.y for bar in beam.placed_bars()]
        [55.0, 55.0]
        """
        means = {name: nominal(value) for name, value in self.named_inputs().items()} | changes
        x, y = self._axes({name: np.full((1, 1), value) for name, value in means.items()})
        x = x[0] + self._box.left
        y = y[0] + self._box.bottom
        return [replace(bar, x=x[index], y=y[index]) for index, bar in enumerate(self.bars)]

    def _picture(self) -> str:
        dots = [(bar.x, bar.y, bar.diameter, "") for bar in self.placed_bars()]
        if self.section is None:
            return sketches.section(self._box.width, self._box.height, self._faces, dots)
        return self.section.picture(dots)

    def bar_areas(self, given: Values) -> Array:
        """In mm², over (sample, bar).

        :meta private:
        """
        return given["area_factor"] * np.pi / 4 * self._drawing.diameter**2

    def _size(self, given: Values) -> dict[str, Array]:
        """The width and height of the box, before spalling."""
        if self.section is None:
            return {"width": given["width"], "height": given["height"]}
        ones = np.ones_like(given["area_factor"])
        return {"width": self._box.width * ones, "height": self._box.height * ones}

    def _moved_bars(self, given: Values) -> tuple[Array, Array]:
        """x and y of the bars in a rectangle, for each sample's size and covers."""
        raise NotImplementedError

    def _axes(self, given: Values) -> tuple[Array, Array]:
        """x and y of the bars over (sample, bar), before spalling."""
        size = self._size(given)
        if self._shape is None:
            x, y = np.broadcast_arrays(*self._moved_bars({**given, **size}))
        else:
            extra = given["cover"] - self._drawn_covers["cover"] if self._drawn_covers else 0
            x = self._drawing.x + extra * self._cover_rates[:, 0]
            y = self._drawing.y + extra * self._cover_rates[:, 1]
        return np.clip(x, 0, size["width"]), np.clip(y, 0, size["height"])
