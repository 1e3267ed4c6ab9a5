"""Conduction through a slab heated on one face: its driver, and the two ways into it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import SAMPLING, documented
from ..._core.quantities import length
from ..._core.runtime import Client, Outputs, Values, sample_count
from ...distributions._internal import Correlation, Input, Inputs, Rule, from_score, is_random
from ...fires import Fire
from ...materials._internal import merged_flags
from .._driver import SolidDriver
from .._field import Field, centres
from .._heated_material import HeatedMaterial, in_order, require_converged
from .._heating import Depth, Derived, Size, Solid, points_field
from .._inputs import SURFACE, Concrete, Material, Surface
from .._layer import LAYER_PREFIX, LAYER_THICKNESS, Layer, protection_field, protection_inputs
from .._study import STUDY, Sampling, check_inside, run_study, thermal_inputs
from ._kernel import BODY, LINING, solve_slabs

THICKNESS = length("thickness", 5, 10_000)
_SPACING = 0.06  # cell width over distance from the heated face
_LINING_SPACING = 0.09
_GROWTH = 0.02  # time step over time since the last kink of the fire
_CELL = 1.0  # mm, of the profile from which a member's points are read


class _SlabDriver(SolidDriver):
    shared_values = 50_000

    def __init__(self, heating: InSlab, fire: Fire, inputs: Inputs, time: Array, refine: float = 1) -> None:
        super().__init__(heating, inputs, time, with_field=False)
        self.body = HeatedMaterial(fire, heating.material, inputs, time.max(), refine)
        self.refine = self.body.refine
        self.nodes = self.body.graded_nodes(float(from_score(self.inputs["thickness"], 2.0)), _SPACING)
        self.lining = None
        self.finest = self.body  # the material that sets the time steps and the tables
        if heating.protection is not None:
            layer = heating.protection.material
            self.lining = HeatedMaterial(fire, layer, inputs, time.max(), refine, prefix=LAYER_PREFIX)
            self.finest = max(self.body, self.lining, key=lambda each: each.refine)
            thickest = float(from_score(inputs[LAYER_THICKNESS], 2.0))
            self.lining_nodes = self.lining.graded_nodes(thickest, _LINING_SPACING)
        self.batch = self.finest.chunk(1024)
        has_random_lining = any(is_random(inputs[name]) for name in protection_inputs(heating.protection))
        self.is_shared = not (self.body.is_random or has_random_lining or heating.has_random_size(inputs))

    def key(self) -> Any:
        lining = self.lining and (self.inputs[LAYER_THICKNESS], self.lining.key())
        return self.size, self.extent, self.nodes, self.body.key(), lining

    def _solve(self, values: Values, time: Array, shares: Array) -> Outputs:
        """At shares of the thickness over (1 or samples, point)."""
        samples = sample_count(values)
        times, asked_order = np.unique(time, return_inverse=True)
        body = self.body.plate(values, samples, self.nodes, values["thickness"] / 1e3)
        lining = None
        if self.lining:
            lining = self.lining.plate(values, samples, self.lining_nodes, values[LAYER_THICKNESS] / 1e3)
        finest = self.finest
        steps = finest.steps(values, self.extent["thickness"], _GROWTH, times[-1])
        positions = np.ascontiguousarray(np.clip(shares, 0, 1))
        current, maximum, peak = solve_slabs(
            body, lining, steps, finest.entries, finest.iterations, 60 * times, positions
        )
        require_converged(peak)
        flags = self.body.range_flags(values, peak[BODY])
        if self.lining:
            flags = merged_flags(flags, self.lining.range_flags(values, peak[LINING]))
        return in_order(current, maximum, asked_order) | flags

    def temperatures(self, values: Values, time: Array, *places: Array) -> Outputs:
        return self._solve(values, time, places[0] / np.reshape(values["thickness"], (-1, 1)))

    def at_points(self, values: Values, time: Array, wanted: str, *fractions: Array) -> Outputs:
        return self._solve(values, time, *fractions)

    def everywhere(self, values: Values, time: Array, wanted: str) -> Outputs:
        heat = self._solve(values, time, centres(max(4, math.ceil(self.extent["thickness"] / _CELL)))[None])
        return heat | {wanted: heat[wanted][..., None]}


@documented()
@dataclass(frozen=True)
class InSlab(Solid):
    """Points in a slab that is heated on one face, for ``members.Custom``.

    Parameters
    ----------
    thickness
        In mm: a number, a distribution or a function of the member's inputs.
    points
        By name, a depth in mm from the heated face, or ``"unexposed"``. The depth of ``bar`` is the input
        ``bar_depth``. It may be a number, a distribution or a function of the member's inputs.
    protection
        A ``Layer`` on the heated face, or None. It conducts, whatever its ``model``. Depths count from the slab's face.

    Examples
    --------
    >>> import fireprob as fp
    >>> heating = InSlab(thickness=120, points={"back": "unexposed"})
    >>> wall = fp.members.Custom(lambda back: 160 - back, heating=heating, units="K")
    >>> wall.capacity(fp.fires.iso834(), time=120).back_temperature.values.round(-1)
    array([110.])
    """

    thickness: Input | Derived = Size(THICKNESS).field()
    points: Mapping[str, Depth] = points_field("depth", words=("unexposed",))
    protection: Layer | None = protection_field()

    sides = ("thickness",)
    axes = ("depth",)

    def slab_solver(self, fire: Fire, inputs: Inputs, end: float) -> Callable[[Values, int, Array, Array], Outputs]:
        """A function of sampled inputs, their number, times up to ``end`` min and any depths.

        :meta private:
        """
        driver = _SlabDriver(self, fire, inputs, np.array([end]))
        return lambda values, samples, time, depth: driver.temperatures(values, time, depth)

    def _driver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> SolidDriver:
        return _SlabDriver(self, fire, inputs, time)

    def read(self, values: Values, field: Field) -> dict[str, Any]:
        return self.at_points(values, lambda up: field.at(np.zeros_like(up), up))


@documented(SAMPLING, STUDY, SURFACE)
def slab(
    thickness: Input,
    fire: Fire,
    time: ArrayLike,
    depth: ArrayLike | None = None,
    material: Material | None = None,
    *,
    protection: Layer | None = None,
    samples: int = 10_000,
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
    r"""Temperatures in a slab heated on one face, through heating and cooling.

    .. math::

        \rho c \frac{\partial T}{\partial t} = \frac{\partial}{\partial x} \left(k \frac{\partial T}{\partial x}\right)

    Parameters
    ----------
    thickness
        In mm, from 5 to 10,000; a number or a distribution.
    depth
        In mm from the heated face; by default 41 points through the thickness. A depth beyond a
        sample's own thickness reads its back face.
    material
        A ``Concrete`` or a ``Material``; by default ``Concrete()``.
    protection
        A ``Layer`` on the heated face, or None. It conducts, whatever its ``model``. Depths count from the slab's face.
    samples
        How many to draw where something is random; 10,000 by default.

    Returns
    -------
    xarray.Dataset
        ``temperature`` and ``max_temperature`` (the highest so far) in °C over ``time`` and ``depth``, and
        over ``sample``, beside the sampled inputs, where anything is random.

    References
    ----------
    EN 1991-1-2:2002, Eqs. 3.1 to 3.3, for the heated faces.

    Examples
    --------
    >>> import fireprob as fp
    >>> result = slab(200, fp.fires.iso834(), time=120, depth=[20, 40])
    >>> result.temperature.values.round(-1)
    array([[680., 450.]])
    """
    material = Concrete() if material is None else material
    size = Rule(THICKNESS).checked("thickness", thickness)
    surface = Surface(convection, emissivity, unexposed, initial)
    heating = InSlab(thickness, {}, protection, material=material, surface=surface)
    inputs = size.joined(thermal_inputs(fire, heating)).joined(protection_inputs(protection))
    axes = {"depth": check_inside("depth", depth, "thickness", inputs, 41)}
    driver = _SlabDriver(heating, fire, inputs, checks.vector("time", time), refine)
    lined: dict[str, Any] = {"protection": protection.description()} if protection else {}
    return run_study(
        driver, fire, material, inputs, axes, Sampling(samples, seed, method, correlation, client), **lined
    )
