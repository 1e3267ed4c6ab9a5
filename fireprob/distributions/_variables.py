"""An input is a number or a random variable, ours or scipy's: what the package asks of one, and the check on it."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Real
from typing import Any, Protocol

import numpy as np
from scipy import special, stats

from .._core import checks, sketches
from .._core.checks import Array
from .._core.quantities import Quantity
from .._core.views import View, Viewed, number, table

SCORE_LIMIT = 8.5  # tables over the normal score end here, at a probability of 1e-17
_TABLE_TAIL = 1e-14  # scipy reads a table of probabilities at 1 − tail, and wraps round where that rounds to 1


class RandomVariable(Protocol):
    """A ``Distribution``, or a scipy distribution of either generation. scipy gives those no common base class."""

    def __getattr__(self, name: str) -> Any: ...


Input = float | RandomVariable  # what a physical input takes


# scipy's newer distribution objects have other names for these methods.
_NEWER = {"ppf": "icdf", "isf": "iccdf", "sf": "ccdf", "logsf": "logccdf", "std": "standard_deviation"}


def _method(variable: Any, name: str) -> Any:
    return getattr(variable, name if hasattr(variable, name) else _NEWER[name])


def exact_from_score(variable: Any, score: Array) -> Array:
    """Quantiles at Φ(score). Each half uses its own tail, because Φ rounds to 1 beyond a score of 8."""
    score = np.asarray(score, float)
    is_table = isinstance(getattr(variable, "dist", variable), stats.rv_discrete)
    tail = np.maximum(special.ndtr(-np.abs(score)), _TABLE_TAIL if is_table else 1e-300)
    is_upper = score > 0
    upper = _method(variable, "isf")(np.where(is_upper, tail, 0.5))
    lower = _method(variable, "ppf")(np.where(is_upper, 0.5, tail))
    return np.where(is_upper, upper, lower).astype(float)


class Distribution(Viewed):
    """A random variable, made by the functions of this module.

    It has the methods of a frozen scipy distribution: ``mean``, ``std``, ``pdf``, ``cdf``, ``ppf``, ``rvs`` …
    Scaling or shifting it by a number gives another.

    Examples
    --------
    >>> import fireprob as fp
    >>> 2 * fp.distributions.gumbel(10, 2) + 5
    gumbel(25, 4)
    """

    __array_ufunc__ = None  # so that a numpy number leaves arithmetic to the methods below

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")

    def from_score(self, score: Array) -> Array:
        """The quantiles at standard normal scores.

        :meta private:
        """
        raise NotImplementedError

    def moved(self, factor: float, shift: float) -> Input:
        """``factor`` times this, plus ``shift``.

        :meta private:
        """
        raise NotImplementedError

    def with_mean(self, mean: float) -> Input:
        """The same kind of distribution at another mean. Its standard deviation stays, and any bounds move with it.

        To keep the coefficient of variation instead, multiply the distribution by a number.

        Parameters
        ----------
        mean
            The new mean, in the distribution's own unit.

        Returns
        -------
        Distribution
            A new one; this one is unchanged.

        Examples
        --------
        >>> import fireprob as fp
        >>> fp.distributions.beta(35, 5, 20, 50).with_mean(45)
        beta(45, 5, 30, 60)
        """
        return self.moved(1, mean - self.mean())

    def view(self) -> View:
        """What a notebook shows of it.

        :meta private:
        """
        values = [self.mean(), self.std(), *self.ppf([0.05, 0.5, 0.95])]
        names = ("Mean", "Standard deviation", "5 %", "Median", "95 %")
        grid = np.linspace(self.ppf(1e-3), self.ppf(0.999), 200)
        is_discrete = not hasattr(self, "pdf")
        curve = self.cdf(grid) if is_discrete else self.pdf(grid)
        text = "cumulative probability" if is_discrete else "density"
        columns = {name: number(float(value), 4) for name, value in zip(names, values, strict=True)}
        return View(table(columns, caption=repr(self)), sketches.curve(grid, curve, ("value", text)))

    def __mul__(self, factor: float) -> Input:
        return self.moved(_operand(factor), 0) if _operand(factor) else 0.0

    def __add__(self, shift: float) -> Input:
        return self.moved(1, _operand(shift))

    __rmul__ = __mul__
    __radd__ = __add__

    def __truediv__(self, divisor: float) -> Input:
        return self * (1 / _operand(divisor))

    def __neg__(self) -> Input:
        return self * -1

    def __sub__(self, shift: float) -> Input:
        return self + -_operand(shift)

    def __rsub__(self, shift: float) -> Input:
        return self.moved(-1, _operand(shift))


def _operand(value: Any) -> float:
    if not isinstance(value, Real):
        raise TypeError(
            f"A distribution can be scaled or shifted by a number only, not by {value!r:.60}. Give two random "
            "variables as two inputs, and combine them in your function."
        )
    return checks.number("the factor or shift", value)


class Derived(Distribution):
    """One that scipy does not back. These methods follow from its ``ppf``, ``isf`` and ``std``."""

    def var(self) -> float:
        return self.std() ** 2

    def median(self) -> float:
        return self.ppf(0.5)

    def interval(self, confidence: float) -> tuple[float, float]:
        tail = (1 - confidence) / 2
        return self.ppf(tail), self.isf(tail)

    def moved(self, factor: float, shift: float) -> Input:
        return Moved(self, factor, shift)


@dataclass(frozen=True, repr=False)
class Moved(Derived):
    """``factor * base + shift``, for any random variable."""

    base: Any  # a random variable
    factor: float
    shift: float

    def __repr__(self) -> str:
        factor = "" if self.factor == 1 else f"{self.factor:.12g} * "
        shift = f" {'-' if self.shift < 0 else '+'} {abs(self.shift):.12g}" if self.shift else ""
        return f"{factor}{describe(self.base)}{shift}"

    def from_score(self, score: Array) -> Array:
        return self.factor * from_score(self.base, np.sign(self.factor) * score) + self.shift

    def moved(self, factor: float, shift: float) -> Input:
        return Moved(self.base, factor * self.factor, factor * self.shift + shift)

    def _of_base(self, rising: str, falling: str, argument: Any) -> Any:
        """A negative factor swaps the tails, so it takes the base's method for the other one."""
        return _method(self.base, rising if self.factor > 0 else falling)(argument)

    def _unmoved(self, value: Any) -> Array:
        return (np.asarray(value, float) - self.shift) / self.factor

    def mean(self) -> float:
        return self.factor * nominal(self.base) + self.shift

    def std(self) -> float:
        return abs(self.factor) * _method(self.base, "std")()

    def ppf(self, q: Any) -> Any:
        return self.factor * self._of_base("ppf", "isf", q) + self.shift

    def isf(self, q: Any) -> Any:
        return self.factor * self._of_base("isf", "ppf", q) + self.shift

    def cdf(self, x: Any) -> Any:
        return self._of_base("cdf", "sf", self._unmoved(x))

    def sf(self, x: Any) -> Any:
        return self._of_base("sf", "cdf", self._unmoved(x))

    def pdf(self, x: Any) -> Any:
        return self.base.pdf(self._unmoved(x)) / abs(self.factor)

    def logpdf(self, x: Any) -> Any:
        return self.base.logpdf(self._unmoved(x)) - np.log(abs(self.factor))

    def support(self) -> tuple[float, ...]:
        return tuple(sorted(self.factor * end + self.shift for end in self.base.support()))

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        return self.from_score(stats.norm.rvs(size=size, random_state=random_state))


def is_random(value: object) -> bool:
    if isinstance(value, float | int | Distribution):
        return isinstance(value, Distribution)
    return hasattr(value, "isf") or hasattr(value, "iccdf")


def from_score(value: Input, score: Any) -> Any:
    """The value of an input at a standard normal score."""
    if isinstance(value, Distribution):
        return value.from_score(np.asarray(score, float))
    return exact_from_score(value, score) if is_random(value) else value


def nominal(value: Input) -> float:
    """The number on the drawing: the mean of a distribution."""
    given: Any = value
    return float(given.mean() if is_random(value) else given)


def is_either_or(value: Input) -> bool:
    """Whether it takes states that lie far apart, as "spalled by 25 mm, or not at all" does. Its mean is then none."""
    if not is_random(value):
        return False
    quantiles = from_score(value, np.linspace(-3, 3, 601))
    largest_step = np.abs(np.diff(quantiles)).max()
    return bool(largest_step > np.ptp(quantiles) / 4)


def with_mean(value: Input, mean: float) -> Input:
    """The input moved to another mean. Its standard deviation stays, and any bounds move with it."""
    if isinstance(value, Distribution):
        return value.with_mean(mean)
    return Moved(value, 1, mean - nominal(value)) if is_random(value) else mean


def describe(value: Any) -> Any:
    """Text for a distribution that is the same in every run, unlike scipy's repr."""
    if not is_random(value) or isinstance(value, Distribution):
        return value if isinstance(value, float | int) else repr(value)
    if hasattr(value, "icdf"):
        return " ".join(str(value).split())
    kind = getattr(value, "dist", value)
    if kind is value or isinstance(kind, stats.rv_histogram) or hasattr(kind, "xk"):
        name = "rv_discrete" if hasattr(kind, "xk") else type(kind).__name__
        return f"{name} of mean {nominal(value):.6g} and std {value.std():.6g}"
    arguments = [f"{each:.12g}" for each in value.args] + [f"{k}={v:.12g}" for k, v in value.kwds.items()]
    return f"{'scipy.stats.' * hasattr(stats, kind.name)}{kind.name}({', '.join(arguments)})"


def check_input(name: str, value: Input, spec: Quantity) -> Input:
    """A number in its accepted range, or a distribution whose 5 % to 95 % span lies in it.

    Where the range starts at 0, as a load's does, half may lie below: that part counts as none.
    """
    if not is_random(value):
        return checks.number(name, value, spec)
    try:
        low, median, high = np.asarray(from_score(value, np.array([-1.645, 0, 1.645])), float).reshape(3)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be one frozen distribution, such as scipy.stats.norm(10, 2).") from None
    lower_end = low if spec.low else median
    if not (np.isfinite([low, high]).all() and spec.low <= lower_end and high <= spec.high):
        hint = f" {spec.hint}" if spec.hint and 0 < high < spec.low else ""
        raise ValueError(
            f"{name} = {describe(value)} spans {low:.4g} to {high:.4g}{checks.unit_suffix(spec)} (5 % to "
            f"95 %), outside the accepted range ({checks.accepted(spec)}).{hint}"
        )
    return value
