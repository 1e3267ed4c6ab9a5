"""Sliders and choices."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

import ipywidgets as widgets

from .._core import checks


def _step_to(distance: float, step: float) -> float:
    """A step that lands on the start. Else the browser moves the slider to the nearest one, and with it the input."""
    if step <= 0:
        return step
    for parts in (1, 2, 4, 5, 10):
        count = distance * parts / step
        if math.isclose(count, round(count), abs_tol=1e-9):
            return step / parts
    return distance / math.ceil(distance / step)


def land_on_value(control: widgets.Widget) -> None:
    """Give such a step to a slider that ipywidgets made."""
    if isinstance(control, widgets.FloatSlider):
        control.step = _step_to(control.value - control.min, control.step)
    elif isinstance(control, widgets.IntSlider):
        control.step = math.gcd(control.step, control.value - control.min)


def rounded(value: float) -> float:
    return float(f"{value:.12g}")


def value_of(control: widgets.Widget) -> Any:
    """A slider's comes without the browser's rounding errors, such as 249.99999999999997."""
    return rounded(control.value) if isinstance(control, widgets.FloatSlider) else control.value


def _as_text(value: Any) -> str:
    if isinstance(value, tuple):
        return " to ".join(map(_as_text, value))
    if isinstance(value, dict) and "name" in value:  # an uploaded file
        return str(value["name"])
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)


def shown_value(control: widgets.Widget) -> str:
    """Its value in words."""
    if isinstance(control, widgets.Password):
        return ""
    label = getattr(control, "label", None)  # of the choice that is picked
    return _as_text(control.value if label is None else label)


def align_labels(controls: Sequence[widgets.Widget]) -> None:
    """Make each label as wide as the longest needs, unless it has been given a width."""
    labelled = [each for each in controls if hasattr(getattr(each, "style", None), "description_width")]
    letters = max((len(each.description) for each in labelled), default=0)
    pixels = min(7 * letters + 24, 250)
    for control in labelled:
        control.style.description_width = control.style.description_width or f"{pixels}px"


def still_at(control: widgets.Widget, value: Any) -> bool:
    """Whether this is a slider that only those errors part from ``value``."""
    return isinstance(control, widgets.FloatSlider) and rounded(control.value) == rounded(value)


def _decimals(value: float) -> int:
    return len(f"{value:.6f}".rstrip("0").partition(".")[2])


def slider(description: str, value: float, low: float, high: float, step: float = 1) -> widgets.FloatSlider:
    """A slider, which a ``Panel`` follows while it is dragged.

    Parameters
    ----------
    description
        Its label. Give the unit in it, as ``"Cover (mm)"``.
    value
        Where it starts. A value beyond an end starts at that end.
    low, high
        Its ends, the lower first.
    step
        Default 1. It is shortened where it would miss ``value``, or where it is longer than the whole slider.

    Returns
    -------
    ipywidgets.FloatSlider
        Its ``value`` is a float, also where the steps are whole.

    Examples
    --------
    >>> slider("Cover (mm)", 35, 20, 60).value
    35.0
    >>> slider("Load (kN)", 450, 200, 800, step=20).step
    10.0
    """
    value = checks.number("value", value)
    low = checks.number("low", low)
    high = checks.number("high", high)
    if low > high:
        raise ValueError(f"low = {low:g} lies above high = {high:g}. The order is description, value, low, high.")
    step = checks.number("step", step)
    if step > high - low > 0:  # the browser would leave the handle nowhere to go
        step = rounded((high - low) / 20)
    fitted = _step_to(min(max(value, low), high) - low, step)
    shown_step = step if fitted == step else float(f"{fitted:.3g}")
    digits = max(_decimals(shown_step), *(_decimals(float(f"{each:.4g}")) for each in (low, value)))
    return widgets.FloatSlider(
        value,
        min=low,
        max=high,
        step=fitted,
        description=description,
        tooltip=description,
        readout_format=f".{digits}f",
    )


class Stops(widgets.SelectionSlider):
    """A slider that stops only at some numbers, which need not be evenly spaced. Any other takes it to the nearest."""

    def __init__(self, description: str, start: float, stops: Iterable[float]) -> None:
        self._stops = sorted(map(float, stops))
        self.min = self._stops[0]
        self.max = self._stops[-1]
        options = [(f"{each:g}", each) for each in self._stops]
        super().__init__(options=options, value=self._nearest(start), description=description, tooltip=description)

    def _nearest(self, value: Any) -> float:
        return min(self._stops, key=lambda stop: abs(stop - value))

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, self._nearest(value) if name == "value" and isinstance(value, Real) else value)


def dropdown(description: str, options: Iterable[str]) -> widgets.Dropdown:
    return widgets.Dropdown(options=list(options), description=description)
