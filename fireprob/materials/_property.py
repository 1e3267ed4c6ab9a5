"""How an analysis takes a property: as a number, a distribution, a function of °C, a model or its name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import MISSING, dataclass
from typing import Any, cast

import numpy as np

from .._core import checks
from .._core.caching import cached_on_values
from .._core.checks import Array
from .._core.jit import compiled, inlined
from .._core.quantities import COLDEST, HOTTEST, Quantity
from .._core.runtime import Values
from .._core.simd import gather, larger, smaller, whole_part
from .._core.warning import warn
from ..distributions._internal import STANDARD_NORMAL, Input, Inputs, Rule, check_input, describe, is_random
from ._catalogue import MODELS, get
from ._fitting._fit import Fit
from ._model import KINDS, SCORES, TEMPERATURE_STEP, TEMPERATURES, ZERO_STRENGTH, PropertyModel, at_scores, held
from ._units import is_plain_number, same_units

# What a material property takes. ``as_property`` turns a name or a function of °C into a model.
Property = Input | PropertyModel | str | Callable[..., Any] | Fit

_ROOM_TEMPERATURE = 20.0  # °C
_RETENTION_HINT = " A retention model is a strength over its value at 20 °C."
# What a retention input is of, by a word in its name.
_RETAINED = {
    "concrete": "compressive_strength",
    "steel": "yield_strength",
    "yield": "yield_strength",
    "modulus": "elastic_modulus",
}


def as_model(name: str, value: Any) -> PropertyModel:
    """From a model, its name, a fit or a function of °C."""
    if isinstance(value, str):
        value = get(value)
    elif isinstance(value, Fit):
        value = value.model
    elif callable(value):
        label = f"{name} function {getattr(value, '__name__', '')}".strip()
        value = PropertyModel(label, "deterministic", {"value": value}, temperature_range=(COLDEST, HOTTEST))
    if not value.usable:
        raise ValueError(f"{name} = {value.name!r} cannot be used in a calculation. {value.caveats}")
    return value


def varies_with_temperature(value: Any) -> bool:
    return isinstance(value, str | Fit | PropertyModel) or (callable(value) and not is_random(value))


def _check_role(name: str, model: PropertyModel, kind: str) -> None:
    """Refuse a model of another property, or in other units. A user's model that states neither goes anywhere."""
    states_kind = model.kind != "other" or model.name in MODELS
    if states_kind and model.kind != kind:
        actual = "model of another property" if model.kind == "other" else f"{model.kind} model"
        raise ValueError(f"{name} = {model.name!r} is a {actual}; a {kind} model is needed.")
    units = str(model.units)
    needed = KINDS[kind].units
    states_units = states_kind or not is_plain_number(units)
    if states_units and not same_units(units, needed):
        wanted = "a plain ratio" if needed == "1" else f"in {needed}"
        hint = _RETENTION_HINT if kind == "retention" else ""
        raise ValueError(
            f"{name} = {model.name!r} has the units {units!r}, but a {kind} model must be {wanted}. "
            f"Convert its data or its parameters.{hint}"
        )


def _check_size(name: str, model: PropertyModel, kind: str, spec: Quantity) -> None:
    """Refuse a median that is out of range at room temperature, as in a unit that nobody stated."""
    room = np.clip([_ROOM_TEMPERATURE], *model.temperature_range)
    try:
        with np.errstate(all="ignore"):
            checks.number(name, at_scores(model, np.zeros(1), room)[0], spec)
    except ValueError as error:
        hint = _RETENTION_HINT if kind == "retention" else ""
        raise ValueError(f"{model.name!r} does not fit: {error}{hint}") from None


def _warn_of_other_retention(name: str, model: PropertyModel) -> None:
    """Every retention factor is of one kind, but a built-in model's name says what it retains."""
    for word, retained in _RETAINED.items():
        if word in name.split("_") and model.name in MODELS and retained not in model.name:
            warn(f"{name} = {model.name!r} is not a model of the {retained.replace('_', ' ')}, but is used as one.")


def as_property(name: str, value: Any, kind: str, spec: Quantity | None = None) -> Input | PropertyModel:
    """A checked number, distribution or model for the input ``name``, which needs this ``kind`` of property."""
    spec = spec or KINDS[kind]
    if not varies_with_temperature(value):
        return check_input(name, value, spec)
    model = as_model(name, value)
    _check_role(name, model, kind)
    _check_size(name, model, kind, spec)
    if kind == "retention":
        _warn_of_other_retention(name, model)
    return model


def describe_property(value: Property | None) -> Any:
    return value.name if isinstance(value, PropertyModel) else describe(value)


@dataclass(frozen=True)
class _PropertyRule(Rule):
    kind: str

    def check(self, name: str, value: Any) -> Any:
        return as_property(name, value, self.kind, self.quantity)

    def inputs(self, name: str, value: Any) -> Inputs:
        return property_inputs(name, value, self.quantity)


def declared_property(kind: str, default: Any = MISSING, spec: Quantity | None = None) -> Any:
    """A part's field that takes a number, a distribution, a function of °C, a model or a model's name."""
    return _PropertyRule(spec or KINDS[kind], kind).field(default)


def property_inputs(name: str, value: Any, spec: Quantity) -> Inputs:
    """Of a property that has been checked: a model's normal score, or else the number or distribution itself."""
    if isinstance(value, PropertyModel):
        return Inputs({f"{name}_score": STANDARD_NORMAL} if value.is_random else {})
    return Inputs({name: value}, {name: spec})


def row_and_factor(name: str, values: Values) -> tuple[Any, Any]:
    """Each sample's fractional row in the property's table, and the factor on that table."""
    score = values.get(f"{name}_score", SCORES[0])
    return np.clip((score - SCORES[0]) / (SCORES[1] - SCORES[0]), 0, SCORES.size - 1), values.get(name, 1.0)


@cached_on_values(64)
def _held_table(model: PropertyModel) -> Array:
    return held(model, TEMPERATURES)


def retention_table(value: Property | None) -> Array:
    """Over (score, ``TEMPERATURES``), falling linearly from the end of a model's range to zero at 1200 °C."""
    if not isinstance(value, PropertyModel):
        return np.ones((1, TEMPERATURES.size))
    table = np.maximum(_held_table(value), 0)
    end = value.temperature_range[1]
    if end > ZERO_STRENGTH:
        return table
    return table * np.clip((ZERO_STRENGTH - TEMPERATURES) / max(ZERO_STRENGTH - end, 1e-9), 0, 1)


@inlined
def neighbours(position: float, size: int) -> tuple[int, int, float]:
    """The entries on each side of a fractional position, and the weight of the second."""
    first = max(0, min(int(position), size - 2))
    return first, min(first + 1, size - 1), position - first


@inlined
def blend_rows(table: Array, row: float, factor: float, out: Array) -> None:
    """Fill ``out`` with a table's fractional row, times a factor."""
    first, second, weight = neighbours(row, table.shape[0])
    lower = table[first]
    upper = table[second]
    for entry in range(out.size):
        out[entry] = factor * (lower[entry] + weight * (upper[entry] - lower[entry]))


@inlined
def look_up(table: Array, position: Any, start: Any = 0.0) -> tuple[Any, Any]:
    """For each lane, the value at a fractional entry of the row from ``start`` on, and its slope per entry.

    It is linear beyond the row's ends.
    """
    entry = whole_part(smaller(larger(position, 0.0), table.shape[-1] - 2.0))
    value, following = gather(table, start + entry)
    return value + (position - entry) * (following - value), following - value


@inlined
def read_table(table: Array, row: float, temperature: float) -> float:
    """Bilinear value of a table over (score, ``TEMPERATURES``)."""
    i, next_i, up = neighbours(row, table.shape[0])
    j, next_j, along = neighbours((temperature - COLDEST) / TEMPERATURE_STEP, table.shape[1])
    lower = table[i, j] + along * (table[i, next_j] - table[i, j])
    upper = table[next_i, j] + along * (table[next_i, next_j] - table[next_i, j])
    return lower + up * (upper - lower)


@compiled
def _read_all(table: Array, rows: Array, temperature: Array) -> Array:
    """``read_table`` at each sample's own row, for temperatures over (sample, point)."""
    result = np.empty_like(temperature)
    for sample in range(temperature.shape[0]):
        for point in range(temperature.shape[1]):
            result[sample, point] = read_table(table, rows[sample], temperature[sample, point])
    return result


class Tabulated:
    """A property as an analysis reads it: each sample's own values, from sampled inputs and temperatures."""

    def __init__(self, name: str, value: Property, is_retention: bool = True) -> None:
        self.name = name
        self.value = cast(Any, value)  # a model, unless it is a retention factor
        self.is_retention = is_retention
        self.table: Array | None = None  # over (score, ``TEMPERATURES``)
        if is_retention:
            self.table = retention_table(value)
        elif self.value.is_random:
            self.table = _held_table(value)

    def stop_recovery(self, start: float) -> bool:
        """Keep the lowest value met on heating from ``start`` °C. Returns whether that changes anything."""
        assert self.table is not None
        warm = self.table[:, np.searchsorted(TEMPERATURES, start, side="right") - 1 :]
        recovers = bool((np.diff(warm) > 1e-9).any())
        np.minimum.accumulate(warm, axis=1, out=warm)
        return recovers

    def __call__(self, values: Values, temperature: Array) -> Array:
        """At temperatures with a row for each sample."""
        if self.table is None:  # a user's own curve may have steps, which a table would blur
            return at_scores(self.value, np.zeros(1), np.clip(temperature, *self.value.temperature_range))
        row, factor = row_and_factor(self.name, values)
        flat = np.array(temperature, float, order="C").reshape(len(temperature), -1)
        found = _read_all(self.table, np.full(len(flat), row), flat) * np.reshape(factor, (-1, 1))
        return found.reshape(temperature.shape)
