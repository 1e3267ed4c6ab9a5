"""The search through one fire for the time at which each sample's margin first falls below zero."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..._core.checks import Array
from ..._core.runtime import Client, Outputs, Values, map_samples, sample_count, take
from ...heat._internal import formula_unchecked
from ...materials._internal import merged_flags
from ...members import ConcreteMember
from ...members._internal import Model, safety_margin
from .._case import Case
from ._brackets import Brackets, grid_until

_MOST_TIMES = 128  # in one model, since a section holds a whole field for each
# Each pass looks at every n-th minute of the grid, within the brackets that the last one left.
_STRIDES = (64, 16, 4, 1)
_FEW_PASSES = (24, 1)  # where every pass solves each sample's own section again


def outputs_of(model: Model, values: Values, times: Array, client: Client | None) -> Outputs:
    """The model's lowest resistance so far at some of its times."""
    lowest = partial(model.lowest, time_indices=np.searchsorted(model.time, times))
    is_large = sample_count(values) > model.chunk  # a round trip to a cluster costs more than a small batch
    return map_samples(lowest, values, model.chunk, "Capacity", client if is_large else None)


def _blocks(times: Array) -> Iterator[Array]:
    for start in range(0, times.size, _MOST_TIMES):
        yield times[start : start + _MOST_TIMES]


class FirstFailure:
    """Of these sampled ``values``, up to ``end`` min."""

    def __init__(self, case: Case, values: Values, end: float, client: Client | None) -> None:
        self.case = case
        self.values = values
        self.end = end
        self.client = client
        self.brackets = Brackets(sample_count(values))
        self._has_flags = False

    def _model(self, times: Array) -> Model:
        # Where a resistance may recover, the search itself goes through the earlier times, so the model need not.
        return Model(self.case.member, self.case.fire, times, so_far=not self.case.member.may_recover)

    def _passes(self, is_slow: bool) -> list[Array]:
        """The times of each pass. The first must see every dip of a resistance that recovers."""
        member = self.case.member
        grid = grid_until(self.end)
        passes = [np.union1d(grid[::stride], self.end) for stride in (_FEW_PASSES if is_slow else _STRIDES)]
        if not member.may_recover:
            return passes
        # A column dips gently, and knows where to look. A user's function may dip at any time.
        dips_anywhere = not (isinstance(member, ConcreteMember) or is_slow)
        first = np.union1d(member.earlier_times(self.case.fire, self.end), grid if dips_anywhere else passes[0])
        return [first, *passes[1:]]

    def _look_at(self, times: Array) -> None:
        groups = list(self.brackets.groups(times))
        if not groups:
            return
        model = self._model(np.unique(np.concatenate([group.inner for group in groups])))
        for rows, inner in groups:
            values = take(self.values, rows)
            outputs = outputs_of(model, values, inner, self.client)
            self.brackets.narrow(rows, inner, safety_margin(values, outputs["resistance"]))
            self._has_flags |= any(marks.any() for marks in merged_flags(outputs).values())

    def times(self, is_slow: bool) -> Array:
        """Over samples, in min: 0 for what fails cold, and inf for what stands at the end."""
        with formula_unchecked():
            for times in self._passes(is_slow):
                needed = [group.inner for group in self.brackets.groups(times)]
                for block in _blocks(np.unique(np.concatenate([[], *needed]))):
                    self._look_at(block)
        # A model checks its own formulas when it is built. Only the times that decide the answer count for that.
        self._model(np.unique(np.quantile(self._last_times(), [0.05, 0.5, 1], method="higher")))
        return self.brackets.crossing()

    def _last_times(self) -> Array:
        return np.minimum(self.brackets.fails_at, self.end)

    def range_flags(self) -> Outputs:
        """Each sample's marks of a model read beyond its range, up to its own failure: the search looked further."""
        flags: Outputs = {}
        if not self._has_flags:
            return flags
        last = self._last_times()
        with formula_unchecked():
            for block in _blocks(np.unique(last)):
                model = self._model(block)
                for time in block:
                    rows = np.flatnonzero(last == time)
                    outputs = outputs_of(model, take(self.values, rows), np.array([time]), self.client)
                    for name, marks in merged_flags(outputs).items():
                        flags.setdefault(name, np.zeros(last.size, bool))[rows] = marks
        return flags
