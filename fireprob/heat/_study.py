"""What ``slab``, ``section`` and ``steel`` share: sample the inputs, solve in chunks, label the result."""

from __future__ import annotations

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.labels import label
from .._core.quantities import Quantity, quantity
from .._core.runtime import Client, Outputs, Values, map_samples, require_memory, sample_count
from .._core.warning import warn
from ..distributions._internal import Correlation, Inputs, Part, Sampler, nominal
from ..fires import Fire
from ..fires._internal import check_fire
from ..materials._internal import range_notes
from ._inputs import Material, Surface

_OUTPUTS = {"max_temperature": Quantity("highest temperature so far", "°C")}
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


def thermal_inputs(fire: Fire, material: Material, surface: Surface) -> Inputs:
    check_fire(fire)
    checks.instance("material", material, Material, "a heat.Concrete or heat.Material")
    return fire.named_inputs().joined(material.named_inputs() | surface.inputs_in(fire))


def check_inside(name: str, positions: ArrayLike | None, size: str, inputs: Inputs, default_points: int) -> Array:
    length = nominal(inputs[size])
    if positions is None:
        return np.linspace(0, length, default_points)
    found = checks.vector(name, positions, quantity(name)._replace(high=length * (1 + 1e-12)))
    if 0 < found.max() < _NEAREST:
        warn(f"{name} reaches only {found.max():g} mm from the face. Lengths are in mm, not m.")
    return found


def _solve_chunk(solver: Any, coordinates: dict[str, Array], values: Values) -> Outputs:
    return solver(values, sample_count(values), **coordinates)


def run_study(
    solver: Any,
    fire: Fire,
    material: Part,
    inputs: Inputs,
    coordinates: dict[str, Array],
    sampling: Sampling,
    **settings: Any,
) -> xr.Dataset:
    """``solver`` takes sampled inputs, their number, and the ``coordinates`` by name."""
    sampler = Sampler(inputs, sampling.correlation)
    samples = checks.count("samples", sampling.samples)
    seed = checks.seed(sampling.seed)
    per_sample = math.prod(axis.size for axis in coordinates.values())
    chunk = max(1, min(solver.chunk, 2_000_000 // per_sample))
    rows = samples if sampler.names else 1
    require_memory(2 * per_sample * (rows + min(rows, 8 * chunk)), f"{rows:,} samples of {per_sample:,} temperatures")
    values = sampler.values(sampler.draw(samples, sampling.method, seed))
    outputs = map_samples(partial(_solve_chunk, solver, coordinates), values, chunk, "Heat transfer", sampling.client)

    dims = ("sample", *coordinates)
    fields = {name: (dims, outputs[name]) for name in ("temperature", "max_temperature")}
    for name in {*fields, *coordinates} & {*sampler.names}:
        raise ValueError(f"An input is called {name!r}, and so is a part of the result. Rename that input.")
    data = xr.Dataset(fields | sampler.variables(values), coordinates, range_notes(outputs) | fire.notes(values))
    settings = {"method": sampling.method, "refine": solver.refine, **settings, "fire": fire}
    settings |= {"material": material.description(), "inputs": sampler.description()}
    if sampling.correlation is not None:
        settings["correlation"] = repr(sampling.correlation)
    if not sampler.names:
        return label(data.isel(sample=0), None, _OUTPUTS, **settings)
    return label(data, seed, _OUTPUTS, **settings)
