"""The load effect, and the limit state that sets it against a capacity."""

from __future__ import annotations

import re
from dataclasses import KW_ONLY, dataclass
from typing import Self

import numpy as np

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.quantities import Quantity
from .._core.runtime import Values
from .._core.units import readable
from .._core.warning import warn
from ..distributions import gamma, lognormal, normal
from ..distributions._internal import Input, Inputs, Part, check_input, declared
from ._hints import warn_if_no_factor

EFFECT = Quantity("load effect", low=0)  # in the member's units
_PRESSURE = Quantity("load", "kN/m²", 0, 1000)
_FORCE = Quantity("force", "kN", 0, 200_000)
_METRES = Quantity("length", "m", 0.05, 100)
_OFFICE_MEAN = 0.2  # of the characteristic imposed load
_OFFICE_COV = 0.95
_IMPOSED = """
imposed_mean
    The imposed load's mean at the time of a fire, over its characteristic value, from 0.01 to 1.5. The default is an
    office's, whatever the building's use. A store or a library stands far fuller: give your own value there.
imposed_cov
    Its coefficient of variation, from 0.01 to 2. The default is an office's too.
"""


@documented()
@dataclass(frozen=True)
class Load(Part):
    r"""The load effect at the time of a fire, and the model uncertainties of the limit state.

    .. math:: Z = K_R R - K_E\,(G + Q)

    Each of the four is a number or a distribution. Wherever a load is taken, a number or a distribution stands for
    ``Load(permanent=...)``, which has no model uncertainty.

    Parameters
    ----------
    permanent, imposed
        G and Q as they act in the fire, in the member's units: kNm for a beam, kNm per metre for a slab, kN for a
        column. Hogging moments are positive too. The part of a distribution below zero counts as no load. For
        characteristic values, use ``from_characteristic`` or ``axial``.
    load_uncertainty
        K_E.
    resistance_uncertainty
        K_R. A member's ``model_uncertainty`` is the same factor, so give only one of the two.
    units
        Of G and Q. A member whose resistance has other units then refuses this load. With None it takes the member's.
    note
        What was assumed in making it. Views show it.

    References
    ----------
    Jovanović et al. 2020, Eq. 11.

    Examples
    --------
    >>> import fireprob as fp
    >>> Load(permanent=fp.distributions.normal(20, 2), imposed=fp.distributions.gamma(4, 3)).imposed
    gamma(4, 3)
    """

    permanent: Input = declared(EFFECT._replace(long_name="effect of the permanent load"))
    imposed: Input = declared(EFFECT._replace(long_name="effect of the imposed load"), 0)
    load_uncertainty: Input = declared(Quantity("model uncertainty of the load effect", "1", 0.01, 10), 1)
    resistance_uncertainty: Input = declared(Quantity("model uncertainty of the resistance", "1", 0.01, 10), 1)
    _: KW_ONLY
    units: str | None = None
    note: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("load_uncertainty", "resistance_uncertainty"):
            warn_if_no_factor(name, getattr(self, name))
        checks.instance("units", self.units, (str, type(None)), "text such as 'kN', or None")
        checks.instance("note", self.note, (str, type(None)), "text, or None")

    @classmethod
    def _in_fire(cls, permanent: float, imposed: float, units: str, mean: float, cov: float) -> Self:
        """From characteristic effects, by Table 2 of Jovanović et al. 2020."""
        mean = checks.number("imposed_mean", mean, Quantity("mean over characteristic value", "1", 0.01, 1.5))
        cov = checks.number("imposed_cov", cov, Quantity("coefficient of variation", "1", 0.01, 2))
        whose = ": an office's, and too low for a store or a library" if mean == _OFFICE_MEAN else ""
        return cls(
            permanent * normal(1, 0.1),
            imposed * gamma(mean, round(cov * mean, 12)),
            lognormal(1, 0.1),
            lognormal(1, 0.15),
            units=units,
            note=f"The imposed load's mean is {mean:g} of its characteristic value{whose}.",
        )

    @classmethod
    @documented(_IMPOSED)
    def from_characteristic(
        cls,
        permanent: float,
        imposed: float,
        span: float,
        width: float = 1,
        *,
        imposed_mean: float = _OFFICE_MEAN,
        imposed_cov: float = _OFFICE_COV,
    ) -> Self:
        r"""The midspan moment of a simply supported slab or beam at the time of a fire, from its characteristic loads.

        .. math:: M = q\,b\,l^2 / 8

        G is normal, with the characteristic value as its mean and a CoV of 0.1. Q is gamma. K_E and K_R are lognormal
        with CoVs of 0.1 and 0.15. Change any with ``dataclasses.replace``.

        Parameters
        ----------
        permanent, imposed
            Characteristic loads, from 0 to 1,000 kN/m². The permanent one includes the member's own weight.
        span
            l, from 0.05 to 100 m.
        width
            b, the width of floor that a beam carries, in m. Leave it at 1 for a slab.

        Returns
        -------
        Load
            In kNm/m with a ``width`` of 1, and otherwise in kNm.

        References
        ----------
        Jovanović et al. 2020, Table 2.

        Examples
        --------
        >>> load = Load.from_characteristic(permanent=4.8, imposed=3, span=5)
        >>> load.permanent, load.imposed, load.units
        (normal(15, 1.5), gamma(1.875, 1.78125), 'kNm/m')
        """
        width = checks.number("width", width, _METRES)
        lever = checks.number("span", span, _METRES) ** 2 * width / 8
        permanent = checks.number("permanent", permanent, _PRESSURE)
        imposed = checks.number("imposed", imposed, _PRESSURE)
        units = "kNm/m" if width == 1 else "kNm"
        return cls._in_fire(permanent * lever, imposed * lever, units, imposed_mean, imposed_cov)

    @classmethod
    @documented(_IMPOSED)
    def axial(
        cls, permanent: float, imposed: float, *, imposed_mean: float = _OFFICE_MEAN, imposed_cov: float = _OFFICE_COV
    ) -> Self:
        """The force on a column at the time of a fire, from its characteristic forces.

        The distributions are those of ``from_characteristic``. All the floors' imposed loads scatter as one.

        Parameters
        ----------
        permanent, imposed
            Characteristic forces, from 0 to 200,000 kN. The permanent one includes the member's own weight.

        Returns
        -------
        Load
            In kN.

        References
        ----------
        Jovanović et al. 2020, Table 2.

        Examples
        --------
        >>> load = Load.axial(permanent=900, imposed=400)
        >>> load.permanent, load.imposed, load.units
        (normal(900, 90), gamma(80, 76), 'kN')
        """
        permanent = checks.number("permanent", permanent, _FORCE)
        imposed = checks.number("imposed", imposed, _FORCE)
        return cls._in_fire(permanent, imposed, "kN", imposed_mean, imposed_cov)

    def _check_fits(self, units: str) -> None:
        if self.units is None or units == "1":  # one of the two has not said
            return
        own, wanted = _spelling(self.units), _spelling(units)
        if (own, wanted) == ("kNm/m", "kNm"):
            warn(
                "This load is for a strip of slab 1 m wide, but the member is a beam. Give from_characteristic the "
                "width of floor that it carries. If that is 1 m, use dataclasses.replace(load, units='kNm')."
            )
        elif own != wanted:
            advice = {
                "kN": "For a column, use Load.axial.",
                "kNm": "For a beam, use Load.from_characteristic with the width of floor that it carries.",
                "kNm/m": "For a slab, use Load.from_characteristic with a width of 1.",
            }
            raise ValueError(
                f"load is in {readable(self.units)}, but the member's resistance is in {readable(units)}. "
                + advice.get(wanted, "Give a Load in the member's units.")
            )

    def inputs_on(self, units: str) -> Inputs:
        """Its inputs, with the effects in a member's units. Refuses a member that it does not fit.

        :meta private:
        """
        self._check_fits(units)
        inputs = self.named_inputs()
        for name in ("permanent", "imposed"):
            inputs.quantities[name] = inputs.quantities[name]._replace(units=units)
        return inputs


def _spelling(units: str) -> str:
    """One for "kN·m", "kN m" and "kNm", and for "per metre" and "/m"."""
    return re.sub(r"[\s·⋅*.-]", "", re.sub(r"per m(etre|eter)?$", "/m", units))


def as_load(load: Load | Input) -> Load:
    return load if isinstance(load, Load) else Load(check_input("load", load, EFFECT))


def load_effect(values: Values) -> Array:
    """K_E (G + Q)."""
    return values["load_uncertainty"] * (values["permanent"] + values["imposed"])


def safety_margin(values: Values, resistance: Array) -> Array:
    """Z = K_R R − K_E (G + Q), for resistances over (sample, time)."""
    factor = np.reshape(values["resistance_uncertainty"], (-1, 1))
    return factor * resistance - np.reshape(load_effect(values), (-1, 1))
