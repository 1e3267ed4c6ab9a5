"""Writing the Python that reproduces a panel's result."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from .._core.checks import Array

_WIDTH = 100
_IMPORTS = {"base64.": "import base64", "replace(": "from dataclasses import replace", "np.": "import numpy as np"}


def number(value: float) -> str:
    """Short, and exact."""
    return repr(float(value)).removesuffix(".0")


def vector(values: Array) -> str:
    if values.size > 4 and np.array_equal(values, np.linspace(values[0], values[-1], values.size)):
        return f"np.linspace({number(values[0])}, {number(values[-1])}, {values.size})"
    return f"[{', '.join(map(number, values))}]"


def keywords(values: Mapping[str, float]) -> list[str]:
    return [f"{name}={number(value)}" for name, value in values.items()]


def call(start: str, *arguments: str) -> str:
    """On one line, or with each argument on its own where that is too long."""
    line = f"{start}({', '.join(arguments)})"
    if len(line) <= _WIDTH:
        return line
    return "\n".join([f"{start}(", *(f"    {each}," for each in arguments), ")"])


def script(*lines: str) -> str:
    return "\n".join(filter(None, lines))


def with_imports(code: str) -> str:
    imports = [statement for use, statement in _IMPORTS.items() if use in code]
    return "\n".join([*imports, "import fireprob as fp", "", code])
