"""Conduction in a rectangular section heated on any of its faces."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import SAMPLING, documented
from .._core.quantities import length
from .._core.runtime import Client, Outputs, Values
from .._core.simd import LANES
from ..distributions._internal import Correlation, Input, Inputs, Rule, nominal
from ..fires import Fire
from ._enthalpy import Steps
from ._heated_material import HeatedMaterial, in_order, require_converged
from ._inputs import SURFACE, Concrete, Material, Surface
from ._section_kernel import HEATED, SYMMETRY, UNHEATED, Direction, solve_section
from ._study import STUDY, Sampling, check_inside, run_study, thermal_inputs

WIDTH = length("width", 10, 10_000)
HEIGHT = length("height", 10, 10_000)
FACES = ("left", "right", "bottom", "top")
_SPACING = 0.13  # cell width over distance from the heated face
_GROWTH = 0.04  # time step over time since the last kink of the fire


def check_faces(exposed: str | Iterable[str]) -> tuple[str, ...]:
    names = exposed if isinstance(exposed, Iterable) and not isinstance(exposed, str) else [exposed]
    faces = {checks.choice("exposed", name, FACES) for name in names}
    if not faces:
        raise ValueError(f"exposed is empty; name at least one of {FACES}.")
    return tuple(face for face in FACES if face in faces)


class _Axis(NamedTuple):
    """One direction, folded so that a heated face comes first. Mirrored problems thus give the same numbers."""

    nodes: Array  # fractions of the full length
    faces: tuple[int, int]
    flipped: bool

    @classmethod
    def build(cls, body: HeatedMaterial, length: float, low_heated: bool, high_heated: bool) -> _Axis:
        if low_heated != high_heated:
            # Gradients are steep where the unheated face meets a heated one.
            return cls(body.graded_nodes(length, _SPACING, LANES, far_end=0.7), (HEATED, UNHEATED), high_heated)
        # An unheated face has gentle gradients.
        nodes = body.graded_nodes(length / 2, _SPACING, LANES) / 2
        return cls(nodes, (HEATED if low_heated else UNHEATED, SYMMETRY), False)

    def fold(self, fractions: Array) -> Array:
        fractions = np.clip(fractions, 0, 1)
        if self.faces[1] == SYMMETRY:
            return np.minimum(fractions, 1 - fractions)
        return 1 - fractions if self.flipped else fractions


class SectionSolver:
    """Section temperatures as a pure function of sampled inputs."""

    def __init__(
        self, fire: Fire, material: Material, inputs: Inputs, exposed: tuple[str, ...], end: float, refine: float = 1
    ) -> None:
        self.body = HeatedMaterial(fire, material, inputs, end, refine, coarse=2)
        self.refine = self.body.refine
        width = nominal(inputs["width"])
        height = nominal(inputs["height"])
        self.size = min(width, height)
        self.across = _Axis.build(self.body, width, "left" in exposed, "right" in exposed)
        self.up = _Axis.build(self.body, height, "bottom" in exposed, "top" in exposed)
        self.chunk = max(1, int(16 / self.refine**3))

    def at_fractions(
        self, values: Values, samples: int, time: Array, x: Array, y: Array, only_highest: bool = False
    ) -> Outputs:
        """Single-precision temperatures over (sample, time, x, y), at fractions of shape (1 or samples, points).

        With ``only_highest`` there is no ``temperature``, and a solve ends once every point cools.
        """
        body = self.body
        times, asked_order = np.unique(time, return_inverse=True)
        settings = body.settings(values, samples)
        levels, gas = body.steps(values, self.size, _GROWTH, times[-1])
        peak = np.empty(samples)
        maximum = np.empty((samples, times.size, y.shape[1], x.shape[1]), np.float32)
        current = maximum[:, :0] if only_highest else np.empty_like(maximum)
        # Newton's method cannot settle on a sharp latent-heat peak in single precision.
        tables = np.empty((2, body.entries + 1), np.float32 if body.iterations == 1 else np.float64)
        widths = np.broadcast_to(values["width"], samples) / 1e3
        heights = np.broadcast_to(values["height"], samples) / 1e3
        at_x = self.across.fold(x) * widths[:, None]
        at_y = self.up.fold(y) * heights[:, None]
        for sample in range(samples):
            row = sample % len(levels)
            peak[sample] = solve_section(
                body.properties,
                settings[sample],
                tables,
                body.iterations,
                Steps(levels[row], gas[row]),
                Direction(self.across.nodes * widths[sample], *self.across.faces, at_x[sample]),
                Direction(self.up.nodes * heights[sample], *self.up.faces, at_y[sample]),
                60 * times,
                current[sample],
                maximum[sample],
            )
        require_converged(peak)
        outputs = in_order(maximum if only_highest else current, maximum, asked_order)
        if only_highest:
            del outputs["temperature"]
        else:
            np.maximum(outputs["max_temperature"], outputs["temperature"], out=outputs["max_temperature"])
        return {name: each.swapaxes(2, 3) for name, each in outputs.items()} | body.range_flags(values, peak)

    def __call__(self, values: Values, samples: int, time: Array, x: Array, y: Array) -> Outputs:
        width = np.reshape(values["width"], (-1, 1))
        height = np.reshape(values["height"], (-1, 1))
        outputs = self.at_fractions(values, samples, time, x / width, y / height)
        return outputs | {name: outputs[name].astype(float) for name in ("temperature", "max_temperature")}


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
    faces = check_faces(exposed)
    inputs = Rule(WIDTH).checked("width", width) | Rule(HEIGHT).checked("height", height)
    inputs = inputs.joined(thermal_inputs(fire, material, Surface(convection, emissivity, unexposed, initial)))
    coordinates = {
        "time": checks.vector("time", time),
        "x": check_inside("x", x, "width", inputs, 61),
        "y": check_inside("y", y, "height", inputs, 61),
    }
    solver = SectionSolver(fire, material, inputs, faces, coordinates["time"].max(), refine)
    sampling = Sampling(samples, seed, method, correlation, client)
    return run_study(solver, fire, material, inputs, coordinates, sampling, exposed=faces)
