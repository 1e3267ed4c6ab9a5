"""The one way this package compiles code.

numba's cache watches only a kernel's own file, though helpers and constants from other files are compiled into it.
So the name of each cache file carries a digest of the kernel's source file, of the files that its helpers come from,
and of the constants that those files hold. Only a change to these compiles it again.
"""

from __future__ import annotations

import hashlib
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import wraps
from pathlib import Path
from types import ModuleType
from typing import Any

import numba
import numpy as np
from numba.extending import overload, register_jitable

from .interrupts import hold_interrupts

_HERE = Path(__file__)
_PACKAGE = __name__.partition(".")[0]
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
# These decide how every kernel is compiled.
_COMPILER = b"".join(each.read_bytes() for each in (_HERE, *sorted(_HERE.parent.glob("*simd*.py"))))
# By module, each file that holds compiled code. It is read on import, since a later edit is not what runs.
_SOURCES: dict[str, bytes] = {}
_NAMING = threading.Lock()


def _note_source(function: Callable[..., Any]) -> None:
    if function.__module__ not in _SOURCES:
        with suppress(OSError):  # code that was typed at a prompt has no file, and no cache
            _SOURCES[function.__module__] = Path(function.__code__.co_filename).read_bytes()


def _contents(value: Any, seen: set[str]) -> Iterator[bytes]:
    """What numba could compile in for a module, or for one of its values. Nothing for what numba cannot read."""
    if isinstance(value, ModuleType):
        if value.__name__.partition(".")[0] == _PACKAGE and value.__name__ not in seen:
            seen.add(value.__name__)
            yield _SOURCES.get(value.__name__, b"")
            yield from _contents(tuple(each for name, each in vars(value).items() if name[:2] != "__"), seen)
    elif isinstance(value, str | int | float | np.generic | np.dtype):
        yield repr(value).encode()
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        yield repr((value.shape, value.dtype)).encode() + value.tobytes()
    elif isinstance(value, tuple):
        for each in value:
            yield from _contents(each, seen)
    elif isinstance(value, type) and hasattr(value, "_field_defaults"):  # a named tuple
        yield from _contents((value._fields, *value._field_defaults.items()), seen)  # type: ignore[attr-defined]
    elif callable(value) and getattr(value, "__module__", None) in _SOURCES:
        yield from _contents(sys.modules[value.__module__], seen)


def _open_cache(kernel: Any) -> None:
    """Cache a kernel under its digest, where any cache folder is writable, and delete what other digests left."""
    function = kernel.py_func
    name = function.__qualname__
    digest = hashlib.blake2b(b"\0".join([_COMPILER, *_contents(function, set())]), digest_size=6).hexdigest()
    function.__qualname__ = f"{name}.{digest}"
    try:
        kernel.enable_caching()
    except RuntimeError:
        return
    finally:
        function.__qualname__ = name
    for old in Path(kernel.stats.cache_path).glob(f"{function.__module__.rpartition('.')[2]}.{name}.*.nb[ic]"):
        if digest not in old.name:
            with suppress(OSError):
                old.unlink()


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile with numba, release the GIL and cache on disk."""
    kernel: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    if kernel is function:  # NUMBA_DISABLE_JIT is set
        return function
    hold_interrupts(kernel)
    _note_source(function)
    compile_for = kernel.compile

    def compile_with_cache(signature: Any) -> Any:
        # The digest waits for the first call, when the kernel's file has been read to its end.
        with _NAMING:
            if kernel.stats.cache_path is None:
                _open_cache(kernel)
        return compile_for(signature)

    kernel.compile = compile_with_cache
    return kernel


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """A small helper for the inner loops of compiled code. Called from Python, it runs as Python."""
    _note_source(function)
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def subroutine(function: Callable[..., Any]) -> Callable[..., Any]:
    """A larger helper of compiled code. Its way in from Python, which is slow to compile, is made only if used."""
    kernel = compiled(function)

    @wraps(function)
    def from_python(*args: Any, **kwargs: Any) -> Any:
        return kernel(*args, **kwargs)

    overload(from_python, jit_options=_OPTIONS, strict=False)(lambda *args, **kwargs: function)
    return from_python


def record(*names: str) -> np.dtype[Any]:
    """The type of an array whose entries hold these floats by name, as in ``bars[0].area``."""
    return np.dtype((np.record, [(name, float) for name in names]))
