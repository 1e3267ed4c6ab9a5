"""How a member heats up: the half of a member that turns a fire into temperatures at named points."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeGuard, cast

import numpy as np
from numpy.typing import ArrayLike

from .._core import checks
from .._core.calls import ask, asked_names
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.quantities import Quantity
from .._core.runtime import Outputs, Values, sample_count
from ..distributions._internal import Input, Inputs, Part, Rule, check_input, check_name, is_random, nested, nominal
from ..fires import Fire
from ._field import Field
from ._inputs import Concrete, Material, Surface

Derived = Callable[..., ArrayLike]  # a size or a position, as a function of the member's inputs by name
Depth = Input | Derived | str
Position = tuple[Input, Input] | Derived


class Solver(Protocol):
    """A heating in one fire at some times, as a pure function of sampled inputs."""

    is_slow: bool  # every sample needs its own 2D solve

    @property
    def chunk(self) -> int:
        """Samples a call."""

    def __call__(self, values: Values, time_indices: Array, current: bool = False) -> dict[str, Any]:
        """Each point's highest temperature so far over (sample, time), at these positions in the times.

        Beside them stand the marks of ``range_flags``, and the ``field`` where that was asked for. With ``current``
        they are the temperatures at those times, which may have fallen again.
        """


@documented()
@dataclass(frozen=True, kw_only=True)
class Heating(Part):
    """How a member heats up.

    Parameters
    ----------
    surface
        A ``Surface``: how the faces exchange heat, and the initial temperature.
    """

    surface: Surface = nested(Surface, "a heat.Surface", default_factory=Surface)

    def offers(self) -> list[str]:
        """The names of what its solver gives.

        :meta private:
        """
        raise NotImplementedError

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        """``inputs`` are those of the whole member and the fire.

        :meta private:
        """
        raise NotImplementedError


def is_derived(value: Any) -> TypeGuard[Derived]:
    """A size or a position may be a function of the member's inputs."""
    return callable(value) and not is_random(value)


class Size(Rule):
    def check(self, name: str, value: Any) -> Any:
        return value if is_derived(value) else super().check(name, value)

    def inputs(self, name: str, value: Any) -> Inputs:
        return Inputs() if is_derived(value) else super().inputs(name, value)


@dataclass(frozen=True)
class Points(Rule):
    """Points by name. Each coordinate is an input called ``<point>_<axis>``."""

    axes: tuple[str, ...]
    words: tuple[str, ...] = ()

    def _coordinates(self, points: Any) -> dict[str, tuple[str, int, Input]]:
        return {
            f"{name}_{axis}": (name, index, place if len(self.axes) == 1 else place[index])
            for name, place in points.items()
            if not (is_derived(place) or isinstance(place, str))
            for index, axis in enumerate(self.axes)
        }

    def check(self, name: str, value: Any) -> Any:
        example = "a depth" if len(self.axes) == 1 else "an (x, y)"
        checks.instance(name, value, Mapping, f"a dict with {example} in mm for each name")
        for point, place in value.items():
            check_name(name, point)
            is_pair = isinstance(place, tuple | list | np.ndarray) and len(place) == 2
            if isinstance(place, str) and self.words:
                checks.choice(f"point {point!r}", place, self.words)
            elif not is_derived(place) and is_pair != (len(self.axes) == 2):
                raise ValueError(f"point {point!r} = {place!r} must be {example} in mm.")
        for key, (_, _, coordinate) in self._coordinates(value).items():
            check_input(key, coordinate, self.quantity)
        return dict(value)

    def inputs(self, name: str, value: Any) -> Inputs:
        found = self._coordinates(value)
        return Inputs(
            {key: each if is_random(each) else nominal(each) for key, (_, _, each) in found.items()},
            {key: self.quantity._replace(long_name=f"{self.axes[i]} of {at}") for key, (at, i, _) in found.items()},
        )

    def changed(self, name: str, value: Any, wanted: str, new: Input) -> Any:
        if wanted not in (found := self._coordinates(value)):
            return value
        point, index, _ = found[wanted]
        if len(self.axes) == 1:
            return value | {point: new}
        return value | {point: tuple(new if each == index else old for each, old in enumerate(value[point]))}


def points_field(*axes: str, words: tuple[str, ...] = ()) -> Any:
    return Points(Quantity("position", "mm", 0, 10_000), axes, words).field()


@documented()
@dataclass(frozen=True, kw_only=True)
class Solid(Heating):
    """A body with a temperature field. Its ``sides`` run along the ``axes`` of its points.

    Parameters
    ----------
    material
        A ``Concrete`` or a ``Material``.
    """

    material: Material = nested(Material, "a heat.Concrete or heat.Material", default_factory=Concrete)

    sides = cast(tuple[str, ...], ())
    axes = cast(tuple[str, ...], ())

    def __post_init__(self) -> None:
        super().__post_init__()
        if self._has_field and "field" in self._points:
            raise ValueError("points has the name 'field', which stands for the whole section. Rename that point.")
        inputs = self.named_inputs()
        for side, axis in zip(self.sides, self.axes, strict=False):
            for name in (f"{point}_{axis}" for point in self._points):
                if name in inputs and side in inputs and nominal(inputs[name]) > nominal(inputs[side]):
                    raise ValueError(
                        f"{name} = {nominal(inputs[name]):g} mm lies outside {side} = {nominal(inputs[side]):g} mm."
                    )

    @property
    def _points(self) -> Mapping[str, Any]:
        return vars(self)["points"]

    @property
    def _has_field(self) -> bool:
        """A section offers its whole field beside its points, and a slab does not."""
        return len(self.axes) == 2

    @property
    def origin(self) -> tuple[float, ...]:
        """Where its sides begin, in the coordinates of its points.

        :meta private:
        """
        return (0.0,) * len(self.axes)

    def offers(self) -> list[str]:
        return [*self._points, "field"] if self._has_field else list(self._points)

    def size(self, values: Values) -> dict[str, Any]:
        """Each side in mm, as a number or over samples.

        :meta private:
        """
        given = {side: getattr(self, side) for side in self.sides}
        return {
            side: _checked(side, ask(side, each, values)).ravel() if is_derived(each) else values[side]
            for side, each in given.items()
        }

    def has_random_size(self, inputs: Inputs) -> bool:
        """Whether any side depends on a random input.

        :meta private:
        """
        given: dict[str, Callable[..., Any]] = {side: getattr(self, side) for side in self.sides}
        names = (asked_names(side, each, inputs) if is_derived(each) else [side] for side, each in given.items())
        return any(is_random(inputs[name]) for some in names for name in some)

    def typical_size(self, inputs: Inputs) -> dict[str, float]:
        """Each side in mm, with every input at its mean.

        :meta private:
        """
        found = self.size({name: nominal(value) for name, value in inputs.items()})
        return {side: float(np.ravel(each)[0]) for side, each in found.items()}

    def fractions(self, values: Values) -> dict[str, Array]:
        """Each point over (axis, sample, 1) as shares of the sides; a row of points has a last dimension more.

        :meta private:
        """
        size = [np.reshape(each, (-1, 1)) for each in self.size(values).values()]
        found = {}
        for name, place in self._points.items():
            if isinstance(place, str):
                at = size
            elif is_derived(place):
                at = ask(f"Point {name!r}", place, values)
                at = at if len(size) == 2 else [at]
                at = [_checked(f"point {name!r}", *each) - each[1] for each in zip(at, self.origin, strict=True)]
            else:
                given = [np.reshape(values[f"{name}_{axis}"], (-1, 1)) for axis in self.axes]
                at = [each - start for each, start in zip(given, self.origin, strict=True)]
            shares = [each / (side[..., None] if each.ndim == 3 else side) for each, side in zip(at, size, strict=True)]
            found[name] = np.array(np.broadcast_arrays(*shares))
        return found

    def at_points(self, values: Values, read: Callable[..., Array]) -> Outputs:
        """From one call of ``read``, which turns fractions over (sample, point) into °C over (sample, time, point).

        :meta private:
        """
        found = self.fractions(values)
        samples = sample_count(values)
        if not found:
            raise ValueError("points is empty; name at least one point whose temperature matters.")
        flat = [each.reshape(*each.shape[:2], -1) for each in found.values()]
        flat = [np.broadcast_to(each, (len(each), samples, each.shape[2])) for each in flat]
        temperatures = read(*np.concatenate(flat, axis=2))
        ends = np.cumsum([each.shape[2] for each in flat])
        parts = np.split(temperatures, ends[:-1], axis=2)
        return {name: part if found[name].ndim == 4 else part[..., 0] for name, part in zip(found, parts, strict=True)}

    def _driver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Any:
        """Its geometry's ``SolidDriver``."""
        raise NotImplementedError

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        return self._driver(fire, inputs, time, with_field)

    def fields(self, fire: Fire, inputs: Inputs, values: Values, time: Array) -> Outputs:
        """``max_temperature`` over (sample, time, row, column) at the centres of equal cells, and its range marks.

        :meta private:
        """
        return self._driver(fire, inputs, time, True).fields(values)

    def read(self, values: Values, field: Field) -> dict[str, Any]:
        """What the solver gives, from a field at hand.

        :meta private:
        """
        return self.at_points(values, field.at) | {"field": field}


def _checked(what: str, length: Any, lowest: float = 0) -> Array:
    return checks.array(f"The function for {what}", length, Quantity(what, "mm", lowest))
