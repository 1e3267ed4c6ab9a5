"""A slider for each input of a member, its fire and its load."""

from __future__ import annotations

import bisect
import math
from contextlib import suppress
from typing import Any

import ipywidgets as widgets
import numpy as np

from .._core import checks
from .._core.labels import attributes
from .._core.quantities import Quantity
from .._core.views import heading
from ..distributions._internal import from_score, nominal
from ..reliability._internal import Case
from ._controls import rounded, slider
from ._notes import collected_warnings

_STEPS = 30  # the fewest of a slider
_STEPS_TO_AN_END = 8  # the fewest of the longer steps, on which a slider's own ends lie


def _round_steps(longest: float) -> list[float]:
    """1, 2 and 5 times the powers of ten, from ``longest`` down to about a twentieth of it."""
    power = 10.0 ** math.floor(math.log10(longest * 1.0001))
    steps = [rounded(power * each) for each in (5, 2, 1, 0.5, 0.2, 0.1)]
    return [each for each in steps if each <= longest * 1.0001][:4]


def _divides(step: float, value: float) -> bool:
    return math.isclose(value / step, round(value / step), rel_tol=0, abs_tol=1e-9)


def _reach(case: Case, name: str) -> float:
    """How far to each side a slider runs: half the mean, unless that is about zero."""
    value = case.inputs()[name]
    mean = nominal(value)
    below, above = np.broadcast_to(from_score(value, np.array([-1.7, 1.7])), 2)
    if abs(mean) > 0.1 * (above - below):
        return abs(mean) / 2
    if above > below:
        return above - below
    if name == "imposed" and nominal(case.load.permanent):
        return nominal(case.load.permanent)
    return 1 if case.quantity_of(name).units == "1" else 20


def _farthest_accepted(case: Case, name: str, stops: list[float]) -> float:
    """Of ``stops``, which lead away from the input's own mean; that mean if all are refused."""

    def is_refused(stop: float) -> bool:
        with suppress(ValueError), collected_warnings():
            case.with_mean(name, stop)
            return False
        return True

    accepted = stops[: bisect.bisect(stops, False, key=is_refused)] if stops and is_refused(stops[-1]) else stops
    return accepted[-1] if accepted else nominal(case.inputs()[name])


def _usual_range(case: Case, name: str) -> tuple[float, float, float]:
    """Round ends that the member accepts, and a round step that leads from each to the input's own mean."""
    mean = nominal(case.inputs()[name])
    reach = _reach(case, name)
    coarse = _round_steps(reach / _STEPS_TO_AN_END)[0]
    steps = [each for each in _round_steps(min(coarse, reach * 2 / _STEPS)) if _divides(each, coarse)]
    step = next((each for each in steps if _divides(each, mean)), steps[0])
    origin = 0 if _divides(step, mean) else mean
    counts = range(math.floor((mean - reach - origin) / coarse), math.ceil((mean + reach - origin) / coarse) + 1)
    stops = [rounded(origin + coarse * count) for count in counts]
    lower = [each for each in reversed(stops) if 1e-6 < (mean - each) / reach < 1.000001]
    higher = [each for each in stops if 1e-6 < (each - mean) / reach < 1.000001]
    return _farthest_accepted(case, name, lower), _farthest_accepted(case, name, higher), step


def _checked_range(case: Case, name: str, given: Any) -> tuple[float, float, float]:
    if given is None:
        low, high, step = _usual_range(case, name)
        if low == high:
            case.with_mean(name, high + step)  # for the reason, which it raises
        return low, high, step
    if not isinstance(given, tuple | list) or len(given) not in (2, 3):
        raise ValueError(f"{name} = {given!r:.60} must be a slider's (low, high) or (low, high, step), or None.")
    quantity = case.quantity_of(name)
    low = checks.number(name, given[0], quantity)
    high = checks.number(name, given[1], quantity)
    if low >= high:
        raise ValueError(f"{name} = {given!r} must run from a lower value to a higher one.")
    if len(given) == 2:
        return low, high, _round_steps((high - low) / _STEPS)[0]
    return low, high, checks.number(f"the step of {name}", given[2], Quantity(name, quantity.units, 1e-12, high - low))


def _free_inputs(case: Case) -> list[str]:
    """The inputs that no other carries along, as a column's cover does its top and side covers."""
    means = {name: nominal(value) for name, value in case.inputs().items() if not name.endswith("_score")}
    carried = set()
    for name, mean in means.items():
        with suppress(ValueError), collected_warnings():  # at the end of its range
            nudged = case.with_mean(name, mean * 0.999).inputs()
            carried |= {other for other in means if other != name and nominal(nudged[other]) != means[other]}
    return [name for name in means if name not in carried]


def input_sliders(case: Case, ranges: dict[str, Any]) -> dict[str, widgets.Widget]:
    """For the inputs that ``ranges`` names; with none, for every input that can be moved."""
    spans = {(name := case.full_name(given)): _checked_range(case, name, span) for given, span in ranges.items()}
    if not ranges:
        usual = {name: _usual_range(case, name) for name in _free_inputs(case)}
        spans = {name: (low, high, step) for name, (low, high, step) in usual.items() if low < high}
    sliders = {}
    for name, (low, high, step) in spans.items():
        label = heading(name, attributes(case.quantity_of(name)))
        start = min(max(nominal(case.inputs()[name]), low), high)
        sliders[name] = slider(label[0].upper() + label[1:], start, low, high, step)
    return sliders
