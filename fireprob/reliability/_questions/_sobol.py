"""Which uncertainty matters: the inputs' shares in the variance of the margin."""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy import stats

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import SAMPLING, documented
from ..._core.labels import attributes, label
from ..._core.recipes import repeatable
from ..._core.runtime import Client, progress, require_memory
from ...distributions._internal import Input, stream
from ...fires import Fire
from ...members import Load, Member
from .._case import Case, Options, Study
from .._estimators._estimate import QUANTITIES, interval_end
from .._whole_fire import mark_too_short, record_too_short_for_variance
from ._arguments import CASE

_RESAMPLES = 300
_ORDERS = ("first_order", "total_order")


@repeatable
@documented(CASE, SAMPLING)
def sobol(
    member: Member,
    fire: Fire,
    load: Load | Input,
    time: ArrayLike | None,
    *,
    samples: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""Which uncertainty matters: each random input's share in the variance of the safety margin Z.

    .. math:: S_i = \frac{\operatorname{Var} E[Z \mid X_i]}{\operatorname{Var} Z}, \qquad
              S_{T,i} = 1 - \frac{\operatorname{Var} E[Z \mid X_{\sim i}]}{\operatorname{Var} Z}

    The inputs are independent. For the shares at the point of failure, which can differ, see ``alpha`` in
    ``analyse(method="form")``.

    Parameters
    ----------
    time
        In min: a number or a list. None is to burnout, and warns if the fire's record ends too soon.
    samples
        16 or more, rounded up to a power of 2. By default 2,048, or 128 for a concrete section whose fire or thermal
        properties are random. The model runs that many times for each random input, and twice more.
    seed
        A whole number that fixes the draws. With None, one is drawn and recorded in the result.

    Returns
    -------
    xarray.Dataset
        ``first_order`` and ``total_order`` over ``time`` (but for burnout) and ``input``, each with a 95 % bootstrap
        interval in ``_low`` and ``_high``. The intervals treat the points as independent, so they err on the wide side.

    References
    ----------
    The estimators are those of ``scipy.stats.sobol_indices``.

    Examples
    --------
    >>> import fireprob as fp
    >>> from fireprob.distributions import normal
    >>> slab = fp.members.Slab(thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500,
    ...                        concrete_strength=30)
    >>> load = fp.members.Load(permanent=normal(20, 2), imposed=normal(5, 1))
    >>> sobol(slab, fp.fires.iso834(), load, time=60, samples=256, seed=1).total_order.values.round(1)
    array([[0.8, 0.2]])
    """
    times = None if time is None else checks.vector("time", time)
    samples = None if samples is None else checks.count("samples", samples, 16)
    study = Study(Case.of(member, fire, load), times, Options("lhs", samples, seed, client=client))
    limit = study.limit_state()
    time_indices = np.arange(study.time.size)
    wanted = samples or (128 if study.model.is_slow else 2048)
    samples = 1 << (wanted - 1).bit_length()
    require_memory(4 * samples * limit.size * (limit.size + 2 * time_indices.size), f"samples = {samples:,}")
    rng = stream(study.seed, "sobol")
    # scipy calls the function three times: for the matrices A and B, and for A with each input in turn from B.
    scores_asked: list[Array] = []
    margins_found: list[Array] = []

    def margins(scores: Array) -> Array:
        scores_asked.append(scores.T)
        # scipy needs two outputs or more to keep the shape of its result, so each is given twice.
        margins_found.append(np.tile(limit(scores.T, time_indices).T, (2, 1)))
        return margins_found[-1].copy()

    def orders(indices: Any) -> Array:
        """Over (order, time, input)."""
        return np.reshape([indices.first_order, indices.total_order], (2, -1, limit.size))[:, : time_indices.size]

    with progress(f"Sobol indices from {samples * (limit.size + 2):,} runs"):
        found = orders(stats.sobol_indices(func=margins, n=samples, dists=[stats.norm()] * limit.size, rng=rng))
        doubt = record_too_short_for_variance(study, scores_asked[0], margins_found[0][0])

    # scipy's own bootstrap takes no seed, and its BCa intervals fail on an input that has no effect.
    at_a, at_b, at_mixed = margins_found
    parts = {"f_A": at_a, "f_B": at_b, "f_AB": np.moveaxis(at_mixed.reshape(-1, samples, limit.size), -1, 0)}
    again = [
        orders(stats.sobol_indices(func={name: each[..., rows] for name, each in parts.items()}, n=samples))
        for rows in rng.integers(samples, size=(_RESAMPLES, samples))
    ]
    low = np.minimum(np.quantile(again, 0.025, axis=0), found)
    high = np.maximum(np.quantile(again, 0.975, axis=0), found)

    dims = ("time", "input")
    variables: dict[str, Any] = {"evaluations": limit.evaluations[0]}
    for order, name in enumerate(_ORDERS):
        variables[name] = (dims, found[order])
        variables[f"{name}_low"] = (dims, low[order], attributes(interval_end(QUANTITIES[name], "lower")))
        variables[f"{name}_high"] = (dims, high[order], attributes(interval_end(QUANTITIES[name], "upper")))
    names = study.sampler.names
    described = ("input", [study.sampler.inputs.quantities[name].long_name for name in names])
    data = xr.Dataset(variables, {"time": study.time, "input": names, "description": described})
    if study.is_burnout:
        data = data.isel(time=0, drop=True)
    data.attrs = study.case.notes()
    mark_too_short(data, doubt)
    return label(data, study.seed, QUANTITIES, samples=samples, **study.case.description())
