"""A function that passes its ``**options`` on shows them by name, with the defaults and the text of their owner."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from .docstrings import _split, documented

_Function = TypeVar("_Function", bound=Callable[..., Any])


def passes_options_to(owner: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Put ``owner``'s keyword-only arguments in place of ``**options``, in the signature and in the docstring."""

    def spell_out(function: Any) -> Any:
        signature = inspect.signature(function)
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        passed_on = [
            each
            for each in inspect.signature(owner).parameters.values()
            if each.kind == each.KEYWORD_ONLY and each.name not in signature.parameters
        ]
        function.__signature__ = signature.replace(parameters=own + passed_on)
        _, parameters, _ = _split(owner.__doc__ or "")
        return documented(parameters)(function)

    return spell_out
