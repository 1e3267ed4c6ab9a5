"""What a notebook's file keeps of a panel: a picture of it, under a line on how to wake it.

A cell shows three outputs in a row: that line, the picture and the live panel. The line brings a style that hides
the first two while the panel lives, and the third, which would say "model not found", while it does not.
"""

from __future__ import annotations

import io
import textwrap
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import matplotlib
from IPython.display import DisplayHandle, display
from PIL import Image, ImageDraw, ImageFont

from .._core.figures import COLOURS, GREY
from ._controls import shown_value

WAKE = "A stored picture of an explorer. To use its controls, open this notebook in Jupyter and choose Run All Cells."

_LINE = ".jp-OutputArea-child:has(.fireprob-stored)"
_LINE_OF_LIVE_PANEL = f"{_LINE}:has(+ * + * .fireprob-panel)"
_DEAD_PANEL = f"{_LINE} + * + :not(:has(.fireprob-panel))"
_STYLE = f"<style>{_LINE_OF_LIVE_PANEL}, {_LINE_OF_LIVE_PANEL} + *, {_DEAD_PANEL} {{display: none !important}}</style>"
_NOTHING = {"text/html": "<span></span>"}

# The picture's measures in pixels. Controls stand in two columns, each a label and then a track and its value.
_WIDTH, _ROW, _TEXT_ROW, _LABEL, _TRACK = 900, 22, 18, 250, 110
_LETTERS_A_LINE, _LETTERS_A_LABEL, _LETTERS_A_VALUE = 130, 38, 28


@cache
def _font() -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"), 12)


def _cut(text: str, letters: int) -> str:
    return text if len(text) <= letters else f"{text[: letters - 1]}…"


def _draw_control(pen: ImageDraw.ImageDraw, control: widgets.Widget, left: float, middle: float) -> None:
    label = _cut(getattr(control, "description", ""), _LETTERS_A_LABEL)
    pen.text((left + _LABEL, middle), label, "black", _font(), anchor="rm")
    left += _LABEL + 14
    if hasattr(control, "readout") and getattr(control, "max", 0) > getattr(control, "min", 0):
        pen.line([left, middle, left + _TRACK, middle], "#bbbbbb", width=3)
        for value in control.value if isinstance(control.value, tuple) else [control.value]:
            share = (value - control.min) / (control.max - control.min)
            centre = left + _TRACK * min(max(share, 0), 1)
            pen.ellipse([centre - 5, middle - 5, centre + 5, middle + 5], "white", GREY)
        left += _TRACK + 12
    value = _cut(" ".join(shown_value(control).split()), _LETTERS_A_VALUE)
    pen.text((left, middle), value, COLOURS[0], _font(), anchor="lm")


def picture(controls: Sequence[widgets.Widget], figure: bytes, texts: Sequence[str]) -> bytes:
    """A PNG of the controls as they stand, above the PNG of the ``figure``, if there is one, and the ``texts``."""
    drawing = Image.open(io.BytesIO(figure)).convert("RGBA") if figure else Image.new("RGBA", (1, 1))
    paragraphs = "\n".join(texts).splitlines()
    lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, _LETTERS_A_LINE)]
    figure_top = _ROW * ((len(controls) + 1) // 2) + 6
    text_top = figure_top + drawing.height + 4

    page = Image.new("RGB", (max(_WIDTH, drawing.width), text_top + _TEXT_ROW * len(lines) + 4), "white")
    page.paste(drawing, (0, figure_top), mask=drawing)
    pen = ImageDraw.Draw(page)
    for index, control in enumerate(controls):
        row, column = divmod(index, 2)
        _draw_control(pen, control, left=column * (_WIDTH / 2 - 20), middle=(row + 0.5) * _ROW + 2)
    for row, line in enumerate(lines):
        pen.text((8, text_top + row * _TEXT_ROW), line, "black", _font())

    buffer = io.BytesIO()
    page.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(buffer, "png")  # a third of the size
    return buffer.getvalue()


def display_with_picture(live: dict[str, Any], png: bytes) -> list[DisplayHandle]:
    """Show the three outputs, of which ``live`` is the panel's own. Gives those that ``drop`` can take away."""
    line = {"text/html": f'<p class="fireprob-stored"><em>{WAKE}</em></p>{_STYLE}', "text/plain": WAKE}
    stored = [
        display(line, raw=True, display_id=True),
        display({"image/png": png, "text/plain": "<Figure>"}, raw=True, display_id=True),
    ]
    display(live | _NOTHING, raw=True)  # a reader that has no widgets shows the HTML
    return stored


def drop(stored: Sequence[DisplayHandle]) -> None:
    for output in stored:
        output.update(_NOTHING, raw=True)
