"""Warnings that point at the user's own line."""

from __future__ import annotations

import inspect
import warnings

_PACKAGE = __name__.partition(".")[0]


def warn(text: str) -> None:
    """Warn at the nearest caller outside this package, however deep the call has gone."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] in (_PACKAGE, "dataclasses"):
        frame = frame.f_back
        level += 1
    warnings.warn(text, stacklevel=level)
