"""The fire resistance rating that covers a distribution of equivalent times."""

from __future__ import annotations

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy import special, stats

from .._core import checks
from .._core.checks import Array
from .._core.labels import label
from .._core.quantities import Quantity, quantity
from .._core.recipes import repeatable
from ..reliability._internal import GIVEN_FIRE, add_note, caution, interval_end, target_given_a_fire

_TIME = Quantity("equivalent time", "min")
_QUANTITIES = {
    "equivalent_time": Quantity("equivalent time of standard fire, given a fire", "min"),
    "equivalent_time_low": interval_end(_TIME, "lower"),
    "equivalent_time_high": interval_end(_TIME, "upper"),
    "is_bound": Quantity("the time is a lower bound: the exposure or the fire's record is too short"),
    "rating": Quantity("required fire resistance", "min"),
    "beta": Quantity("target β given a fire"),
}


def _fractile(times: Array, share: float) -> Array:
    """The time that this share of the sample stays within, and the two ends of its 95 % interval."""
    if not share:
        return np.zeros(3)
    low, high = stats.binom.ppf([0.025, 0.975], times.size, share).astype(int)
    ranks = np.clip([int(share * times.size), low - 1, high], 0, times.size - 1)
    return np.sort(times, axis=None)[ranks]


@repeatable
def required_rating(
    result: xr.Dataset, beta: float | xr.Dataset, ratings: ArrayLike = (0, 15, 30, 45, 60, 90, 120, 180, 240)
) -> xr.Dataset:
    r"""The rating that outlasts all but a share Φ(−β) of the fires.

    .. math:: P[t_{eq} > R] \le \Phi(-\beta)

    A member is taken to last exactly its rating, so only the scatter of the equivalent time counts. To allow for that
    of the strength and the load too, use ``reliability.required_value``.

    Parameters
    ----------
    result
        Of ``equivalent_time``.
    beta
        The target given a fire, up to 8: a number, or the result of ``target_beta``.
    ratings
        The classes to choose from, in min; by default 0, 15, 30, 45, 60, 90, 120, 180 and 240.

    Returns
    -------
    xarray.Dataset
        The fractile as ``equivalent_time``, with its 95 % interval in ``_low`` and ``_high``, and the lowest ``rating``
        that covers that interval: infinite if none does. ``is_bound`` tells that the interval reaches beyond the
        standard exposure, or, with a warning, that fires whose record ends too soon could raise the rating.

    Raises
    ------
    ValueError
        If the sample is too small to resolve β.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500,
    ...                        concrete_strength=30)
    >>> room = fp.fires.parametric(0.04, fp.fires.fire_load("office"), 1500, 100, 360)
    >>> times = fp.risk.equivalent_time(slab, room, samples=500, seed=1)
    >>> print(f"R{required_rating(times, beta=1.8).rating:.0f}")
    R90
    """
    if not (isinstance(result, xr.Dataset) and {"equivalent_time", "is_bound"} <= result.keys()):
        raise ValueError("result has no equivalent times. Pass what risk.equivalent_time returned.")
    rule = beta.attrs.get("note", "") if isinstance(beta, xr.Dataset) and "rule" in beta.attrs else ""
    beta = target_given_a_fire(beta, Quantity("β", high=8))
    classes = np.sort(checks.vector("ratings", ratings, quantity("time")))
    times = np.where(result.is_bound, np.inf, result.equivalent_time)
    share = special.ndtr(beta)
    if times.ndim and share and stats.binom.ppf(0.975, times.size, share) >= times.size:
        raise ValueError(
            f"{times.size:,} samples cannot resolve β = {beta:.2f}. Ask equivalent_time for at least "
            f"samples={10 ** np.ceil(np.log10(10 / special.ndtr(-beta))):.0f}."
        )
    found = _fractile(times, share)
    highest = found[2]
    rating = classes[classes >= highest].min(initial=np.inf)
    # A fire that was cut off may have lasted any time.
    could_be_higher = _fractile(np.where(result.get("is_cut_off", False), np.inf, times), share)[2] > rating

    shown = np.minimum(found, result.equivalent_time.values.max())
    data = xr.Dataset(dict(zip(("equivalent_time", "equivalent_time_low", "equivalent_time_high"), shown, strict=True)))
    data["rating"] = rating
    data["is_bound"] = np.isinf(highest) or could_be_higher
    data["beta"] = (), beta, {"basis": GIVEN_FIRE}
    data.attrs["model_uncertainty"] = "No model uncertainty is included: a member is taken to last exactly its rating."
    add_note(data, rule)
    if could_be_higher:
        doubt = f"R{rating:g} may be too low: it rests on fires whose record ends while the member is still heating."
        caution(data, doubt)
    return label(data, None, _QUANTITIES, ratings=classes, samples=times.size)
