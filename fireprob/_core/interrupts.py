"""Ctrl-C during compiled code.

A kernel cannot be stopped, so Python acts on the signal at its next line. That line may be one of numba's, which
turns the kernel's results into Python objects and expects no error: a SystemError follows, or a crash.
"""

from __future__ import annotations

import signal
import threading
from typing import Any

from numba.core.registry import CPUDispatcher

_IS_EMBEDDED = signal.getsignal(signal.SIGINT) is None  # in a program that handles Ctrl-C itself


class _Interruptible(CPUDispatcher):
    _is_compiling = False

    def compile(self, signature: Any) -> Any:
        self._is_compiling = True
        try:
            return super().compile(signature)
        finally:
            self._is_compiling = False

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if threading.current_thread() is not threading.main_thread() or _IS_EMBEDDED:
            return super().__call__(*args, **kwargs)  # no handler of Python's runs here
        was_interrupted = False

        def hold(*interrupt: Any) -> None:
            nonlocal was_interrupted
            if self._is_compiling and callable(usual):  # which takes long, and may be stopped
                usual(*interrupt)
            else:
                was_interrupted = True

        usual = signal.signal(signal.SIGINT, hold)
        try:
            return super().__call__(*args, **kwargs)
        finally:
            signal.signal(signal.SIGINT, usual)
            if was_interrupted:
                signal.raise_signal(signal.SIGINT)


def hold_interrupts(kernel: CPUDispatcher) -> None:
    """From now on, Ctrl-C during this kernel raises KeyboardInterrupt once it has returned."""
    kernel.__class__ = _Interruptible
