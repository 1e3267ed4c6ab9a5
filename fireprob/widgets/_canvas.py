"""A figure that is kept from frame to frame. Labels, scales and titles are drawn only when they change."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator

from .._core.figures import COLOURS, Figure, legend_below, styled
from ._drawing import Layers, Recorder

_ROUND = MaxNLocator(8, steps=[1, 2, 5, 10])

Limits = tuple[float, float]


def _data(axes: Any) -> list[Any]:
    return [*axes.lines, *axes.collections, *axes.patches, *axes.texts]


def _limits(low: float, high: float, kept: Limits | None) -> Limits:
    """Round limits around the data. Those ``kept`` stay while the data fills a fair part of them."""
    if not np.isfinite(high - low):
        return (0, 1)
    if kept and high - low > 0.25 * (kept[1] - kept[0]):
        if kept[0] <= low and high <= kept[1]:
            return kept
        room = 0.3 * (high - low)  # on the side that is on the move
        if low < kept[0]:
            low -= room
        if high > kept[1]:
            high += room
    ticks = _ROUND.tick_values(low, high)
    return (ticks[0], ticks[-1])


def _fixed_parts(axes: Any) -> tuple[Any, ...]:
    """Its labels, its legend and the limits that were set by hand."""
    return (
        axes.get_xlabel(),
        axes.get_ylabel(),
        axes.get_legend_handles_labels()[1],
        None if axes.get_autoscalex_on() else axes.get_xlim(),
        None if axes.get_autoscaley_on() else axes.get_ylim(),
    )


class Canvas(Figure):
    """Draw a frame on the axes that ``cleared`` gives, as on any others. Limits that are not set become round."""

    def __init__(self, columns: int = 2) -> None:
        super().__init__((10, 3.9), dpi=90)
        margins = {"left": 0.075, "right": 0.98, "bottom": 0.265, "top": 0.925, "wspace": 0.3}
        self._panes = list(self.subplots(1, columns, gridspec_kw=margins))
        self._recorder = Recorder(self)
        self._layers = Layers()
        self._labelled_for: list[Any] = []  # the fixed parts that the lowest layer shows
        self._scales: dict[Any, Limits] = {}  # the limits of each axis that follows its data
        for axes in self._panes:
            styled(axes)
            axes.locator_params(nbins=6, steps=[1, 2, 5, 10])

    def cleared(self) -> list[Any]:
        for axes in self._panes:
            for artist in _data(axes):
                artist.remove()
            axes.containers.clear()
            axes.relim()
            axes.set_autoscale_on(True)
            axes.set_prop_cycle(color=COLOURS)
        return self._panes

    def show_legend(self, axes: Any, **options: Any) -> None:
        """Legends are part of the lowest layer."""

    def _follow_data(self, steady: bool) -> None:
        """Give round limits to each axis whose limits were not set by hand."""
        kept = self._scales if steady else {}
        self._scales = {}
        for axes in self._panes:
            if axes.get_autoscalex_on():
                low, high = axes.dataLim.intervalx
                self._scales[axes.xaxis] = axes.set_xlim(_limits(low, high, kept.get(axes.xaxis)))
            if axes.get_autoscaley_on():
                low, high = axes.dataLim.intervaly
                self._scales[axes.yaxis] = axes.set_ylim(_limits(low, high, kept.get(axes.yaxis)))

    def layers(self, steady: bool = False) -> Layers:
        """``steady`` keeps the last limits where it can, so that the axes stand still during a drag.

        Ticks and legends take far longer than curves, so their layers are kept until they change.
        """
        fixed = [_fixed_parts(axes) for axes in self._panes]
        last_scales = self._scales
        self._follow_data(steady)
        scales = [*self._scales, *(spine for axes in self._panes for spine in axes.spines.values())]
        titles = [axes.title for axes in self._panes]
        data = [each for axes in self._panes for each in _data(axes)]
        is_relabelled = fixed != self._labelled_for
        is_rescaled = is_relabelled or self._scales != last_scales
        self._layers = Layers(
            self._all_but([*scales, *titles, *data]) if is_relabelled else self._layers.labels,
            self._recorder.layer(scales) if is_rescaled else self._layers.scales,
            self._recorder.layer(titles),
            self._recorder.layer(data),
        )
        self._labelled_for = fixed
        return self._layers

    def _all_but(self, others: list[Any]) -> str:
        for axes in self._panes:
            if axes.get_legend():
                axes.get_legend().remove()
            if axes.get_legend_handles_labels()[1]:
                legend_below(axes)
        for artist in others:
            artist.set_animated(True)  # which leaves it out of a full draw
        try:
            return self._recorder.layer([self])
        finally:
            for artist in others:
                artist.set_animated(False)


def title(axes: Any, text: str, colour: str = "black") -> None:
    axes.set_title(text, fontsize="medium", color=colour, y=1)  # a given height saves the search for one


def band(axes: Any, x: Any, curves: Any, colour: str, label: str = "", **style: Any) -> None:
    """The middle one of three curves as a line, and the span of the others."""
    low, middle, high = curves
    outline = np.column_stack([np.r_[x, x[::-1]], np.r_[low, high[::-1]]])
    # ``fill`` takes far longer to find the limits.
    axes.add_artist(Polygon(outline, color=colour, alpha=0.2, linewidth=0))
    axes.update_datalim(outline)
    axes.plot(x, middle, color=colour, label=label, **style)


def fractiles(values: Any) -> Any:
    """5, 50 and 95 % over the first axis."""
    return np.quantile(values, [0.05, 0.5, 0.95], axis=0)
