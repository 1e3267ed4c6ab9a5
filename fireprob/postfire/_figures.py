"""Figures of an assessment. They live here because the report needs them; ``plot`` offers them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from .._core import checks
from .._core.figures import GREY, Figure, axis_label, density, legend, plain, subplots
from .._core.units import readable
from ._result import UNKNOWNS, as_result, unknowns

_DASHES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (1, 1)), (0, (6, 2)))


def compare(axes: Any, name: str, results: Mapping[str, xr.DataTree]) -> None:
    """One variable's prior, and its posterior in each result."""
    prior = next(iter(results.values()))["prior"][name]
    posteriors = {text: result["posterior"][name].data for text, result in results.items()}
    ends = np.array([np.quantile(each, [0.002, 0.998]) for each in (prior.data, *posteriors.values())])
    margin = 0.12 * np.ptp(ends) or 1
    span = (ends.min() - margin, ends.max() + margin)
    density(axes, prior.values, span, color=GREY, linewidth=2.5, alpha=0.6, label="prior")
    for index, (text, values) in enumerate(posteriors.items()):
        density(axes, values, span, linestyle=_DASHES[index % len(_DASHES)], label=plain(text))
    axes.set(xlabel=axis_label(prior.attrs), ylabel="probability density", yticks=[], ylim=(0, None))
    axes.locator_params(axis="x", nbins=5)


def posterior(
    results: xr.DataTree | Mapping[str, xr.DataTree],
    variables: Sequence[str] = UNKNOWNS,
    truth: Mapping[str, float] | None = None,
) -> Figure:
    """The prior and the posterior of an assessment, or of several, with any true values marked.

    Parameters
    ----------
    results
        From ``postfire.assess``, or a trace of ``postfire.model``; or a dict of them by name. The prior is the first
        one's.
    variables
        The names to draw, one panel each. By default the fire's three unknowns, the yield strength and the residual
        capacity. One that does not vary is left out.
    truth
        True values by name, each in its variable's unit, to mark with a line. By default none.

    Returns
    -------
    matplotlib.figure.Figure
        A notebook shows it.

    Examples
    --------
    >>> import fireprob as fp
    >>> result = fp.papers.postfire_example(method="weights", seed=1)
    >>> figure = fp.plot.posterior(result, ["fire_load"], truth={"fire_load": 1000})
    """
    is_several = isinstance(results, Mapping) and not hasattr(results, "groups")
    named = {name: as_result(each) for name, each in (results if is_several else {"posterior": results}).items()}
    prior = next(iter(named.values()))["prior"]
    variables = unknowns(prior) if variables is UNKNOWNS else variables
    names = [
        checks.choice("variable", name, map(str, prior.data_vars))
        for name in ([variables] if isinstance(variables, str) else variables)
    ]
    names = [name for name in names if np.ptp(prior[name].data) > 1e-9]
    columns = min(3, len(names) + 1)
    figure, grid = subplots(len(names) // columns + 1, columns, height=2.7, squeeze=False)
    for axes, name in zip(grid.flat, names, strict=False):
        compare(axes, name, named)
        if truth and name in truth:
            axes.axvline(truth[name], color="black", linestyle=":", label="true value")
    for axes in grid.flat[len(names) :]:
        axes.set_axis_off()
    handles, labels = grid.flat[0].get_legend_handles_labels()
    legend(grid.flat[len(names)], handles=handles, labels=labels, loc="center", handlelength=3)
    return figure


def trace(result: xr.DataTree) -> Figure:
    """ArviZ's trace plot of an assessment: each chain's density and draws.

    Parameters
    ----------
    result
        From ``postfire.assess``, or a trace of ``postfire.model``.

    Returns
    -------
    matplotlib.figure.Figure
        A row for each unknown that varies.

    Examples
    --------
    >>> import fireprob as fp
    >>> figure = fp.plot.trace(fp.papers.postfire_example(method="weights", seed=1, draws=200))
    """
    from .._core.bayes import trace_figure

    draws = as_result(result)["posterior"].to_dataset()
    names = [name for name in unknowns(draws) if np.ptp(draws[name].values) > 1e-9]
    figure = trace_figure(draws[names])
    for name, left, right in zip(names, figure.axes[::2], figure.axes[1::2], strict=True):
        left.set(title="", xlabel=axis_label(draws[name].attrs), ylabel="density")
        right.set(title="", xlabel="draw", ylabel=readable(draws[name].attrs["units"]))
    figure.__class__ = Figure  # so that a notebook shows it as it does the others
    figure.set_dpi(80)
    return figure
