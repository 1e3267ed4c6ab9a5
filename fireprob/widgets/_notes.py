"""Collecting the warnings of one thread, while a cell or another panel goes on giving its own."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple


class _Listener(NamedTuple):
    thread: threading.Thread
    notes: list[str]


_lock = threading.Lock()
_hook = ExitStack()  # holds the warnings module's state while anyone listens
_listeners: list[_Listener] = []


def _listener_to(thread: threading.Thread) -> _Listener | None:
    """A pool's thread works for whoever listens; the main thread may be running a cell."""
    own = [each for each in _listeners if each.thread is thread]
    candidates = own if own or thread is threading.main_thread() else list(_listeners)
    return candidates[-1] if candidates else None


def _install() -> None:
    _hook.enter_context(warnings.catch_warnings())
    warnings.simplefilter("always", UserWarning)
    show = warnings.showwarning

    def route(message: Any, category: type[Warning], *details: Any) -> None:
        listener = _listener_to(threading.current_thread())
        if listener is None:
            show(message, category, *details)
        elif issubclass(category, UserWarning) and str(message) not in listener.notes:
            listener.notes.append(str(message))

    warnings.showwarning = route  # type: ignore[assignment]


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """The texts of this thread's warnings to the user, each once."""
    listener = _Listener(threading.current_thread(), [])
    with _lock:
        if not _listeners:
            _install()
        _listeners.append(listener)
    try:
        yield listener.notes
    finally:
        with _lock:
            _listeners[:] = [each for each in _listeners if each is not listener]
            if not _listeners:
                _hook.close()
