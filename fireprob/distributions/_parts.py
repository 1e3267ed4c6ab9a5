"""Members, fires, materials and loads are parts: frozen dataclasses whose fields declare their own units and ranges."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import MISSING, Field, dataclass, field, fields, is_dataclass, replace
from math import inf
from numbers import Real
from typing import Any, NamedTuple, Self

from .._core import checks
from .._core.quantities import Quantity, quantity
from .._core.units import readable
from .._core.views import View, Viewed
from ._variables import Input, check_input, describe, is_random, with_mean
from ._views import field_rows, part_view


class Inputs(dict[str, Input]):
    """Numbers and distributions by name, each with its quantity. ``|`` keeps the quantities of both sides."""

    def __init__(
        self, values: Mapping[str, Input] | None = None, quantities: Mapping[str, Quantity] | None = None
    ) -> None:
        super().__init__(values or {})
        known = getattr(values, "quantities", {}) if quantities is None else quantities
        self.quantities: dict[str, Quantity] = {name: known.get(name) or quantity(name) for name in self}

    def __or__(self, other: Mapping[str, Input]) -> Inputs:  # type: ignore[override]
        return Inputs({**self, **other}, self.quantities | getattr(other, "quantities", {}))

    __ior__ = __or__  # type: ignore[assignment]

    def joined(self, other: Inputs) -> Inputs:
        """As ``|``, for inputs of different parts, which may not share a name."""
        for name in self.keys() & other.keys():
            raise ValueError(
                f"Two inputs are called {name!r}: the {self.quantities[name].long_name} and the "
                f"{other.quantities[name].long_name}. Rename the one that is your own."
            )
        return self | other

    def prefixed(self, prefix: str) -> Inputs:
        if not prefix:
            return self
        quantities = {
            f"{prefix}_{name}": spec._replace(long_name=f"{spec.long_name} of the {prefix}")
            for name, spec in self.quantities.items()
        }
        return Inputs(dict(zip(quantities, self.values(), strict=True)), quantities)

    def description(self) -> dict[str, Any]:
        return {name: describe(value) for name, value in self.items()}


@dataclass(frozen=True)
class Rule:
    """How a field is checked, and which inputs it gives. This one is for a number or a distribution."""

    quantity: Quantity

    def check(self, name: str, value: Any) -> Any:
        return check_input(name, value, self.quantity)

    def inputs(self, name: str, value: Any) -> Inputs:
        return Inputs({name: value}, {name: self.quantity})

    def changed(self, name: str, value: Any, wanted: str, new: Input) -> Any:
        """The field's value once the input ``wanted`` is ``new``; the same object if it has no such input."""
        return new if wanted == name else value

    def checked(self, name: str, value: Any) -> Inputs:
        """The inputs of a function's argument."""
        return self.inputs(name, self.check(name, value))

    def field(self, default: Any = MISSING, **options: Any) -> Any:
        return field(default=default, metadata={"rule": self}, **options)


@dataclass(frozen=True)
class _Nested(Rule):
    kind: type
    example: str
    prefix: str

    def check(self, name: str, value: Any) -> Any:
        checks.instance(name, value, self.kind, self.example)
        return value

    def inputs(self, name: str, value: Any) -> Inputs:
        return value.named_inputs().prefixed(self.prefix)

    def changed(self, name: str, value: Any, wanted: str, new: Input) -> Any:
        start = f"{self.prefix}_" if self.prefix else ""
        return value.with_input(wanted.removeprefix(start), new) if value and wanted.startswith(start) else value


class Named(Rule):
    """A user's own inputs, as a dict by name."""

    def check(self, name: str, value: Any) -> Any:
        checks.instance(name, value, Mapping, "a dict of numbers and distributions by name")
        return {check_name(name, key): self.check_one(key, each) for key, each in value.items()}

    def check_one(self, name: str, value: Any) -> Any:
        return check_input(name, value, Quantity(name))

    def inputs(self, name: str, value: Any) -> Inputs:
        return Inputs(value, {key: Quantity(key.replace("_", " ")) for key in value})

    def changed(self, name: str, value: Any, wanted: str, new: Input) -> Any:
        return value | {wanted: new} if value and wanted in value else value


def check_name(what: str, name: Any) -> str:
    if not (isinstance(name, str) and name.isidentifier()) or name in ("time", "sample") or name.endswith("_score"):
        raise ValueError(
            f"{what} has the name {name!r}. A function asks for it by name, so it must be a word such as bar_area, "
            "and not 'time', 'sample' or one that ends in '_score'."
        )
    return name


def declared(spec: Quantity, default: Any = MISSING) -> Any:
    """A field that takes a number or a distribution. With a default of None it may be left out."""
    return Rule(spec).field(default)


def input_field(
    long_name: str, units: str = "1", low: float = -inf, high: float = inf, *, default: Input | None = None
) -> Any:
    """Declare a field of your own ``Member`` subclass that takes a number or a distribution.

    The subclass must be a frozen dataclass. The field is then checked, sampled, shown with its unit and offered to the
    resistance function by its name, and a sweep or a slider can change it.

    Parameters
    ----------
    long_name
        What tables and figures call it.
    units
        As text, such as ``"MPa"``. The default is a plain number.
    low, high
        The accepted range in those units; by default any finite number. A value outside it is refused, and the far
        tail of a distribution is cut off there.
    default
        A number or a distribution. With None, the default, the field must be given.

    Returns
    -------
    dataclasses.Field
        To assign in the body of the class.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> import fireprob as fp
    >>> @dataclass(frozen=True)
    ... class Tie(fp.members.Member):
    ...     strength: float = input_field("yield strength", "MPa", 100, 2000, default=500)
    ...     heating = fp.heat.InSlab(thickness=200, points={"bar": 40})
    ...     units = "kN"
    ...     def resistance(self, strength, bar):
    ...         return 0.785 * strength * (1 - bar / 1200)
    >>> Tie(strength=5)
    Traceback (most recent call last):
    ValueError: strength = 5 MPa is outside the accepted range (100 to 2000 MPa).
    """
    checks.instance("long_name", long_name, str, "text such as 'yield strength'")
    checks.instance("units", units, str, "text such as 'MPa'")
    if not (isinstance(low, Real) and isinstance(high, Real) and low < high):
        raise ValueError(f"low = {low!r} and high = {high!r} must be numbers, with low below high.")
    spec = Quantity(long_name, readable(units), float(low), float(high))
    if default is None:
        return Rule(spec).field()
    return Rule(spec).field(check_input("default", default, spec))


def nested(kind: type, example: str, prefix: str = "", **options: Any) -> Any:
    """A field that holds another part, whose inputs join this one's as ``<prefix>_<name>``."""
    return _Nested(Quantity(example), kind, example, prefix).field(**options)


def _fields(part: Any) -> tuple[Field[Any], ...]:
    return fields(part) if is_dataclass(part) else ()


class _DeclaredField(NamedTuple):
    name: str
    rule: Rule
    value: Any
    is_given: bool


class Part(Viewed):
    """Checks its declared fields, lists them as inputs, and makes a copy with one of them changed."""

    def _declared_fields(self) -> Iterator[_DeclaredField]:
        for each in _fields(self):
            if "rule" in each.metadata:
                value = getattr(self, each.name)
                is_left_out = value is None and each.default is None
                yield _DeclaredField(each.name, each.metadata["rule"], value, is_given=not is_left_out)

    def __post_init__(self) -> None:
        for each in self._declared_fields():
            if each.is_given:
                object.__setattr__(self, each.name, each.rule.check(each.name, each.value))

    def named_inputs(self) -> Inputs:
        """Every number and distribution by name, those of the parts within included.

        Returns
        -------
        dict
            By the names that results, sweeps and correlations use. A property model with scatter appears as
            ``<name>_score``, the standard normal score that fixes its quantile.

        Examples
        --------
        >>> import fireprob as fp
        >>> concrete = fp.heat.Concrete(density=fp.distributions.normal(2400, 50))
        >>> concrete.named_inputs()
        {'density': normal(2400, 50), 'moisture': 3.0}
        """
        inputs = Inputs()
        for each in self._declared_fields():
            if each.is_given:
                inputs = inputs.joined(each.rule.inputs(each.name, each.value))
        return inputs

    def with_input(self, name: str, value: Input) -> Self:
        """A copy with one input replaced.

        Parameters
        ----------
        name
            One of ``named_inputs``. With any other name nothing changes.
        value
            A number or a distribution, in that input's unit and range.

        Returns
        -------
        object
            Of the same class. This one is unchanged.

        Examples
        --------
        >>> import fireprob as fp
        >>> concrete = fp.heat.Concrete(density=fp.distributions.normal(2400, 50))
        >>> concrete.with_input("moisture", 1.5).moisture
        1.5
        """
        for each in self._declared_fields():
            new = each.rule.changed(each.name, each.value, name, value)
            if new is not each.value:
                return replace(self, **{each.name: new})  # type: ignore[type-var]
        return self

    def with_mean(self, name: str, mean: float) -> Self:
        """A copy with one input moved to another mean. A distribution keeps its standard deviation.

        Parameters
        ----------
        name
            One of ``named_inputs``. With any other name nothing changes.
        mean
            In that input's unit and range.

        Returns
        -------
        object
            Of the same class. This one is unchanged.

        Examples
        --------
        >>> import fireprob as fp
        >>> concrete = fp.heat.Concrete(density=fp.distributions.normal(2400, 50))
        >>> concrete.with_mean("density", 2300).density
        normal(2300, 50)
        """
        return self.with_input(name, with_mean(self.named_inputs().get(name, mean), mean))

    def view(self) -> View:
        """What a notebook shows of it.

        :meta private:
        """
        return part_view(type(self).__name__, field_rows(self))

    def description(self) -> dict[str, Any]:
        """What a result records of it: text that is the same in every run.

        :meta private:
        """
        given = {each.name: getattr(self, each.name) for each in _fields(self)}
        return {"type": type(self).__name__, **_described(given)}


def _described(value: Any) -> Any:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Part):
        return value.description()
    if isinstance(value, Mapping):
        return {name: _described(each) for name, each in value.items()}
    if isinstance(value, tuple):
        return [_described(each) for each in value]
    if is_random(value):
        return describe(value)
    if callable(value):
        return f"function {getattr(value, '__name__', type(value).__name__)}"
    is_property_model = hasattr(value, "temperature_range")
    return value.name if is_property_model else describe(value)


def familiar(name: str) -> Quantity:
    """To label a loose name such as ``cover``: the quantity of the first built-in field that is called so."""
    for kind in _built_in(Part):
        for each in _fields(kind):
            rule = each.metadata.get("rule")
            if each.name == name and rule and not isinstance(rule, _Nested | Named):
                return rule.quantity
    return quantity(name)


def _built_in(part: type[Part]) -> Iterator[type[Part]]:
    for kind in part.__subclasses__():
        if kind.__module__.partition(".")[0] == __name__.partition(".")[0]:
            yield kind
            yield from _built_in(kind)
