"""A figure as lines and words that the browser paints, in layers. Only a layer that has changed is sent."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import anywidget
import numpy as np
import traitlets
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_hex


class Layers(NamedTuple):
    """From the lowest up, each as JSON. ``_drawing.js`` reads them."""

    labels: str = "[]"
    scales: str = "[]"
    titles: str = "[]"
    data: str = "[]"


def _numbers(points: Any) -> list[float]:
    """x, y, x, y, … to a tenth of a pixel."""
    return np.where(np.isfinite(points), points, 0).round(1).ravel().tolist()


def _outline(path: Any) -> dict[str, Any]:
    """Of a path that matplotlib has cleaned, which ends on a code that only says stop."""
    return {"points": _numbers(path.vertices[:-1]), "codes": path.codes[:-1].tolist()}


def _colour(gc: Any, colour: Any) -> str:
    return to_hex((*colour[:3], gc.get_alpha()) if gc.get_forced_alpha() else colour, keep_alpha=True)


class Recorder(RendererBase):
    """A matplotlib renderer that lists what it is asked to draw, in pixels from the figure's lower left corner.

    matplotlib turns everything but images into calls of these methods.
    """

    def __init__(self, figure: Any) -> None:
        super().__init__()
        self._figure = figure
        self._marks: list[dict[str, Any]] = []

    def layer(self, artists: Iterable[Any]) -> str:
        self._marks = []
        for artist in sorted(artists, key=lambda artist: artist.get_zorder()):
            artist.draw(self)
        return json.dumps(self._marks, separators=(",", ":"))

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._figure.bbox.width, self._figure.bbox.height

    def points_to_pixels(self, points: Any) -> Any:
        return points * self._figure.dpi / 72

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        width = self.points_to_pixels(gc.get_linewidth())
        # Snapping puts an upright or level line on whole pixels, so that it is sharp.
        shape = path.cleaned(transform, remove_nans=True, curves=True, snap=gc.get_snap(), stroke_width=width)
        mark = _outline(shape)
        if rgbFace is not None:
            mark["fill"] = _colour(gc, rgbFace)
        if width:
            dashes = [self.points_to_pixels(each) for each in gc.get_dashes()[1] or ()]
            mark |= {"stroke": _colour(gc, gc.get_rgb()), "width": width, "dashes": dashes}
        if (box := gc.get_clip_rectangle()) is not None:
            mark["box"] = _numbers(np.array(box.bounds))
        clip, clip_transform = gc.get_clip_path()
        if clip is not None:
            mark["clip"] = _outline(clip.cleaned(clip_transform, curves=True))
        self._marks.append(mark)

    def draw_markers(
        self, gc: Any, marker_path: Any, marker_trans: Any, path: Any, trans: Any, rgbFace: Any = None
    ) -> None:
        """One shape, and the places where it is repeated."""
        places = trans.transform(path.vertices)
        self.draw_path(gc, marker_path, marker_trans, rgbFace)
        self._marks[-1]["places"] = _numbers(places[np.isfinite(places).all(axis=1)].round())

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        if ismath:  # as outlines
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        size = self.points_to_pixels(prop.get_size_in_points())
        font = f"{prop.get_style()} {size:.2f}px"
        self._marks.append(
            {"text": s, "x": round(x), "y": round(y), "angle": angle, "font": font, "fill": _colour(gc, gc.get_rgb())}
        )


class Drawing(anywidget.AnyWidget):
    """It has a trait for each of the ``Layers``, since a widget sends the traits that change."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    size = traitlets.List(traitlets.Float()).tag(sync=True)  # in pixels
    labels = traitlets.Unicode("[]").tag(sync=True)
    scales = traitlets.Unicode("[]").tag(sync=True)
    titles = traitlets.Unicode("[]").tag(sync=True)
    data = traitlets.Unicode("[]").tag(sync=True)

    def show(self, layers: Layers, size: Iterable[float]) -> None:
        with self.hold_sync():  # in one message, so that no curve is seen against the scales of another frame
            self.size = list(map(round, size))
            for name, layer in layers._asdict().items():
                setattr(self, name, layer)
