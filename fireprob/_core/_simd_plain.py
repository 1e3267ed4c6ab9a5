"""The functions of ``simd`` in NumPy, so that a kernel runs, slowly, in a debugger with ``NUMBA_DISABLE_JIT=1``."""

from __future__ import annotations

from typing import Any

import numpy as np

from .checks import Array

LANES = 16


class _Lanes(np.ndarray):
    """Like a number, it is never changed in place. It keeps its precision, and divides by zero in silence."""

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **kwargs: Any) -> Any:
        with np.errstate(all="ignore"):
            return ufunc(*(np.asarray(each, self.dtype) for each in inputs)).astype(self.dtype).view(_Lanes)


def _rows(array: Array, row: int, count: int = 1) -> Array:
    return array.reshape(-1)[int(row) * LANES : (int(row) + count) * LANES]


def spread(value: Any) -> Any:
    return np.full(LANES, value, np.float32 if isinstance(value, np.float32) else float).view(_Lanes)


def load(array: Array, row: int) -> Any:
    return _rows(array, row).copy().view(_Lanes)


def store(array: Array, row: int, value: Any) -> None:
    _rows(array, row)[:] = value


def gather(array: Array, index: Any) -> tuple[Any, Any]:
    places = np.asarray(index).astype(int)
    return array.take(places, mode="clip").view(_Lanes), array.take(places + 1, mode="clip").view(_Lanes)


def transpose(source: Array, source_row: int, target: Array, target_row: int) -> None:
    _rows(target, target_row, LANES)[:] = _rows(source, source_row, LANES).reshape(LANES, LANES).T.ravel()


def total(value: Any) -> Any:
    return np.asarray(value).sum()


larger = np.fmax
smaller = np.fmin
exceeds = np.greater
whole_part = np.trunc
square_root = np.sqrt
