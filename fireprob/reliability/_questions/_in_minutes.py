"""What the questions that answer in minutes share: the samples of ``analyse``, and the form of the result."""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr

from ..._core import checks
from ..._core.checks import Array
from ..._core.labels import label
from ..._core.quantities import Quantity
from ...distributions._internal import Correlation, Sampler
from ...heat._internal import trials
from .._case import Case, Options, Study
from .._notes import beside

_QUANTITIES = {
    "failure_time": Quantity("failure time", "min"),
    "burnout_resistance": Quantity("burnout resistance", "min"),
    "is_bound": Quantity("the sample is only known to outlast the end of the search"),
    "outlasts_fire": Quantity("the sample stands through the whole fire"),
    "end": Quantity("end of the search", "min"),
}

METHOD = """
method
    ``"lhs"`` (Latin hypercube, the default) or ``"mc"`` (crude Monte Carlo).
"""


class Drawn:
    """The plain sample that ``analyse`` draws for this seed. By default it has that one's size, over ``fewer``."""

    def __init__(
        self, case: Case, method: str, samples: int | None, seed: int | None, correlation: Correlation, fewer: int = 1
    ) -> None:
        options = Options(checks.choice("method", method, ("lhs", "mc")), samples, seed, correlation)
        with trials(answer=None):
            study = Study(case, np.zeros(1), options)
        self.case = case
        self.seed = study.seed
        self.is_slow = study.model.is_slow
        self.sampler: Sampler = study.sampler
        size = study.samples // fewer if samples is None else study.samples
        self.values = self.sampler.values(self.sampler.draw(size, method, self.seed))
        self._settings = {"method": method, "samples": size, "correlation": repr(correlation)} | case.description()

    def share(self, marked: Array) -> str:
        """The subject of a sentence on these samples."""
        return f"{100 * marked.mean():.4g} % of the samples" if self.sampler.names else "The member"

    def result(self, found: dict[str, Array], end: float, notes: dict[str, Any], **settings: Any) -> xr.Dataset:
        """These variables over ``sample`` beside the sampled inputs, labelled. With none, there is no ``sample``."""
        inputs = self.sampler.variables(self.values)
        variables = {name: ("sample", each) for name, each in found.items()} | {"end": end}
        data = xr.Dataset(variables | beside(variables, inputs), attrs=notes | self.case.notes())
        if not inputs:
            data = data.isel(sample=0)
        # Also on the answer itself, for a table or a figure of that alone.
        data[next(iter(found))].attrs["model_uncertainty"] = data.attrs["model_uncertainty"]
        return label(data, self.seed, _QUANTITIES, **self._settings | settings, end=end)
