"""Small pictures for views, as SVG, so that showing an object loads no plotting library."""

from __future__ import annotations

import base64
import html
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .checks import Array

_BLUE = "#0072B2"
_RED = "#D55E00"
_WIDTH = 320  # pixels, as all lengths here; y runs down the picture
_HEIGHT = 200


def _image(shapes: Iterable[str], description: str, width: float = _WIDTH, height: float = _HEIGHT) -> str:
    # An image and not inline SVG, which JupyterLab strips from a notebook that it does not trust yet.
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" font-family="sans-serif" '
        f'font-size="11"><rect width="100%" height="100%" fill="white"/>{"".join(shapes)}</svg>'
    )
    data = base64.b64encode(svg.encode(errors="replace")).decode()
    return f'<img alt="{html.escape(description)}" src="data:image/svg+xml;base64,{data}">'


def _text(x: float, y: float, text: str, anchor: str = "middle", turn: int = 0) -> str:
    place = f"translate({x:.1f} {y:.1f}) rotate({turn})"
    return f'<text transform="{place}" dy="4" text-anchor="{anchor}">{html.escape(text)}</text>'


def _line(x: Iterable[float], y: Iterable[float], stroke: str, width: float = 1, fill: str = "none") -> str:
    points = " ".join(f"{across:.1f},{down:.1f}" for across, down in zip(x, y, strict=True))
    return f'<polyline points="{points}" stroke="{stroke}" stroke-width="{width}" fill="{fill}"/>'


def _dot(x: float, y: float, radius: float) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="#333"/>'


def ticks(low: float, high: float) -> Array:
    """About five round numbers within a span."""
    rough = (high - low) / 6.5
    step = min(each for each in np.array([1, 2, 5, 10]) * 10.0 ** math.floor(math.log10(rough)) if each >= rough)
    return np.arange(math.ceil(low / step), math.floor(high / step + 1e-9) + 1) * step


def curve(x: Array, y: Array, labels: tuple[str, str], band: Sequence[Array] = (), points: Sequence[Array] = ()) -> str:
    """A line, with the lower and upper edge of a ``band`` and the x and y of some ``points``."""
    all_x = np.hstack([x, *points[:1]])
    all_y = np.hstack([0, y, *band, *points[1:]])
    if not (np.isfinite(all_y).all() and np.ptp(all_x) > 0):
        return ""
    x_span = (all_x.min(), all_x.max())
    y_span = (all_y.min(), all_y.max() + 0.05 * (np.ptp(all_y) or 1))
    x_label, y_label = labels
    left = 56
    right = _WIDTH - 16
    top = 8
    bottom = _HEIGHT - 36

    def across(values: Array) -> Array:
        return np.interp(values, x_span, [left, right])

    def down(values: Array) -> Array:
        return np.interp(values, y_span, [bottom, top])

    shapes = [_text((left + right) / 2, _HEIGHT - 9, x_label), _text(9, (top + bottom) / 2, y_label, turn=-90)]
    x_ticks = ticks(*x_span)
    for value, at in zip(x_ticks, across(x_ticks), strict=True):
        shapes += [_line([at, at], [top, bottom], "#eee"), _text(at, bottom + 10, f"{value:g}")]
    y_ticks = ticks(*y_span)
    for value, at in zip(y_ticks, down(y_ticks), strict=True):
        shapes += [_line([left, right], [at, at], "#eee"), _text(left - 4, at, f"{value:g}", "end")]
    if len(band):
        lower, upper = band
        shapes.append(_line(across(np.r_[x, x[::-1]]), down(np.r_[lower, upper[::-1]]), "none", fill=f"{_BLUE}33"))
    shapes.append(_line([left, left, right], [top, bottom, bottom], "#333"))
    shapes.append(_line(across(x), down(y), _BLUE, 1.8))
    if len(points):
        pixels = set(zip(np.round(across(points[0])), np.round(down(points[1])), strict=True))
        shapes += [_dot(*pixel, radius=1.6) for pixel in pixels]
    return _image(shapes, f"{y_label} against {x_label}")


class Shape(NamedTuple):
    rings: Sequence[Array]  # the corners of its outline and of its holes, in mm
    colour: str = "#ddd"
    name: str = ""  # for the key


def shapes(
    drawn: Sequence[Shape], heated: Array, dots: Iterable[tuple[float, float, float, str]] = (), below: str = ""
) -> str:
    """A section to scale, with dots of x, y, diameter and name.

    The ``heated`` edges, over (edge, end, x or y), are red. ``below`` stands in place of the width.
    """
    corners = np.concatenate([ring for shape in drawn for ring in shape.rings])
    width, height = np.ptp(corners, axis=0)
    scale = min(240 / width, 170 / height)
    left = 30
    right = left + scale * width
    top = 10
    bottom = top + scale * height

    def pixels(points: Array) -> Array:
        return (left, bottom) + scale * (points - corners.min(axis=0)) * (1, -1)

    def path(lines: Iterable[Array], closing: str) -> str:
        return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in pixels(line)) + closing for line in lines)

    # The section hides the inner half of the red line.
    parts = [f'<path d="{path(heated, "")}" stroke="{_RED}" stroke-width="8" stroke-linejoin="round" fill="none"/>']
    for shape in drawn:
        outline = 'stroke="#777" stroke-width="0.6" fill-rule="evenodd"'
        parts.append(f'<path d="{path(shape.rings, "Z")}" fill="{shape.colour}" {outline}/>')
    for x, y, diameter, name in dots:
        dot_x, dot_y = pixels(np.array([x, y]))
        parts.append(_dot(dot_x, dot_y, max(scale * diameter / 2, 1.5) if diameter else 3))
        if name and dot_x <= (left + right) / 2:
            parts.append(_text(dot_x + 6, max(dot_y, top + 7), name, "start"))
        elif name:
            parts.append(_text(dot_x - 6, max(dot_y, top + 7), name, "end"))
    parts.append(_text(14, (top + bottom) / 2, f"{height:.4g} mm", turn=-90))
    parts.append(_text((left + right) / 2, bottom + 16, below or f"{width:.4g} mm"))
    key = {shape.name: shape.colour for shape in drawn if shape.name}
    for row, (name, colour) in enumerate(key.items()):
        parts.append(_line([right + 16, right + 28], [top + 6 + 16 * row] * 2, colour, 10))
        parts.append(_text(right + 33, top + 6 + 16 * row, name, "start"))
    image_width = max(right + (120 if key else 20), 90)
    return _image(parts, "The section, with its heated edges in red", image_width, max(bottom + 28, 16 * len(key) + 12))


def section(
    width: float | None,
    height: float,
    heated: Iterable[str],
    dots: Iterable[tuple[float, float, float, str]] = (),
    outline: Sequence[tuple[float, float]] = (),
) -> str:
    """A rectangle or another ``outline``, heated on these faces of its box. With no ``width`` it is a strip of slab."""
    across = width or 2 * height
    box = [(0, 0), (across, 0), (across, height), (0, height), (0, 0)]
    faces = {face: box[side : side + 2] for side, face in enumerate(("bottom", "right", "top", "left"))}
    edges = np.array([faces[face] for face in heated])
    return shapes([Shape([np.array(outline or box)])], edges, dots, "" if width else "heated face")
