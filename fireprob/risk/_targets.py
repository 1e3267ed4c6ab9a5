"""What β a rate of fires calls for, by two rules: one for a life, and one for a year."""

from __future__ import annotations

from types import MappingProxyType

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy import special

from .._core import checks
from .._core.checks import Array
from .._core.labels import label
from .._core.quantities import Quantity
from .._core.recipes import repeatable
from .._core.warning import warn
from ..reliability._internal import (
    GIVEN_FIRE,
    GOES_ON_AFTER,
    LIFE,
    QUANTITIES,
    TOO_SHORT,
    YEARLY,
    add_note,
    basis_of,
    caution,
    taken_from,
)
from ._fragility import CONDITIONAL_ON
from ._rates import PROBABILITY, RATE_QUANTITIES, YEARS, life_of, yearly_rate

# JCSS Probabilistic Model Code, part 1: by the relative cost of safety, and the consequences of failure.
_CONSEQUENCES = ("minor", "moderate", "large")
_BY_COST = {"large": (3.1, 3.3, 3.7), "normal": (3.7, 4.2, 4.4), "small": (4.2, 4.4, 4.7)}
YEARLY_TARGETS = MappingProxyType(
    {
        (cost, consequences): beta
        for cost, row in _BY_COST.items()
        for consequences, beta in zip(_CONSEQUENCES, row, strict=True)
    }
)

_USUAL_CLASS = ("normal", "moderate")
_LIFE_PF = 7.23e-5  # EN 1990's β of 3.8,
_LIFE_YEARS = 50  # in this reference period
_LARGEST_PF_AS_BETA = 0.1
_QUANTITIES = QUANTITIES | RATE_QUANTITIES
_QUANTITIES |= {
    "basis": Quantity("what β and pf refer to"),
    "target": Quantity("target β"),
    "meets_target": Quantity("the lower end of β's interval meets the target"),
}


def _given_a_fire(allowed: float, chance: Array | float) -> Array:
    """−∞ where fires are so rare that the member may fail in every one."""
    return -special.ndtri(np.minimum(allowed / chance, 1))


def _usual_life_pf(years: float) -> float:
    """A period shorter than the reference period gets its share of the allowance; a longer life gets no more."""
    return _LIFE_PF * min(years / _LIFE_YEARS, 1)


def _life_rule(allowed: float, years: float) -> str:
    return f"the life rule of target_beta (pf of {allowed:.3g} in {years:g} {'year' if years == 1 else 'years'})"


def _yearly_rule(target: float) -> str:
    return f"the yearly rule of risk.yearly (β of {target:g} in a year)"


def _compared(rule: str, beta: Array, other_rule: str, other_beta: Array) -> str:
    def asked(target: Array) -> str:
        if np.size(target) > 1:
            return f"β from {np.min(target):.2f} to {np.max(target):.2f}".replace("-inf", "−∞")
        return "nothing" if np.isneginf(target) else f"β = {np.asarray(target).item():.2f}"

    return f"The target follows {rule}, which asks {asked(beta)} given a fire; {other_rule} asks {asked(other_beta)}."


@repeatable
def target_beta(fire_probability: ArrayLike | xr.Dataset, *, life_pf: float = 7.23e-5) -> xr.Dataset:
    r"""The β that a member needs given a severe fire, from the failure probability allowed in the building's life.

    .. math:: \beta = -\Phi^{-1}\left(p_{f,life} / p_{fire}\right)

    The rule is credited to the Natural Fire Safety Concept; that credit is unconfirmed. Where a fire is itself rarer
    than ``life_pf``, nothing is needed and β is −∞. The default target of ``yearly`` is another rule, and asks less.

    Parameters
    ----------
    fire_probability
        Of a severe fire in the building's life, not in a year: the result of ``fire_rate``, or numbers above 0 and up
        to 1, which are taken to be for 50 years.
    life_pf
        The failure probability allowed in that life. The default, 7.23e-5, is EN 1990's β of 3.8 in 50 years; where
        the result of ``fire_rate`` covers fewer years, they get their share of it.

    Returns
    -------
    xarray.Dataset
        ``beta`` given a fire, over ``fire_probability`` if that is a list. ``other_target`` is what the default of
        ``yearly`` asks given a fire. The attribute ``rule`` is ``"life"``, ``years`` is the life, and ``note`` compares
        the two rules in words.

    Examples
    --------
    >>> target_beta([0.00055, 0.0055, 0.055]).beta.values.round(2)
    array([1.12, 2.22, 3.01])
    >>> import fireprob as fp
    >>> office = target_beta(fp.risk.fire_rate(400, "office"))
    >>> print(f"{office.beta:.2f}, or {office.other_target:.2f} by the yearly rule")
    1.80, or 0.43 by the yearly rule
    """
    given = taken_from(fire_probability, "fire_probability")
    if (basis := basis_of(given)) not in (None, LIFE):
        what = "is a rate for a period of one year" if basis == YEARLY else f"has the basis {basis!r}"
        raise ValueError(
            f"fire_probability {what}, but the probability of a fire in the building's life, usually 50 years, is "
            "needed. Pass the whole result of fire_rate."
        )
    chances = checks.vector("fire_probability", given, PROBABILITY)
    years = life_of(fire_probability) or float(_LIFE_YEARS)
    allowed = checks.number("life_pf", life_pf, PROBABILITY)
    if allowed == _LIFE_PF:
        allowed = _usual_life_pf(years)
    elif years < _LIFE_YEARS and np.isclose(allowed, _LIFE_PF, rtol=0.05, atol=0):
        warn(
            f"life_pf = {allowed:g} looks like EN 1990's value for {_LIFE_YEARS} years, but is allowed in full in "
            f"these {years:g}, which asks a lower β. Leave life_pf out to give them their share."
        )
    beta = _given_a_fire(allowed, chances)
    rates = -np.log1p(-np.minimum(chances, 1 - 1e-15)) / years
    other = _given_a_fire(special.ndtr(-YEARLY_TARGETS[_USUAL_CLASS]), rates)

    axis = "fire_probability"
    variables = {
        "beta": (axis, beta, {"long_name": "target β given a fire", "basis": GIVEN_FIRE}),
        "other_target": (axis, other, {"long_name": "target β given a fire, by the yearly rule", "basis": GIVEN_FIRE}),
    }
    note = _compared(_life_rule(allowed, years), beta, _yearly_rule(YEARLY_TARGETS[_USUAL_CLASS]), other)
    attrs = {"basis": GIVEN_FIRE, "rule": LIFE, "years": years, "note": note}
    data = xr.Dataset(variables, {axis: (axis, chances, {"basis": LIFE, "years": years})}, attrs)
    return label(data if np.ndim(given) else data.isel({axis: 0}), None, _QUANTITIES, life_pf=life_pf)


def _yearly_target(target: float | tuple[str, str]) -> float:
    if isinstance(target, tuple | list):
        if len(target) != 2:
            raise ValueError(f"target = {target!r} must be (cost of safety, consequences), such as {_USUAL_CLASS}.")
        cost = checks.choice("the target's cost of safety", target[0], _BY_COST)
        return YEARLY_TARGETS[cost, checks.choice("the target's consequences", target[1], _CONSEQUENCES)]
    if (basis := basis_of(taken_from(target, "beta"))) not in (None, YEARLY):
        raise ValueError(f"target has the basis {basis!r}, but a β for one year is needed, such as 4.2.")
    beta = checks.number("target", target, QUANTITIES["beta"])
    if 0 < beta < _LARGEST_PF_AS_BETA:
        raise ValueError(
            f"target = {beta:g} looks like a probability, but a β for one year is needed: {-special.ndtri(beta):.2f}."
        )
    return beta


def part_of_the_fire(result: xr.Dataset) -> str:
    """Why a result's pf is not that of its whole natural fire, or "" if it is."""
    too_early = result.attrs.get(GOES_ON_AFTER, -np.inf)
    latest = result.time.values.max() if "time" in result.coords else max(too_early, 0)
    if latest > too_early:
        return ""
    return (
        f"This pf covers only the first {latest:g} min of a natural fire, and the member gets "
        "worse after that, so the risk is too low. Follow the fire to burnout."
    )


@repeatable
def yearly(
    result: xr.Dataset,
    rate: float | xr.Dataset,
    target: float | tuple[str, str] = ("normal", "moderate"),
    *,
    years: float = 50,
) -> xr.Dataset:
    r"""A member's failure probability given a fire, in a year and in its life, each beside its target.

    .. math:: p_{f,T} = 1 - e^{-\lambda T p_f}

    Only failure in fire is counted, and the rate is taken as known. The default of ``target_beta`` is another rule,
    and asks more.

    Parameters
    ----------
    result
        Of ``reliability.burnout``, or of any other analysis with a ``pf`` given a fire. A curve of ``fragility`` is
        refused, since it is also given the value of an input.
    rate
        λ: severe fires a year, up to 1, or the result of ``fire_rate``.
    target
        A β for one year, or a key of ``YEARLY_TARGETS``: the relative cost of safety, and the consequences of failure.
        The default, ``("normal", "moderate")``, is 4.2.
    years
        T: the building's life, from 1 to 1,000; 50 by default.

    Returns
    -------
    xarray.Dataset
        Over ``basis`` ("given a fire", "yearly" and "life") and the result's own dimensions: ``pf``, ``beta``, their
        intervals, and the ``target`` that is equivalent on that basis. ``meets_target`` asks it of ``beta_low``.
        ``other_target`` is what the default of ``target_beta`` asks given a fire. The attribute ``rule`` is
        ``"yearly"``, ``years`` is the life, and ``note`` compares the two rules in words.

    Warns
    -----
    UserWarning
        If ``result`` covers only a part of a natural fire, or ``rate`` was made for another life than ``years``.

    References
    ----------
    JCSS Probabilistic Model Code, part 1, for the targets.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(20, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=500, concrete_strength=30)
    >>> given = fp.reliability.burnout(slab, fp.fires.parametric(0.04, 900, 1200, 100, 320), load=30, seed=1)
    >>> found = yearly(given, fp.risk.fire_rate(400, "office"))
    >>> print(f"{found.beta.sel(basis='yearly'):.1f}", found.meets_target.item())
    4.4 True
    """
    is_analysis = isinstance(result, xr.Dataset) and "pf" in result and "basis" not in result.coords
    if not (is_analysis and basis_of(result.pf) == GIVEN_FIRE):
        raise ValueError("result has no pf given a fire. Pass what reliability.burnout, analyse or sweep returned.")
    if (known := result.attrs.get(CONDITIONAL_ON)) in result.coords:
        raise ValueError(
            f"result is a fragility curve. Each pf takes {known} as known, but not every fire comes with that value, "
            f"so a rate of fires gives it no yearly pf. Give {known} its distribution and pass the result of "
            "reliability.burnout, which integrates the curve over it. To compare designs, pass reliability.sweep's."
        )
    years = checks.number("years", years, YEARS)
    if (life := life_of(rate) if isinstance(rate, xr.Dataset) else None) not in (None, years):
        warn(f"rate was made for a life of {life:g} years, but years = {years:g} here. Pass years={life:g} to match.")
    rate = yearly_rate(rate)
    target = _yearly_target(target)
    allowed = float(special.ndtr(-target))

    basis = xr.DataArray([GIVEN_FIRE, YEARLY, LIFE], dims="basis")
    expected_fires = xr.DataArray([0, rate, rate * years], {"basis": basis})
    data = xr.Dataset()
    for pf_name, beta_name in (("pf", "beta"), ("pf_low", "beta_high"), ("pf_high", "beta_low")):
        given = result.get(pf_name, result.pf).drop_attrs()
        data[pf_name] = xr.where(expected_fires > 0, -np.expm1(-expected_fires * given), given)
        data[beta_name] = -special.ndtri(data[pf_name])
    needed = _given_a_fire(allowed, rate)
    data["target"] = "basis", [needed, target, -special.ndtri(-np.expm1(-allowed * years))]
    data["meets_target"] = data.pf_high.sel(basis=YEARLY, drop=True) <= allowed
    data["is_bound"] = result.get("is_bound", False)
    other = _given_a_fire(_usual_life_pf(years), -np.expm1(-rate * years))
    data["other_target"] = (), other, {"long_name": "target β given a fire, by the life rule", "basis": GIVEN_FIRE}

    included = result.attrs.get("model_uncertainty", "The result does not say whether model uncertainty is included.")
    data.attrs = {"rule": YEARLY, "years": years, "model_uncertainty": included}
    if "load_note" in result.attrs:
        data.attrs["load_note"] = result.load_note
    data.beta.attrs["model_uncertainty"] = data.pf.attrs["model_uncertainty"] = included
    add_note(data, _compared(_yearly_rule(target), needed, _life_rule(_usual_life_pf(years), years), other))
    caution(data, part_of_the_fire(result), result.attrs.get(TOO_SHORT))
    return label(data, None, _QUANTITIES, rate=rate, years=years, target=target)
