"""Simulated fires through the real solver, and a check that the intervals of an assessment are honest."""

from __future__ import annotations

import numpy as np
import xarray as xr

from .._core import checks
from .._core.docstrings import documented
from .._core.labels import label
from .._core.runtime import progress, require_memory
from ..distributions._internal import stream
from ..fires import Compartment
from ..materials._internal import Property
from ..members import Member
from ..reliability._internal import counted
from ._arguments import SHARED, checked_errors
from ._evidence import Evidence, IsothermDepth, PeakTemperature, ResidualYield, UndamagedYield
from ._exact import DISCOLOURATION, RESIDUAL_STEEL, Core, ExactModel
from ._forward import surrogate_model
from ._quantities import QUANTITIES
from ._result import UNKNOWNS, named_for
from ._weights import likelihood_weights, resample

_RANGE = 100.0  # K: how closely what melted brackets the peak
_DRAWS = 1000


@documented(SHARED)
def simulate(
    compartment: Compartment,
    member: Member,
    fires: int = 100,
    *,
    seed: int | None = None,
    residual_steel: Property = RESIDUAL_STEEL,
) -> xr.Dataset:
    """Synthetic fires drawn from the prior and run through the real solver, not the surrogate.

    Parameters
    ----------
    fires
        How many: 1 or more, by default 100. Where nothing is random there is one.

    Returns
    -------
    xarray.Dataset
        What an inspection without error would find: ``peak_temperature`` and ``steel_temperature`` in °C,
        ``isotherm_depth`` of 300 °C in mm, ``residual_yield`` in MPa and ``residual_resistance`` in the member's units.
        They are over ``sample``, beside the inputs, where anything is random; the bars' are over ``bar`` for a beam or
        column.

    Examples
    --------
    >>> import fireprob as fp
    >>> room, slab = fp.papers.postfire_inputs()
    >>> simulate(room, slab, fires=3, seed=1).isotherm_depth.shape
    (3,)
    """
    case = ExactModel(compartment, member, residual_steel)
    seed = checks.seed(seed)
    fires = checks.count("fires", fires)
    require_memory(fires * (5000 if case.has_section else 500), f"fires = {fires:,}")
    values = case.sampler.values(case.sampler.draw(fires, "mc", seed))
    found = case.observe(values, [Core(DISCOLOURATION, case.face(None))])
    found["isotherm_depth"] = found["isotherm_depth"][:, 0]
    variables = {name: (("sample", "bar")[: each.ndim], each) for name, each in found.items()}
    data = xr.Dataset(variables | case.sampler.variables(values), {"bar": case.bars}, {"origin": "synthetic"})
    data = named_for(member, data)
    data = data if case.has_section else data.isel(bar=0, drop=True)
    data = data if case.sampler.names else data.isel(sample=0)
    return label(data, seed, QUANTITIES, member=case.member.description(), inputs=case.sampler.description())


@documented(SHARED)
def calibrate(
    compartment: Compartment,
    member: Member,
    fires: int = 300,
    *,
    core_error: float = 5,
    bar_error: float = 40,
    seed: int | None = None,
    residual_steel: Property = RESIDUAL_STEEL,
) -> xr.Dataset:
    """How often 90 % intervals hold the truth, over synthetic fires.

    Each fire gives a 100 K range of its peak, a core and two bars, and is assessed by ``"weights"``. This tests the
    inference and the surrogate, not whether the model describes a real fire.

    Parameters
    ----------
    fires
        How many: 1 or more, by default 300.

    Returns
    -------
    xarray.Dataset
        Over ``variable``: ``coverage``, which should be 0.9, and its own 95 % interval from ``coverage_low`` to
        ``coverage_high``. Over ``sample`` too: ``rank``, the share of each posterior that lies below the truth.

    Examples
    --------
    >>> import fireprob as fp
    >>> room, slab = fp.papers.postfire_inputs()
    >>> calibrate(room, slab, fires=2, seed=1)["rank"].shape
    (2, 5)
    """
    seed = checks.seed(seed)
    fires = checks.count("fires", fires)
    core_error, bar_error = checked_errors(core_error, bar_error)
    truth = simulate(compartment, member, fires, seed=seed, residual_steel=residual_steel)
    case = surrogate_model(compartment, member, residual_steel)
    bars = truth.residual_yield.values.reshape(fires, -1)[:, case.hottest_bar]
    strengths = truth.get(
        "yield_strength", xr.DataArray(np.full(fires, case.sampler.typical()["yield_strength"]))
    ).values
    truth["residual_moment"] = truth.residual_resistance
    names = [name for name in UNKNOWNS if name in truth]
    rng = stream(seed, "calibration")
    ranks = np.empty((fires, len(names)))
    with progress("Calibration", fires, "fires") as advance:
        for fire in range(fires):
            low = _RANGE * np.floor(truth.peak_temperature.values[fire] / _RANGE)
            evidence: list[Evidence] = [
                PeakTemperature(low, low + _RANGE),
                IsothermDepth(max(0, rng.normal(truth.isotherm_depth.values[fire], core_error)), core_error),
                ResidualYield(max(10, rng.normal(bars[fire], bar_error)), bar_error),
                UndamagedYield(max(10, rng.normal(strengths[fire], bar_error)), bar_error),
            ]
            rows = resample(likelihood_weights(case, evidence, check=False), _DRAWS, rng)
            posterior = case.predict(case.pool[rows], [])
            ranks[fire] = [np.mean(posterior[name] < truth[name].values[fire]) for name in names]
            advance(1)
    held = [counted((each > 0.05) & (each < 0.95), None) for each in ranks.T]
    variables = {
        "coverage": ("variable", [each.pf for each in held]),
        "coverage_low": ("variable", [each.pf_low for each in held]),
        "coverage_high": ("variable", [each.pf_high for each in held]),
    }
    shown = [name.replace("moment", member.alias or "resistance") for name in names]
    data = xr.Dataset(
        variables | {"rank": (("sample", "variable"), ranks)}, {"variable": shown}, {"origin": "synthetic"}
    )
    return label(data, seed, core_error=core_error, bar_error=bar_error, inputs=case.sampler.description())
