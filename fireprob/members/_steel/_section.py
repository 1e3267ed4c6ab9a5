"""A doubly symmetric I-section."""

from __future__ import annotations

import csv
import math
import re
from dataclasses import dataclass, fields
from functools import cache
from importlib import resources
from typing import Any, NamedTuple, Self

import numpy as np

from ..._core import checks
from ..._core.docstrings import documented
from ..._core.quantities import length
from ..._core.runtime import Values
from ...distributions._internal import Input, Part, declared, nominal

# EN 1993-1-1 Table 5.2: the most c / (t ε) of classes 1, 2 and 3.
_FLANGE_LIMITS = (9, 10, 14)
_WEB_LIMITS = {"compression": (33, 38, 42), "bending": (72, 83, 124)}
# A fillet of radius 1: its area, and its first and second moments about either straight side.
_FILLET_AREA = 1 - math.pi / 4
_FILLET_MOMENT = 5 / 6 - math.pi / 4
_FILLET_INERTIA = 1 - 5 * math.pi / 16


class Shape(NamedTuple):
    """The dimensions in mm, as numbers or over samples, and what follows from them in powers of mm."""

    height: Any
    width: Any
    web: Any
    flange: Any
    root: Any

    @classmethod
    def sampled(cls, values: Values) -> Self:
        return cls(*(values[f"section_{name}"] for name in cls._fields))

    @property
    def inner(self) -> Any:
        """The height between the flanges."""
        return self.height - 2 * self.flange

    @property
    def area(self) -> Any:
        return 2 * self.width * self.flange + self.inner * self.web + 4 * _FILLET_AREA * self.root**2

    def _fillets(self, distance: Any, outward: int) -> Any:
        """The second moment of all four about an axis at this distance from their straight sides."""
        moved = _FILLET_AREA * distance**2 + 2 * outward * _FILLET_MOMENT * distance * self.root
        return 4 * self.root**2 * (moved + _FILLET_INERTIA * self.root**2)

    def second_moment(self, axis: str) -> Any:
        if axis == "strong":
            plates = self.width * self.height**3 - (self.width - self.web) * self.inner**3
            return plates / 12 + self._fillets(self.inner / 2, -1)
        return (2 * self.flange * self.width**3 + self.inner * self.web**3) / 12 + self._fillets(self.web / 2, 1)

    def modulus(self, is_plastic: bool) -> Any:
        """About the strong axis."""
        if not is_plastic:
            return 2 * self.second_moment("strong") / self.height
        plates = self.width * self.flange * (self.height - self.flange) + self.web * self.inner**2 / 4
        return plates + 4 * self.root**2 * (_FILLET_AREA * self.inner / 2 - _FILLET_MOMENT * self.root)

    @property
    def torsion_constant(self) -> Any:
        """With the usual fit for the junctions of a rolled section (read second-hand, in metku)."""
        web = self.web / self.flange
        root = self.root / self.flange
        share = -0.042 + 0.2204 * web + 0.1355 * root - 0.0865 * root * web - 0.0725 * web**2
        circle = ((self.flange + self.root) ** 2 + (self.root + self.web / 4) * self.web) / (
            2 * self.root + self.flange
        )
        plates = (2 * self.width * self.flange**3 + self.inner * self.web**3) / 3
        return plates - 0.42 * self.flange**4 + 2 * np.maximum(share, 0) * circle**4

    @property
    def warping_constant(self) -> Any:
        return self.flange * self.width**3 * (self.height - self.flange) ** 2 / 24

    def section_factor(self, sides: int, boxed: bool) -> Any:
        """In 1/m. The side that is not heated is the top of a flange."""
        box = 2 * self.height + (sides - 2) * self.width
        return 1e3 * (box if boxed else box + 2 * (self.width - self.web) - (8 - 2 * math.pi) * self.root) / self.area

    def classes(self, yield_strength: float, action: str) -> dict[str, int]:
        """Of the web and the flanges in fire (EN 1993-1-2, 4.2.2)."""
        epsilon = 0.85 * math.sqrt(235 / yield_strength)
        web = (self.inner - 2 * self.root) / self.web
        flange = ((self.width - self.web) / 2 - self.root) / self.flange
        return {
            "web": 1 + sum(web > most * epsilon for most in _WEB_LIMITS[action]),
            "flanges": 1 + sum(flange > most * epsilon for most in _FLANGE_LIMITS),
        }

    def outline(self) -> list[tuple[float, float]]:
        """Its corners without the fillets, from the lower left of its box."""
        web = (self.width + self.web) / 2
        top = self.height - self.flange
        right = [(self.width, 0), (self.width, self.flange), (web, self.flange), (web, top), (self.width, top)]
        right.append((self.width, self.height))
        return right + [(self.width - x, y) for x, y in reversed(right)]


@cache
def _catalogue() -> dict[str, Shape]:
    lines = resources.files(__package__).joinpath("sections.csv").read_text("utf-8").splitlines()
    return {name: Shape(*map(float, sizes)) for name, *sizes in csv.reader(lines[2:])}


@documented()
@dataclass(frozen=True)
class ISection(Part):
    """A doubly symmetric I-section. Each dimension is in mm, and a number or a distribution.

    In a member its inputs are called ``section_height``, ``section_flange`` and so on.

    Parameters
    ----------
    height, width
        Overall.
    web, flange
        Their thicknesses.
    root
        The radius of the fillets; 0 for a welded section.

    Examples
    --------
    >>> section = ISection(height=180, width=180, web=8.5, flange=14, root=15)
    >>> section == ISection.named("HEB180"), round(section.area), round(section.section_factor())
    (True, 6525, 159)
    """

    height: Input = declared(length("height", 20, 5000))
    width: Input = declared(length("width", 10, 2000))
    web: Input = declared(length("web thickness", 1, 200))
    flange: Input = declared(length("flange thickness", 1, 300))
    root: Input = declared(length("root radius", 0, 100), 0)

    def __post_init__(self) -> None:
        super().__post_init__()
        shape = mean_shape(self)
        for side, plate, count in (("height", "flange", 2), ("width", "web", 1)):
            if getattr(shape, side) <= count * getattr(shape, plate) + 2 * shape.root:
                raise ValueError(
                    f"{plate} = {getattr(shape, plate):g} mm and root = {shape.root:g} mm do not fit in "
                    f"{side} = {getattr(shape, side):g} mm."
                )

    @classmethod
    def named(cls, name: str) -> Self:
        """A European rolled section.

        Parameters
        ----------
        name
            IPE80 to IPE600, or HEA, HEB or HEM 100 to 1000. ``"HEB180"`` and ``"HE 180 B"`` are the same.

        Returns
        -------
        ISection
            With the dimensions that structuralcodes lists.

        Examples
        --------
        >>> ISection.named("IPE 300").flange
        10.7
        """
        plain = re.sub(r"^HE(\d+)([ABM])$", r"HE\2\1", re.sub(r"[\s_-]", "", str(name)).upper())
        return cls(*_catalogue()[checks.choice("section", plain if plain in _catalogue() else name, _catalogue())])

    @property
    def name(self) -> str:
        """The catalogue's name for its mean dimensions, or else those."""
        shape = mean_shape(self)
        known = (name for name, each in _catalogue().items() if np.allclose(each, shape))
        return next(known, "I " + " × ".join(f"{size:g}" for size in shape[:4]))

    @property
    def area(self) -> float:
        """In mm², at the mean dimensions."""
        return mean_shape(self).area

    def section_factor(self, sides: int = 4, boxed: bool = False) -> float:
        """The heated perimeter over the area, at the mean dimensions and with no shadow factor.

        Parameters
        ----------
        sides
            4, or 3 with the top flange under a slab.
        boxed
            True for the perimeter of the box around it, False for that of its contour.

        Returns
        -------
        float
            In 1/m.

        Examples
        --------
        >>> round(ISection.named("HEB180").section_factor(sides=3, boxed=True))
        83
        """
        return mean_shape(self).section_factor(check_sides(sides), boxed)


def check_sides(sides: Any) -> int:
    if not (np.ndim(sides) == 0 and sides in (3, 4)):
        raise ValueError(f"sides = {sides!r} must be 4, or 3 for a beam under a concrete slab.")
    return int(sides)


def mean_shape(section: ISection) -> Shape:
    return Shape(*(nominal(getattr(section, each.name)) for each in fields(section)))
