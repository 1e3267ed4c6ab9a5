"""The strength class of a concrete, which sets how fast it weakens (EN 1992-1-2:2004, Table 6.1N).

A class is a number here: 0 for normal strength, and 1 to 3 for high strength. The table names C55 and C60, C70 and C80,
and C90. Over the 5 MPa below each class the number rises to it, so that no strength is next to one with another curve.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._core.warning import warn
from ..materials import get
from ..materials._internal import HIGH_STRENGTH, Tabulated

_PASSAGE = 5.0  # MPa
_NEARLY_THE_SAME = 0.25  # of a class


def class_of(f_ck: float) -> float:
    return float(sum(np.clip(1 - (least - f_ck) / _PASSAGE, 0, 1) for least in HIGH_STRENGTH))


def class_name(number: float) -> str:
    below, above = (f"class {whole}" if whole else "normal strength" for whole in (int(number), math.ceil(number)))
    return below if below == above else f"between {below} and {above}"


def class_retention(number: float, aggregate: str) -> Tabulated:
    """The Eurocode's curve of a class, or a weighted mean of the two on its sides."""
    names = (f"class_{whole}" if whole else aggregate for whole in (int(number), math.ceil(number)))
    below, above = (Tabulated("concrete_retention", get(f"en1992.compressive_strength.{name}")) for name in names)
    assert below.table is not None and above.table is not None
    below.table += number % 1 * (above.table - below.table)
    return below


def concrete_class(member: Any) -> float | None:
    """None for a member that does not follow the Eurocode's curves for concrete."""
    return getattr(member, "_concrete_class", None)


def warn_of_other_class(member: Any, factor: Any) -> None:
    """For a model uncertainty that knows the ``concrete_classes`` of the tests behind it."""
    own = concrete_class(member)
    tested = getattr(getattr(factor, "base", factor), "concrete_classes", ())  # a scaled factor wraps its base
    if own is not None and tested and min(abs(own - each) for each in tested) > _NEARLY_THE_SAME:
        names = " or ".join(dict.fromkeys(map(class_name, sorted(tested))))
        warn(
            f"The model uncertainty is from tests whose concrete is {names}, but this member's is {class_name(own)}, "
            "which weakens along another curve. So it corrects another model. Give the tested members and this one "
            "the same characteristic_concrete."
        )
