"""The standards' curves, which never cool. All were read second-hand, in public implementations."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._core.checks import Array
from .._core.quantities import HOTTEST
from .._core.runtime import Values
from ._fire import Fire
from ._measured import Points

# min: °F, as the standard gives them
_ASTM_E119 = {0: 68, 5: 1000, 10: 1300, 20: 1462, 30: 1550, 60: 1700, 90: 1792, 120: 1850, 480: 2300}
_RWS = {0: 20, 3: 890, 5: 1140, 10: 1200, 30: 1300, 60: 1350, 90: 1300, 120: 1200, 180: 1200}


@dataclass(frozen=True, repr=False)
class _Formula(Fire):
    name: str
    curve: Callable[[Array], Array]
    convection: float = 25.0

    is_nominal = True

    def __repr__(self) -> str:
        return f"{self.name}()"

    def fingerprint(self) -> str:
        return self.name

    def gas(self, values: Values, time: Array) -> Array:
        return self.curve(time)

    def kinks(self, values: Values) -> tuple[Array, Array]:
        return np.empty((1, 0)), np.empty((1, 0))

    def check_time(self, time: Array) -> None:
        if self.curve(time.max()) > HOTTEST:
            raise ValueError(f"time = {time.max():g} min takes {self!r} above {HOTTEST:g} °C. Times are in min, not s.")


@dataclass(frozen=True, repr=False, eq=False)
class _Tabulated(Points):
    title: str = ""
    convection: float = 25.0

    is_nominal = True
    burnout_time = Fire.burnout_time

    def __repr__(self) -> str:
        return self.title


def _standard(time: Array) -> Array:
    return 20 + 345 * np.log10(8 * time + 1)


def _hydrocarbon(time: Array, rise: float = 1080) -> Array:
    return 20 + rise * (1 - 0.325 * np.exp(-0.167 * time) - 0.675 * np.exp(-2.5 * time))


_modified = partial(_hydrocarbon, rise=1280)


def _external(time: Array) -> Array:
    return 20 + 660 * (1 - 0.687 * np.exp(-0.32 * time) - 0.313 * np.exp(-3.8 * time))


def iso834() -> Fire:
    r"""The standard fire of ISO 834 and EN 1991-1-2.

    .. math:: \theta_g = 20 + 345 \log_{10}(8 t + 1)

    with t in min.

    Returns
    -------
    Fire
        Its convection defaults to 25 W/m²K.

    References
    ----------
    EN 1991-1-2:2002, Eq. 3.4.

    Examples
    --------
    >>> iso834().temperature([30, 120]).values.round()
    array([ 842., 1049.])
    """
    return _Formula("iso834", _standard)


def external() -> Fire:
    r"""The external fire curve of EN 1991-1-2, which levels off at 680 °C.

    .. math:: \theta_g = 20 + 660 \left(1 - 0.687 e^{-0.32 t} - 0.313 e^{-3.8 t}\right)

    with t in min.

    Returns
    -------
    Fire
        Its convection defaults to 25 W/m²K.

    References
    ----------
    EN 1991-1-2:2002, Eq. 3.5.

    Examples
    --------
    >>> external().temperature([5, 60]).values.round()
    array([588., 680.])
    """
    return _Formula("external", _external)


def hydrocarbon() -> Fire:
    r"""The hydrocarbon curve of EN 1991-1-2, which levels off at 1100 °C.

    .. math:: \theta_g = 20 + 1080 \left(1 - 0.325 e^{-0.167 t} - 0.675 e^{-2.5 t}\right)

    with t in min.

    Returns
    -------
    Fire
        Its convection defaults to 50 W/m²K.

    References
    ----------
    EN 1991-1-2:2002, Eq. 3.6.

    Examples
    --------
    >>> hydrocarbon().temperature([5, 60]).values.round()
    array([ 948., 1100.])
    """
    return _Formula("hydrocarbon", _hydrocarbon, 50.0)


def hydrocarbon_modified() -> Fire:
    r"""The modified hydrocarbon curve for tunnels, which levels off at 1300 °C.

    .. math:: \theta_g = 20 + 1280 \left(1 - 0.325 e^{-0.167 t} - 0.675 e^{-2.5 t}\right)

    with t in min.

    Returns
    -------
    Fire
        Its convection defaults to 50 W/m²K.

    Examples
    --------
    >>> hydrocarbon_modified().temperature([5, 60]).values.round()
    array([1120., 1300.])
    """
    return _Formula("hydrocarbon_modified", _modified, 50.0)


def rws() -> Fire:
    """The Rijkswaterstaat tunnel curve to 180 min, linear between its points. It peaks at 1350 °C.

    Returns
    -------
    Fire
        Its convection defaults to 50 W/m²K, as for the hydrocarbon curves; no source for this curve's own was seen.

    Examples
    --------
    >>> rws().temperature([5, 60]).values.round()
    array([1140., 1350.])
    """
    return _Tabulated(np.array(list(_RWS), float), np.array(list(_RWS.values()), float), "rws()", 50.0)


def astm_e119() -> Fire:
    """The standard fire of ASTM E119 to 480 min, linear between its points.

    Returns
    -------
    Fire
        Its convection defaults to 25 W/m²K.

    Examples
    --------
    >>> astm_e119().temperature([5, 60]).values.round()
    array([538., 927.])
    """
    celsius = (np.array(list(_ASTM_E119.values())) - 32) / 1.8
    return _Tabulated(np.array(list(_ASTM_E119), float), celsius, "astm_e119()")
