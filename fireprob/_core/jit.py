"""The one way this package compiles code.

numba's cache watches only a kernel's own file, though helpers and constants from other files are compiled into it.
So the name of each cache file carries a digest of all that the kernel reads, and only a change to that compiles it
again.
"""

from __future__ import annotations

import builtins
import dis
import hashlib
import inspect
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.extending import register_jitable

_HERE = Path(__file__)
_PACKAGE = __name__.partition(".")[0]
# These decide how every kernel is compiled, without being named in it.
_COMPILER_FILES = (_HERE, *sorted(_HERE.parent.glob("*simd*.py")))


@cache
def _whole_package() -> bytes:
    return b"".join(each.read_bytes() for each in sorted(_HERE.parents[1].rglob("*.py")))


def _nested(code: CodeType) -> list[CodeType]:
    """This code, and that of the comprehensions and functions within it."""
    return [code, *(each for inner in code.co_consts if isinstance(inner, CodeType) for each in _nested(inner))]


@cache
def _global_names(code: CodeType) -> list[str]:
    steps = (step for each in _nested(code) for step in dis.get_instructions(each))
    return [step.argval for step in steps if step.opname == "LOAD_GLOBAL"]


def _contents(value: Any, seen: set[int]) -> Iterator[bytes]:
    """All that numba would compile in for this value. What cannot be looked into stands for the whole package."""
    value = getattr(value, "py_func", value)
    home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", None) or ""
    if value is None or isinstance(value, str | int | float | np.generic):
        yield repr(value).encode()
    elif isinstance(value, np.ndarray):
        yield repr((value.shape, value.dtype)).encode() + value.tobytes()
    elif isinstance(value, np.dtype):
        yield repr(value).encode()
    elif isinstance(value, tuple):
        yield repr((len(value), getattr(value, "_fields", ()))).encode()
        for each in value:
            yield from _contents(each, seen)
    elif isinstance(value, CodeType):
        yield value.co_code + repr(value.co_names).encode()
        yield from _contents(value.co_consts, seen)
    elif home and (home.partition(".")[0] != _PACKAGE or "._core._simd" in home):
        yield f"{home}.{getattr(value, '__name__', '')}".encode()
    elif isinstance(value, type) and issubclass(value, tuple):
        yield repr(getattr(value, "_fields", ())).encode()
        yield from _contents(tuple(getattr(value, "_field_defaults", {}).values()), seen)
    elif inspect.isfunction(value):
        yield from _function_contents(value, seen)
    else:
        yield _whole_package()


def _function_contents(function: Any, seen: set[int]) -> Iterator[bytes]:
    if id(function) in seen:
        yield function.__name__.encode()
        return
    seen.add(id(function))
    closed_over = tuple(cell.cell_contents for cell in function.__closure__ or ())
    yield from _contents((function.__code__, function.__defaults__, closed_over), seen)
    for name in _global_names(function.__code__):
        value = function.__globals__.get(name)
        if isinstance(value, ModuleType) and value.__name__.partition(".")[0] == _PACKAGE:
            attributes = (each for code in _nested(function.__code__) for each in code.co_names)
            used = [getattr(value, each) for each in attributes if each in vars(value)]
            yield from _contents(tuple(used), seen)
        elif name in function.__globals__:
            yield from _contents(value, seen)
        elif not hasattr(builtins, name):
            yield _whole_package()  # a helper that is defined further down the file


def _digest(function: Callable[..., Any]) -> str:
    sources = [each.read_bytes() for each in _COMPILER_FILES]
    return hashlib.blake2b(b"\0".join([*sources, *_contents(function, set())]), digest_size=6).hexdigest()


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile with numba, release the GIL and cache on disk where any cache folder is writable."""
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    name, digest = function.__qualname__, _digest(function)
    function.__qualname__ = f"{name}.{digest}"
    try:
        kernel = numba.njit(cache=True, **options)(function)
    except RuntimeError:
        return numba.njit(**options)(function)
    finally:
        function.__qualname__ = name
    if kernel is function:  # NUMBA_DISABLE_JIT is set
        return function
    for old in Path(kernel.stats.cache_path).glob(f"{function.__module__.rpartition('.')[2]}.{name}.*.nb[ic]"):
        if digest not in old.name:
            with suppress(OSError):
                old.unlink()
    return kernel


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """A small helper for the inner loops of compiled code. Called from Python, it runs as Python."""
    return register_jitable(error_model="numpy", forceinline=True, no_cfunc_wrapper=True)(function)


def subroutine(function: Callable[..., Any]) -> Callable[..., Any]:
    """A larger helper that only compiled code calls. It needs no way in from Python, which is slow to compile."""
    return register_jitable(error_model="numpy", no_cfunc_wrapper=True)(function)


def record(*names: str) -> np.dtype[Any]:
    """The type of an array whose entries hold these floats by name, as in ``bars[0].area``."""
    return np.dtype((np.record, [(name, float) for name in names]))
