"""Checks for saved sheets that begin with ``from selfcheck import check``. Their tasks and numbers never change.

The sheets in this folder have their checks in ``checks/``.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import fireprob as fp

ISO = fp.fires.iso834()


class Task(NamedTuple):
    expected: Callable[[], float]
    tolerance: float  # in the answer's own unit
    hint: str
    mistake: tuple[Callable[[], float], str] | None = None  # a likely wrong answer, and what causes it


def _quantile(name, level, temperature):
    return fp.materials.get(name).quantile(level, temperature).item()


def _slab_beta(thermal="probabilistic", steel_depth=None, **changes):
    slab, fire, load = fp.papers.slab_inputs(thermal, steel_depth)
    return fp.reliability.analyse(replace(slab, **changes), fire, load, 120, seed=1).beta.item()


def _depth_temperature(depth):
    return fp.heat.slab(200, ISO, 90, depth).temperature.item()


def _cover_for_target():
    slab, fire, load = fp.papers.slab_inputs("eurocode")
    return fp.reliability.required_value(slab, fire, load, 180, "cover", 3.0, (30, 60), seed=1).cover


def _gamma(**constants):
    return fp.cracking.partial_coefficient(4.26, 0.5, 0.1, 0.05, **constants).gamma


def _fit():
    data = fp.io.read_measurements(Path(__file__).parents[1] / "data" / "synthetic_conductivity.csv")
    return fp.materials.fit(data, "moments", seed=1)


def _beam_resistance(load, **changes):
    beam, fire = fp.papers.beam_inputs()
    return fp.reliability.fire_resistance(replace(beam, **changes), fire, load).fire_resistance


def _posterior(name, *evidence):
    return fp.papers.postfire_example(evidence, "weights", seed=1)["posterior"][name]


def _room_peak(floor_area, total_area):
    return fp.fires.parametric(0.04, 900, 1600, floor_area, total_area).temperature(np.arange(0, 300, 0.1)).max()


_CORE, _BAR = fp.postfire.IsothermDepth(75, 5), fp.postfire.ResidualYield(500, 20)
_K, _YIELD = "jovanovic2020.conductivity", "karaki2022.ms.yield_strength"

TASKS = {
    "1.1": Task(
        lambda: _quantile(_K, 0.95, 300),
        0.01,
        "Get the model by name, then call its quantile method with 0.95.",
        (
            lambda: _quantile(_K, 0.05, 300),
            "That is the 5 % quantile: the value that 95 % of concretes exceed.",
        ),
    ),
    "1.2": Task(
        lambda: _depth_temperature(30),
        3,
        "fp.heat.slab takes the thickness and depth in mm and the time in min.",
        (
            lambda: _depth_temperature(25),
            "That is the temperature at the cover. The axis lies half a bar deeper.",
        ),
    ),
    "1.3": Task(
        lambda: _slab_beta("eurocode") - _slab_beta(),
        0.1,
        "Run fp.papers.slab_example twice at 120 min, and subtract the probabilistic β from the Eurocode one.",
        (
            lambda: _slab_beta() - _slab_beta("eurocode"),
            "The sign is reversed: which model is the optimistic one?",
        ),
    ),
    "1.4": Task(_cover_for_target, 1, "Use fp.reliability.required_value with input='cover' at 180 min."),
    "2.1": Task(
        _gamma,
        0.003,
        "Safety class 2 is β = 4.26. The arguments are β, ν_sh, V_ε and V_C, in that order.",
        (
            lambda: fp.cracking.partial_coefficient(4.26, 0.5, 0.05, 0.1).gamma,
            "V_ε and V_C have changed places.",
        ),
    ),
    "2.2": Task(
        lambda: 100 / fp.cracking.crack_check(1, 100, method=2, environment="A3", cement=400).required,
        0.5,
        "The ultimate strain over the calculated one must reach the result's `required`.",
    ),
    "2.3": Task(
        lambda: fp.cracking.safety_index(1.25, 0.5, 0.1, 0.05).beta,
        0.02,
        "safety_index is the inverse of partial_coefficient.",
    ),
    "2.4": Task(
        lambda: fp.cracking.cross_check(4.26, 0.5, 0.25, 0.25).achieved_beta,
        0.05,
        "The resistance has mean Z and two lognormal factors. Standard deviations are V times the mean.",
        (lambda: 4.26, "That is the target. Ask an estimator what the design really delivers."),
    ),
    "3.1": Task(
        lambda: _quantile(_YIELD, 0.05, 550),
        0.005,
        "The model is karaki2022.ms.yield_strength.",
        (lambda: _quantile(_YIELD, 0.5, 550), "That is the median."),
    ),
    "3.2": Task(
        lambda: (
            fp.materials.get(_YIELD).sample(100_000, 550, seed=1).retention
            < _quantile("en1993.yield_strength", 0.5, 550)
        ).mean(),
        0.03,
        "Sample the model at 550 °C and take the share, from 0 to 1, that lies below the code's value.",
    ),
    "3.3": Task(
        lambda: _fit().model.quantile(0.95, 400).item(),
        0.03,
        "Read the file, fit it, and ask the fit's model for the quantile.",
    ),
    "3.4": Task(
        lambda: _slab_beta(material=fp.heat.Concrete(conductivity=_fit())),
        0.1,
        "Replace the slab's material by fp.heat.Concrete(conductivity=your_fit).",
        (_slab_beta, "That is the paper's own probabilistic concrete. Put your fit in its place."),
    ),
    "4.1": Task(
        lambda: fp.heat.section(300, 600, ISO, 90, 50, 40, fp.heat.Concrete(moisture=1.5)).temperature.item(),
        4,
        "The corner bar's axis is at x = 50 and y = 40 mm.",
        (
            lambda: fp.heat.section(300, 600, ISO, 90, 50, 40).temperature.item(),
            "That is with 3 % moisture. Pass beam.material.",
        ),
    ),
    "4.2": Task(
        lambda: _beam_resistance(300),
        1.5,
        "fp.reliability.fire_resistance takes the beam, the fire and the load.",
    ),
    "4.3": Task(
        lambda: fp.papers.beam_example(300, 90, seed=1).beta1.item(),
        0.1,
        "β1 sets the sampled capacity against the design load.",
        (
            lambda: fp.papers.beam_example(300, 90, seed=1).beta2.item(),
            "That is β2, which does not depend on the load.",
        ),
    ),
    "4.4": Task(
        lambda: _beam_resistance(300) - _beam_resistance(300, spalling=15),
        2,
        "Use dataclasses.replace(beam, spalling=15), and subtract its fire resistance from the sound beam's.",
    ),
    "5.1": Task(
        lambda: _room_peak(100, 320),
        3,
        "Make fp.fires.parametric, and take the maximum of its temperature over a fine range of times.",
        (lambda: _room_peak(16, 72), "That is the 4 × 4 m room."),
    ),
    "5.2": Task(
        lambda: _posterior("fire_load", _CORE).mean(),
        20,
        "Pass [fp.postfire.IsothermDepth(75, error=5)] as the evidence.",
        (lambda: _posterior("fire_load").mean(), "That is the prior's mean. Read the posterior group."),
    ),
    "5.3": Task(
        lambda: _posterior("residual_moment", _CORE, _BAR).quantile(0.05),
        0.6,
        "Add a ResidualYield to the core, and take the 0.05 quantile of residual_moment.",
        (
            lambda: _posterior("residual_moment", _CORE, _BAR).mean(),
            "That is the mean, not the 5 % fractile.",
        ),
    ),
    "5.4": Task(
        lambda: fp.postfire.next_test(*fp.papers.postfire_inputs(), [_CORE], bar_error=20, seed=1).expected_std.min(),
        0.12,
        "Call fp.postfire.next_test with the core alone and bar_error=20, and take the smallest expected_std.",
    ),
}


@cache
def _value(compute):
    return float(compute())


def check(number, answer):
    """Print whether ``answer`` solves the task with this number, or else a hint."""
    task = TASKS[number]
    if answer is None:
        print(f"Task {number}: not answered yet.")
        return
    try:
        value = float(np.asarray(answer, float).item())
    except (TypeError, ValueError):
        print(f"Task {number}: the answer must be one number. Write 36.5, not 36,5, or pick it from its result.")
        return
    if abs(value - _value(task.expected)) <= task.tolerance:
        print(f"Task {number}: correct.")
    elif task.mistake and abs(value - _value(task.mistake[0])) <= task.tolerance:
        print(f"Task {number}: not yet. {task.mistake[1]}")
    else:
        print(f"Task {number}: {value:.4g} is too {'high' if value > _value(task.expected) else 'low'}. {task.hint}")
