"""Docstrings that list every argument, though a shared one is written only once."""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Callable
from dataclasses import MISSING, Field, fields, is_dataclass
from typing import Any, TypeVar

from .checks import accepted

_Documented = TypeVar("_Documented")
_HEADING = "Parameters\n----------\n"
_SECTION = re.compile(r"^[A-Z][A-Za-z ]+\n-{3,}$", re.MULTILINE)
_ENTRY = re.compile(r"^(\S.*)\n((?:(?: .*)?\n)*)", re.MULTILINE)


def _split(docstring: str) -> tuple[str, str, str]:
    """The text before the parameters, the parameters, and the sections after them."""
    text = inspect.cleandoc(docstring) + "\n\n"
    before, heading, rest = text.partition(_HEADING)
    if not heading:
        section = _SECTION.search(text)
        start = section.start() if section else len(text)
        return text[:start], "", text[start:]
    section = _SECTION.search(rest)
    end = section.start() if section else len(rest)
    return before, rest[:end], rest[end:]


def _descriptions(parameters: str) -> dict[str, str]:
    """By name. Arguments that are listed together, as ``width, height``, share one."""
    entries = _ENTRY.findall(textwrap.dedent(parameters).strip() + "\n")
    return {name.strip(): text.rstrip() for names, text in entries for name in names.partition(" :")[0].split(",")}


def _facts(field: Field[Any] | None) -> str:
    """The accepted range and the default, read from the field itself so that they cannot go stale."""
    if field is None:
        return ""
    rule, facts = field.metadata.get("rule"), []
    if rule is not None and (accepted(rule.quantity) != "any finite number"):
        facts.append(accepted(rule.quantity))
    if field.default is not MISSING:
        facts.append(f"default {field.default!r}")
    elif field.default_factory is not MISSING:
        facts.append(f"default {getattr(field.default_factory, '__name__', '')}()")
    return ", ".join(facts)


def documented(*shared: str) -> Callable[[_Documented], _Documented]:
    """Complete a docstring's Parameters, in the order of the signature.

    An argument that the docstring leaves out is taken from ``shared``, which are texts in the form of a Parameters
    section, or else from a base class. A dataclass's fields also get their range and default. Put it above
    ``@dataclass``, and below ``@classmethod``.
    """

    def complete(item: Any) -> Any:
        if not item.__doc__:  # python -OO
            return item
        before, own, after = _split(item.__doc__)
        inherited = [_split(base.__doc__ or "")[1] for base in reversed(getattr(item, "__mro__", ())[1:])]
        known: dict[str, str] = {}
        for parameters in (*inherited, *shared, own):
            known |= _descriptions(parameters)
        declared = {field.name: field for field in fields(item)} if is_dataclass(item) else {}
        entries = []
        for name in inspect.signature(item).parameters:
            if name in known:
                facts = _facts(declared.get(name))
                entries.append(f"{name} : {facts}\n{known[name]}\n" if facts else f"{name}\n{known[name]}\n")
        item.__doc__ = f"{before}{_HEADING}{''.join(entries)}\n{after}".rstrip()
        return item

    return complete


# The arguments that every function which samples takes.
SAMPLING = """
seed
    A whole number that fixes the draws. With None, one is drawn and recorded in the result. An input's draws follow
    from the seed and its name alone, so two members with one seed get the same draws for inputs of one name. That
    makes a comparison sharp; use two seeds where you combine the samples of members that should be independent.
correlation
    Pearson coefficients between inputs, from −1 to 1, as ``{("cover", "thickness"): 0.3}`` or as a matrix over the
    random inputs in order. With None they are independent.
client
    A ``dask.distributed.Client`` to run the chunks on. With None they run on this machine's threads.
"""
