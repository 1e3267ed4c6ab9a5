"""Finding the readings of a thermocouple that has died, stuck or jumped.

Temperatures are over (sensor, time), NaN where there is none. Each rule marks the readings of one sensor.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...._core.checks import Array

_JUMP = 60.0  # K: the smallest sudden step that counts
_MOVED = 25.0  # K that the others must move while a sensor stands still
_COLD = 15.0  # K above its first reading, where an open circuit reads the terminals or zero
_APART = 150.0  # K
_WITNESSES = 24  # the most other sensors that one is compared with, so that the time grows in step with their number


class Fault(NamedTuple):
    sensor: int
    kind: str
    time_indices: Array


def _witnesses(sensor: int, count: int) -> Array:
    """The other sensors; or of many, its neighbours in the table and an even spread of the rest."""
    if count <= _WITNESSES + 1:
        return np.delete(np.arange(count), sensor)
    neighbours = (sensor + np.arange(-_WITNESSES // 4, _WITNESSES // 4 + 1)) % count
    spread = np.linspace(0, count - 1, _WITNESSES // 2).astype(int)
    return np.setdiff1d(np.r_[neighbours, spread], sensor)


def _median(values: Array) -> Array:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # where no other sensor has a reading
        return np.nanmedian(values, axis=0) if len(values) > 1 else values[0]


def _mark_until_back(bad: Array, start: int | np.integer, is_back: Array) -> None:
    """Mark from ``start`` to the first later reading that is back."""
    back = np.flatnonzero(is_back[start + 1 :])
    bad[start : start + 1 + back[0] if back.size else None] = True


def dies(own: Array, others: Array) -> Array:
    """In one step it falls to cold, while another stays hot. With no others, to below where it began."""
    cold = own <= min(own[0], 40) + _COLD
    bad = np.zeros(own.size, bool)
    for at in np.flatnonzero(cold[1:] & (np.diff(own) < -_JUMP)) + 1:
        fall = own[at - 1] - own[at]
        stays = (others[:, at] > own[at] + _JUMP) & (others[:, at - 1] - others[:, at] < fall / 3)
        if stays.any() if len(others) else own[at] < own[0] - 5:
            _mark_until_back(bad, at, ~cold)
    return bad


def _sticks(own: Array, others: Array) -> Array:
    """It stands still while others move."""
    starts = np.flatnonzero(np.r_[True, np.diff(own) != 0])
    lengths = np.diff(np.r_[starts, own.size])
    spans = np.fmax.reduceat(others, starts, axis=1) - np.fmin.reduceat(others, starts, axis=1)
    moved = _median(np.where(spans > 0, spans, np.nan)) >= _MOVED
    is_warm = np.abs(own[starts] - own[0]) > _COLD  # far from the fire, a sensor rests before it and after it
    stuck = moved & is_warm & ((lengths > 2) | (starts + lengths == own.size))
    bad = np.repeat(stuck, lengths)
    bad[starts] = False
    tail = np.maximum.accumulate(own[::-1])[::-1] - np.minimum.accumulate(own[::-1])[::-1] <= 3  # noise aside
    if (at := int(tail.argmax())) < own.size - 2 and abs(own[-1] - own[0]) > _COLD:
        span = np.fmax.reduce(others[:, at:], axis=1) - np.fmin.reduce(others[:, at:], axis=1)
        bad[at + 1 :] |= _median(span[:, None])[0] >= 2 * _MOVED
    return bad


def _never_heats(own: Array, others: Array) -> Array:
    rise = np.fmax.reduce(np.fmax.reduce(others, axis=1) - np.fmin.reduce(others, axis=1))
    return np.full(own.size, rise > 100 and np.ptp(own) < min(_COLD + 10, 0.05 * rise))


def _jumps(own: Array, others: Array) -> Array:
    """It leaves the others in one step, far larger than its steps before and after. It is back when it jumps back."""
    usual = _median(np.diff(others))
    offset = own - _median(others)
    excess_step = np.nan_to_num(np.diff(own) - usual)
    bad = np.zeros(own.size, bool)
    beside = np.maximum(np.abs(np.r_[0, excess_step[:-1]]), np.r_[excess_step[1:], 0] * np.sign(excess_step))
    scatter = np.median(np.abs(excess_step)) if excess_step.size > 10 else 0
    sudden = (np.abs(excess_step) > np.maximum(max(_JUMP, 10 * scatter), 4 * beside)) & (
        np.abs(excess_step) > np.abs(usual) / 2
    )
    # Where the others jumped, or it only lags behind their rise, the step is not its own.
    is_own = (np.abs(np.diff(own)) > np.abs(usual)) | ((np.diff(own) * usual < 0) & (np.abs(np.diff(own)) > _JUMP / 2))
    is_own &= ~((excess_step > 0) & (usual > _JUMP / 2))  # flashover reaches one place before the others
    for at in np.flatnonzero(sudden & is_own & (np.abs(offset[1:]) > 2 * np.abs(offset[:-1]))):
        size = excess_step[at]
        steps = np.diff(others[:, at : at + 2]).ravel()
        with_it = np.sum(np.abs(steps - (own[at + 1] - own[at])) < abs(size) / 2)
        if not bad[at] and not with_it and (at or len(others) > 1 or own[1] < own[0]):
            is_back = (np.r_[0, excess_step] / size < -0.5) & (np.abs(offset - offset[at]) < abs(size) / 2)
            _mark_until_back(bad, at + 1, is_back)
    return bad


def _spikes(own: Array, others: Array) -> Array:
    """A solid cannot step: this one does, by far more than in the steps around."""
    steps = np.diff(own)
    bad = np.zeros(own.size, bool)
    for at in np.flatnonzero(np.abs(steps[1:]) > _JUMP) + 1:
        size = steps[at]
        after = steps[at + 1 : at + 2]
        beside = max(abs(steps[at - 1]), *(after * np.sign(size)), 0)
        is_peak = size < 0 and steps[at - 1] > 0 and not (after > 0).any()  # cooling, between sparse readings
        if abs(size) > 6 * beside and not is_peak and not bad[at] and own[at] > own[0] + _COLD and after.size:
            _mark_until_back(bad, at + 1, np.r_[0, steps] / size < -0.5)
    return bad


def _sticks_inside(own: Array, others: Array) -> Array:
    """Moisture holds concrete near 100 °C, and deep sensors hardly warm, so only hot readings count."""
    return _sticks(own, others) & (own > 150) if len(others) else np.zeros(own.size, bool)


Rules = dict[str, Callable[[Array, Array], Array]]
ALIKE: Rules = {"dies": dies, "never heats": _never_heats, "sticks": _sticks, "jumps": _jumps}
INSIDE: Rules = {"dies": dies, "sticks": _sticks_inside, "jumps": _spikes}


def find_faults(temperatures: Array, bridged: Array, rules: Rules) -> list[Fault]:
    """``bridged`` has the gaps filled. Later rules skip what an earlier one finds."""
    temperatures = temperatures.copy()
    bridged = bridged.copy()
    witnesses = [_witnesses(sensor, len(bridged)) for sensor in range(len(bridged))]
    faults = []
    for kind, rule in rules.items():
        found = []
        for sensor, own in enumerate(temperatures):
            known = np.flatnonzero(~np.isnan(own))
            if known.size > 2 and (bad := rule(own[known], bridged[witnesses[sensor]][:, known])).any():
                found.append(Fault(sensor, kind, known[bad]))
        for fault in found:
            temperatures[fault.sensor, fault.time_indices] = np.nan
            bridged[fault.sensor, fault.time_indices] = np.nan
        faults += found
    return faults


def strays(temperatures: Array) -> list[tuple[int, float]]:
    """Sensors that stay far from others which agree, and how far. They may be faulty, or only placed elsewhere."""
    found = []
    for sensor, own in enumerate(temperatures):
        others = temperatures[_witnesses(sensor, len(temperatures))]
        usual = _median(others)
        apart = np.abs(own - usual)
        spread = np.fmax.reduce(others) - np.fmin.reduce(others) if len(others) > 1 else np.fmin(own, usual) / 4
        far = apart > np.maximum(_APART, 4 * spread)
        if far.sum() >= max(2, 0.15 * far.size):
            found.append((sensor, float(apart[far].max())))
    return found
