"""Naming, in the copied Python, the very objects that an explorer was given.

They are named as the caller wrote them for as long as those words still mean them. Otherwise the explorer lends the
notebook a variable of its own, so that the code never runs on another member.
"""

from __future__ import annotations

import ast
import inspect
import itertools
import linecache
import re
import sys
from numbers import Real
from types import FrameType
from typing import Any

import xarray as xr
from IPython import get_ipython

from ..distributions._internal import Part, is_random
from ._code import number

_numbers = itertools.count(1)


def _operand(node: ast.expr) -> str:
    """Text that a dot or a bracket may follow."""
    is_whole = isinstance(node, ast.Name | ast.Call | ast.Attribute | ast.Subscript | ast.Constant)
    return ast.unparse(node) if is_whole else f"({ast.unparse(node)})"


def _written(function: str, caller: FrameType, names: list[str]) -> dict[str, str]:
    """The source of these leading arguments in the call that is under way, as far as it can be found."""
    place = inspect.getframeinfo(caller, 0).positions
    end = place and (place.end_lineno, place.end_col_offset)
    try:
        tree = ast.parse("".join(linecache.getlines(caller.f_code.co_filename, caller.f_globals)))
    except SyntaxError:
        return {}
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        if (call.end_lineno, call.end_col_offset) == end and ast.unparse(call.func).endswith(function):
            positional = [_operand(each) for each in call.args]
            if any(isinstance(each, ast.Starred) for each in call.args):  # as in explorer(*case)
                unpacked = ast.unparse(ast.Tuple(call.args)) if len(call.args) > 1 else positional[0][2:-1]
                positional = [f"{unpacked}[{index}]" for index in range(len(names))]
            by_keyword = {each.arg: _operand(each.value) for each in call.keywords if each.arg}
            return dict(zip(names, positional, strict=False)) | by_keyword
    return {}


def _is_constant(value: Any) -> bool:
    """Whether it gives the same at every use, as a list or a user's function need not."""
    if isinstance(value, tuple):
        return all(map(_is_constant, value))
    if inspect.ismodule(value) or inspect.isfunction(value) or inspect.isclass(value):
        return getattr(value, "__module__", value.__name__).partition(".")[0] in ("fireprob", "dataclasses", "numpy")
    return isinstance(value, Part | Real | str) or is_random(value)


def pasted_into() -> dict[str, Any] | None:
    """The variables of the notebook, if there is one."""
    return getattr(get_ipython(), "user_ns", None)


def own_name(role: str) -> str:
    """A variable's name that is new to the notebook."""
    return f"explored_{role}_{next(_numbers)}"


def lend(name: str, value: Any, variables: dict[str, Any]) -> str:
    """Set that variable. Gives a comment that says so."""
    variables[name] = value
    return f"# {name} is the explorer's own, and lasts until the kernel restarts."


class _Argument:
    def __init__(self, role: str, value: Any, text: str | None, caller: FrameType) -> None:
        self._role = role
        self._value: Any = value.copy(deep=True) if isinstance(value, xr.DataArray | xr.Dataset) else value
        self._variables = pasted_into() or caller.f_globals
        seen = caller.f_globals | dict(caller.f_locals)
        holders = (name for name, each in seen.items() if each is value and name.isidentifier() and name[0] != "_")
        self._text = number(value) if isinstance(value, float | int) else text or next(holders, "")
        nodes = list(ast.walk(ast.parse(self._text)))
        self._has_call = any(isinstance(node, ast.Call) for node in nodes)
        self._meant = {node.id: seen[node.id] for node in nodes if isinstance(node, ast.Name) and node.id in seen}
        # A program may run the code with the variables of its function. A notebook's cell cannot.
        local_names = set() if pasted_into() else self._meant.keys() - self._variables
        self._locals = {name: self._meant[name] for name in local_names}
        self._own_name = own_name(role)

    def _is_as_written(self) -> bool:
        variables = self._locals | self._variables
        if not self._text or any(variables.get(name) is not each for name, each in self._meant.items()):
            return False
        if all(map(_is_constant, self._meant.values())) and ".random." not in self._text:
            return True
        if self._has_call:  # making it again to compare could take long, or do harm
            return False
        try:
            now = eval(self._text, variables)  # the caller's own words, such as slabs["thick"]
        except Exception:
            return False
        return now is self._value or (isinstance(now, xr.DataArray | xr.Dataset) and now.identical(self._value))

    def text_and_comments(self) -> tuple[str, list[str]]:
        if self._is_as_written():
            missing = sorted(self._locals.keys() - self._variables)
            return self._text, [f"# Set {name} first: it was made inside a function." for name in missing]
        comments = [lend(self._own_name, self._value, self._variables)]
        if self._text:
            comments.append(f"# It was given as {self._text}, which may now mean another {self._role}.")
        return self._own_name, comments


class Given:
    """The leading arguments of an explorer. Make it in the explorer's own body, with them in their order.

    Write the code with ``{member}`` for the argument ``member``, and ``filled`` puts in what is true at that moment.
    """

    def __init__(self, **arguments: Any) -> None:
        explorer = sys._getframe(1)  # noqa: SLF001
        caller = explorer.f_back or explorer
        texts = _written(explorer.f_code.co_name, caller, list(arguments))
        self._arguments = {
            role: _Argument(role, value, texts.get(role), caller)
            for role, value in arguments.items()
            if value is not None
        }

    def filled(self, code: str) -> str:
        texts = {}
        comments = []
        for role, argument in self._arguments.items():
            texts[role], lines = argument.text_and_comments()
            comments += lines
        # The code must not overwrite what it reads, or it would run on something else, at the latest the second time.
        read = set(re.findall(r"(?<![\w.])\w+", " ".join(texts.values())))
        assigned = re.findall(r"\w+", " ".join(re.findall(r"^(?:def \w+|[\w, ]+ = )", code, re.MULTILINE)))
        for name in read.intersection(assigned):
            new = next(each for count in itertools.count(2) if (each := f"{name}_{count}") not in read)
            code = re.sub(rf'(?<![\w."{{]){name}\b(?!=)', new, code)
        code = re.sub(r"\{(\w+)\}", lambda place: texts[place[1]], code)
        return "\n".join([*dict.fromkeys(comments), code])
