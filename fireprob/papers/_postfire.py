"""Jovanović, Van Coile, Reynders, Lombaert and Caspeele: Bayesian assessment of a slab after a fire."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import xarray as xr

from .._core import checks
from .._core.docstrings import documented
from .._core.forwarding import passes_options_to
from ..distributions import beta, lognormal, normal
from ..members import Slab
from ..postfire import Compartment, IsothermDepth, PeakTemperature, ResidualYield, UndamagedYield, assess, simulate
from ._row import Row, judged, printed, simulated

if TYPE_CHECKING:  # that module loads matplotlib
    from ..postfire._internal import Evidence

_ROOMS = {"fitting": (100, 320), "stated": (16, 72)}  # floor and total area in m²
_TRUE_FIRE = {"opening_factor": 0.04, "fire_load": 1000, "thermal_inertia": 1600}
_TRUE_YIELD = 620  # MPa
_ROOM = """
room
    ``"stated"`` is the 4 × 4 × 2.5 m room of the text, which does not give the paper's own measurements.
    ``"fitting"``, the default, is 10 × 10 × 3 m, which does.
"""


@documented(_ROOM)
def postfire_inputs(room: str = "fitting") -> tuple[Compartment, Slab]:
    """The compartment and the slab of the post-fire assessment by Jovanović et al.

    Returns
    -------
    compartment : fires.Compartment
        With the paper's priors for the fire.
    slab : members.Slab
        200 mm thick, with Ø10 bars under a mean cover of 25 mm.

    References
    ----------
    Jovanović, Van Coile, Reynders, Lombaert and Caspeele, *Development of a Bayesian framework for the post-fire
    assessment of concrete structures*, Table 1.

    Examples
    --------
    >>> room, slab = postfire_inputs("stated")
    >>> print(f"{room.floor_area:g} m²")
    16 m²
    """
    slab = Slab(
        thickness=normal(200, 5),
        cover=beta(25, 5, 10, 40),
        bar_diameter=10,
        steel_area=normal(800, 16),
        steel_depth=25,
        yield_strength=lognormal(560, 0.054 * 560),
        concrete_strength=lognormal(42.9, 6.4),
    )
    return Compartment(*_ROOMS[checks.choice("room", room, _ROOMS)], max_opening_factor=0.05), slab


def postfire_evidence(isotherm_error: float = 5) -> dict[str, list[Evidence]]:
    """The paper's sets of inspection techniques, with what each found.

    Parameters
    ----------
    isotherm_error
        The standard deviation of the core's depth in mm, at least 0.01. The paper prints 50; the default of 5 fits its
        text.

    Returns
    -------
    dict
        A list of evidence for each of ``"all"``, ``"peak temperature"``, ``"discolouration"``, ``"damaged bar"`` and
        ``"both bars"``.

    Examples
    --------
    >>> print(*postfire_evidence()["both bars"], sep="; ")
    damaged bar 590 ± 40 MPa; undamaged bar 620 ± 40 MPa
    """
    peak = PeakTemperature(900, 1000)
    core = IsothermDepth(65, isotherm_error)
    damaged = ResidualYield(590, 40)
    undamaged = UndamagedYield(_TRUE_YIELD, 40)
    return {
        "all": [peak, core, damaged, undamaged],
        "peak temperature": [peak],
        "discolouration": [core],
        "damaged bar": [damaged],
        "both bars": [damaged, undamaged],
    }


@passes_options_to(assess)
@documented(_ROOM)
def postfire_example(
    evidence: Iterable[Evidence] | None = None,
    method: str = "pymc",
    seed: int | None = None,
    *,
    room: str = "fitting",
    **options: Any,
) -> xr.DataTree:
    """The paper's assessment: ``postfire.assess`` of ``postfire_inputs``.

    Parameters
    ----------
    evidence
        A list, as for ``postfire.assess``. By default all of ``postfire_evidence``.

    Returns
    -------
    xarray.DataTree
        As from ``postfire.assess``: the ``posterior`` and the ``prior`` over ``chain`` and ``draw``, and more.

    Examples
    --------
    >>> print(f"{postfire_example(method='weights', seed=1).posterior.residual_moment.mean():.0f} kNm/m")
    75 kNm/m
    """
    evidence = postfire_evidence()["all"] if evidence is None else evidence
    return assess(*postfire_inputs(room), evidence, method=method, seed=seed, **options)


def rows() -> Iterator[Row]:
    stated = Compartment.from_dimensions(4, 4, 2.5, [(1, 2), (1, 1)])
    yield printed("largest opening factor, m^½", "0.05", stated.max_opening_factor)
    for name, reading in (("stated", ""), ("fitting", "A 10 × 10 × 3 m room in place of the stated 4 × 4 × 2.5 m.")):
        room, slab = postfire_inputs(name)
        true = replace(slab, thickness=200, yield_strength=_TRUE_YIELD)
        found = simulate(replace(room, **_TRUE_FIRE), true, 1, seed=1).squeeze()  # type: ignore[arg-type]
        peak = found.peak_temperature
        yield judged(
            f"peak temperature, {name} room, °C", 950, peak, 900 <= peak <= 1000, reading, "Published as 900 to 1000."
        )
        yield simulated(f"300 °C isotherm, {name} room, mm", 65, found.isotherm_depth, reading)
        yield simulated(f"residual yield strength, {name} room, MPa", 590, found.residual_yield, reading)
    for error, more in ((50, ""), (5, " An error of 5 mm in place of the printed 50.")):
        result = postfire_example(postfire_evidence(error)["discolouration"], "weights", seed=1)
        ratio = result["posterior"]["fire_load"].std() / result["prior"]["fire_load"].std()
        note = "A claim: a core narrows the fire load. Taken as a ratio below 0.9."
        yield judged(
            f"posterior over prior std of q_f, core ± {error} mm", 0.9, ratio, ratio < 0.9, reading + more, note
        )
