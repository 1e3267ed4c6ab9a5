"""The figure of the results that are in minutes."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.figures import GREY, Figure, plain
from .._core.quantities import Quantity
from ._axes import AXES, Results, axes_for, by_name, finish, note_uncertainty, require, shared_label

_RATING = Quantity("rating", "min", 5, 1440, "Ratings are in min, not h.")
_MARGIN = 1.05  # of the axis, beyond the last thing to show

Rating = float | str  # in min, or a class such as "R90"


def _named_ratings(rating: Rating | Iterable[Rating] | None) -> dict[str, float]:
    """Their minutes, by the name of the class."""
    ratings = {}
    for each in [] if rating is None else np.ravel(np.array(rating, object)):
        if not isinstance(each, str):
            minutes = checks.number("rating", each, _RATING)
            ratings[f"R{minutes:g}"] = minutes
        elif match := re.fullmatch(r"[REI]+ ?(\d+)", each):
            ratings[each] = checks.number("rating", int(match[1]), _RATING)
        else:
            raise ValueError(f"rating = {each!r} must be a time in min, or a class such as 'R90' or 'EI 60'.")
    return ratings


def _minutes(result: xr.Dataset) -> xr.DataArray:
    name = "burnout_resistance" if "burnout_resistance" in result else "failure_time"
    require(result, name, "reliability.failure_time or burnout_resistance")
    if set(result[name].dims) - {"sample"}:
        raise ValueError(f"This figure needs one time a sample; the data has {list(result[name].dims)}. Use .sel().")
    return result[name]


def _percent(marked: Array) -> str:
    """Never rounded to all or none."""
    share = 100 * marked.mean()
    return f"{share:.2g} %" if share < 99 else f"{np.floor(10 * share) / 10:g} %"


def _failed_by(result: xr.Dataset, minutes: float) -> str:
    failed = np.ravel(_minutes(result)) <= minutes
    is_open = minutes > result.end and result.is_bound.any()
    if failed.size == 1:
        return "failed" if failed[0] else "not known" if is_open else "stands"
    share = _percent(failed) if failed.any() else f"none of {failed.size:,}"
    return f"{share} failed{f' by {result.end:g} min, where the search ends' if is_open else ''}"


def _summary(result: xr.Dataset, ratings: dict[str, float]) -> list[str]:
    """What a curve's entry in the legend tells."""
    parts = [f"at {name}: {_failed_by(result, minutes)}" for name, minutes in ratings.items()]
    fates = {"outlasts_fire": "outlast the fire", "is_bound": f"stand at {result.end:g} min and may fail later"}
    return parts + [
        f"{_percent(result[mark].values)} {fate}" for mark, fate in fates.items() if result.get(mark, np.False_).any()
    ]


def _last_to_show(result: xr.Dataset) -> float:
    times = np.ravel(_minutes(result))
    return (
        float(result.end) if result.is_bound.any() or not np.isfinite(times).any() else times[np.isfinite(times)].max()
    )


@documented(AXES)
def failure_time(
    results: Results, rating: Rating | Iterable[Rating] | None = None, *, ax: Axes | None = None
) -> Figure:
    """The share of samples that have failed by each time, with the rating beside it.

    Parameters
    ----------
    results
        A result of ``reliability.failure_time``, or a dict of them by name. One of ``reliability.burnout_resistance``
        is drawn in the same way, against the time of heating.
    rating
        In min, such as a member's ``tabulated_resistance()``; or a class such as ``"R90"``; or a list of them. By
        default there is none.

    Returns
    -------
    matplotlib.figure.Figure
        The legend gives the share that has failed at each rating, and the shares that stand. A curve ends in a triangle
        where the search or the fire's record does, if samples may fail later.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab, fire, load = fp.papers.slab_inputs("eurocode")
    >>> failure_time(fp.reliability.failure_time(slab, fire, load, samples=200, seed=1), slab.tabulated_resistance())
    <Figure>
    """
    named = by_name("results", results, xr.Dataset)
    ratings = _named_ratings(rating)
    arrays = {name: _minutes(result) for name, result in named.items()}
    ax = axes_for(ax)
    right = _MARGIN * max([*map(_last_to_show, named.values()), *ratings.values(), 1])
    for name, result in named.items():
        times = np.sort(np.ravel(arrays[name]))
        failures = times[np.isfinite(times)]
        is_open = bool(result.is_bound.any())
        x = np.r_[0, failures, float(result.end) if is_open else right]
        y = np.r_[0 : failures.size + 1, failures.size] / times.size
        label = "; ".join(filter(None, [plain(name), *_summary(result, ratings)]))
        (line,) = ax.plot(x, y, drawstyle="steps-post", label=label)
        if is_open:
            ax.plot(x[-1], y[-1], ">", color=line.get_color())
    for (name, minutes), dashes in zip(ratings.items(), itertools.cycle(("--", ":", "-."))):
        ax.axvline(minutes, color=GREY, linestyle=dashes, label=f"rating {name}")
    ax.set_xlim(0, right)
    ax.set_ylim(bottom=min(ax.get_ylim()[0], 0))
    note_uncertainty(ax, named)
    kinds = {str(array.name): shared_label([array]) for array in arrays.values()}
    return finish(ax, xlabel="; ".join(kinds.values()), ylabel="share failed, given a fire")
