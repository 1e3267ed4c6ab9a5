"""Whether an answer covers the whole fire: a record may end too soon, and so may the times that were asked for."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import xarray as xr

from .._core.checks import Array
from ..heat._internal import trials
from ..members._internal import Model
from ._case import Study, point_temperatures
from ._continued import burnout_of, is_burning_at_end, whole_fire
from ._estimators._estimate import HIGHEST_BETA
from ._notes import caution

GOES_ON_AFTER = "fire_goes_on_after"  # the attribute that holds the latest time which falls short of the whole fire
TOO_SHORT = "record_too_short"  # the attribute that holds the warning of a record which ends too soon
ADVICE = "Extend the record, or the fire's end, through the cooling of the longest fires."

_DROP = 0.1  # of β: less than this is not worth a warning
_SURELY_FAILS = -2.3  # a β below which a longer fire could add under 1 % to pf
_RESISTANCE_LOST = 0.01
_VARIANCE_MISSED = 0.02  # the share of the margin's variance that the end of a record may hide
_HEAT_GAINED = 10.0  # K


@contextmanager
def quietly() -> Iterator[None]:
    """For a check, whose warnings would be about a fire or a time that the user never gave."""
    with warnings.catch_warnings(action="ignore"), trials(answer=None):
        yield


def mark_too_short(data: xr.Dataset, doubt: str) -> None:
    """Warn of a record that ends too soon, if there is a ``doubt``, and keep the warning in the result."""
    if doubt:
        caution(data, doubt)
        data.attrs[TOO_SHORT] = doubt


def _record_doubt(study: Study, difference: Callable[[Study], str]) -> str:
    """Why a study to burnout may miss a part of the fire, or "" if the end of the record does not bear on it.

    ``difference`` is given the same study in the continued fire, and tells how the answer changes, if it does.
    """
    fire = study.case.fire
    if not study.is_burnout or (continued := whole_fire(fire)) is fire:
        return ""
    options = study.options._replace(sought_beta=None)  # the check compares two values of β, at full precision
    if options.method == "form":  # it would miss a region that only the continuation opens, or fail at its jump
        options = options._replace(method="auto", samples=200)
    ends = f"the fire's record ends at {study.time[0]:g} min"
    if is_burning_at_end(fire, study.sampler.typical()).all():
        return f"The member is still heating when {ends}: the gas has not begun to cool. {ADVICE}"
    try:
        with quietly():
            change = difference(Study(replace(study.case, fire=continued), None, options))
    except (ValueError, RuntimeError) as error:
        return f"Whether the member is still heating when {ends} could not be checked. Beyond that time: {error}"
    return change and f"The member is still heating when {ends}, {change} {ADVICE}"


def record_too_short(study: Study, result: xr.Dataset) -> str:
    """The doubt on a β. The whole estimate is made again in the continued fire.

    So every sample counts by its weight in the answer: the rare failures that importance sampling finds, and the long
    fires that stand only because the record ends.
    """
    beta = min(result[name].item() for name in ("beta", "sampled_beta") if name in result)
    own_error = beta - result.beta_low.item() if "beta_low" in result else _DROP

    def difference(continued: Study) -> str:
        sample = continued.sample()
        found = xr.Dataset(continued.estimate(continued.limit_state(), sample.scores, sample.margin))
        lower = found.beta.item()
        noise = np.hypot(own_error if np.isfinite(own_error) else 0, found.beta_high.item() - lower)
        if beta - lower <= max(_DROP, 1.5 * noise):
            return ""
        return f"in fires that decide the answer. If each went on as it ends, β would be {lower:.2f}, not {beta:.2f}."

    return "" if beta < _SURELY_FAILS else _record_doubt(study, difference)


def record_too_short_for_variance(study: Study, scores: Array, margin: Array) -> str:
    """The doubt on a variance. The bulk of the sample decides that, so its margins are found again."""

    def difference(continued: Study) -> str:
        change = continued.limit_state()(scores, 0)[:, 0] - margin
        return "so the indices cover only a part of it." if change.var() > _VARIANCE_MISSED * margin.var() else ""

    return _record_doubt(study, difference)


def _deciding_scores(study: Study, beta: float) -> Array:
    """The typical sample, the likeliest failures, and each input of the fire as far out either way as β reaches."""
    sampler = study.sampler
    of_the_fire = [name in study.case.fire.named_inputs() for name in sampler.names]
    axes = (np.eye(len(sampler.names)) if sampler.root is None else sampler.root)[of_the_fire]
    reach = np.clip(beta + 0.5, 2, HIGHEST_BETA)
    return np.vstack([np.zeros(len(sampler.names)), *study.likeliest_failures, reach * axes, -reach * axes])


def times_too_early(study: Study, result: xr.Dataset) -> Array:
    """Those of the study's times after which the member still gets worse, in a fire that burns out."""
    if burnout_of(study.case.fire) is None:  # a standard fire has no whole: a time is all that can be asked
        return np.empty(0)
    fire = whole_fire(study.case.fire)
    times = study.time[(study.time < fire.burnout_time()) & (result.beta.values > _SURELY_FAILS)]
    if not times.size:
        return times
    values = study.sampler.values(_deciding_scores(study, result.beta.values.min()))
    try:
        with quietly():
            model = Model(study.case.member, fire, np.r_[times, fire.burnout_time()], so_far=True)
            outputs = model.lowest(values, np.arange(times.size + 1))
    except (ValueError, RuntimeError):  # a user's function need not hold at times that were not asked for
        return times
    so_far = outputs["resistance"][:, :-1]
    at_burnout = outputs["resistance"][:, -1:]
    gets_worse = (so_far - at_burnout > _RESISTANCE_LOST * np.abs(so_far)).any(axis=0)
    for temperature in point_temperatures(outputs):
        gets_worse |= (temperature[:, -1:] - temperature[:, :-1] > _HEAT_GAINED).any(axis=(0, 2))
    return times[gets_worse]
