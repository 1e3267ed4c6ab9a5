"""The arguments that beams and columns share, and the hot section that they make."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._core import checks
from .._core.quantities import Quantity, stress
from .._core.runtime import Outputs, Values, sample_count
from ..distributions._internal import Input, Inputs, Sampler, declared, nested, nominal, shown_as
from ..fires import Fire
from ..heat._internal import HEIGHT, WIDTH, Solid, check_faces
from ..materials import get
from ..materials._internal import Property, Tabulated, declared_property
from ..sections import Section
from ..sections._internal import SECTION_HINT, STRUCTURAL_STEEL, heated_corners
from ._bars import Bar, Drawing, named_bars
from ._concrete import STEEL_MODULUS, YIELD_STRENGTH, ConcreteMember, characteristic
from ._hints import warn_if_in_metres, warn_of_double_scatter
from ._model import SampledProperty
from ._released import OfBeamsAndColumns
from ._section import COVERS, Heated, HotSection, Polygon, Rectangle, Retentions
from ._spalling import is_given

_PROFILE_STRENGTH = stress("yield strength of the structural steel at 20 °C", 50, 2500)
_OF_BARS = ("yield_strength", "steel_retention", "characteristic_yield")
_OF_THE_PROFILE = ("profile_strength", "profile_retention", "characteristic_profile")


@dataclass(frozen=True, kw_only=True)
class Sectioned(ConcreteMember, OfBeamsAndColumns):
    """A member whose section is the same all along it. It checks its arguments, and leaves the rest to ``_hot``.

    Parameters
    ----------
    section
        A ``sections.Section`` of any shape, in place of ``width``, ``height`` and ``exposed``. Its shape is fixed.
    bars
        A list of ``Bar``, drawn in the ``section``, or in the rectangle of the mean width and height. It may be empty
        where the section has structural steel.
    area_factor
        Actual over nominal area, shared by all bars.
    corner_spalling
        The loss of every outer corner at which two heated faces of concrete meet: a triangle that reaches this far
        along each face. It counts from where the faces would meet, whatever the chamfer or radius. At a square corner,
        2 a − 0.7 d reaches a bar of diameter d at the axis distance a.
    yield_strength
        The bars' real strength at 20 °C: a distribution with its mean, or a number that has no scatter. Leave it out
        where there are no bars.
    steel_modulus
        Of the bars at 20 °C.
    concrete_modulus
        At 20 °C. It scales the strains of the Eurocode's law so that its initial slope is this modulus. With None
        that slope is the law's own, 1.5 f_c / 0.0025.
    profile_strength
        The real yield strength at 20 °C of the section's ``"steel"`` parts, such as a tube or an I-section. Their
        modulus is 210,000 MPa, and they do not buckle locally.
    profile_retention
        Their strength over its value at 20 °C, in place of the curve of EN 1993-1-2: a model, its name, a function of
        °C or a number.
    characteristic_profile
        Their f_yk in MPa, for the design value. With None, the 5 % fractile of the strength.
    """

    yield_strength: Input | None = declared(YIELD_STRENGTH, None)  # type: ignore[assignment]
    width: Input | None = declared(WIDTH, None)
    height: Input | None = declared(HEIGHT, None)
    section: Section | None = nested(Section, SECTION_HINT, default=None)
    bars: Iterable[Bar] = ()
    cover: Input | None = declared(COVERS["cover"], None)
    top_cover: Input | None = declared(COVERS["top_cover"], None)
    side_cover: Input | None = declared(COVERS["side_cover"], None)
    exposed: str | Iterable[str] | None = ("bottom", "left", "right")
    area_factor: Input = declared(Quantity("actual over nominal bar area", "1", 0.1, 2), 1)
    corner_spalling: Input | None = declared(Quantity("corner lost by spalling", "mm", 0, 1000), None)
    steel_modulus: Input = declared(stress("steel modulus at 20 °C", 100_000, 300_000), STEEL_MODULUS)
    concrete_modulus: Input | None = declared(stress("concrete modulus at 20 °C", 2000, 150_000), None)
    profile_strength: Input | None = declared(_PROFILE_STRENGTH, None)
    profile_retention: Property | None = declared_property("retention", None)
    characteristic_profile: float | None = shown_as(Quantity("characteristic strength of the structural steel", "MPa"))

    first_inputs = (
        *("cover", "top_cover", "width", "height", "area_factor", "steel_modulus", "yield_strength"),
        *("concrete_strength", "model_uncertainty", "spalling", "concrete_modulus"),
    )
    _bends_in_a_plane = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_outline()
        has_profile = self.section is not None and self.section.area("steel") > 0
        object.__setattr__(self, "bars", named_bars(self.bars, may_be_empty=has_profile))
        self._hot.check(self.bars)
        self._hot.check(self.placed_bars())
        self._check_spalling()
        self._check_strengths(_OF_BARS, "bars", bool(self.bars), "A tube or an I-section takes profile_strength.")
        self._check_strengths(_OF_THE_PROFILE, '"steel" parts', has_profile, "Bars take yield_strength.")
        if self.characteristic_profile is not None:
            checks.number("characteristic_profile", self.characteristic_profile, _PROFILE_STRENGTH)
        warn_of_double_scatter(self, profile_strength="profile_retention")

    def _check_strengths(self, names: tuple[str, ...], steel: str, is_there: bool, hint: str) -> None:
        if is_there and getattr(self, names[0]) is None:
            raise ValueError(f"The section has {steel}, so give their {names[0]} in MPa.")
        for name in names:
            if not is_there and getattr(self, name) is not None:
                raise ValueError(f"{name} is of {steel}, and this section has none. {hint}")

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

    @property
    def _loses_concrete(self) -> bool:
        return is_given(self.spalling) or is_given(self.corner_spalling)

    def _check_spalling(self) -> None:
        if is_given(self.corner_spalling):
            warn_if_in_metres("corner_spalling", self.corner_spalling)
            box = self._hot.box
            if not len(heated_corners(self._hot.whole(box.width, box.height))):
                raise ValueError("corner_spalling needs a corner at which two heated faces of concrete meet.")
        super()._check_spalling()

    @cached_property
    def _hot(self) -> HotSection:
        is_rectangle = self.section is None or self.section.faces is not None
        return (Rectangle if is_rectangle else Polygon)(self, self._bends_in_a_plane)

    def _rectangle(self, table: str) -> Rectangle:
        if not isinstance(self._hot, Rectangle):
            raise ValueError(f"Table {table} is used here for rectangles alone. Use reliability.fire_resistance.")
        return self._hot

    @property
    def heating(self) -> Solid:  # type: ignore[override]
        """Its body and points, for the heat solver.

        :meta private:
        """
        return self._hot.heating

    def named_inputs(self) -> Inputs:
        return Inputs(self._hot.drawn_covers, COVERS) | super().named_inputs()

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
        return self._hot.placed_bars({name: nominal(value) for name, value in self.named_inputs().items()} | changes)

    def _picture(self) -> str:
        return self._hot.picture([(bar.x, bar.y, bar.diameter, "") for bar in self.placed_bars()])

    def _notes(self) -> dict[str, str]:
        if self.cover is None:
            return super()._notes()
        drawn = Drawing.of(self.bars)
        placed = Drawing.of(self.placed_bars())
        up = np.abs(placed.y - drawn.y).max()
        across = np.abs(placed.x - drawn.x).max()
        return super()._notes() | {
            "cover": f"cover {self._hot.cover_rule}. At the mean covers the bars have moved from the drawing by up to "
            f"{round(up, 1):g} mm up or down, and {round(across, 1):g} mm sideways."
        }

    def properties(self) -> dict[str, Tabulated]:
        if self._hot.profile is None:
            return super().properties()
        retention = get(STRUCTURAL_STEEL.yield_strength) if self.profile_retention is None else self.profile_retention
        return super().properties() | {"profile_retention": Tabulated("profile_retention", retention)}

    def as_designed(self) -> Self:
        return replace(super().as_designed(), concrete_modulus=None, profile_retention=None)

    def _characteristic_steels(self) -> dict[str, float]:
        found = super()._characteristic_steels() if self.bars else {}
        if self.profile_strength is not None:
            found["profile_strength"] = characteristic(self.profile_strength, self.characteristic_profile)
        return found

    def _heated(self, fire: Fire, time: ArrayLike, values: Values | None = None, current: bool = False) -> Heated:
        """Of the samples that have these values; by default one, at the means. ``current`` fills its ``now``."""
        times = checks.vector("time", time)
        inputs = self.inputs_in(fire)
        values = Sampler(inputs).typical() if values is None else values
        solver = self.heating.solver(fire, inputs, times, True)
        retentions = Retentions(*(SampledProperty(each, values) for each in self.properties().values()))
        given = {name: np.full(sample_count(values), value, float)[:, None] for name, value in values.items()}

        def heated(current: bool) -> Heated:
            heat = solver(values, np.arange(times.size), current)
            return Heated(self._hot, given, retentions, heat["field"], heat.get("steel"), heat.get("profile"))

        return heated(False)._replace(now=heated(True) if current else None)

    def _capacity(self, heated: Heated) -> Outputs:
        """``resistance`` over (sample, time) with no model uncertainty, and what else the member reports."""
        raise NotImplementedError

    def resistance(
        self,
        steel: Any = None,
        field: Any = None,
        steel_retention: Any = None,
        concrete_retention: Any = None,
        profile: Any = None,
        profile_retention: Any = None,
        **given: Any,
    ) -> Outputs:
        """The member's function of its temperatures and inputs, which ``Heated`` describes.

        :meta private:
        """
        retentions = Retentions(steel_retention, concrete_retention, profile_retention)
        found = self._capacity(Heated(self._hot, given, retentions, field, steel, profile))
        found["resistance"] = given["model_uncertainty"] * found["resistance"]
        if steel is not None:
            found["steel_temperature"] = steel
        if profile is not None:
            found["profile_temperature"] = profile.max(axis=2)
        return found
