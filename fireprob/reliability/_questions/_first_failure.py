"""The search through one fire for the time at which each sample's margin first falls below zero."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..._core.checks import Array
from ..._core.runtime import Client, Outputs, Values, sample_count, take
from ...heat._internal import trials
from ...materials._internal import merged_flags
from ...members import ConcreteMember
from ...members._internal import Model, remembers, safety_margin
from .._case import Case, outputs_of
from ._brackets import Brackets, grid_until

_MOST_TIMES = 128  # in one model, since a section holds a whole field for each
# Each pass looks at every n-th minute of the grid, within the brackets that the last one left.
_STRIDES = (64, 16, 4, 1)
_FEW_PASSES = (24, 1)  # where every pass solves each sample's own section again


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
        # Where a resistance may recover, the search itself goes through the earlier times, so the model need not.
        # But what a member that remembers its way through the fire still carries, only the model can tell.
        self._seeks_dips = case.member.may_recover and not remembers(case.member)

    def _model(self, times: Array) -> Model:
        return Model(self.case.member, self.case.fire, times, so_far=not self._seeks_dips)

    def _passes(self, is_slow: bool) -> list[Array]:
        """The times of each pass. The first must see every dip of a resistance that recovers."""
        member = self.case.member
        grid = grid_until(self.end)
        passes = [np.union1d(grid[::stride], self.end) for stride in (_FEW_PASSES if is_slow else _STRIDES)]
        if not self._seeks_dips:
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
            outputs = outputs_of(model, values, np.searchsorted(model.time, inner), self.client)
            self.brackets.narrow(rows, inner, safety_margin(values, outputs["resistance"]))
            self._has_flags |= any(marks.any() for marks in merged_flags(outputs).values())

    def times(self, is_slow: bool) -> Array:
        """Over samples, in min: 0 for what fails cold, and inf for what stands at the end."""
        with trials(answer=self._deciding_model):
            for times in self._passes(is_slow):
                needed = [group.inner for group in self.brackets.groups(times)]
                for block in _blocks(np.unique(np.concatenate([[], *needed]))):
                    self._look_at(block)
        return self.brackets.crossing()

    def _deciding_model(self) -> Model:
        return self._model(np.unique(np.quantile(self._last_times(), [0.05, 0.5, 1], method="higher")))

    def _last_times(self) -> Array:
        return np.minimum(self.brackets.fails_at, self.end)

    def range_flags(self) -> Outputs:
        """Each sample's marks of a model read beyond its range, up to its own failure: the search looked further."""
        if self._has_flags:
            last = self._last_times()
            with trials(answer=None):
                for block in _blocks(np.unique(last)):
                    model = self._model(block)
                    for index, time in enumerate(block):
                        rows = np.flatnonzero(last == time)
                        outputs = outputs_of(model, take(self.values, rows), np.array([index]), self.client)
                        self.brackets.keep_flags(rows, outputs)
        return self.brackets.flags
