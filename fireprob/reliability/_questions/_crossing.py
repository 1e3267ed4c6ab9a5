"""Where a sampled β meets a target, as one number varies."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

import numpy as np
import xarray as xr
from scipy import optimize

_SCAN = 9  # values between the ends, where both lie on one side of the target
_ZOOMS = 3
_COARSE = 0.03  # of the answer
_REFINEMENTS = 2


class Crossing:
    """``at`` gives the result of an analysis at one value. ``is_counted`` tells that it only counts failures."""

    def __init__(self, at: Callable[[float], xr.Dataset], target: float, is_counted: bool) -> None:
        self.at = at
        self.target = target
        self.is_counted = is_counted
        self.results: dict[float, xr.Dataset] = {}

    def result(self, value: float) -> xr.Dataset:
        if value not in self.results:
            self.results[value] = self.at(value).drop_dims("sample")
        return self.results[value]

    def beta(self, value: float) -> float:
        return self.result(value).beta.item()

    def nearest(self) -> float:
        """The value tried so far whose β is nearest the target."""
        return min(self.results, key=lambda value: abs(self.excess(value)))

    def is_open(self, value: float) -> bool:
        """Only a bound is known there, and it leaves open on which side of the target β lies."""
        beta = self.beta(value)
        return self.result(value).is_bound.item() and (beta < self.target) == (beta > 0)

    def unresolved(self, value: float) -> ValueError:
        advice = "Use method='auto' or more samples" if self.is_counted else "No failure was found there to sample"
        return ValueError(
            f"beta = {self.target:g} is beyond what this sample resolves: at {value:g} it shows only that β is "
            f"{'above' if self.beta(value) > 0 else 'below'} {self.beta(value):.2f}. {advice}."
        )

    def excess(self, value: float) -> float:
        """β less the target."""
        if not self.is_open(value):
            return self.beta(value) - self.target
        if self.is_counted:
            raise self.unresolved(value)
        return float(np.sign(self.beta(value)))  # a search that ends next to here is refused

    def error(self, value: float) -> float:
        """Half the width of β's 95 % interval."""
        found = self.result(value)
        return (found.beta_high.item() - found.beta_low.item()) / 2 if "beta_low" in found else 0.0

    def is_settled(self, value: float) -> bool:
        """β is within one standard error of the target, so a further trial would only chase noise."""
        found = self.result(value)
        if self.is_counted or "beta_high" not in found or found.is_bound:
            return False
        # The interval's lower half is wider than the noise, to allow for what a sample may have missed.
        return abs(self.excess(value)) < (found.beta_high.item() - found.beta.item()) / 2

    def _root(self, low: float, high: float, tolerance: float) -> float:
        return optimize.brentq(lambda at: 0 if self.is_settled(at) else self.excess(at), low, high, xtol=tolerance)

    def brackets(self) -> list[tuple[float, float]]:
        """Neighbours among the values tried so far that lie on either side of the target."""
        return [(a, b) for a, b in pairwise(sorted(self.results)) if (self.excess(a) < 0) != (self.excess(b) < 0)]

    def scan(self, low: float, high: float) -> list[tuple[float, float]]:
        """Brackets between two values. Where both ends lie on one side, β may still peak or dip between them."""
        values = np.array([low, high])
        for zoom in range(_ZOOMS + 2):
            nearest = min(map(float, values), key=lambda value: abs(self.excess(value)))
            if self.brackets():
                break
            step = (high - low) / (_SCAN - 1) / 2**zoom
            around_nearest = np.clip(nearest + step * np.arange(-1, 2), low, high)
            values = around_nearest if zoom else np.linspace(low, high, _SCAN)
        return self.brackets()

    def solve(self, low: float, high: float) -> tuple[float, float]:
        """The value within a bracket, and the 95 % error that sampling puts on it."""
        tolerance = (high - low) / 500
        root = self._root(low, high, tolerance)
        # A bracket far wider than the answer leaves that answer coarse, so the search goes on near it.
        for _ in range(_REFINEMENTS):
            if tolerance <= _COARSE * abs(root):
                break
            tolerance /= 25
            near = min(self.brackets(), key=lambda ends: abs(sum(ends) / 2 - root))
            root = self._root(*near, tolerance)
        for value in self.results:
            if abs(value - root) <= 2 * tolerance and self.is_open(value):
                raise self.unresolved(value)
        error = self.error(root)
        if not np.isfinite(error):  # β jumps across the target here
            return root, 2 * tolerance
        # The slope comes from the nearest point whose β differs by more than the noise.
        within = [value for value in self.results if low <= value <= high and value != root]
        apart = [value for value in within if abs(self.excess(value)) > 4 * error]
        nearest = min(apart or {low, high} - {root}, key=lambda value: abs(value - root))
        remainder = self.excess(root) if self.is_settled(root) else 0.0
        per_beta = (nearest - root) / (self.excess(nearest) - remainder or np.inf)
        return min(max(root - remainder * per_beta, low), high), error * abs(per_beta)
