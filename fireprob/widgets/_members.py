"""Explorers of a member's reliability: anyone's, and the first paper's slab."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import fires, papers
from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity
from ..distributions._internal import Input, Sampler
from ..fires import Fire
from ..members import Load, Member
from ..members._internal import Model, safety_margin
from ..reliability._internal import Case
from ._controls import dropdown, slider
from ._explorer import Explorer
from ._given import Given
from ._ranges import input_sliders
from ._reliability import Scenario, beta_explorer

_FIRE_PROBABILITY = 0.0055
_ROUND_ENDS = np.array([12.0, 30, 60, 120, 180, 240])  # min
_TIME_STEPS = 12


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
        has failed, or to 240 min. The slider for the time stops only at these.
    at
        The time in min at which β is first read off; by default the middle one.
    fire_probability
        Of a severe fire in the building's life. It sets the target, through ``risk.target_beta``. From 0 to 1;
        default 0.0055.
    **ranges
        A slider for each input named, as ``cover=(20, 60)``, ``cover=(20, 60, 5)`` with a step, or ``cover=None``
        for half its value to each side, as far as the member accepts it. With none named, every input that can be
        moved gets one. A slider moves the mean of a distribution, which keeps its standard deviation.
        A plain load is called ``permanent``. A step is shortened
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
    given = Given(member=member, fire=fire, load=load)
    case = Case.of(member, fire, load)
    texts = {"member": "{member}", "fire": "{fire}", "load": "{load}"}
    if not isinstance(load, Load):
        texts["load"] = "fp.members.Load({load})"

    def scenario(**means: float) -> Scenario:
        return Scenario(case, texts).with_means(means)

    return beta_explorer(scenario, input_sliders(case, ranges), *_times(case, time, at), fire_probability, given)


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
