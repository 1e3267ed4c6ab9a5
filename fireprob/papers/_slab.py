"""Jovanović, Elhami Khorasani, Thienpont, Chaudhary and Van Coile 2020: a slab with random thermal properties."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .. import fires, heat, materials, reliability
from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.forwarding import passes_options_to
from ..distributions import beta, gamma, lognormal, normal
from ..members import Load, Slab
from ._row import Row, judged, probability, unconfirmed

_THERMAL = {
    "probabilistic": heat.Concrete("jovanovic2020.conductivity", "jovanovic2020.specific_heat"),
    "eurocode": heat.Concrete(),
}
_PUBLISHED = {"eurocode": {120: 2.37e-5, 180: 3.07e-3}, "probabilistic": {120: 2.82e-4, 180: 7.32e-2}}
_READING = "Steel temperature read at 40 mm; a stand-in for the unprinted steel model."
_RECALLED_STEEL = "qureshi2020.yield_strength.unconfirmed"
_RECALLED_READING = "Steel temperature read at 40 mm; the steel model's coefficients as recalled, not seen in a source."
# The paper adds "the same moisture peak values" to a sampled specific heat. By default we add the Eurocode's excess
# over its dry curve. These take the words literally: J/kgK at 100, 115 and 200 °C, for 3 % moisture.
_LITERAL_PEAKS = {"peak value added": (2020, 2020, 0), "wet curve added": (2020, 2020, 1000)}

_CHOICES = """
thermal
    ``"probabilistic"``, the default, for the paper's models of conductivity and specific heat; ``"eurocode"`` for the
    lower conductivity and the specific heat of EN 1992-1-2.
steel_depth
    A fixed depth in mm at which the steel's temperature is read; 40 comes nearest to the paper's Eurocode values. By
    default it is read at the axis of each sample's own bars.
"""


@documented(_CHOICES)
def slab_inputs(thermal: str = "probabilistic", steel_depth: float | None = None) -> tuple[Slab, fires.Fire, Load]:
    """The slab, the fire and the load of Jovanović et al. 2020.

    The steel's retention model is a stand-in: the paper cites one but does not print it. The catalogue has that one
    as recalled, under ``"qureshi2020.yield_strength.unconfirmed"``: pass it as the slab's ``steel_retention`` with
    ``dataclasses.replace``.

    Returns
    -------
    slab : members.Slab
        200 mm thick, with Ø10 bars under a mean cover of 35 mm.
    fire : fires.Fire
        ISO 834.
    load : members.Load
        In kNm/m, with both model uncertainties.

    References
    ----------
    Jovanović et al. 2020, doi 10.14264/363ff91, Tables 1 and 2.

    Examples
    --------
    >>> slab, fire, load = slab_inputs()
    >>> slab.cover
    beta(35, 5, 20, 50)
    """
    slab = Slab(
        thickness=200,
        cover=beta(35, 5, 20, 50),
        bar_diameter=10,
        steel_area=normal(785, 16),
        steel_depth=steel_depth,
        yield_strength=560,
        concrete_strength=lognormal(42.9, 6.44),
        steel_retention="khorasani2015.yield_strength.lognormal_stand_in",
        concrete_retention=1,  # Eq. 10 keeps the compression zone cold
        material=_THERMAL[checks.choice("thermal", thermal, _THERMAL)],
        characteristic_yield=500,
        characteristic_concrete=30,
    )
    load = Load(
        permanent=normal(15, 1.5),
        imposed=gamma(1.875, 1.78),
        load_uncertainty=lognormal(1, 0.1),
        resistance_uncertainty=lognormal(1, 0.15),
    )
    return slab, fires.iso834(), load


@passes_options_to(reliability.analyse)
@documented(_CHOICES)
def slab_example(
    thermal: str = "probabilistic",
    steel_depth: float | None = None,
    time: ArrayLike = (120, 180),
    seed: int | None = None,
    **options: Any,
) -> xr.Dataset:
    """The failure probability of the paper's slab: ``reliability.analyse`` of ``slab_inputs``.

    Parameters
    ----------
    time
        In min; by default 120 and 180, as in the paper.

    Returns
    -------
    xarray.Dataset
        As from ``reliability.analyse``: ``pf`` and ``beta`` over ``time``, and more.

    References
    ----------
    Jovanović et al. 2020, doi 10.14264/363ff91, Eqs. 10 and 11.

    Examples
    --------
    >>> print(f"{slab_example(time=180, seed=1, method='lhs', samples=1000).pf.item():.1f}")
    0.3
    """
    return reliability.analyse(*slab_inputs(thermal, steel_depth), time, seed=seed, **options)


def _with_peak(added: tuple[float, ...]) -> heat.Concrete:
    """The paper's concrete with a peak in the mean of its specific heat, in place of the Eurocode's moisture."""
    dry = materials.get("jovanovic2020.specific_heat")
    dry_mean: Any = dry.parameters["mean"]

    def mean(temperature: Array) -> Array:
        return dry_mean(temperature) + np.interp(temperature, (100, 115, 200), added, left=0, right=0)

    wet = replace(dry, name=f"{dry.name} with a peak", parameters={**dry.parameters, "mean": mean})
    return replace(_THERMAL["probabilistic"], specific_heat=wet, moisture=0)


def _rows_with_recalled_steel(name: str, concrete: heat.Concrete, published: dict[int, float]) -> Iterator[Row]:
    slab, fire, load = slab_inputs(steel_depth=40)
    slab = replace(slab, material=concrete, steel_retention=_RECALLED_STEEL)
    pf = reliability.analyse(slab, fire, load, list(published), seed=1, target_cov=0.03).pf
    for time, value in published.items():
        quantity = f"pf, {name}, unconfirmed steel, {time} min"
        yield unconfirmed(probability(quantity, value, pf.sel(time=time), _RECALLED_READING))


def _quantile_rows(name: str, concrete: heat.Concrete, reading: str) -> Iterator[Row]:
    """Where the Eurocode's temperature lies among those of the sampled concretes."""
    times = [120, 180]
    sampled = heat.slab(200, fires.iso834(), times, 40, concrete, seed=1).temperature
    eurocode = heat.slab(200, fires.iso834(), times, 40).temperature
    for time in times:
        share = (sampled < eurocode).sel(time=time).mean()
        yield probability(f"quantile of the Eurocode temperature, {name}, {time} min", 0.05, share, reading)


def rows() -> Iterator[Row]:
    fixed = {name: slab_example(name, 40, seed=1, target_cov=0.03).pf for name in _THERMAL}
    own = {name: slab_example(name, None, seed=1, target_cov=0.03).pf for name in _THERMAL}
    for name, published in _PUBLISHED.items():
        for time, value in published.items():
            note = f"At each sample's own bar depth: {own[name].sel(time=time):.1e}."
            note += " The paper's 10,000 samples cannot resolve this value." if value < 1e-4 else ""
            yield probability(f"pf, {name} properties, {time} min", value, fixed[name].sel(time=time), _READING, note)
    for time in (120, 180):
        ratio = (fixed["probabilistic"] / fixed["eurocode"]).sel(time=time)
        note = "A claim: an order of magnitude or more."
        yield judged(f"pf, probabilistic over eurocode, {time} min", 10, ratio, ratio >= 10, _READING, note)
    yield from _quantile_rows("40 mm", _THERMAL["probabilistic"], "3 % moisture and 2400 kg/m³.")
    for name, published in _PUBLISHED.items():
        yield from _rows_with_recalled_steel(name, _THERMAL[name], published)
    for name, added in _LITERAL_PEAKS.items():
        concrete = _with_peak(added)
        reading = f"One of several readings tried: {added[0]} J/kgK from 100 to 115 °C, falling to {added[-1]} at 200."
        yield from _quantile_rows(f"40 mm, {name}", concrete, reading)
        yield from _rows_with_recalled_steel(name, concrete, _PUBLISHED["probabilistic"])
