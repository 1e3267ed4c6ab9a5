"""A cross-section: polygons with materials, and the edges that the fire does not reach."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import shapely
from shapely import MultiLineString, Polygon, affinity

from .._core import checks, sketches
from .._core.caching import cached_on_values
from .._core.docstrings import documented
from .._core.views import Table, View, number
from ..distributions._internal import Input, Inputs
from ..heat import Material
from ..heat._internal import FACES, Body, Box, Cells, Mirrors, Region, segments
from . import _geometry
from ._cleaning import Cleaned, Piece, cleaned, union
from ._edges import Edges, edges
from ._fibres import SteelFibres, concrete_cells, steel_fibres
from ._geometry import is_same
from ._substances import BY_NAME, CONCRETE, STEEL, Substance, as_substance

SECTION_HINT = "a sections.Section, such as sections.circle(diameter=300)"
_PARTS_HINT = 'a list of pairs such as [(polygon, "concrete")]'


@documented()
@dataclass(frozen=True)
class Section(Body):
    """A cross-section of any shape and of several materials, for ``heat.field``, ``members.Beam`` and ``Column``.

    Its parts are in full contact, and do not slip. No heat crosses the wall of a closed cavity. An upright rectangle
    of concrete gives the same numbers, as fast, as a member's ``width`` and ``height``.

    A drawing need not be exact. Cracks and skins of concrete under 2 mm are taken for rounding, and so is a gap that
    narrow between an edge and ``unexposed``. In a notebook the section shows where it was cleaned.

    Parameters
    ----------
    parts
        Pairs of a shapely polygon in mm, holes allowed, and its material. A later part covers an earlier one. x runs
        to the right and y up, from any origin. A material is ``"concrete"``, ``"steel"`` (structural steel of
        EN 1993-1-2) or a ``heat.Material``, which conducts heat and carries no load. Its inputs are named by its place
        in the list, as ``part_2_conductivity``. Strengths, and how the concrete conducts, are inputs of the member.
    unexposed
        A shapely line, or a list of them, along the edges that the fire does not reach; or a polygon that covers those
        edges. They lose heat to the room's air, as ``heat.Surface`` says. With None the whole outline is heated.

    Examples
    --------
    >>> import shapely
    >>> disc = shapely.Point(0, 0).buffer(136.5)
    >>> tube = Section([(disc, "steel"), (disc.buffer(-6.3), "concrete")])
    >>> round(tube.area("steel"))
    5276
    >>> wall = Section([(shapely.box(0, 0, 1000, 200), "concrete")], unexposed=shapely.box(-1, 1, 1001, 201))
    """

    parts: Sequence[tuple[Polygon, str | Material]]
    unexposed: shapely.Geometry | Sequence[shapely.Geometry] | None = None

    def __post_init__(self) -> None:
        checks.instance("parts", self.parts, Iterable, _PARTS_HINT)
        parts = tuple(_checked_part(place, part) for place, part in enumerate(self.parts, 1))
        if not parts:
            raise ValueError(f"parts is empty; pass {_PARTS_HINT}.")
        object.__setattr__(self, "parts", parts)
        object.__setattr__(self, "unexposed", _checked_lines(self.unexposed))
        _geometry.check_size([shape for shape, _ in parts])
        _ = self._edges  # which makes the remaining checks

    @cached_property
    def _cleaned(self) -> Cleaned:
        is_concrete = [as_substance(material) is CONCRETE for _, material in self.parts]
        return cleaned([shape for shape, _ in self.parts], is_concrete)

    @property
    def _pieces(self) -> list[Piece]:
        return self._cleaned.pieces

    @cached_property
    def _edges(self) -> Edges:
        return edges(self.outline, self.unexposed, self._cleaned.skins)

    @property
    def _doubt(self) -> str:
        return self._cleaned.doubt or self._edges.doubt

    def _substance(self, part: int) -> Substance:
        return as_substance(self.parts[part][1])

    # Each shape that it hands out is a new one. shapely prepares a shape in place to test points on it, and two threads
    # that share a prepared shape corrupt the heap.
    @property
    def outline(self) -> Polygon:
        """All its parts as one shapely polygon, in mm."""
        return union(self._pieces)

    @property
    def heated(self) -> MultiLineString:
        """The edges that the fire reaches, as shapely lines in mm."""
        return copy(self._edges.heated)

    @property
    def unheated(self) -> MultiLineString:
        """The edges along ``unexposed``, as shapely lines in mm."""
        return copy(self._edges.unheated)

    def area(self, material: str | None = None) -> float:
        """The area that is left of a material once later parts have covered it. Bars are not taken off.

        Parameters
        ----------
        material
            ``"concrete"`` or ``"steel"``. With None, the whole section's.

        Returns
        -------
        float
            In mm².

        Examples
        --------
        >>> import fireprob as fp
        >>> fp.sections.tee(width=1000, height=550, web=250, flange=120).area("concrete")
        227500.0
        """
        if material is None:
            return self.outline.area
        return self.shape_of(BY_NAME[checks.choice("material", material, BY_NAME)]).area

    def shape_of(self, *substances: Substance) -> shapely.Geometry:
        """Where these materials are seen.

        :meta private:
        """
        return union([each for each in self._pieces if self._substance(each.part) in substances])

    @property
    def regions(self) -> tuple[Region, ...]:  # type: ignore[override]
        """Its pieces, with a vertex wherever a heated edge ends.

        :meta private:
        """
        if self._doubt:  # refused here, and not when it is made, so that it can still be opened and looked at
            raise ValueError(self._doubt)
        ends = shapely.extract_unique_points(self.heated)
        found = []
        for shape, part in self._pieces:
            substance = self._substance(part)
            prefix = "" if substance is CONCRETE else None if substance is STEEL else f"{_input_prefix(part)}_"
            found.append(Region(shapely.snap(shape, ends, 1e-6), substance.thermal, prefix))
        return tuple(found)

    @cached_property
    def box(self) -> Box:  # type: ignore[override]
        """The upright rectangle around it.

        :meta private:
        """
        left, bottom, right, top = self.outline.bounds
        return Box(left, bottom, right - left, top - bottom)

    @cached_property
    def cells(self) -> Cells:  # type: ignore[override]
        """Its concrete on a grid.

        :meta private:
        """
        return concrete_cells(self.shape_of(CONCRETE), self.box)

    @cached_property
    def faces(self) -> tuple[str, ...] | None:  # type: ignore[override]
        """The heated faces of a plain rectangle.

        :meta private:
        """
        if not is_same(self.shape_of(CONCRETE), self.outline.envelope):
            return None
        lines = _geometry.face_lines(self.outline)
        reached = self.heated.buffer(_geometry.TOUCHING)
        faces = tuple(face for face in FACES if reached.covers(lines[face]))
        return faces if is_same(MultiLineString([lines[face] for face in faces]), self.heated) else None

    @cached_property
    def mirrors(self) -> Mirrors:  # type: ignore[override]
        """Its symmetry about the middle of its box.

        :meta private:
        """
        # Equal materials in two parts have inputs of their own, so only constant ones can mirror each other.
        others = [each.shape for each in self._pieces if self._substance(each.part) not in (CONCRETE, STEEL)]
        shapes = [self.shape_of(CONCRETE), self.shape_of(STEEL), *others, self.heated, self.unheated]
        return _geometry.mirrors_of(shapes, self.box)

    @cached_property
    def is_upright(self) -> bool:
        """Whether what carries load is the same on the left and the right of one vertical line.

        :meta private:
        """
        middle = self.shape_of(CONCRETE, STEEL).envelope.centroid
        shapes = self.shape_of(CONCRETE), self.shape_of(STEEL)
        return all(is_same(each, affinity.scale(each, -1, 1, origin=middle), _geometry.HAIR) for each in shapes)

    def named_inputs(self) -> Inputs:
        inputs = Inputs()
        for part, (_, material) in enumerate(self.parts):
            if isinstance(material, Material):
                inputs |= material.named_inputs().prefixed(_input_prefix(part))
        return inputs

    def with_input(self, name: str, value: Input) -> Self:
        parts = list(self.parts)
        for part, (shape, material) in enumerate(parts):
            start = f"{_input_prefix(part)}_"
            if isinstance(material, Material) and name.startswith(start):
                parts[part] = (shape, material.with_input(name.removeprefix(start), value))
                return type(self)(parts, self.unexposed)
        return self

    def fingerprint(self) -> Any:
        """What makes two sections the same to a cache.

        :meta private:
        """
        return [(shape.wkb, material) for shape, material in self.parts], self.heated.wkb, self.unheated.wkb

    def description(self) -> dict[str, Any]:
        parts = [
            [shapely.to_wkt(shape, 3), material if isinstance(material, str) else material.description()]
            for shape, material in self.parts
        ]
        return {"type": "Section", "parts": parts, "unexposed": shapely.to_wkt(self.unheated, 3)}

    def picture(self, dots: Iterable[tuple[float, float, float, str]] = ()) -> str:
        """Its materials and heated edges, with dots of x, y, diameter and name.

        :meta private:
        """
        shapes = []
        for shape, part in self._pieces:
            rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shape)]
            shapes.append(sketches.Shape(rings, self._substance(part).colour, self._substance(part).name))
        return sketches.shapes(shapes, segments(self.heated), dots)

    def view(self) -> View:
        rows = []
        for part in range(len(self.parts)):
            area = sum(each.shape.area for each in self._pieces if each.part == part)
            rows.append((str(part + 1), self._substance(part).name, number(area, 4)))
        title = f"Section of {self.box.width:.4g} × {self.box.height:.4g} mm"
        notes = [f"The fire reaches {self.heated.length:.0f} of its {self.outline.exterior.length:.0f} mm of outline."]
        if self.outline.interiors:
            notes.append("No heat crosses the wall of a closed cavity.")
        for what, bits in (("skin was dropped", self._cleaned.skins), ("crack was filled", self._cleaned.cracks)):
            if bits:
                others = f", and {len(bits) - 1} more" if len(bits) > 1 else ""
                notes.append(f"A {what} {_geometry.near(max(bits, key=shapely.length))}{others}.")
        if self._doubt:
            notes.append(self._doubt)
        return View(Table(("Part", "Material", "Area (mm²)"), rows, [False, False, True], title), self.picture(), notes)


@cached_on_values(16)
def section_steel(section: Section, bends_in_a_plane: bool) -> SteelFibres | None:
    """The fibres of its structural steel, if it has any."""
    steel = section.shape_of(STEEL)
    return None if steel.is_empty else steel_fibres(steel, bends_in_a_plane)


def _input_prefix(part: int) -> str:
    return f"part_{part + 1}"


def _checked_part(place: int, part: Any) -> tuple[Polygon, str | Material]:
    if not (isinstance(part, tuple | list) and len(part) == 2):
        raise ValueError(f"Part {place} = {part!r:.60} is not a polygon and its material; pass {_PARTS_HINT}.")
    shape, material = part
    _geometry.check_polygon(f"part {place}", shape)
    if not (isinstance(material, Material) or (isinstance(material, str) and material in BY_NAME)):
        raise ValueError(
            f'The material of part {place} = {material!r:.60} is unknown; pass "concrete", "steel" or a heat.Material.'
        )
    return shapely.force_2d(shape), material


def _checked_lines(unexposed: Any) -> Any:
    if unexposed is None:
        return None
    lines = list(unexposed) if isinstance(unexposed, list | tuple | np.ndarray) else [unexposed]
    for line in lines:
        hint = "a shapely line along the unheated edges, such as shapely.LineString([(0, 600), (300, 600)])"
        checks.instance("unexposed", line, shapely.Geometry, hint)
    if len(lines) > 1:
        return shapely.GeometryCollection(lines)
    return lines[0] if lines else None
