"""The library's advice is for a programmer. An explorer says how to follow it from the panel."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

_NEEDS_CODE = "has no control here: use “Copy the Python”, and change it there."
_SETTING = re.compile(r"\b([a-z_]+)=")  # as in held_sideways=True
_FUNCTION = re.compile(r"\b(?:[Uu]se|with) (?:dataclasses|fires|heat|io|materials|members|reliability|risk)\.\w")


def followable(message: str, controls: Collection[str], wording: Mapping[str, str]) -> str:
    """``wording`` gives, by regular expression, this explorer's own words for some advice."""
    for pattern, words in wording.items():
        message = re.sub(pattern, words, message)
    for name in controls:
        message = re.sub(rf"\b{name}=(?=[\w'\"])", f"{name} to ", message)
        message = re.sub(rf"\b{name}=", name, message)
        message = re.sub(rf"\b(Pass|Try|Use) (?={name}\b)", "Set ", message)
        message = re.sub(rf"\bpass (?={name}\b)", "set ", message)
    if _FUNCTION.search(message):
        return f"{message} That {_NEEDS_CODE}"
    if setting := _SETTING.search(message):
        return f"{message} The setting {setting[1]} {_NEEDS_CODE}"
    return message
