"""The assessment: evidence in, a labelled posterior out."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.labels import label, provenance
from .._core.quantities import Quantity
from .._core.runtime import require_memory
from .._core.warning import warn
from ..distributions._internal import stream
from ..fires import Compartment
from ..materials._internal import Property, describe_property
from ..members import Member
from ._arguments import SHARED
from ._evidence import Evidence, PeakTemperature, UndamagedYield, as_list
from ._exact import RESIDUAL_STEEL, Core
from ._forward import POOL, SurrogateModel, surrogate_model
from ._quantities import QUANTITIES
from ._result import FIRE_UNKNOWNS, chain_diagnostics, is_reliable, named_for, record, warn_if_poor
from ._weights import effective_draws, likelihood_weights, resample

if TYPE_CHECKING:
    import pymc

_DRAWS = {"pymc": 1500, "metropolis": 7000, "weights": 6000}
_MOST_DRAWS = 1_000_000  # over all the chains of a PyMC run
_SURROGATE_TOLERANCE = {
    "isotherm_depth": 1.0,
    "steel_temperature": 3.0,
    "residual_moment": np.inf,
    "max_temperature": 10.0,
}
_PRIOR_DRAWS = 16_384
_POSTERIOR_CHECKS = 32  # draws at which the surrogate is set against the real solver


def _draws(case: SurrogateModel, scores: Array) -> xr.Dataset:
    """Every quantity over (chain, draw), from scores over (chain, draw, input)."""
    found = case.predict(scores.reshape(-1, scores.shape[2]), case.cores([]))
    del found["table"]
    typical = case.sampler.typical()
    fixed_fire = {name: np.full(len(found["residual_moment"]), typical[name]) for name in FIRE_UNKNOWNS}
    found = fixed_fire | found
    variables = {}
    for name, values in found.items():
        per_bar = case.has_section and name in ("steel_temperature", "residual_yield")
        shape = (*scores.shape[:2], -1) if per_bar else scores.shape[:2]
        variables[name] = (("chain", "draw", "bar")[: len(shape)], values.reshape(shape).copy())
    coordinates = {"chain": np.arange(scores.shape[0]), "draw": np.arange(scores.shape[1])}
    data = xr.Dataset(variables, coordinates | ({"bar": case.bars} if case.has_section else {}))
    data = named_for(case.member, data)
    data.isotherm_depth.attrs["long_name"] = "depth of the 300 °C isotherm"
    data.attrs = case.fire.notes(case.sampler.inputs | found)
    return _labelled(data, case.sampler.inputs.quantities)


@lru_cache(maxsize=2)
def _prior(case: SurrogateModel) -> xr.Dataset:
    return _draws(case, case.pool[None, :_PRIOR_DRAWS])


def _labelled(data: xr.Dataset, inputs: Any = None) -> xr.Dataset:
    """The root of the tree holds the settings."""
    data = label(data, None, QUANTITIES | (inputs or {}))
    del data.attrs["settings"]
    return data


def _surrogate_errors(case: SurrogateModel, cores: list[Core], posterior: Array | None) -> xr.Dataset:
    """The error that 99 % of unseen prior draws stay within, and the largest at some posterior draws."""
    errors = {"prior": {name: np.quantile(each, 0.99) for name, each in case.errors(cores).items()}}
    if posterior is not None:
        errors["posterior"] = {name: each.max() for name, each in case.errors(cores, posterior).items()}
    data = xr.Dataset(coords={"over": list(errors)}, attrs={"unseen_points": len(case.check_scores)})
    for name in errors["prior"]:
        tolerance = _SURROGATE_TOLERANCE[name]
        spec = QUANTITIES[name]
        if name == "residual_moment":
            spec = Quantity(f"residual {case.member.long_name}", case.member.units)
        units = spec.units.replace("°C", "K")
        attributes = {"long_name": f"surrogate's error in the {spec.long_name}", "units": units}
        data[name] = ("over", [each[name] for each in errors.values()], attributes)
        if data[name].max() > tolerance:
            warn(
                f"The {attributes['long_name']} reaches {data[name].values.max():.1f} {units}, above the "
                f"{tolerance:g} {units} aimed at. Allow for it in the error of your evidence."
            )
    return data


def _settings(case: SurrogateModel, pieces: list[Evidence], method: str) -> dict[str, Any]:
    return {
        "method": method,
        "evidence": [str(piece) for piece in pieces],
        "member": case.member.description(),
        "inputs": case.sampler.description(),
        "residual_steel": describe_property(case.member.steel_retention),
    }


@documented(SHARED)
def model(
    compartment: Compartment, member: Member, evidence: Iterable[Evidence], *, residual_steel: Property = RESIDUAL_STEEL
) -> pymc.Model:
    """The PyMC model behind ``assess``, to sample or extend.

    Its one free variable is ``scores``, the standard normal score of each random input. Every variable of
    ``assess``'s posterior is a deterministic of that name. It has no gradient: use ``pymc.sample_smc``.
    ``decide``, ``report`` and the plots take the trace as it comes: its constant data hold the prior and the settings.

    Returns
    -------
    pymc.Model
        With the dimensions ``input`` and ``bar``.

    Examples
    --------
    >>> import fireprob as fp
    >>> room, slab = fp.papers.postfire_inputs()
    >>> model(room, slab, [fp.postfire.IsothermDepth(65, 5)]).free_RVs
    [scores]
    """
    from . import _pymc

    pieces = as_list(evidence)
    case = surrogate_model(compartment, member, residual_steel)
    likelihood_weights(case, pieces)  # refuses impossible evidence
    surrogate = _labelled(_surrogate_errors(case, case.cores_for(pieces), None))
    return _pymc.attach(_pymc.build(case, pieces), record(_prior(case), surrogate, _settings(case, pieces, "your own")))


@documented(SHARED)
def assess(
    compartment: Compartment,
    member: Member,
    evidence: Iterable[Evidence],
    *,
    method: str = "pymc",
    seed: int | None = None,
    draws: int | None = None,
    chains: int = 4,
    cores: int = 1,
    residual_steel: Property = RESIDUAL_STEEL,
) -> xr.DataTree:
    r"""Update the fire and the member with what an inspection found, and give the residual capacity.

    Each measurement y has a normal error about what the forward model M predicts from the inputs x:

    .. math:: p(x \mid y) \propto p(x) \prod_i \exp\left(-\frac{(y_i - M_i(x))^2}{2\sigma_i^2}\right)

    A ``PeakTemperature`` rules out every fire whose peak lies outside its range. The concrete keeps the strength that
    it had at its highest temperature, and the steel's follows ``residual_steel``.

    Parameters
    ----------
    method
        ``"pymc"`` (sequential Monte Carlo, the default), ``"metropolis"`` (the paper's sampler, in PyMC) or
        ``"weights"`` (reweighted prior draws, quick enough for a slider).
    draws
        In each chain: 50 or more, and with PyMC at most 1,000,000 over all chains. By default 1,500 for ``"pymc"``,
        7,000 for ``"metropolis"`` and 6,000 for ``"weights"``.
    chains
        2 or more, by default 4. ``"weights"`` always has one.
    cores
        The processor cores that run the chains, by default 1. A drilled core is an ``IsothermDepth`` in ``evidence``.

    Returns
    -------
    xarray.DataTree
        ``posterior`` and ``prior`` hold, over ``chain`` and ``draw``: each random input; ``peak_temperature`` of the
        gas in °C; ``isotherm_depth`` of 300 °C in mm; ``steel_temperature`` and ``residual_yield``, over ``bar`` too
        for a beam or column; and ``residual_resistance`` in the member's units, which slabs and beams also give as
        ``residual_moment``. ``diagnostics`` says how well the sampling went, and ``surrogate`` holds the measured error
        of the stand-in for the heat solver.

    Raises
    ------
    ValueError
        Before any sampling, naming evidence that is impossible or in conflict.

    References
    ----------
    Jovanović, Van Coile, Reynders, Lombaert and Caspeele, *Development of a Bayesian framework for the post-fire
    assessment of concrete structures*, Eqs. 1 to 3.

    Examples
    --------
    >>> import fireprob as fp
    >>> room, slab = fp.papers.postfire_inputs()
    >>> result = assess(room, slab, [fp.postfire.IsothermDepth(65, 5)], method="weights", seed=1)
    >>> print(f"{result.posterior.residual_moment.mean():.0f} kNm/m")
    73 kNm/m
    """
    pieces = as_list(evidence)
    seed = checks.seed(seed)
    checks.choice("method", method, _DRAWS)
    draws = _DRAWS[method] if draws is None else checks.count("draws", draws, 50)
    chains = 1 if method == "weights" else checks.count("chains", chains, 2)
    cores = checks.count("cores", cores)
    require_memory(200 * draws * chains, f"draws = {draws:,}")
    if method != "weights" and draws * chains > _MOST_DRAWS:
        raise ValueError(
            f"draws = {draws:,} in each of {chains:,} chains is more than the {_MOST_DRAWS:,} accepted in all, and "
            f"would take hours. The default is {_DRAWS[method]:,} in each of 4."
        )
    case = surrogate_model(compartment, member, residual_steel)
    rng = stream(seed, "postfire")
    if "yield_strength" not in case.sampler.names and any(isinstance(piece, UndamagedYield) for piece in pieces):
        warn("The member's yield_strength is a fixed number, so an undamaged bar tells nothing.")
    weights = likelihood_weights(case, pieces)

    if method == "weights":
        scores = case.pool[resample(weights, draws, rng)][None]
        posterior = _draws(case, scores)
        diagnostics = xr.Dataset({"effective_draws": effective_draws(weights)})
        if not is_reliable(diagnostics):
            warn(
                f"Do not rely on this posterior: the evidence leaves only {effective_draws(weights):.0f} effective "
                f"draws of {POOL:,}. Use method='pymc'."
            )
    else:
        from . import _pymc

        # SMC must start from the prior cut to the peak ranges; Metropolis may start anywhere inside them.
        ranges: list[Evidence] = [piece for piece in pieces if isinstance(piece, PeakTemperature)]
        start = likelihood_weights(case, ranges, check=False) if method == "pymc" else weights
        starts = case.pool[rng.choice(POOL, (chains, draws), p=start)]
        scores = (
            _pymc.sample(_pymc.build(case, pieces, named=False), method, starts, draws, seed, cores)
            if pieces
            else rng.standard_normal(starts.shape)
        )
        posterior = _draws(case, scores)
        diagnostics = chain_diagnostics(posterior)
        warn_if_poor(diagnostics)

    checked = None if method == "weights" else rng.choice(np.concatenate(scores), _POSTERIOR_CHECKS)
    surrogate = _surrogate_errors(case, case.cores_for(pieces), checked)
    settings = _settings(case, pieces, method)
    groups = {"posterior": posterior, "prior": _prior(case).copy(deep=True)}
    groups |= {"diagnostics": _labelled(diagnostics), "surrogate": _labelled(surrogate)}
    return xr.DataTree.from_dict({"/": xr.Dataset(attrs=provenance(seed, **settings)), **groups})
