"""The line that says when a panel's figure lags behind its controls. ``_status.js`` makes the comparison."""

from __future__ import annotations

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

Positions = dict[str, dict[str, Any]]  # by each control's id in the browser, as {"value": 35.0} or {"index": 2}


def _is_plain(value: Any) -> bool:
    """Whether the browser holds the value as Python does, which it does not for a date or a file."""
    if isinstance(value, tuple | list):
        return all(map(_is_plain, value))
    if isinstance(value, float):
        return math.isfinite(value)
    return value is None or isinstance(value, int | str)


def _position(control: widgets.Widget) -> dict[str, Any]:
    """Of a list of choices, the browser knows only which one is picked."""
    shared = {name: getattr(control, name) for name in ("index", "value") if name in control.keys}
    return {name: value for name, value in shared.items() if _is_plain(value)}


def positions(controls: Iterable[widgets.Widget]) -> Positions:
    return {control.model_id: _position(control) for control in controls}


class Status(anywidget.AnyWidget):
    """``drawn_for`` holds where the controls stood for the figure on show. It also brings the panel's style sheet."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = Path(__file__).with_name("_panel.css").read_text(encoding="utf-8")
    drawn_for = traitlets.Dict().tag(sync=True)
