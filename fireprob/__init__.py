"""Reliability of structures in fire."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from . import (
    cracking,
    distributions,
    equations,
    exercises,
    fires,
    furnace,
    heat,
    io,
    materials,
    members,
    papers,
    postfire,
    reliability,
    risk,
    sections,
)
from ._core.helptext import present as _present
from ._core.version import __version__

if _TYPE_CHECKING:
    from . import plot, widgets

__all__ = [
    "__version__",
    "cracking",
    "distributions",
    "equations",
    "exercises",
    "fires",
    "furnace",
    "heat",
    "io",
    "materials",
    "members",
    "papers",
    "plot",
    "postfire",
    "reliability",
    "risk",
    "sections",
    "widgets",
]
_LAZY = ("plot", "widgets")  # matplotlib and ipywidgets load only when they are asked for

_present(*(f"{__name__}.{name}" for name in __all__[1:] if name not in _LAZY))


def __getattr__(name: str) -> _Any:
    if name in _LAZY:
        return _import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
