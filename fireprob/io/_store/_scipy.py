"""scipy's distributions as a maker's name and its arguments. Only the makers listed here are ever called."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from scipy import stats

from ...fires import Compartment

# The newer classes, with their parameters. Some came after the oldest scipy that is supported.
_NEWER = {"Normal": ("mu", "sigma"), "Uniform": ("a", "b"), "Logistic": (), "Binomial": ("n", "p")}


@cache
def _families() -> dict[str, Any]:
    """scipy's own, and the one of ours that is built on scipy's base class."""
    families = {name: each for name, each in vars(stats).items() if _is_family(each)}
    open_share = Compartment(100, 340, 0.08).fire.named_inputs()["opening_factor"].dist  # type: ignore[union-attr]
    return families | {open_share.name: open_share}


def _frozen(family: Any, args: list[Any], kwds: dict[str, Any]) -> Any:
    if not _is_family(family):
        raise TypeError(f"{family!r:.60} is no family of distributions")
    return family(*args, **kwds)


def _moved(base: Any, factor: Any, shift: Any) -> Any:
    if not hasattr(base, "icdf"):  # a list or a text would be repeated ``factor`` times
        raise TypeError(f"{base!r:.60} is no distribution")
    return base * factor + shift


@cache
def scipy_makers() -> dict[str, Callable[..., Any]]:
    return {
        "scipy.family": lambda name, args, kwds: _families()[name](*args, **kwds),
        "scipy.frozen": _frozen,
        "scipy.histogram": lambda counts, edges, density: stats.rv_histogram((counts, edges), density=density),
        "scipy.discrete": lambda values, probabilities: stats.rv_discrete(values=(values, probabilities)),
        "scipy.truncated": lambda base, low, high: stats.truncate(base, low, high),
        "scipy.moved": _moved,
        "scipy.Mixture": stats.Mixture,
        **{f"scipy.{name}": getattr(stats, name) for name in _NEWER if hasattr(stats, name)},
    }


def _is_family(value: Any) -> bool:
    return isinstance(value, stats.rv_continuous | stats.rv_discrete)


def scipy_call(value: Any) -> tuple[str, dict[str, Any]] | None:
    """The maker and the arguments of a scipy distribution; None for anything else."""
    kind = type(value)
    if not kind.__module__.startswith("scipy.stats"):
        return None
    if _is_family(getattr(value, "dist", None)):
        family = value.dist
        freezing = {"args": list(value.args), "kwds": value.kwds}
        family_name = family.name
        if type(family) is type(_families().get(family_name)):
            return "scipy.family", {"name": family_name, **freezing}
        return ("scipy.frozen", {"family": family, **freezing}) if scipy_call(family) else None
    # scipy has no public way to ask for a histogram's counts, or for the base of a transformed distribution.
    state = vars(value)
    if kind is stats.rv_histogram:
        counts, edges = state["_histogram"]
        return "scipy.histogram", {"counts": counts, "edges": edges, "density": state["_density"]}
    match kind.__name__:
        case "rv_sample":
            return "scipy.discrete", {"values": value.xk, "probabilities": value.pk}
        case "TruncatedDistribution":
            return "scipy.truncated", {"base": state["_dist"], "low": value.lb, "high": value.ub}
        case "ShiftedScaledDistribution":
            return "scipy.moved", {"base": state["_dist"], "factor": value.scale, "shift": value.loc}
        case "Mixture":
            return "scipy.Mixture", {"components": list(value.components), "weights": value.weights}
        case "StandardNormal":
            return "scipy.Normal", {}
        case name if name in _NEWER:
            return f"scipy.{name}", {parameter: getattr(value, parameter) for parameter in _NEWER[name]}
    return None
