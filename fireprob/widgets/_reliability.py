"""Why β falls: a member's temperatures, its resistance against the load, and β, side by side."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import ipywidgets as widgets
import numpy as np
import xarray as xr
from scipy.interpolate import PchipInterpolator

from .. import reliability, risk
from .._core.caching import fingerprint
from .._core.checks import Array
from .._core.figures import COLOURS, GREY, axis_label, plain
from .._core.labels import attributes
from .._core.units import readable
from ..distributions._internal import Sampler, is_random, nominal
from ..heat import InSlab
from ..members._internal import load_effect
from ..reliability._internal import Case
from ._canvas import Canvas, band, fractiles, title
from ._code import call, keywords, number, script, vector
from ._controls import Stops, value_of
from ._explorer import Explorer
from ._given import Given
from ._notes import collected_warnings
from ._panel import Frame
from ._pins import FIXED
from ._sketch import REACH, Sample, Sketcher

_OPTIONS: dict[str, Any] = {"samples": 1000, "target_cov": 0.2, "seed": 1}  # β to about ±0.1 at the target
_POINT_COLOURS = (COLOURS[1], COLOURS[0], COLOURS[5], COLOURS[6])


class Scenario(NamedTuple):
    """A case, and the Python for its ``member``, ``fire`` and ``load`` once ``setup`` has run."""

    case: Case
    texts: dict[str, str]
    setup: str = ""

    def with_means(self, means: dict[str, float]) -> Scenario:
        case = self.case
        texts = dict(self.texts)
        current = case.inputs()
        # Twice, since one input may carry another along, as a column's cover does its side cover.
        for name, mean in [*means.items(), *means.items()]:
            if math.isclose(mean, nominal(current[name]), rel_tol=1e-9, abs_tol=1e-12):
                continue
            owner = next((part for part in ("load", "fire") if name in getattr(case, part).named_inputs()), "member")
            case = case.with_mean(name, mean)
            current = case.inputs()
            texts[owner] += f'.with_mean("{name}", {number(mean)})'
        return Scenario(case, texts, self.setup)


def _is_random(case: Case) -> bool:
    return any(map(is_random, case.inputs().values()))


class _Estimate(NamedTuple):
    result: xr.Dataset | None  # None for a sketch
    sample: Sample
    warnings: Sequence[str] = ()


def _estimate(case: Case, time: Array) -> _Estimate:
    with collected_warnings() as notes:
        if _is_random(case):
            result = reliability.analyse(case.member, case.fire, case.load, time, **_OPTIONS)
            sampled = result
            beta = result.beta.values
        else:
            result = case.member.capacity(case.fire, time)
            sampled = result.expand_dims("sample")
            beta = np.full(time.size, np.nan)
    loads = Sampler(case.load.named_inputs())
    load = np.atleast_1d(load_effect(loads.values(loads.draw(1000, "lhs", 1))))
    outputs = {str(name): each.values for name, each in sampled.data_vars.items()}
    return _Estimate(result, Sample(outputs, load, beta), notes)


def _point_temperatures(case: Case, sample: Sample) -> dict[str, Array]:
    """By the point's name, over (sample, time); of a row of bars, the hottest."""
    found = {name: sample.outputs.get(f"{name}_temperature") for name in case.member.heating.offers()}
    return {name: each.reshape(*each.shape[:2], -1).max(axis=2) for name, each in found.items() if each is not None}


def _profile_pane(axes: Any, case: Case, heating: InSlab, time: Array, now: int, sample: Sample) -> None:
    """The temperatures through a slab, with the scatter at each named point."""
    inputs = case.inputs()
    typical = Sampler(inputs).typical()
    thickness = heating.typical_size(inputs)["thickness"]
    profile = heating.fields(case.fire, inputs, typical, time[[now]])["max_temperature"].ravel()
    depths = thickness * (np.arange(profile.size) + 0.5) / profile.size
    axes.plot(depths, profile, color="black", label="typical")
    relative_depths = heating.fractions(typical)
    for (name, temperatures), colour in zip(_point_temperatures(case, sample).items(), _POINT_COLOURS, strict=False):
        depth = thickness * relative_depths[name].min()
        low, median, high = fractiles(temperatures[:, now])
        axes.plot([depth] * 2, [low, high], color=colour, gid=FIXED, clip_on=False)
        axes.plot(depth, median, "o", color=colour, label=plain(name.replace("_", " ")), clip_on=False)
    axes.update_datalim([(0, 0), (0, 1150)])
    axes.set(xlabel="depth from the heated face (mm)", ylabel="highest temperature (°C)")
    title(axes, f"Temperatures by {time[now]:g} min")


def _history_pane(axes: Any, case: Case, time: Array, now: int, sample: Sample) -> None:
    """The temperatures of the gas and of each named point over time."""
    typical = Sampler(case.inputs()).typical()
    fine = np.linspace(time[0], time[-1], 241)
    axes.plot(fine, case.fire.gas(typical, fine[None])[0], color="black", linewidth=1, label="gas")
    for (name, temperatures), colour in zip(_point_temperatures(case, sample).items(), _POINT_COLOURS, strict=False):
        band(axes, time, fractiles(temperatures), colour, plain(f"{name.replace('_', ' ')}, highest so far"))
    axes.update_datalim([(0, 0)])
    axes.set(ylabel="temperature (°C)")
    _over_time(axes, time, now, "Temperatures")


def _over_time(axes: Any, time: Array, now: int, text: str, colour: str = "black") -> None:
    axes.axvline(time[now], color=GREY, linestyle=":", linewidth=1)
    axes.set(xlabel="time (min)", xlim=time[[0, -1]])
    title(axes, text, colour)


def _resistance_pane(axes: Any, case: Case, time: Array, now: int, sample: Sample) -> None:
    quantity = case.member.quantity_of("resistance")
    band(axes, time, fractiles(sample.outputs["resistance"]), COLOURS[0], plain(quantity.long_name))
    band(axes, time[[0, -1]], np.repeat(fractiles(sample.load)[:, None], 2, 1), GREY, "load", linestyle="--")
    axes.update_datalim([(0, 0)])
    axes.set(ylabel=axis_label(attributes(quantity)))
    _over_time(axes, time, now, "Median and 5 to 95 %")


def _beta_pane(axes: Any, time: Array, now: int, estimate: _Estimate, target: float) -> None:
    beta = estimate.sample.beta
    result = estimate.result
    if np.isnan(beta).any():
        _over_time(axes, time, now, "Nothing is random")
    else:
        fine = np.linspace(time[0], time[-1], 121)
        curve = PchipInterpolator(time, np.clip(beta, -REACH - 1, REACH + 1))(fine)
        axes.plot(fine, curve, color=COLOURS[0], alpha=0.5 if result is None else 1)
        if result is None:
            _over_time(axes, time, now, "Provisional β", COLOURS[1])
        else:
            _draw_intervals(axes, time, result)
            _over_time(axes, time, now, "β and its 95 % interval")
    axes.axhline(target, color=COLOURS[1], linestyle="--", label=f"target given a fire, {target:.2f}")
    axes.update_datalim([(0, 0), (0, target + 0.5)])
    axes.set(ylabel="reliability index β, given the fire")


def _draw_intervals(axes: Any, time: Array, result: xr.Dataset) -> None:
    """A bound has a triangle in place of an interval."""
    beta = result.beta.values
    bound = result.is_bound.values
    axes.vlines(time[~bound], result.beta_low.values[~bound], result.beta_high.values[~bound], color=COLOURS[0])
    for marker, marked in ((".", ~bound), ("^", bound & (beta > 0)), ("v", bound & (beta <= 0))):
        axes.plot(time[marked], beta[marked], marker, color=COLOURS[0], markersize=4)


def _verdict(at_time: xr.Dataset, target: float) -> str:
    """A bound or an interval that holds the target decides nothing."""
    beta = at_time.beta.item()
    low = at_time.beta_low.item()
    high = at_time.beta_high.item()
    if at_time.is_bound:
        found = f"β is {'above' if beta > 0 else 'below'} {beta:.1f}"
    else:
        found = f"β = {beta:.2f} ({low:.2f} to {high:.2f}) and pf = {at_time.pf.item():.1g}"
    relation = "meets" if low >= target else "misses" if high < target else "cannot be told from"
    return f"{found}. That {relation} the target of {target:.2f}"


def beta_explorer(
    scenario: Callable[..., Scenario],
    controls: dict[str, widgets.Widget],
    times: Array,
    at: float,
    probability: float,
    given: Given | None = None,
) -> Explorer:
    """``scenario`` takes the values of the ``controls`` by name. A slider for the time is added, starting ``at``."""
    target = risk.target_beta(fire_probability=probability).beta.item()
    canvas = Canvas(3)
    sketcher = Sketcher(times)
    # The last of each is kept: the time's slider needs no new estimate, and a frame's code no new scenario.
    last_scenario = lru_cache(1)(scenario)
    last_estimate: dict[Any, _Estimate] = {}
    # So is the first, since a reader keeps going back to it. Its key is by value, as a user's function may change.
    start = tuple(map(value_of, controls.values()))
    first_estimate: dict[Any, _Estimate] = {}

    def estimate_for(values: dict[str, Any], sketch: bool) -> _Estimate:
        case = last_scenario(**values).case
        key = tuple(values.values())
        if key in last_estimate:
            return last_estimate[key]
        by_value = fingerprint(case) if key == start else None
        if sketch and by_value not in first_estimate:
            return _Estimate(None, sketcher(case))
        estimate = first_estimate.get(by_value) or _estimate(case, times)
        if by_value and not first_estimate:
            first_estimate[by_value] = estimate
        sketcher.learn(case, estimate.sample.beta)
        last_estimate.clear()
        last_estimate[key] = estimate
        return estimate

    def text_for(case: Case, estimate: _Estimate, now: int) -> str:
        if not _is_random(case):
            resistance = estimate.sample.outputs["resistance"][0, now]
            found = f"{resistance:.4g} {readable(case.member.units)}"
            return f"the resistance is {found}. For a β, make an input a distribution, and run the cell again."
        if estimate.result is None:
            rough = estimate.sample.beta[now]
            return f"β is roughly {rough:.1f}. This is provisional: the estimate follows when you stop."
        verdict = _verdict(estimate.result.isel(time=now), target)
        condition = f"a severe fire has a probability of {probability:g} in the building's life"
        notes = [estimate.result.attrs.get(name, "") for name in ("model_uncertainty", "note")]
        return f"{verdict}, which holds where {condition}. {' '.join(notes)}".strip()

    def draw(sketch: bool, /, time: float, **values: Any) -> Frame:
        case = last_scenario(**values).case
        now = int(np.searchsorted(times, time))
        estimate = estimate_for(values, sketch)
        for note in estimate.warnings:
            warnings.warn(note, stacklevel=1)
        left, centre, right = canvas.cleared()
        if isinstance(case.member.heating, InSlab):
            _profile_pane(left, case, case.member.heating, times, now, estimate.sample)
        else:
            _history_pane(left, case, times, now, estimate.sample)
        _resistance_pane(centre, case, times, now, estimate.sample)
        _beta_pane(right, times, now, estimate, target)
        text = f"At {times[now]:g} min {text_for(case, estimate, now)}"
        return Frame(canvas, text, estimate.result, provisional=estimate.result is None)

    def code(time: float, **values: Any) -> str:
        case, texts, setup = last_scenario(**values)
        if not _is_random(case):
            return script(setup, call(f"result = {texts['member']}.capacity", texts["fire"], vector(times)))
        analysis = call(
            "result = fp.reliability.analyse", *texts.values(), f"time={vector(times)}", *keywords(_OPTIONS)
        )
        return script(
            setup, analysis, f"fp.plot.beta(result, fp.risk.target_beta(fire_probability={number(probability)}))"
        )

    return Explorer(draw, code, controls | {"time": Stops("Time (min)", at, times)}, given)
