"""The failure probability of a user's own limit state."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.docstrings import SAMPLING, documented
from ..._core.labels import label
from ..._core.recipes import repeatable
from ..._core.runtime import Client
from ...distributions._internal import Correlation, Input, Sampler
from .._estimators._estimate import QUANTITIES
from .._estimators._limit import PlainSample, function_limit_state
from .._estimators._methods import COUNTING, FEWEST_STEERED, check_target, estimate
from .._notes import beside


@repeatable
@documented(SAMPLING)
def failure_probability(
    limit_state: Callable[..., ArrayLike],
    inputs: Mapping[str, Input],
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    *,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""The probability that a limit state is below zero.

    .. math:: p_f = P[g(X) < 0], \qquad \beta = -\Phi^{-1}(p_f)

    Parameters
    ----------
    limit_state
        g: a function that takes an array for each input, by name, and returns an array of margins. A margin of exactly
        0 is no failure.
    inputs
        Numbers and distributions by name, in your own units. At least one is random.
    method
        ``"mc"`` (crude Monte Carlo), ``"lhs"`` (Latin hypercube), ``"form"``, ``"importance"``, ``"subset"``,
        or ``"auto"``, the default: a Latin hypercube, then importance sampling if that falls short of ``target_cov``.
    samples
        For ``"auto"``, ``"mc"`` and ``"lhs"``, the size of the plain sample: 10,000 by default. For ``"importance"``,
        the draws around the failure regions, or their cap if ``target_cov`` is given too. For ``"subset"``, the draws
        of each level. Those two need 100 or more. It is no budget of calls: the search for the regions comes first,
        and takes some hundreds more, or thousands where the margin has steps. The result's ``evaluations`` counts
        them all. FORM uses neither this nor ``seed``.
    target_cov
        Sampling goes on until pf has this coefficient of variation, a share from 0.002 to 1. It is for ``"auto"``,
        ``"importance"`` and ``"subset"``, and is 0.05 by default unless the last two are given ``samples``.
    client
        A ``dask.distributed.Client`` to run the chunks on. With None the function runs on this thread alone.

    Returns
    -------
    xarray.Dataset
        ``pf``, ``beta``, ``evaluations`` and ``is_bound``. FORM adds ``alpha`` and ``design_point`` over ``input``, and
        ``sampled_beta``, and warns where that disagrees with ``beta``. The others add ``cov`` and the 95 % interval
        (``pf_low``, ``pf_high``, ``beta_low``, ``beta_high``). ``"auto"``, ``"mc"`` and ``"lhs"`` also give ``margin``
        and the inputs over ``sample``.

        ``is_bound`` is true where no sample failed, or every one did, or β lies beyond 7. ``pf`` is then the inner end
        of its 95 % interval: the true β probably lies further from 0 than ``beta``. It is never true for FORM.

    Raises
    ------
    RuntimeError
        If FORM finds no design point, or one at a jump that sampling contradicts.

    Examples
    --------
    >>> import fireprob as fp
    >>> inputs = {"r": fp.distributions.normal(10, 1), "s": fp.distributions.normal(4, 1)}
    >>> print(f"{failure_probability(lambda r, s: r - s, inputs, 'form').beta:.3f}")
    4.243
    """
    target_cov = check_target(method, target_cov, 0.05 if samples is None or method == "auto" else None)
    if samples is not None:
        samples = checks.count("samples", samples, 1 if method in (*COUNTING, "form") else FEWEST_STEERED)
    sampler = Sampler(inputs, correlation, physical=False)
    seed = checks.seed(seed)
    limit = function_limit_state(limit_state, sampler, client)
    plain = None
    variables: dict[str, Any] = {}
    if method in COUNTING:
        scores = sampler.draw(samples or 10_000, "mc" if method == "mc" else "lhs", seed)
        plain = PlainSample(scores, limit(scores, 0))
        variables = {"margin": ("sample", plain.margin[:, 0], {"units": "1"})}
    found = estimate(limit, method, seed, target_cov, plain, samples)
    variables |= {name: (("input",)[: value.ndim - 1], value[0]) for name, value in found.items()}
    if plain is not None:
        variables |= beside(variables, sampler.variables(sampler.values(plain.scores)))
    data = xr.Dataset(variables, {"input": sampler.names} if method == "form" else {})
    data.attrs["model_uncertainty"] = "Model uncertainty is included only if one of the inputs stands for it."
    settings = {"inputs": sampler.description(), "correlation": repr(correlation), "target_cov": target_cov}
    return label(data, None if method == "form" else seed, QUANTITIES, method=method, samples=samples, **settings)
