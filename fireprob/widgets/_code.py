"""Writing the Python that reproduces a panel's result."""

from __future__ import annotations

import ast
import inspect
import linecache
import sys
from collections.abc import Mapping
from types import FrameType
from typing import Any

import numpy as np

from .._core.checks import Array

_WIDTH = 100
_IMPORTS = {"replace(": "from dataclasses import replace", "np.": "import numpy as np"}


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
    """The lines under the imports that they need."""
    body = "\n".join(filter(None, lines))
    imports = [statement for use, statement in _IMPORTS.items() if use in body]
    return "\n".join([*imports, "import fireprob as fp", "", body])


def _operand(node: ast.expr) -> str:
    """Text that a dot or a bracket may follow."""
    is_whole = isinstance(node, ast.Name | ast.Call | ast.Attribute | ast.Subscript | ast.Constant)
    return ast.unparse(node) if is_whole else f"({ast.unparse(node)})"


def _call_in_source(explorer: FrameType) -> ast.Call | None:
    """The call that started this frame, in its caller's source."""
    caller = explorer.f_back
    place = caller and inspect.getframeinfo(caller, 0).positions
    if not (caller and place):
        return None
    try:
        tree = ast.parse("".join(linecache.getlines(caller.f_code.co_filename, caller.f_globals)))
    except SyntaxError:
        return None
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and (node.end_lineno, node.end_col_offset) == (
            place.end_lineno,
            place.end_col_offset,
        ):
            return node if ast.unparse(node.func).endswith(explorer.f_code.co_name) else None
    return None


def _positional_texts(found: ast.Call, count: int) -> list[str]:
    """Where the call unpacks a sequence, as in ``explorer(*case)``, they index into it."""
    starred = [each for each in found.args if isinstance(each, ast.Starred)]
    if not starred:
        return [_operand(each) for each in found.args]
    sequence = ast.unparse(ast.Tuple(found.args)) if len(found.args) > 1 else _operand(starred[0].value)
    return [f"{sequence}[{index}]" for index in range(count)]


def _texts_in_source(explorer: FrameType, arguments: dict[str, Any]) -> list[str]:
    """The arguments in the source of the call; none where it cannot be found or hides them in ``**``."""
    found = _call_in_source(explorer)
    if found is None:
        return []
    by_keyword = {each.arg: _operand(each.value) for each in found.keywords}
    texts = _positional_texts(found, count=len(arguments.keys() - by_keyword.keys()))
    for name in list(arguments)[len(texts) :]:
        if arguments[name] is not None and name not in by_keyword:
            return []
        texts.append(by_keyword.get(name, "None"))
    return texts[: len(arguments)]


def _guessed_texts(arguments: dict[str, Any], variables: dict[str, Any]) -> list[str]:
    """A number as it is; anything else by the name of a variable that holds it, or else by the argument's."""
    names = {id(value): name for name, value in variables.items() if not name.startswith("_")}
    return [
        repr(value) if isinstance(value, float | int | None) else names.get(id(value), name)
        for name, value in arguments.items()
    ]


class WrittenArguments:
    """The leading arguments of an explorer, as its caller wrote them: a user's function has no other source.

    Make it in the explorer's own body, with those arguments in their order. ``texts`` has their source by name.
    """

    def __init__(self, **arguments: Any) -> None:
        explorer = sys._getframe(1)  # noqa: SLF001
        self._variables = explorer.f_back.f_globals if explorer.f_back else {}
        texts = _texts_in_source(explorer, arguments) or _guessed_texts(arguments, self._variables)
        self.texts = dict(zip(arguments, texts, strict=True))
        used = [node.id for node in ast.walk(ast.parse(f"f({', '.join(texts)})")) if isinstance(node, ast.Name)]
        self._meant = {name: self._variables[name] for name in used if name in self._variables}

    def caution(self) -> str:
        """A comment, if a name in the texts now stands for something else."""
        changed = [name for name, value in self._meant.items() if self._variables.get(name) is not value]
        if not changed:
            return ""
        return f"# First run the explorer's cell and those it needs again: {', '.join(changed)} has changed."
