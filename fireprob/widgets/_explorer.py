"""A panel that sketches during a drag, keeps curves to compare with, and writes the Python behind its result."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets
from IPython import get_ipython

from ._advice import followable
from ._code import with_imports
from ._controls import shown_value, still_at
from ._given import Given
from ._panel import Frame, Panel, paragraph
from ._pins import PIN_COLOURS, Pin


class _Copy(anywidget.AnyWidget):
    """Only the browser can write to the clipboard."""

    _esm = Path(__file__).with_name("_copy.js").read_text(encoding="utf-8")
    description = traitlets.Unicode("Copy the Python").tag(sync=True)
    value = traitlets.Unicode().tag(sync=True)


class Explorer(Panel):
    """``draw(sketch, **values)`` gives a ``Frame``, and ``code(**values)`` Python that sets ``result`` to the same.

    ``sketch`` is true during a drag. A frame that cuts corners then is marked ``provisional``. ``given`` fills the
    user's own objects into the code, and ``wording`` is that of ``followable``.
    """

    _draw: Callable[..., Frame]
    _events: Any = None  # the notebook's, while this explorer listens to them

    def __init__(
        self,
        draw: Callable[..., Frame],
        code: Callable[..., str],
        controls: dict[str, widgets.Widget],
        given: Given | None = None,
        wording: Mapping[str, str] | None = None,
    ) -> None:
        self._draw = draw
        self._write_code = code
        self._given = given
        self._wording = wording or {}
        self._unfilled_code = ""
        self._filling = threading.Lock()
        self._is_resetting = False
        self._starts = {name: control.value for name, control in controls.items()}
        self._pins: list[Pin] = []
        self._copy = _Copy()
        self._pinned = widgets.HTML()
        pin = widgets.Button(description="Pin the curves", tooltip="Keep these curves, to compare others with")
        reset = widgets.Button(description="Reset", tooltip="Go back to the start, and drop the pins")
        pin.on_click(lambda _: self.pin())
        reset.on_click(lambda _: self.reset())
        self._start(controls, pin, reset, self._copy)
        self.children += (self._pinned,)
        if given and (shell := get_ipython()):  # any cell may give one of the code's names to something else
            self._events = shell.events
            self._events.register("post_run_cell", self._fill_code)

    @property
    def result(self) -> Any:
        """What the figure shows, never provisional. None if the inputs were refused."""
        self._follower.settle()
        return self._frame.result

    @property
    def code(self) -> str:
        """Python that computes ``result``."""
        self._follower.settle()
        self._fill_code()
        return self._copy.value

    def pin(self) -> None:
        """Keep the present curves in the figure. A fourth pin replaces the first."""
        with self._follower.settled():
            if self._frame.figure is not None:
                number = self._pins[-1].number + 1 if self._pins else 1
                pin = Pin.of(number, self._settings(), self._frame.figure)
                self._set_pins([*self._pins, pin][-len(PIN_COLOURS) :])
                self._paint(self._frame.figure, steady=False)

    def reset(self) -> None:
        """Put every control back, and drop the pins."""
        self._is_resetting = True
        try:
            for name, value in self._starts.items():
                self.controls[name].value = value
        finally:
            self._is_resetting = False
        self._set_pins([])
        self._follower.changed()

    def close(self) -> None:
        """As for any widget.

        :meta private:
        """
        if self._events:
            self._events.unregister("post_run_cell", self._fill_code)
            self._events = None
        super().close()

    def _set_pins(self, pins: list[Pin]) -> None:
        self._pins = pins
        self._pinned.value = "".join(paragraph(f"Pin {pin.number}: {pin.text}", pin.colour) for pin in pins)

    def _settings(self) -> str:
        starts = zip(self.controls.values(), self._starts.values(), strict=True)
        moved = [each for each, first in starts if each.value != first and not still_at(each, first)]
        return "; ".join(f"{each.description} = {shown_value(each)}" for each in moved) or "as at the start"

    def _changed(self, change: Any) -> None:
        if not self._is_resetting:
            super()._changed(change)

    def _frame_for(self, values: dict[str, Any], sketch: bool) -> Frame:
        code = ""
        try:
            code = self._write_code(**values)
        finally:
            self._unfilled_code = code
            self._fill_code()
        return self._draw(sketch, **values)

    def _fill_code(self, finished_cell: Any = None) -> None:
        with self._filling:
            code = self._unfilled_code
            self._copy.value = code and with_imports(self._given.filled(code) if self._given else code)

    def _worded(self, message: str) -> str:
        return followable(message, self.controls, self._wording)

    @contextmanager
    def _pins_on(self, figure: Any) -> Iterator[None]:
        lines = [line for pin in self._pins for line in pin.draw(figure)]
        try:
            yield
        finally:
            for line in lines:
                line.remove()
