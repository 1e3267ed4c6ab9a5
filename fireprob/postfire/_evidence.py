"""What an inspection finds. Each piece may carry a ``label`` of the user's own."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from types import MappingProxyType
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from .._core import checks
from .._core.calls import checked_result, shown
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.quantities import Quantity, quantity
from ..heat._internal import FACES
from ._quantities import QUANTITIES

# In °C. Aluminium (its alloys) and brass are the paper's; the pure metals are the CRC Handbook's, read second-hand.
MELTING_POINTS = MappingProxyType(
    {"tin": 232, "lead": 327, "zinc": 420, "aluminium": 600, "brass": 900, "silver": 962, "gold": 1064, "copper": 1085}
)

# What a piece observes: (quantity,), (quantity, bar) or (quantity, temperature or depth, face).
Key = tuple[Any, ...]


@documented()
@dataclass(frozen=True)
class PeakTemperature:
    """The range in which the gas temperature peaked, as from what melted and what did not.

    It rules out every fire whose peak lies outside. Give one end or both.

    Parameters
    ----------
    low
        The gas reached at least this, in °C from −50 to 1500. None leaves that end open.
    high
        The gas stayed below this, in °C. None leaves that end open.
    label
        Your own name for it, which messages and the report show.

    Examples
    --------
    >>> print(PeakTemperature(900, 1000))
    peak temperature 900 to 1000 °C
    """

    low: float | None = None
    high: float | None = None
    _: KW_ONLY
    label: str = ""

    key: ClassVar[Key] = ("peak_temperature",)
    units: ClassVar[str] = "°C"

    def __post_init__(self) -> None:
        for name, end in (("low", -math.inf), ("high", math.inf)):
            value = getattr(self, name)
            is_open = value is None or (np.ndim(value) == 0 and value == end)
            object.__setattr__(self, name, None if is_open else checks.number(name, value, quantity("temperature")))
        if self.low is None and self.high is None:
            raise ValueError("A PeakTemperature needs low, high or both, in °C.")
        if self.ends[0] >= self.ends[1]:
            raise ValueError(f"low = {self.low:g} °C must be below high = {self.high:g} °C.")

    @classmethod
    def from_melting(
        cls, melted: str | Iterable[str] = (), intact: str | Iterable[str] = (), *, label: str = ""
    ) -> Self:
        """The range between what melted and what did not.

        Parameters
        ----------
        melted, intact
            A name from ``MELTING_POINTS``, or several. By default none, which leaves that end open.
        label
            Your own name for it, which messages and the report show.

        Returns
        -------
        PeakTemperature
            From the highest melting point among the melted to the lowest among the intact.

        Examples
        --------
        >>> print(PeakTemperature.from_melting(melted="aluminium", intact=["brass", "copper"]))
        peak temperature 600 to 900 °C
        """

        def points(role: str, names: str | Iterable[str]) -> list[tuple[int, str]]:
            spelt = (
                str(each).lower().replace("aluminum", "aluminium")
                for each in ([names] if isinstance(names, str) else names or ())
            )
            return [(MELTING_POINTS[checks.choice(role, name, MELTING_POINTS)], name) for name in spelt]

        low, last_melted = max(points("melted", melted), default=(None, ""))
        high, first_intact = min(points("intact", intact), default=(None, ""))
        if low and high and low >= high:
            raise ValueError(
                f"Conflicting evidence: {last_melted} melted ({low} °C) but {first_intact} did not ({high} °C)."
            )
        return cls(low, high, label=label)

    @property
    def ends(self) -> tuple[float, float]:
        """(low, high), with infinity for an open end.

        :meta private:
        """
        return -math.inf if self.low is None else self.low, math.inf if self.high is None else self.high

    def misfit(self, predicted: Array) -> Array:
        """−2 ln of the likelihood, up to a constant.

        :meta private:
        """
        return np.where((predicted >= self.ends[0]) & (predicted <= self.ends[1]), 0, np.inf)

    def __str__(self) -> str:
        if self.low is None:
            return _named(self, f"peak temperature below {self.high:g} °C")
        if self.high is None:
            return _named(self, f"peak temperature above {self.low:g} °C")
        return _named(self, f"peak temperature {self.low:g} to {self.high:g} °C")


@documented()
@dataclass(frozen=True)
class Measurement:
    """A value with an unbiased normal error.

    Parameters
    ----------
    value
        The tested yield strength, from 10 to 2500 MPa.
    error
        One standard deviation in the value's unit, of the test and the model together; at least 0.01. It is not a
        percentage.
    label
        Your own name for it, which messages and the report show.
    """

    value: float
    error: float
    _: KW_ONLY
    label: str = ""

    _QUANTITY: ClassVar[str]

    def __post_init__(self) -> None:
        spec = QUANTITIES[self._QUANTITY]
        object.__setattr__(self, "value", checks.number(self._QUANTITY, self.value, spec))
        object.__setattr__(self, "error", checks.number("error", self.error, spec._replace(low=0.01, hint="")))

    @property
    def key(self) -> Key:
        """What it observes.

        :meta private:
        """
        return (self._QUANTITY,)

    @property
    def units(self) -> str:
        """The unit of its value and its error."""
        return QUANTITIES[self._QUANTITY].units

    @property
    def _what(self) -> str:
        raise NotImplementedError

    def misfit(self, predicted: Array) -> Array:
        """−2 ln of the likelihood, up to a constant.

        :meta private:
        """
        return ((predicted - self.value) / self.error) ** 2

    def __str__(self) -> str:
        return _named(self, f"{self._what} {self.value:g} ± {self.error:g} {self.units}")


@documented()
@dataclass(frozen=True)
class IsothermDepth(Measurement):
    """How deep a core shows that the concrete passed a temperature. Pink discolouration marks 300 °C.

    Parameters
    ----------
    value
        The depth from the surface as found, 0 to 2000 mm. On a beam or column a core ends at half the smaller side:
        give that depth if all of it is discoloured.
    temperature
        Of the isotherm, from 150 to 1200 °C.
    face
        On a beam or column, the heated face in whose middle the core is: ``"bottom"``, ``"left"``, ``"right"`` or
        ``"top"``. With None, the bottom if that was heated, and else the first heated face.

    Examples
    --------
    >>> print(IsothermDepth(65, 5, label="core 1"))
    core 1 (300 °C isotherm at 65 ± 5 mm)
    """

    _: KW_ONLY
    temperature: float = 300
    face: str | None = None

    _QUANTITY: ClassVar[str] = "isotherm_depth"

    def __post_init__(self) -> None:
        super().__post_init__()
        if 0 < self.value < 1 and self.error < 0.1:
            raise ValueError(f"value = {self.value:g} ± {self.error:g} mm is too fine for a core. It is in mm, not m.")
        checks.number("temperature", self.temperature, quantity("temperature")._replace(low=150, high=1200))
        if self.face is not None:
            checks.choice("face", self.face, FACES)

    @property
    def key(self) -> Key:
        """What it observes.

        :meta private:
        """
        return (self._QUANTITY, float(self.temperature), self.face)

    @property
    def _what(self) -> str:
        return f"{self.temperature:g} °C isotherm{f' from the {self.face}' if self.face else ''} at"


@documented()
@dataclass(frozen=True)
class ResidualYield(Measurement):
    """The yield strength of a bar that was in the fire, tested cold.

    Parameters
    ----------
    bar
        On a beam or column, its name as in a result's ``bar`` coordinate. With None, the hottest bar: a bar that was
        cooler must be named, or the fire is taken for milder than it was.

    Examples
    --------
    >>> print(ResidualYield(590, 40))
    damaged bar 590 ± 40 MPa
    """

    _: KW_ONLY
    bar: str | None = None

    _QUANTITY: ClassVar[str] = "residual_yield"

    @property
    def key(self) -> Key:
        """What it observes.

        :meta private:
        """
        return (self._QUANTITY, self.bar)

    @property
    def _what(self) -> str:
        return f"damaged bar{f' {self.bar!r}' if self.bar else ''}"


@documented()
@dataclass(frozen=True)
class UndamagedYield(Measurement):
    """The yield strength of a bar of the same batch that the fire did not reach.

    It tells something only if the member's ``yield_strength`` is a distribution.

    Examples
    --------
    >>> print(UndamagedYield(620, 40))
    undamaged bar 620 ± 40 MPa
    """

    _QUANTITY: ClassVar[str] = "yield_strength"

    @property
    def _what(self) -> str:
        return "undamaged bar"


@documented()
@dataclass(frozen=True)
class Observation:
    """A measurement of your own: a rebound number, a pulse velocity or anything else that the fire changes.

    Parameters
    ----------
    function
        What the test would read without error. It is given, by name and each over (sample, 1), whatever it asks
        for: ``max_temperature`` at ``depth``, ``peak_temperature`` of the gas, the hottest bar's
        ``steel_temperature`` and ``residual_yield``, and any input of the compartment or the member.
    value, error
        The reading and its standard deviation (above 0), of the test and the function together, in ``units``.
    depth
        Where ``max_temperature`` is taken, in mm from the surface as found. Needed only if the function asks for it.
    face
        The heated face that ``depth`` counts from, as for ``IsothermDepth``.
    units
        Of the value, for messages and the report.
    label
        Your own name for it, which messages and the report show.

    Examples
    --------
    >>> print(Observation(lambda max_temperature: 1 - max_temperature / 1200, value=0.6, error=0.05, depth=20))
    observation at 20 mm of 0.6 ± 0.05
    """

    function: Callable[..., ArrayLike]
    value: float
    error: float
    depth: float | None = None
    _: KW_ONLY
    face: str | None = None
    units: str = ""
    label: str = ""

    def __post_init__(self) -> None:
        checks.instance("function", self.function, Callable, "a function")  # type: ignore[arg-type]
        object.__setattr__(self, "value", checks.number("value", self.value, Quantity("value")))
        object.__setattr__(self, "error", checks.number("error", self.error, Quantity("error", low=0)))
        if not self.error:
            raise ValueError("error = 0 must be above 0: no draw would match the value exactly.")
        if self.depth is not None:
            object.__setattr__(self, "depth", checks.number("depth", self.depth, QUANTITIES["isotherm_depth"]))
        if self.face is not None:
            checks.choice("face", self.face, FACES)

    def misfit(self, predicted: Array) -> Array:
        """−2 ln of the likelihood, up to a constant.

        :meta private:
        """
        return ((predicted - self.value) / self.error) ** 2

    def expected(self, given: dict[str, Array]) -> Array:
        """The reading of each sample, from what the function asks for.

        :meta private:
        """
        with np.errstate(all="ignore"):
            found = self.function(**{name: each[:, None].copy() for name, each in given.items()})
        shapes = [(len(next(iter(given.values()))), 1)]
        return checked_result(
            f"The function of the {self}", found, shapes, lambda row, _: shown({k: v[row] for k, v in given.items()})
        )[:, 0]

    def __str__(self) -> str:
        where = "" if self.depth is None else f" at {self.depth:g} mm{f' from the {self.face}' if self.face else ''}"
        return _named(self, f"observation{where} of {self.value:g} ± {self.error:g} {self.units}".strip())


Evidence = PeakTemperature | Measurement | Observation


def _named(piece: Evidence, text: str) -> str:
    return f"{piece.label} ({text})" if piece.label else text


def as_list(evidence: Evidence | Iterable[Evidence]) -> list[Evidence]:
    pieces = list(evidence) if isinstance(evidence, Iterable) and not isinstance(evidence, str) else [evidence]
    for piece in pieces:
        checks.instance(
            "evidence",
            piece,
            (PeakTemperature, Measurement, Observation),
            "PeakTemperature, IsothermDepth, ResidualYield, UndamagedYield or Observation",
        )
    return pieces
