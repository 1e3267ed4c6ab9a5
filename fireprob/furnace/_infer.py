"""A concrete's conductivity and specific heat from a furnace test, with PyMC.

The unknowns are the normal score of each property within its model, each thermocouple's true depth, and the size of
the misfit. A polynomial through real heat solves stands in for the solver, which gives the sampler its gradients.
"""

from __future__ import annotations

from dataclasses import fields
from typing import Any

import numpy as np
import xarray as xr
from numpy.polynomial import chebyshev
from scipy import linalg, special

from .._core import checks
from .._core.checks import Array
from .._core.labels import label
from .._core.quantities import Quantity
from .._core.warning import warn
from ..distributions._internal import is_random, nominal
from ..fires import Fire
from ..fires._internal import check_fire
from ..heat import Concrete, InSlab, Layer, Surface
from ..materials import PropertyModel
from ..materials._internal import Table, at_scores
from ._compare import readings
from ._posterior import REACH, USUAL_MISFIT, Posterior, scores_and_misfit

_PROPERTIES = ("conductivity", "specific_heat")
_NODES = chebyshev.chebpts1(9)  # of each property's score
_DEPTH_NODES = chebyshev.chebpts1(5)
_TIMES = 12  # of each thermocouple: its errors are so alike from minute to minute that more tell little
_MOST_DRAWS = 100_000  # in each chain
_QUANTITIES = {
    **{f"{name}_quantile": Quantity(f"quantile of the {name.replace('_', ' ')} in its model") for name in _PROPERTIES},
    "true_depth": Quantity("true depth of the thermocouple", "mm"),
    "misfit": Quantity("standard deviation of the misfit", "K"),
}


class Inferred(Concrete):
    """A concrete that remembers what it was learnt from."""

    posterior: xr.Dataset
    correlation: dict[tuple[str, str], float]


def _polynomial(heating: InSlab, fire: Fire, found: xr.DataArray, errors: Array) -> Array:
    """Coefficients of the powers of the two scores and the shift, over (k, c, shift, time, thermocouple)."""
    inputs = fire.named_inputs().joined(heating.named_inputs() | heating.surface.inputs_in(fire))
    scores = [f"{name}_score" for name in _PROPERTIES]
    if wrong := [name for name in inputs.keys() | scores if is_random(inputs.get(name, 0)) != (name in scores)]:
        raise ValueError(
            f"The conductivity and the specific heat must be models with scatter, and nothing else may be random. "
            f"That does not hold for {', '.join(sorted(wrong))}."
        )
    grid = np.meshgrid(REACH * _NODES, REACH * _NODES, indexing="ij")
    values: dict[str, Any] = {name: nominal(each) for name, each in inputs.items()}
    values |= {name: nodes.ravel() for name, nodes in zip(scores, grid, strict=True)}
    depths = found.depth.values[:, None] + REACH * errors[:, None] * _DEPTH_NODES
    solver = heating.slab_solver(fire, inputs, found.time.values.max())
    heat = solver(values, _NODES.size**2, found.time.values, depths.reshape(1, -1))["temperature"]
    by_score = np.linalg.inv(np.vander(_NODES, increasing=True))  # from values at the nodes to coefficients
    by_shift = np.linalg.inv(np.vander(_DEPTH_NODES, increasing=True))
    heat = heat.reshape(_NODES.size, _NODES.size, *found.shape, -1)
    return np.einsum("ai,bj,ck,ijtsk->abcts", by_score, by_score, by_shift, heat, optimize=True)


def _whitened(found: xr.DataArray, polynomial: Array) -> tuple[Array, Array]:
    """The polynomial of the misfits with their correlation in time taken out, and each one's thermocouple."""
    time = found.time.values
    parts = []
    sensors = []
    for sensor, own in enumerate(found.values.T):
        if (rows := np.flatnonzero(~np.isnan(own))).size:
            misfits = polynomial[..., rows, sensor].copy()
            misfits[0, 0, 0] -= own[rows]
            apart = np.abs(time[rows, None] - time[rows])
            correlation = 0.9 * np.exp(-3 * apart / time.max()) + 0.1 * np.eye(rows.size)
            parts.append(misfits @ linalg.inv(linalg.cholesky(correlation)))
            sensors += [sensor] * rows.size
    return np.concatenate(parts, axis=-1), np.array(sensors)


def _sample(posterior: Posterior, draws: int, seed: int) -> tuple[xr.Dataset, Any]:
    """Draws of the scores and the misfit, and their diagnostics."""
    from .._core.bayes import diagnostics, sample_density

    scores, misfit = scores_and_misfit(sample_density(posterior.log_density, posterior.start(), draws, seed))
    drawn = xr.Dataset({"scores": (("chain", "draw", "unknown"), scores), "misfit": (("chain", "draw"), misfit)})
    return drawn, diagnostics(drawn)


def _narrowed(prior: PropertyModel, scores: Array) -> PropertyModel:
    """The lognormal model with the mean and scatter of the prior's logarithm at these posterior scores."""
    at = np.linspace(*prior.temperature_range, 60)
    logs = np.log(np.maximum(at_scores(prior, np.quantile(scores, (np.arange(200) + 0.5) / 200)[:, None], at), 1e-9))
    curves = {"mu": logs.mean(axis=0), "sigma": np.maximum(logs.std(axis=0), 1e-6)}
    return PropertyModel(
        f"{prior.name}, given a furnace test",
        "lognormal",
        {name: Table(tuple(at.tolist()), tuple(each.tolist())) for name, each in curves.items()},
        kind=prior.kind,
        units=prior.units,
        temperature_range=prior.temperature_range,
        data_range=prior.data_range,
        source=f"{prior.source}; updated by furnace.infer",
        caveats="It describes the tested specimen. Another batch scatters more.",
    )


def infer(
    measured: xr.Dataset,
    fire: Fire,
    thickness: float,
    material: Concrete | None = None,
    *,
    position_error: float = 2,
    surface: Surface | None = None,
    protection: Layer | None = None,
    draws: int = 1000,
    seed: int | None = None,
) -> Inferred:
    r"""The concrete of a tested slab, as a ``heat.Concrete`` that any member takes.

    The misfits of one thermocouple are normal, with a standard deviation σ that is inferred too. In a test of length D:

    .. math:: \operatorname{Cov}(e_i, e_j) = \sigma^2 \left(0.9\,e^{-3 |t_i - t_j| / D} + 0.1\,\delta_{ij}\right)

    A test tells the diffusivity far better than the conductivity and the specific heat apart. Sampled independently
    they overstate the scatter; pass the result's ``correlation`` to an analysis to keep them together. The result
    describes the tested specimen, and another batch scatters more.

    Parameters
    ----------
    measured
        From ``io.read_temperatures``: ``temperature`` in °C over ``time`` in min and ``depth`` in mm from the heated
        face. About twelve readings of each thermocouple are used.
    fire
        The furnace's gas temperature, with nothing random: a nominal fire, or the test's own log from ``io.read_fire``.
    thickness
        Of the slab, as a number in mm.
    material
        The prior, whose conductivity and specific heat are models with scatter. By default those of Jovanović et
        al. 2020. Its density and moisture are taken as known.
    position_error
        The standard deviation of a thermocouple's depth: 0 to 20 mm, by default 2. At most a quarter of each depth is
        used.
    surface
        A ``heat.Surface`` with nothing random; by default the Eurocode's.
    protection
        A ``heat.Layer`` on the heated face, with nothing random; by default none.
    draws
        In each of two chains: 100 to 100,000, by default 1,000.
    seed
        A whole number that fixes the draws. With None, one is drawn and recorded in the posterior.

    Returns
    -------
    heat.Concrete
        Its ``posterior`` holds ``conductivity_quantile``, ``specific_heat_quantile``, each ``true_depth`` in mm and the
        ``misfit`` σ in K, over ``chain`` and ``draw``. Its ``correlation`` is that of the two properties' scores.

    Examples
    --------
    Importing PyMC and sampling take some seconds.

    >>> import fireprob as fp
    >>> log = fp.io.read_temperatures(b"time (min),20 mm,40 mm\n60,534,332\n120,719,502")
    >>> concrete = infer(log, fp.fires.astm_e119(), thickness=180, seed=1)  # doctest: +SKIP
    """
    check_fire(fire)
    prior = Concrete("jovanovic2020.conductivity", "jovanovic2020.specific_heat") if material is None else material
    checks.instance("material", prior, Concrete, "a heat.Concrete")
    found = readings(measured, _TIMES)
    seed = checks.seed(seed)
    draws = checks.count("draws", draws, 100)
    if draws > _MOST_DRAWS:
        raise ValueError(f"draws = {draws:,} is outside the accepted range (100 to {_MOST_DRAWS:,}). 1,000 usually do.")
    points = {f"thermocouple_{at + 1}": depth for at, depth in enumerate(found.depth.values.tolist())}
    heating = InSlab(thickness, points, protection, material=prior, surface=surface or Surface())
    error = checks.number("position_error", position_error, Quantity("position error", "mm", 0, 20))
    errors = np.minimum(error, found.depth.values / REACH)
    misfits, sensors = _whitened(found, _polynomial(heating, fire, found, errors))
    drawn, checked = _sample(Posterior(misfits, sensors, errors.size), draws, seed)
    scores = drawn.scores.values  # over (chain, draw, unknown): the two properties, then each thermocouple's depth
    dims = ("chain", "draw")
    if not (max(checked["r_hat"]) < 1.05 and min(checked["ess_bulk"]) > 100):
        warn("Do not rely on this material: the chains mixed poorly. Ask for more draws.")
    if np.abs(scores.mean(axis=(0, 1))).max() > 3 or drawn.misfit.mean() > 2 * USUAL_MISFIT:
        warn(
            "The test is hard to explain by any concrete of the prior. Check the fire, the depths and the moisture, "
            "and look at furnace.compare with this material."
        )
    posterior = xr.Dataset(
        {f"{name}_quantile": (dims, special.ndtr(scores[..., at])) for at, name in enumerate(_PROPERTIES)}
        | {
            "true_depth": ((*dims, "depth"), found.depth.values + errors * scores[..., 2:]),
            "misfit": (dims, drawn.misfit.values),
        },
        {"depth": found.depth.values},
    )
    given = {each.name: getattr(prior, each.name) for each in fields(prior)}
    for at, name in enumerate(_PROPERTIES):
        given[name] = _narrowed(given[name], scores[..., at])
    result = Inferred(**given)
    coefficient = float(np.corrcoef(scores[..., 0].ravel(), scores[..., 1].ravel())[0, 1])
    vars(result)["posterior"] = label(posterior, seed, _QUANTITIES, fire=fire, position_error=error, **checked)
    vars(result)["correlation"] = {("conductivity_score", "specific_heat_score"): coefficient}
    return result
