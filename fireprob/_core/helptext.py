"""What ``help()`` and Shift-Tab show of a public name: types as they were written, and examples that can be pasted."""

from __future__ import annotations

import inspect
import re
import sys
from collections.abc import Iterator
from functools import cached_property
from typing import Any, ForwardRef

_CODE = re.compile(r"^( *)(?:>>>|\.\.\.) (.*)", re.MULTILINE)  # a line of an example, after its indent


class _Written(str):
    """A type as its source gives it. A signature shows a plain string in quotes."""

    def __repr__(self) -> str:
        return str(self)


def _as_written(annotation: Any) -> Any:
    text = annotation.__forward_arg__ if isinstance(annotation, ForwardRef) else annotation  # as in a NamedTuple
    return _Written(text) if isinstance(text, str) else text


def _unquote_types(item: Any) -> None:
    function = inspect.unwrap(item)
    if inspect.isfunction(function):
        function.__annotations__ = {name: _as_written(each) for name, each in function.__annotations__.items()}
    if signature := getattr(item, "__signature__", None):  # from ``passes_options_to``
        arguments = [each.replace(annotation=_as_written(each.annotation)) for each in signature.parameters.values()]
        item.__signature__ = inspect.Signature(arguments, return_annotation=_as_written(signature.return_annotation))


def _add_import(item: Any, package: str, names: list[str]) -> None:
    """An example that uses its package's names bare, as ``Slab(...)``, gets a first line that imports them."""
    lines = list(_CODE.finditer(item.__doc__ or ""))
    code = "\n".join(line[2] for line in lines)
    used = re.findall(r"(?<![\w.'\"])(?:[A-Z]\w+|\w+(?=[(.]))", code)  # a class anywhere, or what is called
    given = re.findall(r"\w+", " ".join(re.findall(r"^[\w, ]+ = |\bimport .*", code, re.MULTILINE)))
    if needed := sorted((set(names) & set(used)) - set(given)):
        start, indent = lines[0].start(), lines[0][1]
        line = f"{indent}>>> from {package} import {', '.join(needed)}\n"
        item.__doc__ = item.__doc__[:start] + line + item.__doc__[start:]


def _with_methods(item: Any) -> Iterator[Any]:
    """A function; or a class, its bases of ours, and their methods and properties."""
    if not inspect.isclass(item):
        yield from [item] * callable(item)
        return
    for base in item.__mro__:
        if base.__module__.startswith("fireprob."):
            yield base
            for member in vars(base).values():
                if inspect.isroutine(member) or isinstance(member, property | cached_property):
                    yield getattr(member, "__func__", member)


def present(*packages: str) -> None:
    """Ready the public names of packages, given as ``"fireprob.heat"``, for a reader with ``import fireprob as fp``."""
    for package in packages:
        module = sys.modules[package]
        for name in module.__all__:
            for item in _with_methods(getattr(module, name)):
                _unquote_types(item)
                _add_import(item, package, module.__all__)
