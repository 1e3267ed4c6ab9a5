"""``LANES`` floats that are computed side by side.

Kernels written with them read like scalar code. Every lane runs the same instructions, so a sample's result does not
depend on its place in a chunk. Arrays are C-contiguous, and their precision is that of the lanes loaded from them.
Indices are not checked. ``_simd_plain`` says in NumPy what each function does.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numba

from ._simd_plain import LANES

if TYPE_CHECKING or not numba.config.DISABLE_JIT:
    from ._simd_compiled import (
        exceeds,
        gather,
        larger,
        load,
        smaller,
        spread,
        square_root,
        store,
        total,
        transpose,
        whole_part,
    )
else:
    from ._simd_plain import (
        exceeds,
        gather,
        larger,
        load,
        smaller,
        spread,
        square_root,
        store,
        total,
        transpose,
        whole_part,
    )

__all__ = [
    "LANES",
    "exceeds",
    "gather",
    "larger",
    "load",
    "smaller",
    "spread",
    "square_root",
    "store",
    "total",
    "transpose",
    "whole_part",
]
