"""What steel beams and columns share: their materials, their heating and their critical temperature."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks, sketches
from ..._core.checks import Array
from ..._core.docstrings import SAMPLING, documented
from ..._core.labels import attributes, label
from ..._core.quantities import HOTTEST, Quantity, stress
from ..._core.warning import warn
from ...distributions._internal import Input, Inputs, Sampler, declared, nested, shown_as
from ...fires import Fire
from ...heat import InSteel, Layer, Surface
from ...heat._internal import SECTION_FACTOR, Solver, protection_field, steel_heat_field
from ...materials._internal import Property, Tabulated, declared_property
from .._concrete import MODEL_UNCERTAINTY, YIELD_STRENGTH, characteristic
from .._design import DESIGN, design_value
from .._hints import warn_of_double_scatter
from .._load import Load, as_load, safety_margin
from .._member import Member
from .._model import Resistance
from ._section import ISection, Shape, mean_shape

COLD = 20.0  # °C
_CURVES = {"yield_retention": "en1993.yield_strength", "modulus_retention": "en1993.elastic_modulus"}
_HALVINGS = 21  # to a thousandth of a kelvin


def critical_temperature(utilisation: ArrayLike) -> Array:
    r"""The temperature at which a steel member that cannot buckle fails.

    .. math:: \theta_{cr} = 39.19 \ln\left(\frac{1}{0.9674\,\mu_0^{3.833}} - 1\right) + 482

    It is a smooth fit to the Eurocode's yield curve. A member's own ``critical_temperature`` uses the
    curve itself, or your model, and allows for buckling.

    Parameters
    ----------
    utilisation
        μ₀, the load in fire over the resistance at time 0, from 0 to 1. Below 0.013 it counts as 0.013.

    Returns
    -------
    numpy.ndarray
        In °C, with the shape of ``utilisation``.

    References
    ----------
    EN 1993-1-2:2005, Eq. 4.22 and Table 4.1.

    Examples
    --------
    >>> critical_temperature([0.3, 0.6]).round()
    array([664., 554.])
    """
    share = np.maximum(checks.array("utilisation", utilisation, Quantity("utilisation", "1", 0, 1)), 0.013)
    return 39.19 * np.log(1 / (0.9674 * share**3.833) - 1) + 482


def _section_factor(
    sides: int, boxed: bool, section_height: Array, section_width: Array, section_web: Array, section_flange: Array,
    section_root: Array, *, shadow: float = 1,
) -> Array:  # fmt: skip
    shape = Shape(section_height, section_width, section_web, section_flange, section_root)
    return np.clip(shadow * shape.section_factor(sides, boxed), SECTION_FACTOR.low, SECTION_FACTOR.high)


class _BareSection(InSteel):
    """The flanges shade the web, so the box's section factor counts, and in a nominal fire 0.9 of it (Eq. 4.26)."""

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        assert callable(self.section_factor)
        shaded = partial(self.section_factor, shadow=0.9 if fire.is_nominal else 1)
        return InSteel.solver(replace(self, section_factor=shaded), fire, inputs, time, with_field)


@documented()
@dataclass(frozen=True, kw_only=True)
class SteelMember(Member):
    """What ``SteelBeam`` and ``SteelColumn`` share. Each physical input is a number or a distribution.

    The steel has one temperature, from ``heat.steel``. Its properties are read at the highest so far, so
    cooling gives nothing back. A section of class 4 in fire is refused.

    Parameters
    ----------
    section
        An ``ISection``, or a name such as ``"HEB180"`` or ``"IPE300"``.
    yield_strength
        The real strength at 20 °C: a distribution with its mean, or a number that has no scatter.
    elastic_modulus
        At 20 °C.
    protection
        A ``heat.Layer``, or None for bare steel.
    boxed
        True where boards form a box around the section; otherwise the protection follows its contour.
    section_factor
        Heated perimeter over area, in place of the section's own: ``boxed``, ``sides`` and the section's dimensions
        then no longer change the heating. For bare steel it includes the shadow factor.
    yield_retention, modulus_retention
        Over their values at 20 °C: a model such as ``"karaki2022.ms.yield_strength"``, a function of °C or a number.
    specific_heat
        Of the steel, in J/kgK: a model, its name, a function of °C, a number or a distribution.
    surface
        How heat enters it: a ``heat.Surface``.
    model_uncertainty
        A factor on the sampled resistance, not on the design value. A load's ``resistance_uncertainty`` is the same
        factor, so give only one of the two.
    characteristic_yield
        f_yk in MPa, for the section's class and the design value. With None, the 5 % fractile of the strength.

    Examples
    --------
    >>> import fireprob as fp
    >>> issubclass(fp.members.SteelColumn, SteelMember)
    True
    """

    section: ISection = nested(ISection, "a members.ISection or a name such as 'HEB180'", "section")
    yield_strength: Input = declared(YIELD_STRENGTH)
    elastic_modulus: Input = declared(stress("elastic modulus at 20 °C", 100_000, 300_000), 210_000)
    protection: Layer | None = protection_field()
    boxed: bool = False
    section_factor: Input | None = declared(SECTION_FACTOR, None)
    yield_retention: Property = declared_property("retention", _CURVES["yield_retention"])
    modulus_retention: Property = declared_property("retention", _CURVES["modulus_retention"])
    specific_heat: Property = steel_heat_field()
    surface: Surface = nested(Surface, "a heat.Surface", default_factory=Surface)
    model_uncertainty: Input = declared(MODEL_UNCERTAINTY, 1)
    characteristic_yield: float | None = shown_as(Quantity("characteristic yield strength", "MPa"))

    may_recover = False
    action: ClassVar[str]

    def __post_init__(self) -> None:
        if isinstance(self.section, str):
            object.__setattr__(self, "section", ISection.named(self.section))
        super().__post_init__()
        checks.instance("boxed", self.boxed, (bool, np.bool_), "True or False")
        if self.characteristic_yield is not None:
            checks.number("characteristic_yield", self.characteristic_yield, YIELD_STRENGTH)
        if slender := [part for part, number in self._classes.items() if number == 4]:
            raise ValueError(
                f"section = {self.section.name} is of class 4 in fire, in {self.action} at a yield strength of "
                f"{self._grade:.0f} MPa: its {' and '.join(slender)} would buckle locally, which is not modelled. "
                "Choose a stockier section or a lower grade."
            )
        warn_of_double_scatter(self, yield_strength="yield_retention", elastic_modulus="modulus_retention")

    @cached_property
    def _grade(self) -> float:
        return characteristic(self.yield_strength, self.characteristic_yield)

    @cached_property
    def _classes(self) -> dict[str, int]:
        return mean_shape(self.section).classes(self._grade, self.action)

    @property
    def section_class(self) -> int:
        """1, 2 or 3 in fire, from the mean dimensions and the characteristic yield strength."""
        return max(self._classes.values())

    def _notes(self) -> dict[str, str]:
        return {"section_class": f"The section is of class {self.section_class} in fire, in every sample."}

    @cached_property
    def heating(self) -> InSteel:  # type: ignore[override]
        """Its body and points, for the heat solver.

        :meta private:
        """
        is_bare = self.protection is None
        kind = InSteel
        factor: Any = self.section_factor
        if factor is None:
            factor = partial(_section_factor, getattr(self, "sides", 4), is_bare or self.boxed)
            kind = _BareSection if is_bare else InSteel
        return kind(factor, self.protection, self.specific_heat, surface=self.surface)

    def _picture(self) -> str:
        shape = mean_shape(self.section)
        faces = ["bottom", "left", "right", "top"][: getattr(self, "sides", 4)]
        return sketches.section(shape.width, shape.height, faces, outline=shape.outline())

    def properties(self) -> dict[str, Tabulated]:
        return {name: Tabulated(name, getattr(self, name)) for name in _CURVES}

    @documented(DESIGN)
    def design_resistance(self, fire: Fire, time: ArrayLike) -> xr.DataArray:
        """R_fi,d,t: the characteristic yield strength, with the Eurocode's curves in place of any model of yours.

        The member's other inputs are at their means, thermal models are at their medians, and there is no model
        uncertainty.

        Returns
        -------
        xarray.DataArray
            In the member's units, over ``time``. Its attribute ``note`` says what was taken and what was set aside.

        References
        ----------
        EN 1993-1-2:2005, 4.2.3; for the fire load, EN 1991-1-2, Annex E.

        Examples
        --------
        >>> import fireprob as fp
        >>> beam = fp.members.SteelBeam(section="IPE300", yield_strength=235, sides=3)
        >>> beam.design_resistance(fp.fires.iso834(), time=[0, 15]).values.round(-1)
        array([150.,  90.])
        """
        plain: dict[str, Any] = {**_CURVES, "model_uncertainty": 1}
        return design_value(self, replace(self, **plain), fire, time, {"yield_strength": self._grade}, list(plain))

    @documented(SAMPLING)
    def critical_temperature(self, load: Load | Input, *, samples: int = 1000, seed: int | None = None) -> xr.DataArray:
        """The steel temperature in °C at which the resistance falls to the load, whatever the fire.

        Parameters
        ----------
        load
            A ``Load``, or a number or a distribution in the member's units: kNm for a beam, kN for a column.
        samples
            How many to draw, if anything but the heating is random.

        Returns
        -------
        xarray.DataArray
            In °C, over ``sample`` where anything but the heating is random. A sample that fails cold gets 20 °C, and
            the attribute ``share_failing_cold`` counts those.

        Examples
        --------
        >>> import fireprob as fp
        >>> column = fp.members.SteelColumn(section="HEB180", length=2450, yield_strength=355)
        >>> round(column.critical_temperature(load=825).item())
        554
        """
        seed = checks.seed(seed)
        inputs = self.named_inputs().joined(as_load(load).inputs_on(self.units))
        mechanical = {name: each for name, each in inputs.items() if name not in self.heating.named_inputs()}
        sampler = Sampler(Inputs(mechanical, inputs.quantities))
        scores = sampler.draw(checks.count("samples", samples), "lhs", seed)
        values = sampler.values(scores)
        resistance = Resistance(self, weakest=True)

        def holds(temperature: Array) -> Array:
            return safety_margin(values, resistance(values, {"steel": temperature}, np.zeros(1))["resistance"]) > 0

        found = np.full((len(scores), 1), COLD)
        failed = float(1 - holds(found).mean())
        if failed == 1:
            raise ValueError(f"load = {load} {self.units} is more than this member carries at {COLD:g} °C.")
        if failed:
            warn(f"{100 * failed:.3g} % of the samples fail at {COLD:g} °C already.")
        for step in (HOTTEST - COLD) / 2 ** np.arange(1, _HALVINGS):
            found = found + step * holds(found + step)
        variable = "sample", found[:, 0], attributes(Quantity("critical temperature", "°C"))
        data = xr.Dataset({"critical_temperature": variable}).assign_coords(sampler.variables(values))
        settings = {"member": self.description(), "inputs": sampler.description()}
        data = label(data, seed, **settings) if sampler.names else label(data.isel(sample=0), None, **settings)
        return data.critical_temperature.assign_attrs(data.attrs, share_failing_cold=failed)
