"""What an assessment returns, and how the trace of a user's own sampling becomes the same."""

from __future__ import annotations

import json
from typing import Any, Protocol

import numpy as np
import xarray as xr

from .._core.checks import Array
from .._core.labels import provenance
from .._core.warning import warn
from ..members import Member

FIRE_UNKNOWNS = ("opening_factor", "fire_load", "thermal_inertia")
UNKNOWNS = (*FIRE_UNKNOWNS, "yield_strength", "residual_moment")
_HIGHEST_R_HAT = 1.01
_LEAST_ESS = 1000
_LEAST_WEIGHTS = 400  # effective draws
_UNMIXED_R_HAT = 1.1
_PRIOR = "fireprob_prior"
_RECORD = "fireprob_record"


class Trace(Protocol):
    """What PyMC's samplers return: an ``InferenceData`` with PyMC 5, a ``DataTree`` with PyMC 6."""

    def __getitem__(self, group: str, /) -> Any: ...


Assessment = xr.DataTree | Trace  # from ``assess``, or from sampling ``model``


def named_for(member: Member, data: xr.Dataset) -> xr.Dataset:
    """The capacity as ``residual_resistance``, and as ``residual_moment`` only where it is one."""
    capacity = data.residual_moment.assign_attrs(long_name=f"residual {member.long_name}", units=member.units)
    names = filter(None, (member.alias, "resistance"))
    return data.drop_vars("residual_moment").assign({f"residual_{name}": capacity for name in names})


def capacity_name(group: Any) -> str:
    return "residual_moment" if "residual_moment" in group else "residual_resistance"


def unknowns(group: Any) -> tuple[str, ...]:
    return (*UNKNOWNS[:-1], capacity_name(group))


def is_reliable(diagnostics: xr.Dataset) -> xr.DataArray:
    """False also where a diagnostic is NaN."""
    if "effective_draws" in diagnostics:
        return diagnostics.effective_draws >= _LEAST_WEIGHTS
    return (diagnostics.r_hat < _HIGHEST_R_HAT) & (diagnostics.ess_bulk > _LEAST_ESS)


def chain_diagnostics(posterior: xr.Dataset) -> xr.Dataset:
    from .._core.bayes import diagnostics

    # Rank statistics mean nothing for a constant, or for a variable that sits on a limit in most draws.
    capacity = capacity_name(posterior)
    skipped = {"isotherm_depth", "steel_temperature", "residual_yield", "residual_resistance"} - {capacity}
    names = [str(k) for k, v in posterior.data_vars.items() if k not in skipped and v.std() > 1e-9 * abs(v.mean())]
    varying = posterior[names or [capacity]]
    if varying.sizes["chain"] == 1:  # its halves stand in for two
        half = varying.sizes["draw"] // 2
        varying = xr.Dataset(
            {k: (("chain", "draw"), v.values[0, : 2 * half].reshape(2, -1)) for k, v in varying.items()}
        )
    found = {name: ("variable", values) for name, values in diagnostics(varying).items()}
    return xr.Dataset(found, {"variable": names or [capacity]})


def warn_if_poor(data: xr.Dataset) -> None:
    poor = ~is_reliable(data).values
    if poor.any():
        warn(
            f"Do not rely on this posterior: the chains mixed poorly for {', '.join(data['variable'].values[poor])} "
            f"(R-hat up to {data.r_hat.values.max():.3f}, ESS down to {data.ess_bulk.values.min():.0f}; "
            f"wanted below {_HIGHEST_R_HAT} and above {_LEAST_ESS:,}). Ask for more draws."
        )


def record(prior: xr.Dataset, surrogate: xr.Dataset, settings: dict[str, Any]) -> dict[str, Array]:
    """All that a result holds beside its posterior, as arrays: a trace keeps nothing else of a model."""
    plain = prior.drop_dims("bar", errors="ignore")
    rest = {"prior": plain.to_dict(data=False), "surrogate": surrogate.to_dict(), "root": provenance(**settings)}
    return {_PRIOR: plain.to_dataarray().values[:, 0], _RECORD: np.array(list(json.dumps(rest).encode()), float)}


def _from_trace(trace: Any) -> xr.DataTree:
    constants = trace["constant_data"]
    rest = json.loads(bytes(constants[_RECORD].values.astype(np.uint8)))
    described = rest["prior"]["data_vars"]
    drawn = trace["posterior"]
    prior = xr.Dataset(attrs=rest["prior"]["attrs"])
    posterior = xr.Dataset()
    for name, values in zip(described, constants[_PRIOR].values, strict=True):
        if name not in drawn and np.ptp(values):
            raise ValueError(f"The trace has no {name!r}. Keep every variable of postfire.model when sampling.")
        own = drawn[name].values if name in drawn else np.full(drawn["scores"].shape[:2], values[0])
        prior[name] = (("chain", "draw"), values[None], described[name]["attrs"])
        posterior[name] = (("chain", "draw"), own, described[name]["attrs"])
    settings = json.loads(rest["root"]["settings"])
    added = [name for name in getattr(trace, "observed_data", ()) if name != "measurements"]
    settings["evidence"] += [f"{name}, added to the model" for name in added]
    diagnostics = chain_diagnostics(posterior)
    if not (diagnostics.r_hat < _UNMIXED_R_HAT).all():
        warn_if_poor(diagnostics)
    groups = {"posterior": posterior, "prior": prior, "diagnostics": diagnostics}
    groups |= {"/": xr.Dataset(attrs=provenance(**settings)), "surrogate": xr.Dataset.from_dict(rest["surrogate"])}
    return xr.DataTree.from_dict(groups)


def as_result(result: Any) -> xr.DataTree:
    """From what ``assess`` returned, or from a trace of ``model``."""
    if hasattr(result, "posterior") and _RECORD in getattr(result, "constant_data", ()):
        return _from_trace(result)
    if isinstance(result, xr.DataTree) and {"posterior", "prior", "diagnostics"} <= result.keys():
        return result
    raise ValueError(
        f"result is a {type(result).__name__} without a posterior of an assessment; pass what postfire.assess "
        "returned, or the whole trace of postfire.model."
    )
