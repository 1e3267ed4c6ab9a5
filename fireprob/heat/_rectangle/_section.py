"""The two ways into a rectangular section, which is heated on any of its faces."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import SAMPLING, documented
from ..._core.quantities import length
from ..._core.runtime import Client
from ...distributions._internal import Correlation, Input, Inputs, Rule
from ...fires import Fire
from .._driver import SolidDriver
from .._heating import Derived, Position, Size, Solid, points_field
from .._inputs import SURFACE, Concrete, Material, Surface
from .._study import STUDY, Sampling, check_inside, run_study, thermal_inputs
from ._solver import SectionDriver

WIDTH = length("width", 10, 10_000)
HEIGHT = length("height", 10, 10_000)
FACES = ("left", "right", "bottom", "top")


def check_faces(exposed: str | Iterable[str]) -> tuple[str, ...]:
    names = exposed if isinstance(exposed, Iterable) and not isinstance(exposed, str) else [exposed]
    faces = {checks.choice("exposed", name, FACES) for name in names}
    if not faces:
        raise ValueError(f"exposed is empty; name at least one of {FACES}.")
    return tuple(face for face in FACES if face in faces)


@documented()
@dataclass(frozen=True)
class InSection(Solid):
    """Points in a rectangular section, for ``members.Custom``.

    The member's function may also ask for ``field``, whose ``at(across, up)`` gives the highest temperatures
    over (sample, time, point), at shares of the width and the height over (1 or samples, point).

    Parameters
    ----------
    width, height
        In mm: a number, a distribution or a function of the member's inputs.
    points
        By name, (x, y) in mm from the left and bottom faces. Those of ``corner`` are the inputs ``corner_x`` and
        ``corner_y``. Each may be a number or a distribution; a point may be a function of the
        member's inputs.
    exposed
        The heated faces: any of ``"bottom"``, ``"top"``, ``"left"`` and ``"right"``.

    Examples
    --------
    >>> import fireprob as fp
    >>> heating = InSection(width=300, height=600, points={"corner": (50, 40)})
    >>> beam = fp.members.Custom(lambda corner: 500 - corner, heating=heating, units="K")
    >>> beam.capacity(fp.fires.iso834(), time=90).corner_temperature.values.round(-1)
    array([550.])
    """

    width: Input | Derived = Size(WIDTH).field()
    height: Input | Derived = Size(HEIGHT).field()
    points: Mapping[str, Position] = points_field("x", "y")
    exposed: str | Iterable[str] = ("bottom", "left", "right")

    sides = ("width", "height")
    axes = ("x", "y")

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "exposed", check_faces(self.exposed))

    def _driver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> SolidDriver:
        driver = SectionDriver(self, self.exposed, fire, inputs, time, with_field)
        driver.check_memory(math.prod(driver.cells))
        return driver


@documented(SAMPLING, STUDY, SURFACE)
def section(
    width: Input,
    height: Input,
    fire: Fire,
    time: ArrayLike,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    material: Material | None = None,
    exposed: str | Iterable[str] = ("bottom", "left", "right"),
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
    r"""Temperatures in a rectangular section, through heating and cooling.

    .. math:: \rho c \frac{\partial T}{\partial t} = \nabla \cdot (k \nabla T)

    Parameters
    ----------
    width, height
        In mm, from 10 to 10,000; a number or a distribution.
    x
        In mm from the left face; by default 61 points. Every ``x`` is paired with every ``y``.
    y
        In mm from the bottom face; by default 61 points.
    material
        A ``Concrete`` or a ``Material``; by default ``Concrete()``.
    exposed
        The heated faces: any of ``"bottom"``, ``"top"``, ``"left"`` and ``"right"``. The default is a beam's three;
        a free column needs all four.
    samples
        How many to draw where something is random; 1,000 by default.

    Returns
    -------
    xarray.Dataset
        ``temperature`` and ``max_temperature`` (the highest so far) in °C over ``time``, ``x`` and ``y``, and
        over ``sample``, beside the sampled inputs, where anything is random.

    References
    ----------
    EN 1991-1-2:2002, Eqs. 3.1 to 3.3, for the heated faces.

    Examples
    --------
    >>> import fireprob as fp
    >>> result = section(300, 600, fp.fires.iso834(), time=90, x=[50, 150], y=40)
    >>> result.temperature.values.ravel().round(-1)
    array([550., 390.])
    """
    material = Concrete() if material is None else material
    size = Rule(WIDTH).checked("width", width) | Rule(HEIGHT).checked("height", height)
    surface = Surface(convection, emissivity, unexposed, initial)
    heating = InSection(width, height, {}, exposed, material=material, surface=surface)
    inputs = size.joined(thermal_inputs(fire, heating))
    axes = {"x": check_inside("x", x, "width", inputs, 61), "y": check_inside("y", y, "height", inputs, 61)}
    driver = SectionDriver(heating, heating.exposed, fire, inputs, checks.vector("time", time), refine=refine)
    sampling = Sampling(samples, seed, method, correlation, client)
    return run_study(driver, fire, material, inputs, axes, sampling, exposed=heating.exposed)
