"""Bending capacity of a fibre section: the peak of its moment-curvature curve.

Plane sections stay plane. With a curvature κ and the neutral axis at depth x, a fibre at depth z has

    ε = κ (x − z),    and the section    N = Σ σ A,    M = Σ σ A (x − z).

For each κ, x is found from N = 0. The capacity is the largest M over κ, up to the strain at which a bar breaks.
Depths count from the compressed face, compression is positive, and the units are N and mm. ``_rows`` sums the concrete.
``equations.beam_moments`` does the same in ten lines.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import compiled, inlined, record, subroutine
from ..equations import steel_stress
from ..equations._internal import LIMITING_STRAIN, YIELD_STRAIN
from ..materials._internal import blend_rows
from ._laws import STEEL_LAW_FIELDS, STRAIN_NODES, STRAIN_STEP, ConcreteSamples, HotSteel, fill_steel_law
from ._rows import Rows, start_rows, stress_integral

_BAR = record("depth", "area", *STEEL_LAW_FIELDS)
_MEMORY = record("started_rows", "slope")  # the last dN/dx starts the next search

_STRIDE = 0.5  # in log curvature
_DROP = 0.97  # the scan ends once the moment has fallen to this share of the best
_GOLDEN = 0.381966
_FLAT = 1e-4  # the golden sections end once two trials in a row come this close to the best
_BALANCE = 1e-5  # of the steel's yield force
_STEPS = 100


class Beams(NamedTuple):
    """Many samples. The first four are a ``Field`` whose rows start at the compressed face."""

    modes: Array
    share: Array
    terms: Array
    weights: Array
    width: Array  # over samples
    height: Array
    bar_depth: Array  # over (sample, bar); a fibre of structural steel counts as a bar
    bar_area: Array


class Bending(NamedTuple):
    """The peak over (sample, time), and the ``curve`` of moments over (sample, time, curvature)."""

    moment: Array
    curvature: Array
    neutral_axis: Array
    curve: Array


class _Section(NamedTuple):
    """One sample at one time."""

    width: float
    height: float
    strength: float
    strain_scale: float
    concrete: Rows
    bars: Array  # of ``_BAR``
    time: int
    memory: Array  # one ``_MEMORY``


class _Point(NamedTuple):
    """On the moment-curvature curve. The moment is NaN where no equilibrium was found."""

    moment: float
    log_curvature: float
    neutral_axis: float


@inlined
def _resultants(section: _Section, curvature: float, axis: float) -> tuple[float, float]:
    """N and M."""
    concrete = section.concrete
    memory = section.memory[0]
    row_height = section.height / len(concrete.table)
    compressed = min(len(concrete.table), int(axis / row_height) + 1)
    if compressed > memory.started_rows:
        start_rows(concrete, section.time, int(memory.started_rows), compressed)
        memory.started_rows = compressed
    law_curvature = curvature * section.strain_scale
    to_node = law_curvature / STRAIN_STEP
    force = moment = 0.0
    for row in range(compressed):  # each carries b f_c (S(ε_top) − S(ε_bottom)) / κ
        top = max(axis - row * row_height, 0.0)
        bottom = max(top - row_height, 0.0)
        part = stress_integral(concrete, row, bottom * to_node, top * to_node)
        force += part
        moment += part * (top + bottom) / 2
    to_force = section.width * section.strength / law_curvature
    force *= to_force
    moment *= to_force
    for index in range(len(section.bars)):
        bar = section.bars[index]
        lever = axis - bar.depth
        part = bar.area * steel_stress(curvature * lever, bar)
        force += part
        moment += part * lever
    return force, moment


@inlined
def _balanced(section: _Section, curvature: float, axis: float, tension: float) -> tuple[float, float]:
    """M and x where N(x) = 0, by secants within a bracket, from a guess of x. M is NaN if there is none."""
    memory = section.memory[0]
    row_height = section.height / len(section.concrete.table)
    low = last_axis = last_force = 0.0
    high = section.height
    for index in range(len(section.bars)):  # a bar that lies bare may be below what is left of the concrete
        high = max(high, section.bars[index].depth)
    for step in range(_STEPS):
        force, moment = _resultants(section, curvature, axis)
        if abs(force) <= _BALANCE * tension:
            return moment, axis
        if step and (force - last_force) * (axis - last_axis) > 0:
            memory.slope = (force - last_force) / (axis - last_axis)
        if force > 0:
            high = axis
        else:
            low = axis
        last_axis = axis
        last_force = force
        # At most doubling x keeps rows that are never compressed from being summed.
        furthest = 2 * axis + row_height
        axis = min(axis - force / memory.slope, furthest)
        if not low < axis < high or (step > 8 and step % 2):
            axis = min((low + high) / 2, furthest)
    return np.nan, axis


@inlined
def _point_at(section: _Section, log_curvature: float, axis: float, tension: float) -> _Point:
    moment, axis = _balanced(section, math.exp(log_curvature), axis, tension)
    return _Point(moment, log_curvature, axis)


@inlined
def _scan(section: _Section, tension: float, best: _Point, stride: float, end: float) -> _Point:
    """Step in ln κ until the moment has clearly dropped. NaN stays."""
    point = best
    while (end - point.log_curvature) * stride > 0:
        ahead = point.log_curvature + stride
        point = _point_at(section, min(ahead, end) if stride > 0 else ahead, point.neutral_axis, tension)
        if math.isnan(point.moment) or point.moment > best.moment:
            best = point
        if not point.moment >= _DROP * best.moment:
            break
    return best


@inlined
def _golden(section: _Section, tension: float, best: _Point, left: float, right: float) -> _Point:
    """Golden sections of ln κ around the best point."""
    flat_trials = 0
    trial = best
    while right - left >= 0.03 and flat_trials < 2:
        at = best.log_curvature
        wider_side = right - at if right - at > at - left else left - at
        trial = _point_at(section, at + _GOLDEN * wider_side, trial.neutral_axis, tension)
        if math.isnan(trial.moment):
            return trial
        flat_trials = flat_trials + 1 if abs(trial.moment - best.moment) < _FLAT * best.moment else 0
        worse = trial
        if trial.moment > best.moment:
            worse = best
            best = trial
        if worse.log_curvature < best.log_curvature:
            left = worse.log_curvature
        else:
            right = worse.log_curvature
    return best


@subroutine
def _peak(section: _Section, curvatures: Array, curve: Array) -> _Point:
    """The largest M. Fills ``curve`` with M at ``curvatures``, and with NaN once a bar breaks."""
    tension = 0.0
    deepest = section.height / 2
    for index in range(len(section.bars)):
        bar = section.bars[index]
        tension += bar.area * bar.strength * (bar.modulus > 0)
        deepest = max(deepest, bar.depth)
    if tension == 0:
        return _Point(0.0, -np.inf, 0.0)
    section.memory[0].started_rows = 0
    section.memory[0].slope = 10 * tension / deepest
    yielding = math.log(1.5 * YIELD_STRAIN / deepest)
    breaking = math.log(LIMITING_STRAIN / deepest)
    first = _point_at(section, yielding, 0.1 * deepest, tension)
    best = _scan(section, tension, first, _STRIDE, breaking)
    if best.log_curvature == yielding:
        best = _scan(section, tension, best, -_STRIDE, yielding - 8)
    best = _golden(section, tension, best, best.log_curvature - _STRIDE, min(best.log_curvature + _STRIDE, breaking))
    axis = first.neutral_axis
    for index, curvature in enumerate(curvatures):
        if curvature > 0:
            moment, axis = _balanced(section, curvature, axis, tension)
            curve[index] = moment if curvature * (deepest - axis) <= LIMITING_STRAIN else np.nan
    return best


@compiled
def bend(beams: Beams, concrete: ConcreteSamples, steel: HotSteel, integrals: Array, curvatures: Array) -> Bending:
    """Every sample at every time. ``integrals`` comes from ``concrete_integrals``."""
    samples, times, bar_count = steel.strength.shape
    row_count, column_count = beams.modes.shape[2:]
    peaks = np.empty((3, samples, times))
    found = Bending(peaks[0], peaks[1], peaks[2], np.zeros((samples, times, curvatures.size)))
    retention = np.empty(concrete.retention.shape[1])
    bars = np.zeros(bar_count, _BAR)
    memory = np.zeros(1, _MEMORY)
    line = np.empty(column_count)
    shares = np.empty((row_count, len(integrals)))
    table = np.empty((row_count, STRAIN_NODES))
    filled = np.empty(row_count, np.intp)
    for sample in range(samples):
        blend_rows(concrete.retention, concrete.row[sample], 1.0, retention)
        terms = beams.terms[sample % len(beams.terms)]
        share = beams.share[terms[0] % len(beams.share)]
        rows = Rows(beams.modes, share, terms, beams.weights[sample], retention, integrals, line, shares, table, filled)
        for time in range(times):
            for index in range(bar_count):
                fill_steel_law(bars[index], steel, (sample, time, index))
                bars[index].depth = beams.bar_depth[sample, index]
                bars[index].area = beams.bar_area[sample, index]
            section = _Section(
                width=beams.width[sample],
                height=beams.height[sample],
                strength=concrete.strength[sample],
                strain_scale=concrete.strain_scale[sample],
                concrete=rows,
                bars=bars,
                time=time,
                memory=memory,
            )
            peak = _peak(section, curvatures, found.curve[sample, time])
            found.moment[sample, time] = 0.0 if peak.moment < 0 else peak.moment
            found.curvature[sample, time] = math.exp(peak.log_curvature)
            found.neutral_axis[sample, time] = peak.neutral_axis
    return found
