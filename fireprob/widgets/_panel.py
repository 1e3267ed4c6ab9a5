"""Controls above a figure that follows them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from html import escape
from typing import Any, NamedTuple

import ipywidgets as widgets
from IPython import get_ipython
from IPython.display import DisplayHandle

from .._core.figures import COLOURS, png
from . import _stored
from ._canvas import Canvas
from ._controls import align_labels, land_on_value, still_at, value_of
from ._drawing import Drawing
from ._follow import Follower
from ._notes import collected_warnings
from ._status import Positions, Status, positions


class Frame(NamedTuple):
    """All that a panel shows for one set of values."""

    figure: Any
    text: str = ""
    result: Any = None
    provisional: bool = False  # it is drawn again in full when the hand stops


def paragraph(text: str, colour: str = "") -> str:
    border = f"border-left:4px solid {colour};padding-left:8px;" if colour else ""
    style = f"{border}white-space:pre-wrap;line-height:1.4;max-width:900px;margin-bottom:2px"
    # A dollar in an element of its own is not taken for the start of a formula.
    return f'<div style="{style}">{escape(text).replace("$", "<span>$</span>")}</div>'


def _explained(failure: Exception) -> str:
    """A ValueError is written for the user. Any other error needs its kind beside it."""
    if isinstance(failure, ValueError) and str(failure):
        return str(failure)
    return f"{type(failure).__name__}: {failure}"


class Panel(widgets.VBox):
    """Controls above a figure of your own, which is drawn again whenever one of them changes.

    Errors and warnings show as text in the panel. While the figure lags behind the controls, as when the kernel is
    busy, the panel says so. A saved notebook keeps a picture of the panel as it was first shown.

    Parameters
    ----------
    draw
        Takes the values of the controls by name, and returns a matplotlib figure, or a figure and a line of text.
        During a drag it runs on a thread of its own, and only for the newest values.
    **controls
        A ``slider`` or any other ipywidgets control for each argument of ``draw``.

    Attributes
    ----------
    controls
        The widgets by name. Setting a control's ``value`` redraws.
    error
        The message of the last redraw if it failed, else an empty string.

    Examples
    --------
    >>> import fireprob as fp
    >>> def draw(minutes):
    ...     return fp.plot.lines(fp.heat.slab(200, fp.fires.iso834(), minutes).temperature)
    >>> Panel(draw, minutes=fp.widgets.slider("Time (min)", 60, 10, 240))
    <Panel: minutes. Run the notebook to use it.>
    """

    def __init__(self, draw: Callable[..., object], **controls: widgets.Widget) -> None:
        for name, control in controls.items():
            if not (isinstance(control, widgets.Widget) and control.has_trait("value")):
                raise ValueError(f"{name} = {control!r:.60} must be a control, such as widgets.slider(...).")
        self._draw = draw
        self._start(controls)

    def _start(self, controls: dict[str, widgets.Widget], *tools: widgets.Widget) -> None:
        self.controls = controls
        self.error = ""
        self._image = widgets.Image(format="png").add_class("fireprob-figure")
        self.drawing = Drawing()  # in place of the image, for a figure that is a canvas
        self.message = widgets.HTML().add_class("fireprob-message")
        self._frame = Frame(None)
        self._warnings: list[str] = []
        self._follower = Follower(self._show)
        self._stored_outputs: list[DisplayHandle] = []
        self._status = Status(drawn_for=positions(controls.values())).add_class("fireprob-status")
        self._status.on_msg(lambda _, news, buffers: self._hear(news))
        align_labels(list(controls.values()))
        for control in controls.values():
            land_on_value(control)
            control.observe(self._changed, "value")
        # The text comes last, so that the figure stands still when its length changes.
        rows = [
            widgets.Box(list(controls.values())).add_class("fireprob-controls"),
            widgets.HBox([*tools, self._status]).add_class("fireprob-tools"),
            self._image,
            self.drawing,
            self.message,
        ]
        super().__init__(rows)
        self.add_class("fireprob-panel")
        self._follower.changed()

    @property
    def image(self) -> widgets.Image:
        """The figure on show as a PNG, in its ``value``."""
        if isinstance(self._frame.figure, Canvas):  # the page shows its lines, so nothing has drawn this yet
            self._image.value = self._png()
        return self._image

    def _hear(self, news: str) -> None:
        """What ``_status.js`` reports."""
        if news == "drop the stored picture":
            _stored.drop(self._stored_outputs)
        else:
            self._follower.hold(news == "held")

    def _changed(self, change: Any) -> None:
        if not still_at(change["owner"], change["old"]):
            self._follower.changed()

    def _read_controls(self) -> tuple[dict[str, Any], Positions]:
        """Their values and their positions at one moment, though another thread may be moving them."""
        while True:
            before = positions(self.controls.values())
            values = {name: value_of(control) for name, control in self.controls.items()}
            if positions(self.controls.values()) == before:
                return values, before

    def _frame_for(self, values: dict[str, Any], sketch: bool) -> Frame:
        drawn = self._draw(**values)
        return Frame(*drawn) if isinstance(drawn, tuple) else Frame(drawn)

    def _worded(self, message: str) -> str:
        """An error or a warning as this panel shows it."""
        return message

    def _pins_on(self, figure: Any) -> AbstractContextManager[None]:
        return nullcontext()

    def _paint(self, figure: Any, steady: bool) -> None:
        """With None nothing shows, since the old figure would belong to other inputs."""
        shown: widgets.DOMWidget | None = None
        if figure is not None:
            with self._pins_on(figure):
                if isinstance(figure, Canvas):
                    shown = self.drawing
                    self.drawing.show(figure.layers(steady), figure.bbox.size)
                else:
                    shown = self._image
                    self._image.value = png(figure)
        for each in (self._image, self.drawing):
            each.layout.display = None if each is shown else "none"

    def _png(self) -> bytes:
        """Of the figure on show, if there is one."""
        figure = self._frame.figure
        if not isinstance(figure, Canvas):
            return b"" if figure is None else self._image.value
        with self._pins_on(figure):
            return png(figure)

    def _show(self, sketch: bool) -> bool:
        """Draw the present values, and tell whether the frame is provisional."""
        values, drawn_for = self._read_controls()
        error = ""
        with collected_warnings() as notes:
            try:
                frame = self._frame_for(values, sketch)
                self._paint(frame.figure, sketch)
            except Exception as failure:  # a callback's traceback would go to a log that nobody sees
                error = self._worded(_explained(failure))
                frame = Frame(None, error, provisional=sketch)
                self._paint(None, sketch)
        self._frame = frame
        self._warnings = [note for note in map(self._worded, notes) if note not in str(frame.text)]
        self.error = error
        text = paragraph(str(frame.text), COLOURS[1] if error else "")
        self.message.value = text + "".join(paragraph(note, COLOURS[4]) for note in self._warnings)
        self._status.drawn_for = drawn_for  # last, so that the browser never vouches for a figure that it lacks
        return frame.provisional

    def _ipython_display_(self) -> None:
        if not hasattr(get_ipython(), "kernel"):  # a terminal
            print(repr(self))
            return
        with self._follower.settled():
            texts = [str(self._frame.text), *self._warnings]
            picture = _stored.picture(list(self.controls.values()), self._png(), texts)
        self._stored_outputs += _stored.display_with_picture(self._repr_mimebundle_(), picture)

    def __repr__(self) -> str:
        return f"<Panel: {', '.join(self.controls)}. Run the notebook to use it.>"
