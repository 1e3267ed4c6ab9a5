"""Conduction through a slab heated on one face."""

from __future__ import annotations

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import SAMPLING, documented
from .._core.quantities import length
from .._core.runtime import Client, Outputs, Values
from ..distributions._internal import Correlation, Input, Inputs, Rule, from_score, nominal
from ..fires import Fire
from ..materials._internal import merged_flags
from ._heated_material import HeatedMaterial, in_order, require_converged
from ._inputs import SURFACE, Concrete, Material, Surface
from ._layer import LAYER_PREFIX, LAYER_THICKNESS, Layer, protection_inputs
from ._slab_kernel import BODY, LINING, solve_slabs
from ._study import STUDY, Sampling, check_inside, run_study, thermal_inputs

THICKNESS = length("thickness", 5, 10_000)
_SPACING = 0.06  # cell width over distance from the heated face
_LINING_SPACING = 0.09
_GROWTH = 0.02  # time step over time since the last kink of the fire


class SlabSolver:
    """Slab temperatures as a pure function of sampled inputs."""

    def __init__(
        self,
        fire: Fire,
        material: Material,
        inputs: Inputs,
        end: float,
        refine: float = 1,
        protection: Layer | None = None,
    ) -> None:
        self.body = HeatedMaterial(fire, material, inputs, end, refine)
        self.refine = self.body.refine
        self.size = nominal(inputs["thickness"])
        self.nodes = self.body.graded_nodes(float(from_score(inputs["thickness"], 2.0)), _SPACING)
        self.lining = None
        self.finest = self.body  # the material that sets the time steps and the tables
        if protection is not None:
            self.lining = HeatedMaterial(fire, protection.material, inputs, end, refine, prefix=LAYER_PREFIX)
            self.finest = max(self.body, self.lining, key=lambda each: each.refine)
            thickest = float(from_score(inputs[LAYER_THICKNESS], 2.0))
            self.lining_nodes = self.lining.graded_nodes(thickest, _LINING_SPACING)
        self.chunk = self.finest.chunk(1024)

    def __call__(self, values: Values, samples: int, time: Array, depth: Array) -> Outputs:
        """Temperatures over (sample, time, depth), for depths in mm over (point) or (1 or samples, point)."""
        positions = np.ascontiguousarray(np.clip(depth / np.reshape(values["thickness"], (-1, 1)), 0, 1))
        times, asked_order = np.unique(time, return_inverse=True)
        body = self.body.plate(values, samples, self.nodes, values["thickness"] / 1e3)
        lining = None
        if self.lining:
            lining = self.lining.plate(values, samples, self.lining_nodes, values[LAYER_THICKNESS] / 1e3)
        finest = self.finest
        steps = finest.steps(values, self.size, _GROWTH, times[-1])
        current, maximum, peak = solve_slabs(
            body, lining, steps, finest.entries, finest.iterations, 60 * times, positions
        )
        require_converged(peak)
        flags = self.body.range_flags(values, peak[BODY])
        if self.lining:
            flags = merged_flags(flags, self.lining.range_flags(values, peak[LINING]))
        return in_order(current, maximum, asked_order) | flags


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
    surface = Surface(convection, emissivity, unexposed, initial)
    inputs = Rule(THICKNESS).checked("thickness", thickness).joined(thermal_inputs(fire, material, surface))
    inputs = inputs.joined(protection_inputs(protection))
    coordinates = {"time": checks.vector("time", time), "depth": check_inside("depth", depth, "thickness", inputs, 41)}
    solver = SlabSolver(fire, material, inputs, coordinates["time"].max(), refine, protection)
    sampling = Sampling(samples, seed, method, correlation, client)
    lined = {"protection": protection.description()} if protection else {}
    return run_study(solver, fire, material, inputs, coordinates, sampling, **lined)
