"""A property model: a distribution whose parameters depend on temperature."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy import special

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.labels import label
from .._core.quantities import COLDEST, HOTTEST, Quantity, quantity
from .._core.runtime import require_memory
from .._core.units import readable
from .._core.views import View, Viewed
from .._core.warning import warn
from ..distributions._internal import SCORE_LIMIT, STANDARD_NORMAL, Sampler
from ._curves import Curve, Polynomial, evaluate
from ._families import BOUNDED, FAMILIES, parameter_sets, values_at
from ._views import model_view

KINDS = {
    "conductivity": Quantity("thermal conductivity", "W/mK", 1e-3, 5000),
    "specific_heat": Quantity("specific heat", "J/kgK", 1e-3, 1e9),
    "density": Quantity("density", "kg/m³", 1e-3, 1e6),
    "retention": Quantity("retention factor", "1", 0, 5),
    "strain": Quantity("strain"),
    "other": Quantity("value"),
}

# Analyses read a model from a table over these, because inverting a distribution costs more than a heat solve.
SCORES = np.linspace(-SCORE_LIMIT, SCORE_LIMIT, 137)
ZERO_STRENGTH = 1200.0  # °C
TEMPERATURE_STEP = 5.0
TEMPERATURES = np.arange(COLDEST, HOTTEST + 1, TEMPERATURE_STEP)


def as_span(name: str, value: Any) -> tuple[float, float]:
    span = checks.vector(name, value, quantity("temperature"))
    if span.size != 2 or span[0] >= span[1]:
        raise ValueError(f"{name} = {value} must be (low, high) in °C.")
    return float(span[0]), float(span[1])


_READING = """
temperature
    In °C: one or a list, within the model's ``temperature_range``.
extrapolate
    True follows the model's formula beyond that range. By default that is refused.
"""


@documented()
@dataclass(frozen=True, eq=False, repr=False)
class PropertyModel(Viewed):
    r"""A material property with its scatter, over temperature.

    A sample keeps one quantile at all temperatures, so it is one whole curve:

    .. math:: X(T) = F^{-1}\big(\Phi(U);\ \theta(T)\big), \qquad U \text{ standard normal}

    Parameters
    ----------
    name
        Any text. Results and messages use it.
    family
        ``"deterministic"``, or one of ``"normal"``, ``"lognormal"``, ``"gamma"``, ``"gumbel"``, ``"beta44"``,
        ``"weibull"``, ``"inverse_gaussian"``, ``"logistic"``, ``"loglogistic"``, ``"rician"``, ``"nakagami"`` and
        ``"birnbaum_saunders"``; or, bounded above, ``"logitnormal"`` and ``"reflected_lognormal"``.
    parameters
        θ by name, each a number or a function of °C. ``value`` if deterministic; ``mu``, ``sigma`` and ``upper`` if
        bounded; else ``mean`` and ``std``, or the family's own: ``mu`` and ``sigma``, or ``scale`` and ``shape``. A
        lognormal's ``mu`` and ``sigma`` are those of the logarithm.
    kind
        ``"conductivity"``, ``"specific_heat"``, ``"density"``, ``"retention"`` (a strength or stiffness over its value
        at 20 °C), ``"strain"`` or ``"other"``. An input that needs one kind refuses another, but takes ``"other"``.
        Values below zero are cut off, except for ``"other"``.
    temperature_range
        (low, high) in °C, where the model holds. Beyond it an analysis holds a thermal property at its end value, and
        takes a retention factor linearly to zero at 1200 °C.
    units
        Those that the values are in. With None, those of the kind: W/mK, J/kgK, kg/m³, or a plain number. Nothing is
        converted: an input that needs other units refuses the model.
    source
        Where it comes from, for its view.
    caveats
        What to beware of, for its view.
    usable
        False keeps a doubtful model out of analyses, and warns when it is read.
    data_range
        (low, high) in °C, where the tests behind the model lie. ``fit`` records it. An analysis that reads the model
        more than 25 K outside it warns.

    Examples
    --------
    >>> model = PropertyModel("mine", "gamma", {"mean": lambda t: 1.6 - t / 1000, "std": 0.2}, kind="conductivity")
    >>> model.quantile(0.95, temperature=[20, 500]).values.round(2)
    array([[1.92, 1.45]])
    """

    name: str
    family: str
    parameters: Mapping[str, Curve | float]
    _: KW_ONLY
    kind: str = "other"
    temperature_range: tuple[float, float] = (20.0, 1200.0)
    units: str | None = None
    source: str = ""
    caveats: str = ""
    usable: bool = True
    data_range: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        checks.choice("family", self.family, ["deterministic", *BOUNDED, *FAMILIES])
        checks.choice("kind", self.kind, KINDS)
        checks.instance("units", self.units, (str, type(None)), "text such as 'W/mK'")
        checks.instance("parameters", self.parameters, Mapping, "a dict of numbers or functions of °C")
        allowed = parameter_sets(self.family)
        if set(self.parameters) not in map(set, allowed):
            raise ValueError(
                f"parameters = {list(self.parameters)} do not fit family = {self.family!r}, which takes "
                f"{' or '.join(map(str, map(list, allowed)))}."
            )
        object.__setattr__(self, "temperature_range", as_span("temperature_range", self.temperature_range))
        if self.data_range is not None:
            object.__setattr__(self, "data_range", as_span("data_range", self.data_range))
        curves: dict[str, Curve] = {
            name: value if callable(value) else Polynomial((checks.number(name, value),))
            for name, value in self.parameters.items()
        }
        object.__setattr__(self, "parameters", curves)
        object.__setattr__(self, "units", readable(self.units or KINDS[self.kind].units))

    def view(self) -> View:
        """What a notebook shows of it.

        :meta private:
        """
        return model_view(self)

    def __repr__(self) -> str:
        low, high = self.temperature_range
        return f"<PropertyModel {self.name!r}: {self.family}, {low:g} to {high:g} °C>"

    @property
    def is_random(self) -> bool:
        """False for a curve with no scatter."""
        return self.family != "deterministic"

    @documented(_READING)
    def quantile(self, quantile: ArrayLike, temperature: ArrayLike, *, extrapolate: bool = False) -> xr.DataArray:
        """The values that the property stays below with given probabilities.

        Parameters
        ----------
        quantile
            One probability or a list, each between 0 and 1: 0.05 for the 5 % fractile.

        Returns
        -------
        xarray.DataArray
            Over ``quantile`` and ``temperature``, in the model's units.

        Examples
        --------
        >>> import fireprob as fp
        >>> model = fp.materials.get("jovanovic2020.conductivity")
        >>> model.quantile(0.5, temperature=[20, 500]).values.round(2)
        array([[1.71, 1.2 ]])
        """
        levels = checks.vector("quantile", quantile)
        temperatures = self._checked_temperatures(temperature, extrapolate)
        require_memory(6 * levels.size * temperatures.size, f"{levels.size:,} quantiles")
        values = at_scores(self, special.ndtri(levels)[:, None], temperatures)
        data = xr.Dataset(
            {self._variable: (("quantile", "temperature"), values, self._attributes)},
            {"quantile": levels, "temperature": temperatures},
        )
        return label(data)[self._variable]

    @documented(_READING)
    def sample(
        self,
        samples: int,
        temperature: ArrayLike,
        *,
        method: str = "lhs",
        seed: int | None = None,
        extrapolate: bool = False,
    ) -> xr.Dataset:
        """Draw whole curves, each at one quantile.

        Parameters
        ----------
        samples
            How many curves: 1 or more.
        method
            ``"lhs"`` (Latin hypercube, the default) or ``"mc"`` (crude Monte Carlo).
        seed
            A whole number that fixes the draws. With None, one is drawn and recorded in the result. Two models of one
            kind get the same quantiles from one seed.

        Returns
        -------
        xarray.Dataset
            One variable over ``sample`` and ``temperature``, named after ``kind``, or ``value`` for ``"other"``. Each
            sample's normal score is a coordinate.

        Examples
        --------
        >>> import fireprob as fp
        >>> model = fp.materials.get("jovanovic2020.conductivity")
        >>> model.sample(100, temperature=[20, 500], seed=1).conductivity.shape
        (100, 2)
        """
        samples = checks.count("samples", samples)
        seed = checks.seed(seed)
        temperatures = self._checked_temperatures(temperature, extrapolate)
        require_memory(6 * samples * temperatures.size, f"samples = {samples:,}")
        scores = Sampler({f"{self.kind}_score": STANDARD_NORMAL}).draw(samples, method, seed)
        data = xr.Dataset(
            {self._variable: (("sample", "temperature"), at_scores(self, scores, temperatures), self._attributes)},
            {"temperature": temperatures, f"{self._variable}_score": ("sample", scores[:, 0])},
        )
        return label(data, seed, model=self.name, method=method)

    def curve(self, quantile: float = 0.5) -> PropertyModel:
        """One quantile of this model, as a model with no scatter.

        Parameters
        ----------
        quantile
            A probability between 0 and 1; by default the median.

        Returns
        -------
        PropertyModel
            Of the same kind, units and range.

        Examples
        --------
        >>> import fireprob as fp
        >>> model = fp.materials.get("jovanovic2020.conductivity")
        >>> model.curve(0.95).name
        'jovanovic2020.conductivity at 95 %'
        """
        level = checks.number("quantile", quantile)
        if not self.is_random:
            return self
        value = QuantileCurve(self, level)
        return replace(
            self, name=f"{self.name} at {100 * level:g} %", family="deterministic", parameters={"value": value}
        )

    @property
    def _variable(self) -> str:
        return "value" if self.kind == "other" else self.kind

    @property
    def _attributes(self) -> dict[str, Any]:
        return {"long_name": KINDS[self.kind].long_name, "units": self.units, "model": self.name}

    def _checked_temperatures(self, temperature: ArrayLike, extrapolate: bool) -> Array:
        temperatures = checks.vector("temperature", temperature)
        low, high = self.temperature_range
        outside = temperatures[(temperatures < low) | (temperatures > high)]
        if outside.size and not extrapolate:
            raise ValueError(
                f"temperature = {outside[0]:g} °C is outside the range of {self.name} ({low:g} to {high:g} °C). "
                "Pass extrapolate=True to follow its formula there."
            )
        if not self.usable:
            warn(f"{self.name} is doubtful. {self.caveats}")
        return temperatures

    def fingerprint(self) -> Any:
        """What decides its numbers, for caches: a user's curves may change under the same name.

        :meta private:
        """
        grid = np.linspace(*self.temperature_range, 3101)
        curves = {name: evaluate(curve, grid) for name, curve in self.parameters.items()}
        return self.name, self.family, self.kind, self.units, self.temperature_range, self.data_range, curves


def at_scores(model: PropertyModel, score: Array, temperature: Array) -> Array:
    """A model's values at normal scores, by its formula."""
    parameters = {name: evaluate(curve, temperature) for name, curve in model.parameters.items()}
    values = values_at(model.family, parameters, score)
    invalid = ~np.isfinite(values)
    if invalid.any():
        at = np.broadcast_to(temperature, values.shape)[invalid][0]
        shown = ", ".join(f"{k} = {evaluate(c, np.array([at]))[0]:.4g}" for k, c in model.parameters.items())
        raise ValueError(f"{model.name} has no valid {model.family} value at temperature = {at:g} °C: {shown}.")
    return values if model.kind == "other" else np.maximum(values, 0)


def held(model: PropertyModel, temperature: Array) -> Array:
    """Values over (score, temperature), holding the end values outside the range. One row if deterministic."""
    inside, back = np.unique(np.clip(temperature, *model.temperature_range), return_inverse=True)
    scores = SCORES[:, None] if model.is_random else np.zeros((1, 1))
    return np.ascontiguousarray(at_scores(model, scores, inside)[:, back])


@dataclass(frozen=True)
class QuantileCurve:
    """One quantile of a model, as a function of temperature."""

    model: PropertyModel
    quantile: float

    def __call__(self, temperature: Array) -> Array:
        return at_scores(self.model, special.ndtri(self.quantile), np.asarray(temperature, float))
