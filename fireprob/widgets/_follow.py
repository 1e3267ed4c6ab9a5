"""Following a drag: only the newest values are drawn, roughly while they change and in full once they rest."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from IPython import get_ipython

from .._core.runtime import watched

_REST = 0.25  # seconds without a change, after which a hand that still holds its slider has stopped
_LAST_MOVE = 0.05  # seconds that a change may lag behind the news of letting go
_SHORTEST_FRAME = 0.04  # seconds; more pictures than this would queue up on a slow connection


class _Superseded(BaseException):
    """Not an ``Exception``, which the work that it ends might catch."""


def from_browser() -> bool:
    """Whether the kernel is answering a widget's message, and not running a cell or a script."""
    kernel = getattr(get_ipython(), "kernel", None)
    return kernel is not None and kernel.get_parent().get("header", {}).get("msg_type") == "comm_msg"


class Follower:
    """Calls ``show(sketch)``, which draws the present values and tells whether it left them provisional.

    Changes from the browser are drawn on a thread, so the kernel takes the next one at once and none queue up.
    """

    def __init__(self, show: Callable[[bool], bool]) -> None:
        self._show = show
        self._version = 0  # counts the changes
        self._settled = 0  # the last version that was drawn in full
        self._changed = threading.Condition()
        self._drawing = threading.RLock()
        self._is_following = False
        self._is_held = False

    def hold(self, is_held: bool) -> None:
        """A hand has taken a control, or has let go of it. Then the full drawing need not wait for it to rest."""
        with self._changed:
            self._is_held = is_held
            self._changed.notify()

    def changed(self) -> None:
        live = from_browser()
        with self._changed:
            self._version += 1
            self._changed.notify()
            if live and not self._is_following:
                self._is_following = True
                threading.Thread(target=self._follow, name="fireprob panel", daemon=True).start()
        if not live:
            self.settle()

    def settle(self) -> None:
        """Return once the present values are drawn in full."""
        self._draw(self._version, sketch=False)

    @contextmanager
    def settled(self) -> Iterator[None]:
        """Within, the full drawing stands and no other begins."""
        with self._drawing:
            self.settle()
            yield

    def _draw(self, version: int, sketch: bool) -> None:
        with self._drawing:
            if version <= self._settled:
                return
            is_provisional = self._show(sketch)
            if not is_provisional:
                self._settled = version

    def _follow(self) -> None:
        version = -1

        def has_moved() -> bool:
            return self._version != version

        def stop_if_moved() -> None:
            if has_moved():
                raise _Superseded

        while True:
            with self._changed:
                if self._version <= self._settled:
                    self._is_following = False
                    return
                self._changed.wait_for(lambda: has_moved() or not self._is_held, _REST)
                moved = self._changed.wait_for(has_moved, _LAST_MOVE)
                version = self._version
            next_frame = time.monotonic() + _SHORTEST_FRAME
            # A sketch always finishes, or a steady drag would show nothing.
            with suppress(_Superseded), watched((lambda: None) if moved else stop_if_moved):
                self._draw(version, sketch=moved)
            time.sleep(max(0, next_frame - time.monotonic()))
