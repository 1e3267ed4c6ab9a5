"""The one figure style. Importing this loads matplotlib."""

from __future__ import annotations

import io
import math
import textwrap
from collections.abc import Mapping
from functools import cached_property
from typing import Any, cast
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as _Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patches import Patch
from matplotlib.transforms import offset_copy
from scipy.ndimage import gaussian_filter1d

from . import checks
from .quantities import Quantity
from .views import heading

# Okabe and Ito's colour-blind-safe set, without its yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
GREY = "#666666"

# A legend's measures in points.
_LETTER = 4.7
_HANDLE = 32  # an entry's line and gaps
_ROW = 12.5
_BELOW = 35  # the ticks and the label above the legend

_notes: WeakKeyDictionary[Any, list[str]] = WeakKeyDictionary()  # by axes


def png(figure: _Figure) -> bytes:
    buffer = io.BytesIO()
    FigureCanvasAgg(figure).print_png(buffer, pil_kwargs={"compress_level": 3}, metadata={"Software": None})
    return buffer.getvalue()


class Figure(_Figure):
    """Shows in a notebook without pyplot, so nothing is left open and nothing is shown twice."""

    def _repr_png_(self) -> bytes:
        return png(self)

    def __repr__(self) -> str:
        return "<Figure>"

    def show_legend(self, axes: Any, **options: Any) -> None:
        """The figure grows by what its legends take, so that the axes keep their height."""
        place = axes.get_subplotspec()
        row = place.rowspan.stop if place else None
        before = sum(self._room.values())
        self._room[row] = max(self._room.get(row, 0), legend_below(axes, **options))
        self.set_figheight(self.get_figheight() + sum(self._room.values()) - before)

    @cached_property
    def _room(self) -> dict[Any, float]:
        """The inches under each row of axes."""
        return {}


def plain(text: Any) -> str:
    """Users' text as matplotlib must get it to show it unchanged."""
    shown = str(text).replace("$", r"\$")
    return f" {shown}" if shown.startswith("_") else shown  # a legend drops labels that start with "_"


def axis_label(attributes: Mapping[Any, Any]) -> str:
    return plain(heading("", attributes))


def long_name(array: Any) -> str:
    """Arithmetic may have cost an array its attributes; its name is then made readable."""
    return array.attrs.get("long_name") or str(array.name or "").replace("_", " ")


def label_of(array: Any) -> str:
    return axis_label({"long_name": long_name(array)} | dict(array.attrs))


def styled(axes: Any) -> None:
    axes.set_prop_cycle(color=COLOURS)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e6e6e6", linewidth=0.6)
    axes.set_axisbelow(True)


def subplots(rows: int = 1, columns: int = 1, *, height: float = 3.3, **options: object) -> tuple[Figure, Any]:
    """An empty figure in the package's style, to draw several plots side by side.

    Parameters
    ----------
    rows, columns
        How many axes, down and across. Default 1. One column is 6.4 inches wide, and several share 10.
    height
        Of each row in inches, without its legends. Default 3.3.
    **options
        As for matplotlib's ``Figure.subplots``, such as ``sharey=True``.

    Returns
    -------
    figure : matplotlib.figure.Figure
        A notebook shows it when it ends a cell. ``figure.savefig("name.pdf")`` saves it.
    axes : matplotlib.axes.Axes or numpy.ndarray
        One axes, or an array of them, as ``pyplot.subplots`` gives. Pass one as a plot's ``ax``.

    Examples
    --------
    >>> import fireprob as fp
    >>> figure, (left, right) = fp.plot.subplots(1, 2, sharey=True)
    >>> fp.plot.model("en1992.conductivity.lower", ax=left) is figure
    True
    """
    height = checks.number("height", height, Quantity("height of a row", "in", 0.1, 100))
    figure = Figure((6.4 if columns == 1 else 10, height * rows), dpi=90, layout="constrained")
    axes = figure.subplots(rows, columns, **cast(Any, options))
    for each in np.ravel(axes):
        styled(each)
    return figure, axes


def add_note(axes: Any, text: str) -> None:
    """A line of small print, which the next legend of these axes shows above its entries."""
    if text not in _notes.setdefault(axes, []):
        _notes[axes].append(text)


def _room_for_legend(axes: Any) -> float:
    """The width in points of the axes' share of the figure, less that of the ticks and their label."""
    place = axes.get_subplotspec()
    share = len(place.colspan) / place.get_gridspec().ncols if place else axes.get_position().width
    figure = axes.get_figure()
    return 72 * figure.bbox.width / figure.dpi * share - 45


def _legend_columns(labels: list[str], width: float) -> list[list[str]]:
    """The lines of text in each column, for as many columns as fit a ``width`` in points."""
    columns: list[list[str]] = [[]]
    for count in range(len(labels), 0, -1):
        columns = [[line for label in part for line in label.split("\n")] for part in np.array_split(labels, count)]
        if sum(_HANDLE + _LETTER * max(map(len, column), default=0) for column in columns) <= width:
            break
    return columns


def _notes_as_title(axes: Any) -> dict[str, Any]:
    """The options of a legend that show the notes of its axes."""
    letters = max(12, int(_room_for_legend(axes) / _LETTER))
    lines = [plain(line) for note in _notes.get(axes, []) for line in textwrap.wrap(note, letters)]
    return {"title": "\n".join(lines), "title_fontproperties": {"size": "small", "style": "italic"}} if lines else {}


def legend_below(axes: Any, **options: Any) -> float:
    """A legend under the axis label, where no data can be, in as many columns as fit. Gives its height in inches."""
    handles, labels = axes.get_legend_handles_labels()
    handles = options.pop("handles", handles)
    labels = options.pop("labels", labels)
    width = _room_for_legend(axes)
    letters = max(12, int((width - _HANDLE) / _LETTER))
    labels = [textwrap.fill(label, letters, drop_whitespace=False) for label in labels]
    columns = _legend_columns(labels, width)
    under = offset_copy(axes.transAxes, axes.get_figure(), y=-_BELOW, units="points")
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": under, "ncols": len(columns)}
    spacing = {"borderaxespad": 0, "borderpad": 0.1, "columnspacing": 1.2, "handletextpad": 0.5, "labelspacing": 0.35}
    axes.legend(handles, labels, **{"fontsize": "small", "frameon": False} | place | spacing | options)
    rows = max(map(len, columns)) + len(options.get("title", "").splitlines())
    return _ROW * rows / 72


def legend(axes: Any, **options: Any) -> None:
    """The legend of these axes, clear of their data. ``loc`` places it inside them."""
    options = _notes_as_title(axes) | options
    if not (options.get("labels") or axes.get_legend_handles_labels()[1]):
        if "title" not in options:
            return
        options |= {"handles": [Patch(visible=False)], "labels": [""]}  # a legend needs an entry
    figure = axes.get_figure()
    if "loc" not in options and isinstance(figure, Figure):
        figure.show_legend(axes, **options)
    elif "loc" not in options and isinstance(figure.get_layout_engine(), ConstrainedLayoutEngine):
        legend_below(axes, **options)
    else:  # nothing would make room under the axes
        axes.legend(**{"fontsize": "small", "edgecolor": "none", "framealpha": 0.85} | options)


def density(axes: Any, values: Any, span: tuple[float, float] = (-math.inf, math.inf), **style: Any) -> None:
    """A smoothed histogram within ``span``, which is far quicker than a kernel estimate.

    It ends where the sample does and is mirrored there, so it neither passes a hard bound nor sags towards one.
    """
    values = np.ravel(values)
    low = max(values.min(), span[0])
    high = min(values.max(), span[1])
    if high - low <= 1e-12 * abs(high):
        axes.plot([low, low], [0, 1], transform=axes.get_xaxis_transform(), **style)
        return
    counts, edges = np.histogram(values, 160, (low, high))
    bin_width = edges[1] - edges[0]
    centres = edges[:-1] + bin_width / 2
    bandwidth = 0.9 * values.std() * values.size**-0.2  # Silverman's rule
    bins = np.clip(bandwidth / bin_width, 0.5, 15)
    smooth = gaussian_filter1d(counts / values.size / bin_width, bins, mode="reflect", radius=45)
    axes.plot(np.r_[low, low, centres, high, high], np.r_[0, smooth[0], smooth, smooth[-1], 0], **style)
