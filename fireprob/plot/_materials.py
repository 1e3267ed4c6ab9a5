"""Figures of property models and fits."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np
from matplotlib.axes import Axes

from .._core import checks
from .._core.docstrings import documented
from .._core.figures import COLOURS, GREY, Figure, axis_label, plain
from ..materials import Fit, PropertyModel, get
from ._axes import AXES, axes_for, finish, shade, shared_label

Model = PropertyModel | Fit | str  # a model, the fit that made it, or its name in the catalogue

_FIT = """
result
    Of ``materials.fit``.
"""


def _as_model(given: object) -> PropertyModel:
    if isinstance(given, str):
        return get(given)
    if isinstance(given, Fit):
        return given.model
    if isinstance(given, PropertyModel):
        return given
    raise ValueError(f"models = {given!r:.60} must be a model, its name or a fit; or a list or dict of them.")


def _labelled(models: Model | Iterable[Model] | Mapping[str, Model]) -> list[tuple[str, PropertyModel]]:
    if isinstance(models, Mapping):
        return [(label, _as_model(each)) for label, each in models.items()]
    listed = models if isinstance(models, Iterable) and not isinstance(models, str) else [models]
    return [(each.name, each) for each in map(_as_model, listed)]


@documented(AXES)
def model(models: Model | Iterable[Model] | Mapping[str, Model], *, ax: Axes | None = None) -> Figure:
    """A property against temperature: its median, in the band from its 5 % to its 95 % fractile.

    Parameters
    ----------
    models
        A ``PropertyModel``, its name in ``materials.catalogue()`` or a ``Fit``; or a list of them, or a dict whose
        keys go in the legend.

    Returns
    -------
    matplotlib.figure.Figure
        Each model is drawn over its own range in °C. One with no scatter, as a code's curve, is dashed.

    Examples
    --------
    >>> model(["jovanovic2020.conductivity", "en1992.conductivity.lower"])
    <Figure>
    """
    labelled = _labelled(models)
    if not labelled:
        raise ValueError("models is empty; give a model, its name or a fit.")
    ax = axes_for(ax)
    drawn = []
    for label, each in labelled:
        temperature = np.linspace(*each.temperature_range, 237)
        curves = each.quantile([0.05, 0.5, 0.95], temperature)
        low, median, high = curves.values
        (line,) = ax.plot(temperature, median, "-" if each.is_random else "--", label=plain(label))
        shade(ax, temperature, low, high, line.get_color())
        drawn.append(curves)
    return finish(ax, xlabel="temperature (°C)", ylabel=shared_label(drawn))


@documented(_FIT, AXES)
def fit(result: Fit, *, ax: Axes | None = None) -> Figure:
    r"""Test results against temperature, and the 5, 50 and 95 % curves fitted to them.

    Returns
    -------
    matplotlib.figure.Figure
        Each curve lies in its 90 % bootstrap band. A cross marks a result that was not used in full.

    Examples
    --------
    >>> import fireprob as fp
    >>> scatter = (0.9, 0.95, 1, 1.05, 1.1)
    >>> rows = [f"{heat},{(2 - heat / 1000) * each}" for heat in (20, 300, 600, 900) for each in scatter]
    >>> synthetic = fp.io.read_measurements("\n".join(["temperature (°C),conductivity (W/mK)", *rows]).encode())
    >>> fit(fp.materials.fit(synthetic, bootstrap=20, seed=1))
    <Figure>
    """
    checks.instance("result", result, Fit, "the result of materials.fit")
    ax = axes_for(ax)
    bands = result.bands
    temperature = bands.temperature.values
    curves = result.model.quantile(bands["quantile"], temperature)
    for index, dashes in enumerate(("--", "-", "--")):
        band_label = "90 % bootstrap bands" if index == 0 else ""
        curve_label = "5, 50 and 95 %" if index == 1 else ""
        shade(ax, temperature, bands.low.values[index], bands.high.values[index], COLOURS[0], label=band_label)
        ax.plot(temperature, curves.values[index], dashes, color=COLOURS[0], label=curve_label)
    used = result.points.left_out == ""
    ax.plot("temperature", "value", ".", color=GREY, markersize=4, data=result.points[used], label="results")
    if not used.all():
        ax.plot("temperature", "value", "x", color=COLOURS[1], data=result.left_out, label="not used in full")
    ax.set_title(plain(f"{result.model.name}: {result.model.family.replace('_', ' ')}"), fontsize="medium")
    return finish(ax, xlabel="temperature (°C)", ylabel=axis_label(curves.attrs))


@documented(_FIT, AXES)
def ranking(result: Fit, *, ax: Axes | None = None) -> Figure:
    r"""The six best families of distribution for a fit, by how far each one's AIC or AICc lies above the lowest.

    Returns
    -------
    matplotlib.figure.Figure
        A shorter bar is a better family. Each has its Akaike weight beside it.

    Examples
    --------
    >>> import fireprob as fp
    >>> scatter = (0.9, 0.95, 1, 1.05, 1.1)
    >>> rows = [f"{heat},{(2 - heat / 1000) * each}" for heat in (20, 300, 600, 900) for each in scatter]
    >>> synthetic = fp.io.read_measurements("\n".join(["temperature (°C),conductivity (W/mK)", *rows]).encode())
    >>> ranking(fp.materials.fit(synthetic, bootstrap=20, seed=1))
    <Figure>
    """
    checks.instance("result", result, Fit, "the result of materials.fit")
    ax = axes_for(ax)
    criterion = "AIC" if "aic" in result.ranking else "AICc"
    best = result.ranking.head(6)[::-1]
    best = best[np.isfinite(best[criterion.lower()])]
    scores = best[criterion.lower()]
    bars = ax.barh(best.family.str.replace("_", " "), scores - scores.min(), color=COLOURS[5])
    texts = [f"weight {row.weight:.2f}{', chosen' if row.chosen else ''}" for row in best.itertuples()]
    ax.bar_label(bars, texts, padding=3, fontsize="small")
    ax.margins(x=0.45)
    return finish(ax, xlabel=f"{criterion} above the lowest")
