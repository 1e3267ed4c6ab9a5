"""A prediction against measured temperatures."""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr

from .._core.forwarding import passes_options_to
from .._core.labels import label
from .._core.quantities import Quantity
from ..distributions._internal import Input
from ..fires import Fire
from ..heat import Material, slab

_MOST_TIMES = 300
_QUANTITIES = {
    "measured": Quantity("measured temperature", "°C"),
    "predicted": Quantity("median predicted temperature", "°C"),
    "predicted_low": Quantity("5 % fractile of the predicted temperature", "°C"),
    "predicted_high": Quantity("95 % fractile of the predicted temperature", "°C"),
    "bias": Quantity("mean of predicted minus measured", "K"),
    "scatter": Quantity("standard deviation of predicted minus measured", "K"),
    "rms": Quantity("root mean square of predicted minus measured", "K"),
    "points": Quantity("readings compared"),
    "within": Quantity("readings within the 5 to 95 % band"),
    "share_within": Quantity("share of the readings within the 5 to 95 % band"),
    "sensor": Quantity("thermocouple"),
}


def readings(measured: Any, most: int) -> xr.DataArray:
    """Over (time, depth), after ignition, at no more than about ``most`` evenly spread times for each thermocouple."""
    found = measured.get("temperature") if isinstance(measured, xr.Dataset) else measured
    if not (isinstance(found, xr.DataArray) and set(found.dims) == {"time", "depth"} <= set(found.coords)):
        raise ValueError(
            "measured must hold a temperature over time and depth. Pass what io.read_temperatures returned."
        )
    found = found.transpose("time", "depth").sortby("time").astype(float)
    time = found.time.values
    known = found.notnull().values & (time > 0)[:, None]
    if not known.any():
        raise ValueError("measured holds no temperature after time 0.")
    kept = np.zeros_like(known)
    for sensor, rows in enumerate(map(np.flatnonzero, known.T)):
        if rows.size > most:
            rows = rows[np.searchsorted(time[rows], np.linspace(time[rows[0]], time[rows[-1]], most + 1)[1:])]
        kept[rows, sensor] = True
    return found.where(kept).isel(time=kept.any(axis=1))


@passes_options_to(slab)
def compare(
    measured: xr.Dataset,
    fire: Fire,
    thickness: Input,
    material: Material | None = None,
    *,
    samples: int = 2000,
    **options: Any,
) -> xr.Dataset:
    """Measured temperatures inside a slab beside those of ``heat.slab``. ``plot.comparison`` draws the result.

    A negative bias is unsafe: the prediction is too cold. Readings at time 0 do not count, and a long log is thinned
    to 300 times. Where nothing is random the band has no width.

    Parameters
    ----------
    measured
        From ``io.read_temperatures``: ``temperature`` in °C over ``time`` in min and ``depth`` in mm from the heated
        face.
    fire
        The furnace's gas temperature: a nominal fire, or the test's own log from ``io.read_fire``.
    samples
        Behind the band, where anything is random: 1 or more, by default 2,000.

    Returns
    -------
    xarray.Dataset
        Over ``time`` and ``depth``, in °C: ``measured``, ``predicted`` (the median), and ``predicted_low`` and
        ``predicted_high`` (5 and 95 %). Of predicted minus measured, in K: the mean ``bias``, the ``scatter`` and the
        ``rms``. Of the readings: their number, ``points``; those ``within`` the band; and their ``share_within``.

    Examples
    --------
    >>> import fireprob as fp
    >>> log = fp.io.read_temperatures(b"time (min),20 mm,40 mm\\n60,534,332\\n120,719,502")
    >>> round(compare(log, fp.fires.astm_e119(), thickness=180).bias.item(), -1)
    -60.0
    """
    found = readings(measured, _MOST_TIMES)
    heat = slab(thickness, fire, found.time.values, found.depth.values, material, samples=samples, **options)
    low, median, high = np.quantile(heat.temperature.values.reshape(-1, *found.shape), [0.05, 0.5, 0.95], axis=0)
    errors = (median - found.values)[found.notnull().values]
    within = int(((found.values >= low) & (found.values <= high)).sum())
    curves = {"measured": found.values, "predicted": median, "predicted_low": low, "predicted_high": high}
    data = xr.Dataset({name: (found.dims, each) for name, each in curves.items()}, found.coords).assign(
        bias=errors.mean(),
        scatter=errors.std(),
        rms=np.sqrt(np.mean(errors**2)),
        points=errors.size,
        within=within,
        share_within=within / errors.size,
    )
    return label(data, None, _QUANTITIES).assign_attrs(heat.attrs)
