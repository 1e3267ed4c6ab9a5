"""The two ways into a section of any shape and of several materials."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import SAMPLING, documented
from ..._core.quantities import Quantity
from ..._core.runtime import Client, Values
from ..._core.warning import warn
from ...distributions._internal import Correlation, Input, Inputs, nested, nominal
from ...fires import Fire
from .._body import Body
from .._driver import SolidDriver
from .._field import Field
from .._heating import Points, Position, Solid
from .._inputs import SURFACE, Concrete, Material, Surface
from .._study import STUDY, Sampling, run_study, thermal_inputs
from ._solver import ShapeDriver

_PICTURE = 120  # points along the longer side of a whole field
_ON_THE_EDGE = 0.5  # mm: a circle is drawn as a polygon, so a point on it may lie this far outside
POSITION = Quantity("position", "mm", -1e6, 1e6)
BODY_HINT = "a sections.Section, such as sections.circle(diameter=300)"


def check_inside(body: Body, name: str, x: float, y: float) -> None:
    # A polygon of 64 sides lies up to 0.06 % of the diameter inside its circle.
    if not shapely.dwithin(body.outline, shapely.Point(x, y), max(_ON_THE_EDGE, 1e-3 * body.box.width)):
        raise ValueError(
            f"Point {name!r} at ({x:g}, {y:g}) mm lies outside the section, or in a cavity. The section's own "
            f"coordinates hold, and its bounds are {tuple(round(each, 1) for each in body.outline.bounds)}."
        )


def _named_points(body: Body, points: Any) -> Array:
    """Over (x or y, point)."""
    checks.instance("points", points, Mapping, 'a dict with an (x, y) in mm for each name, such as {"centre": (0, 0)}')
    if not points:
        raise ValueError("points is empty; name at least one, or leave it out for the whole section.")
    places = []
    for name, place in points.items():
        checks.instance("A name in points", name, str, "text")
        place = checks.array(f"point {name!r}", place, POSITION)
        if place.shape != (2,):
            raise ValueError(f"point {name!r} = {points[name]!r} must be an (x, y) in mm.")
        check_inside(body, name, *place)
        places.append(place)
    if 0 < np.abs(places).max() < _ON_THE_EDGE:
        warn(f"points reach only {np.abs(places).max():g} mm from (0, 0). Lengths are in mm, not m.")
    return np.transpose(places)


def _grid_over(body: Body) -> dict[str, Array]:
    left, bottom, width, height = body.box
    spacing = max(width, height) / _PICTURE
    counts = [1 + 2 * max(10, math.ceil(side / spacing / 2)) for side in (width, height)]
    return {"x": np.linspace(left, left + width, counts[0]), "y": np.linspace(bottom, bottom + height, counts[1])}


@documented()
@dataclass(frozen=True)
class InShape(Solid):
    """Points in a section of any shape, for ``members.Custom``.

    Parameters
    ----------
    section
        A ``sections.Section``. Its parts of ``"concrete"`` are made of ``material``.
    points
        By name, (x, y) in mm, in the section's own coordinates. Those of ``web`` are the inputs ``web_x`` and
        ``web_y``. Each may be a number or a distribution; a point may be a function of the member's inputs. A sample
        of a point that falls outside the section takes the temperature of the nearest edge.

    Examples
    --------
    >>> import fireprob as fp
    >>> heating = InShape(fp.sections.circle(diameter=300), points={"bar": (125, 0)})
    >>> column = fp.members.Custom(lambda bar: 500 - bar, heating=heating, units="K")
    >>> column.capacity(fp.fires.iso834(), time=60).bar_temperature.values.round(-1)
    array([490.])
    """

    section: Body = nested(Body, BODY_HINT)
    points: Mapping[str, Position] = Points(POSITION, ("x", "y")).field()

    axes = ("x", "y")

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, place in self.points.items():
            if not callable(place):
                check_inside(self.section, name, *map(nominal, place))

    @property
    def origin(self) -> tuple[float, ...]:
        return self.section.box.left, self.section.box.bottom

    def size(self, values: Values) -> dict[str, Any]:
        return {"width": self.section.box.width, "height": self.section.box.height}

    def _driver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> SolidDriver:
        driver = ShapeDriver(self, self.section, fire, inputs, time, with_field)
        driver.check_memory(self.section.cells.share.size)
        return driver

    def read(self, values: Values, field: Field) -> dict[str, Any]:
        return super().read(values, field._replace(share=self.section.cells.share[None, None]))


@documented(SAMPLING, STUDY, SURFACE)
def field(
    section: Body,
    fire: Fire,
    time: ArrayLike,
    points: Mapping[str, tuple[float, float]] | None = None,
    material: Material | None = None,
    *,
    samples: int = 1000,
    seed: int | None = None,
    method: str = "lhs",
    convection: Input | None = None,
    emissivity: Input = 0.7,
    unexposed: Input = 9,
    initial: Input = 20,
    refine: float = 1,
    client: Client | None = None,
    correlation: Correlation = None,
) -> xr.Dataset:
    r"""Temperatures in a section of any shape and of several materials, through heating and cooling.

    .. math:: \rho c \frac{\partial T}{\partial t} = \nabla \cdot (k \nabla T)

    Parts that touch are in perfect contact, and no heat crosses the wall of a closed cavity. All heated edges have
    one emissivity and see the whole fire, with no shadow.

    Parameters
    ----------
    section
        A ``sections.Section``. It knows which of its edges are heated.
    points
        By name, (x, y) in mm, in the section's own coordinates. With None, a grid over the whole section.
    material
        What the parts of ``"concrete"`` are made of: a ``Concrete`` or a ``Material``; by default ``Concrete()``.
    samples
        How many to draw where something is random; 1,000 by default.

    Returns
    -------
    xarray.Dataset
        ``temperature`` and ``max_temperature`` (the highest so far) in °C over ``time`` and ``point``. Without
        ``points`` they are over ``time``, ``x`` and ``y``, for ``plot.field``, and NaN outside the section. They are
        over ``sample`` too, beside the sampled inputs, where anything is random.

    References
    ----------
    EN 1991-1-2:2002, Eqs. 3.1 to 3.3, for the heated edges.

    Examples
    --------
    >>> import fireprob as fp
    >>> tube = fp.sections.filled_tube(diameter=273, wall=6.3)
    >>> result = field(tube, fp.fires.iso834(), time=90, points={"wall": (133, 0), "centre": (0, 0)})
    >>> result.temperature.values.ravel().round(-1)
    array([970., 120.])
    """
    checks.instance("section", section, Body, BODY_HINT)
    if material is not None and "" not in section.prefixes:
        raise ValueError('material is for the parts of "concrete", and this section has none.')
    material = Concrete() if material is None else material
    heating = InShape(section, {}, material=material, surface=Surface(convection, emissivity, unexposed, initial))
    inputs = thermal_inputs(fire, heating).joined(section.named_inputs())
    if points is None:
        axes = _grid_over(section)
        x, y = np.meshgrid(axes["x"], axes["y"], indexing="ij")
        is_inside = shapely.intersects_xy(section.outline.buffer(1e-6), x, y)
    else:
        x, y = _named_points(section, points)
        axes = {"point": np.array(list(points))}
        is_inside = np.ones(x.size, bool)
    driver = ShapeDriver(heating, section, fire, inputs, checks.vector("time", time), False, refine)
    places = is_inside, driver.mesh.stencil(x[is_inside][None], y[is_inside][None])
    sampling = Sampling(samples, seed, method, correlation, client)
    result = run_study(driver, fire, material, inputs, axes, sampling, places, section=section.description())
    if points is None:
        return result
    return result.assign_coords({axis: ("point", each, {"units": "mm"}) for axis, each in (("x", x), ("y", y))})
