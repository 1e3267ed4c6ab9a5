"""Explorers of a member's reliability: anyone's, and the first paper's slab."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

import ipywidgets as widgets
import numpy as np
from numpy.typing import ArrayLike

from .. import fires, papers
from .._core import checks
from .._core.checks import Array
from .._core.labels import attributes
from .._core.quantities import Quantity
from .._core.views import heading
from ..distributions._internal import Input, Sampler, from_score, nominal
from ..fires import Fire
from ..members import Load, Member
from ..members._internal import Model, safety_margin
from ..reliability._internal import Case
from ._code import WrittenArguments
from ._controls import dropdown, slider
from ._explorer import Explorer
from ._reliability import Scenario, beta_explorer

_FIRE_PROBABILITY = 0.0055
_ROUND_ENDS = np.array([12.0, 30, 60, 120, 180, 240])  # min
_TIME_STEPS = 12
_REACH_OF_SCATTER = 1.7  # the normal score up to which a moved distribution stays within its input's range


class _FireChoice(NamedTuple):
    fire: Fire
    code: str


_FIRES = {
    "ISO 834": _FireChoice(fires.iso834(), "fp.fires.iso834()"),
    "hydrocarbon": _FireChoice(fires.hydrocarbon(), "fp.fires.hydrocarbon()"),
    "parametric, 780 MJ/m²": _FireChoice(
        fires.parametric(0.04, 780, 1500, floor_area=100, total_area=320),
        "fp.fires.parametric(0.04, 780, 1500, floor_area=100, total_area=320)",
    ),
}


def _last_minute(fire: Fire) -> float:
    """The last whole minute, up to 240, for which the fire has a temperature; or a part of the first."""
    for minute in np.r_[np.arange(_ROUND_ENDS[-1], 0, -1), 0.5]:
        with suppress(ValueError):
            fire.check_time(np.array([minute]))
            return minute
    return 0.1


def _default_end(case: Case) -> float:
    """A round time by which the typical member has failed, or else the fire's last minute."""
    ends = np.unique(np.minimum(_ROUND_ENDS, _last_minute(case.fire)))
    typical = Sampler(case.inputs()).typical()
    resistance = Model(case.member, case.fire, ends)(typical, np.arange(ends.size))["resistance"]
    has_failed = safety_margin(typical, resistance)[0] < 0
    return ends[has_failed][0] if has_failed.any() else ends[-1]


def _times(case: Case, time: ArrayLike | None, at: float | None) -> tuple[Array, float]:
    """Those at which β is estimated, and the one at which it is first read off."""
    marked = [] if at is None else [checks.number("at", at, Quantity("time", "min", 0, 100_000))]
    times = np.array([max([_default_end(case), *marked])]) if time is None else np.unique(checks.vector("time", time))
    if times[-1] == 0:
        raise ValueError("time = 0 min leaves no curve to draw; give the last time, or several times.")
    if times.size == 1:
        times = np.linspace(0, times[0], _TIME_STEPS + 1)
    times = np.union1d(times, marked)
    case.fire.check_time(times)
    return times, marked[0] if marked else times[times.size // 2]


def _round_step(span: float) -> float:
    """The longest of 1, 2 or 5 times a power of ten that gives 30 steps or more."""
    power = 10.0 ** math.floor(math.log10(span / 30))
    return max(power * each for each in (1, 2, 5) if power * each <= span / 29.999)


def _usual_range(value: Input, quantity: Quantity, reach_at_zero: float) -> tuple[float, float]:
    """Half the mean to each side, in round steps, as far as the input stays accepted."""
    mean = nominal(value)
    below, above = np.broadcast_to(from_score(value, np.array([-_REACH_OF_SCATTER, _REACH_OF_SCATTER])), 2)
    scatter = above - below
    is_near_zero = abs(mean) <= 0.1 * scatter
    reach = (scatter or reach_at_zero) if is_near_zero else abs(mean) / 2
    step = _round_step(reach)
    lowest = max(mean - reach, quantity.low + (mean - below))
    highest = min(mean + reach, quantity.high - (above - mean))
    low = math.ceil(round(lowest / step, 9)) * step
    high = math.floor(round(highest / step, 9)) * step
    return min(mean, low), max(mean, high)


def _reach_at_zero(case: Case, name: str) -> float:
    """How far to each side the slider of an input that is zero runs."""
    if name == "imposed" and nominal(case.load.permanent):
        return nominal(case.load.permanent)
    return 1 if case.quantity_of(name).units == "1" else 20


def _free_inputs(case: Case) -> list[str]:
    """The inputs that no other carries along, as a column's cover does its top and side covers."""
    means = {name: nominal(value) for name, value in case.inputs().items() if not name.endswith("_score")}
    carried = set()
    for name, mean in means.items():
        with suppress(ValueError):  # at the end of its range
            nudged = case.with_mean(name, mean * 0.999).inputs()
            carried |= {other for other in means if other != name and nominal(nudged[other]) != means[other]}
    return [name for name in means if name not in carried]


def _slider(case: Case, name: str, given: tuple[float, ...] | None) -> widgets.FloatSlider:
    value = case.inputs()[name]
    quantity = case.quantity_of(name)
    if given is None:
        given = _usual_range(value, quantity, _reach_at_zero(case, name))
    elif not isinstance(given, tuple | list) or len(given) not in (2, 3):
        raise ValueError(f"{name} = {given!r:.60} must be a slider's (low, high) or (low, high, step), or None.")
    low = checks.number(name, given[0], quantity)
    high = checks.number(name, given[1], quantity)
    if low >= high:
        raise ValueError(f"{name} = {given!r} must run from a lower value to a higher one.")
    if len(given) == 3:
        step = checks.number(f"the step of {name}", given[2], Quantity(name, quantity.units, 1e-12, high - low))
    else:
        step = _round_step(high - low)
    label = heading(name, attributes(quantity))
    start = min(max(nominal(value), low), high)
    return slider(label[0].upper() + label[1:], start, low, high, step)


def explorer(
    member: Member,
    fire: Fire,
    load: Load | Input,
    *,
    time: ArrayLike | None = None,
    at: float | None = None,
    fire_probability: float = _FIRE_PROBABILITY,
    **ranges: tuple[float, ...] | None,
) -> Explorer:
    """Sliders for the inputs of any member, fire and load, above its temperatures, its resistance and its β.

    During a drag β comes from a small sample, and is marked provisional. When the hand stops it comes from
    ``reliability.analyse``, whose Dataset is the panel's ``result``.

    Parameters
    ----------
    member
        Any member of ``members``, or a ``Custom`` one.
    fire
        Any fire of ``fires``.
    load
        A ``Load``, or a number or distribution for the load effect in the member's units.
    time
        In min: the times at which β is estimated, or the last of 13. By default they run until the typical member
        has failed, or to 240 min.
    at
        The time in min at which β is first read off; by default the middle one.
    fire_probability
        Of a severe fire in the building's life. It sets the target, through ``risk.target_beta``. From 0 to 1;
        default 0.0055.
    **ranges
        A slider for each input named, as ``cover=(20, 60)``, ``cover=(20, 60, 5)`` with a step, or ``cover=None``
        for half its value to each side. With none named, every input gets one. A slider moves the mean of a
        distribution, which keeps its standard deviation. A plain load is called ``permanent``. A step is shortened
        where it would miss the input's own value. A column's ``cover`` is that of every face, but for a
        ``top_cover`` or ``side_cover`` that the column was given or that is named here.

    Returns
    -------
    Panel
        Its ``controls`` are named as the inputs are, beside ``time``. Its ``result`` has ``beta`` and ``pf`` over
        ``time``; where nothing is random, it is the member's ``capacity``.

    Examples
    --------
    >>> import fireprob as fp
    >>> wall = fp.members.Insulation(thickness=fp.distributions.normal(100, 10))
    >>> panel = explorer(wall, fp.fires.iso834(), load=0, time=[90, 120], thickness=(80, 140))
    >>> panel.controls["thickness"].value = 90
    >>> panel.result.pf.values.round(1)
    array([0.5, 0.9])
    """
    written = WrittenArguments(member=member, fire=fire, load=load)
    case = Case.of(member, fire, load)
    texts = dict(written.texts)
    if not isinstance(load, Load):
        texts["load"] = f"fp.members.Load({texts['load']})"
    if ranges:
        spans = {case.full_name(name): span for name, span in ranges.items()}
    else:
        spans = dict.fromkeys(_free_inputs(case))
    controls = {name: _slider(case, name, span) for name, span in spans.items()}

    def scenario(**means: float) -> Scenario:
        return Scenario(case, texts, written.caution()).with_means(means)

    return beta_explorer(scenario, controls, *_times(case, time, at), fire_probability)


def slab_explorer() -> Explorer:
    """The thermal-properties paper's slab: its temperature profile, its capacity against the load, and β over time.

    The controls are the mean ``cover`` and the ``thickness`` in mm, the ``moisture`` in %, the mean permanent ``load``
    in kNm/m, the ``fire``, the ``thermal`` model of the concrete, and the ``time`` in min at which β is read off.

    Returns
    -------
    Panel
        Its ``result`` is the Dataset of ``reliability.analyse``, with ``beta`` and ``pf`` over ``time``.

    Examples
    --------
    >>> panel = slab_explorer()
    >>> print(f"{panel.result.beta.sel(time=120):.0f}")
    2
    """
    starts = {thermal: papers.slab_inputs(thermal) for thermal in ("probabilistic", "eurocode")}

    def scenario(fire: str, thermal: str, load: float, **means: float) -> Scenario:
        slab, _, loads = starts[thermal]
        case = Case(slab, _FIRES[fire].fire, loads)
        texts = {"member": "slab", "fire": _FIRES[fire].code, "load": "load"}
        start = Scenario(case, texts, f'slab, _, load = fp.papers.slab_inputs("{thermal}")')
        return start.with_means(means | {"permanent": load})

    controls = {
        "cover": slider("Mean cover (mm)", 35, 20, 60, 0.5),
        "thickness": slider("Thickness (mm)", 200, 100, 300, 2),
        "moisture": slider("Moisture (%)", 3, 0, 3, 0.05),
        "load": slider("Permanent load (kNm/m)", 15, 5, 40, 0.5),
        "fire": dropdown("Fire", _FIRES),
        "thermal": dropdown("Thermal model", starts),
    }
    return beta_explorer(scenario, controls, np.linspace(0, 240, 25), 120, _FIRE_PROBABILITY)
