"""What a notebook shows of a property model or a fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._core import sketches
from .._core.checks import Array
from .._core.views import View, heading, table

_LEVELS = {"5 %": 0.05, "Median": 0.5, "95 %": 0.95}


def model_view(model: Any, points: Sequence[Array] = (), notes: Sequence[str] = ()) -> View:
    low, high = model.temperature_range
    notes = [model.source, model.caveats, *(note for note in notes if note not in model.caveats)]
    title = f"{model.name}: {model.family}, {low:g} to {high:g} °C"
    levels = _LEVELS if model.is_random else {"Value": 0.5}
    grid = np.linspace(low, high, 237)
    listed = np.unique(np.clip([low, *sketches.ticks(low, high)], low, high))
    unwarned = replace(model, usable=True)
    try:
        curves = unwarned.quantile([*levels.values()], grid)
        rows = unwarned.quantile([*levels.values()], listed)
    except ValueError as error:
        return View(table({}, caption=title), notes=[*notes, str(error)])
    label = heading("", curves.attrs)
    lines = curves.values
    band = lines[::2] if model.is_random else ()
    picture = sketches.curve(grid, lines[len(lines) // 2], ("temperature (°C)", label), [*band], points)
    columns = {"Temperature (°C)": listed, **dict(zip(levels, rows.values, strict=True))}
    return View(table(columns, caption=title), picture, [f"Values are the {label}.", *notes])
