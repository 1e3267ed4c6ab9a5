"""Where an analysis reads a property model beyond its range, or beyond the data that it was fitted to."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._core.runtime import Outputs
from .._core.warning import warn
from ._model import PropertyModel
from ._property import Property

_SLACK = 25.0  # K: tests at room temperature cover a start at 5 °C
_FLAG = "flag: "


def range_flags(properties: Iterable[Property], coldest: Any, hottest: Any) -> Outputs:
    """Marks over samples, for these properties read between two temperatures. They travel with the other outputs."""
    coldest, hottest = np.broadcast_arrays(np.atleast_1d(coldest), hottest)
    flags = dict.fromkeys((f"{_FLAG}above", f"{_FLAG}below"), np.zeros(hottest.shape, bool))
    for model in properties:
        if isinstance(model, PropertyModel):
            low, high = model.temperature_range
            own = {f"{_FLAG}above": hottest > high, f"{_FLAG}below": coldest < low}
            if model.data_range is not None:
                low, high = model.data_range
                text = f"{model.name!r} is read outside the {low:g} to {high:g} °C that its data cover"
                own[_FLAG + text] = (hottest > high + _SLACK) | (coldest < low - _SLACK)
            flags = merged_flags(flags, own)
    return flags


def merged_flags(*each: Outputs) -> Outputs:
    """The marks among several outputs, joined."""
    flags: Outputs = {}
    for outputs in each:
        flags |= {name: part | flags.get(name, False) for name, part in outputs.items() if name.startswith(_FLAG)}
    return flags


def range_notes(outputs: Outputs, where: str = "") -> dict[str, float]:
    """The shares that a result records. Warns of each model that was read beyond its data."""
    shares = {name.removeprefix(_FLAG): float(marks.mean()) for name, marks in merged_flags(outputs).items()}
    notes = {f"share_{side}_range": shares.pop(side, 0.0) for side in ("above", "below")}
    for text, share in shares.items():
        if share:
            place = where or f"in {100 * share:.3g} % of the samples"
            warn(f"{text}, {place}. The result leans on a guess there.")
    return notes
