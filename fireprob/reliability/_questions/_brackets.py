"""Closing in on the minute at which each sample first fails, along a grid of minutes that all samples share.

Sharing the grid lets samples with the same bracket be solved together, and one heat solve serve them all.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.runtime import Outputs
from ...materials._internal import merged_flags

# Quarters of a minute, then whole ones, then steps of 2 % as far as the longest fire is followed.
_GRID = np.r_[np.arange(0, 30, 0.25), np.arange(30, 360), np.geomspace(360, 100_000, 285).round()]


def grid_until(end: float) -> Array:
    return np.r_[_GRID[end > _GRID], end]


class Group(NamedTuple):
    """Samples that have the same bracket."""

    rows: Array
    inner: Array  # the minutes strictly inside it


class Brackets:
    """For each sample, the last minute at which it is known to stand and the first at which it is known to have failed.

    Until one is found, the first is −inf and the second inf.
    """

    def __init__(self, samples: int) -> None:
        self.stands_at = np.full(samples, -np.inf)
        self.fails_at = np.full(samples, np.inf)
        self.flags: Outputs = {}  # each sample's marks of a model read beyond its range
        self._standing_margin = np.full(samples, np.nan)
        self._failed_margin = np.full(samples, np.nan)

    def groups(self, minutes: Array) -> Iterator[Group]:
        """The samples whose bracket some of these rising minutes would narrow."""
        first = np.searchsorted(minutes, self.stands_at, side="right")
        stop = np.searchsorted(minutes, self.fails_at, side="left")
        is_open = first < stop
        for start, end in np.unique(np.c_[first, stop][is_open], axis=0):
            yield Group(np.flatnonzero((first == start) & (stop == end)), minutes[start:end])

    def narrow(self, rows: Array, minutes: Array, margin: Array) -> None:
        """Take in margins over (row, minute). The first below zero decides: what has failed stays failed."""
        standing = np.logical_and.accumulate(margin >= 0, axis=1).sum(axis=1)  # at so many of the minutes
        stood = np.flatnonzero(standing > 0)
        self.stands_at[rows[stood]] = minutes[standing[stood] - 1]
        self._standing_margin[rows[stood]] = margin[stood, standing[stood] - 1]
        failed = np.flatnonzero(standing < minutes.size)
        self.fails_at[rows[failed]] = minutes[standing[failed]]
        self._failed_margin[rows[failed]] = margin[failed, standing[failed]]

    def keep_flags(self, rows: Array, outputs: Outputs) -> None:
        """The marks among these outputs take the place of any that the rows had."""
        for name, marks in merged_flags(outputs).items():
            self.flags.setdefault(name, np.zeros(self.fails_at.size, bool))[rows] = marks

    def crossing(self) -> Array:
        """Where a straight line through the two margins is zero. 0 for what fails at once, and inf for what stands."""
        found = self.fails_at.copy()
        known = np.isfinite(self.stands_at) & np.isfinite(self.fails_at)
        before = self.stands_at[known]
        after = self.fails_at[known]
        share = self._standing_margin[known] / (self._standing_margin[known] - self._failed_margin[known])
        # A margin of exactly 0 is no failure, so the answer lies strictly after the minute at which it stood.
        found[known] = np.clip(before + share * (after - before), np.nextafter(before, np.inf), after)
        return found
