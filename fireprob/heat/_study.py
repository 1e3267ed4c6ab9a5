"""The study that ``slab``, ``section``, ``field`` and ``steel`` run: sample the inputs, solve, and label the result."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.labels import label
from .._core.quantities import Quantity, quantity
from .._core.runtime import Client, Outputs, Values, map_samples, require_memory
from .._core.warning import warn
from ..distributions._internal import Correlation, Inputs, Part, Sampler, nominal
from ..fires import Fire
from ..fires._internal import check_fire
from ..materials._internal import range_notes
from ._driver import CURRENT, HIGHEST, Driver
from ._heating import Solid

_OUTPUTS = {HIGHEST: Quantity("highest temperature so far", "°C")}
_NEAREST = 0.5  # mm: positions that all lie nearer to a face than this were given in m

STUDY = """
fire
    A fire from ``fireprob.fires``; its inputs may be random.
time
    In min from ignition: a number or a list, in any order.
method
    ``"lhs"`` (Latin hypercube, the default) or ``"mc"`` (crude Monte Carlo).
refine
    From 0.5 to 16; 1 by default. It divides every cell and time step, to check convergence.
"""


class Sampling(NamedTuple):
    samples: int
    seed: int | None
    method: str
    correlation: Correlation
    client: Client | None


def thermal_inputs(fire: Fire, heating: Solid) -> Inputs:
    check_fire(fire)
    return fire.named_inputs().joined(heating.material.named_inputs() | heating.surface.inputs_in(fire))


def check_inside(name: str, positions: ArrayLike | None, size: str, inputs: Inputs, default_points: int) -> Array:
    length = nominal(inputs[size])
    if positions is None:
        return np.linspace(0, length, default_points)
    found = checks.vector(name, positions, quantity(name)._replace(high=length * (1 + 1e-12)))
    if 0 < found.max() < _NEAREST:
        warn(f"{name} reaches only {found.max():g} mm from the face. Lengths are in mm, not m.")
    return found


def _solve_chunk(driver: Driver, places: Sequence[Any], values: Values) -> Outputs:
    return driver.temperatures(values, driver.time, *places)


def run_study(
    driver: Driver,
    fire: Fire,
    material: Part,
    inputs: Inputs,
    axes: dict[str, Array],
    sampling: Sampling,
    places: Sequence[Any] | None = None,
    **settings: Any,
) -> xr.Dataset:
    """Temperatures over time and these ``axes``. The driver is asked for ``places``: by default, the axes' values."""
    coordinates = {"time": driver.time, **axes}
    solve = partial(_solve_chunk, driver, places or list(axes.values()))
    sampler = Sampler(inputs, sampling.correlation)
    samples = checks.count("samples", sampling.samples)
    seed = checks.seed(sampling.seed)
    per_sample = math.prod(axis.size for axis in coordinates.values())
    chunk = max(1, min(driver.batch, 2_000_000 // per_sample))
    rows = samples if sampler.names else 1
    require_memory(2 * per_sample * (rows + min(rows, 8 * chunk)), f"{rows:,} samples of {per_sample:,} temperatures")
    values = sampler.values(sampler.draw(samples, sampling.method, seed))
    outputs = map_samples(solve, values, chunk, "Heat transfer", sampling.client)

    dims = ("sample", *coordinates)
    fields = {name: (dims, outputs[name]) for name in (CURRENT, HIGHEST)}
    for name in {*fields, *coordinates} & {*sampler.names}:
        raise ValueError(f"An input is called {name!r}, and so is a part of the result. Rename that input.")
    data = xr.Dataset(fields | sampler.variables(values), coordinates, range_notes(outputs) | fire.notes(values))
    settings = {"method": sampling.method, "refine": driver.refine, **settings, "fire": fire}
    settings |= {"material": material.description(), "inputs": sampler.description()}
    if sampling.correlation is not None:
        settings["correlation"] = repr(sampling.correlation)
    if not sampler.names:
        return label(data.isel(sample=0), None, _OUTPUTS, **settings)
    return label(data, seed, _OUTPUTS, **settings)
