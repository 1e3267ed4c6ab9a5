"""The method's designs, put to a general estimator."""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.forwarding import passes_options_to
from .._core.runtime import progress
from ..distributions import lognormal, normal
from ..distributions._internal import Input
from ..reliability import failure_probability
from ._arrays import broadcast, labelled
from ._method import ARGUMENTS, RESISTANCE, VARIABLES, design_point, partial_coefficient, with_defaults

_RESULTS = {"gamma": ARGUMENTS["gamma"].long_name, "achieved_beta": "achieved β", "difference": "β above its target"}


def _margin(method: Any, geometry: Any, transfer: Any, strain: Any, temperature: Any, shrinkage: Any) -> Any:
    return method * geometry * transfer * strain - temperature - shrinkage  # Eq. 12, over the mean thermal load


@passes_options_to(partial_coefficient)
def cross_check(
    beta: ArrayLike,
    shrinkage_ratio: ArrayLike,
    cov_strain: ArrayLike,
    cov_method: ArrayLike,
    *,
    method: str = "form",
    seed: int | None = None,
    **constants: ArrayLike,
) -> xr.Dataset:
    r"""The β that the paper's γ really delivers, by a general estimator on the paper's limit state.

    .. math:: \Theta = C a \rho \varepsilon - \gamma_R (b\,\varepsilon_T + c\,\varepsilon_{sh})

    The two differ because the paper takes a lognormal's median for its mean, and its coefficient of variation for σ
    of its logarithm. Each numeric argument is a plain number, a list or a DataArray. Coefficients of variation are
    fractions from 0 to 1, and fractile factors run from 0 to 5.

    Parameters
    ----------
    method
        The estimator, as for ``reliability.failure_probability``; by default ``"form"``.
    seed
        A whole number that fixes the estimator's draws. With None, one is drawn and recorded in the result.

    Returns
    -------
    xarray.Dataset
        ``gamma``, ``achieved_beta`` and ``difference``, which is achieved minus target, over the dimensions of the
        arguments.

    References
    ----------
    Nilsson and Elfgren, Luleå University of Technology, Eq. 12.

    Examples
    --------
    >>> print(f"{cross_check(3.72, 0.01, 0.05, 0.05).achieved_beta:.1f}")
    3.7
    """
    arguments = with_defaults(beta, shrinkage_ratio, cov_strain, cov_method, **constants)
    seed = checks.seed(seed)
    given, template = broadcast(arguments, ARGUMENTS)
    paper = design_point(given, given["beta"])
    means = {"strain": paper["Z"], "shrinkage": given["shrinkage_ratio"] * given["c"] / given["b"]}
    achieved = np.empty(template.shape)
    with progress("Cross-check", template.size, "designs") as advance:
        for index in np.ndindex(template.shape):
            inputs: dict[str, Input] = {}
            for name in VARIABLES:
                mean = float(means[name][index]) if name in means else 1.0
                std = mean * float(given[f"cov_{name}"][index])
                family = lognormal if name in RESISTANCE else normal
                inputs[name] = family(mean, std) if std else mean
            found = failure_probability(_margin, inputs, method, seed=seed)
            if found.get("is_bound", False):
                target = given["beta"][index]
                raise ValueError(f"method = {method!r} cannot resolve beta = {target:g}; use 'importance'.")
            achieved[index] = found.beta
            advance(1)
    values = {"gamma": paper["gamma"], "achieved_beta": achieved, "difference": achieved - given["beta"]}
    return labelled(values, _RESULTS, template, arguments | {"method": method, "seed": seed})
