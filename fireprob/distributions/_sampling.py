"""The one sampler: inputs to standard normal scores to values."""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from scipy import special
from scipy.stats import qmc

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import SAMPLING, documented
from .._core.labels import attributes, label
from .._core.quantities import Quantity
from .._core.runtime import Values, require_memory
from ._correlation import Correlation, correlation_root
from ._parts import Inputs, familiar
from ._variables import Input, check_input, from_score, is_random, nominal


def stream(seed: int, name: str) -> np.random.Generator:
    """Each name has its own stream, so adding an input leaves the draws of the others as they were."""
    return np.random.default_rng([seed, zlib.crc32(name.encode())])


class Sampler:
    """The map from independent standard normal scores to the values of some inputs.

    Physical inputs are cut off at the ends of their accepted range, so a far tail never gives a
    negative cover. The inputs of a user's own limit state are not.
    """

    def __init__(self, inputs: Mapping[str, Input], correlation: Correlation = None, physical: bool = True) -> None:
        if not physical:
            checks.instance("inputs", inputs, Mapping, "a dict of numbers and distributions by name")
            for name in inputs:
                if not isinstance(name, str) or name == "sample":
                    raise ValueError(f"inputs has the name {name!r}. A name must be text, and not 'sample'.")
            checked = {name: check_input(name, value, Quantity(name)) for name, value in inputs.items()}
            inputs = Inputs(checked, {name: familiar(name) for name in inputs})
        self.inputs = Inputs(inputs)
        self.names = [name for name, value in inputs.items() if is_random(value)]
        self.physical = physical
        self.root = correlation_root({name: inputs[name] for name in self.names}, correlation)

    def draw(self, samples: int, method: str, seed: int) -> Array:
        """Scores with one row a sample; one empty row where nothing is random."""
        checks.choice("method", method, ("lhs", "mc"))
        if not self.names:
            return np.empty((1, 0))
        require_memory(3 * samples * (len(self.names) + 1), f"samples = {samples:,}")
        scores = np.empty((samples, len(self.names)), order="F")
        for column, name in enumerate(self.names):
            rng = stream(seed, name)
            if method == "lhs":
                scores[:, column] = special.ndtri(qmc.LatinHypercube(1, rng=rng).random(samples)[:, 0])
            else:
                scores[:, column] = rng.standard_normal(samples)
        return scores

    def values(self, scores: Array) -> dict[str, Any]:
        if self.root is not None:
            scores = scores @ self.root.T
        values: dict[str, Any] = dict(self.inputs)
        for column, name in enumerate(self.names):
            values[name] = from_score(self.inputs[name], scores[:, column])
            if self.physical:
                spec = self.inputs.quantities[name]
                values[name] = np.clip(values[name], spec.low, spec.high)
        return values

    def typical(self) -> dict[str, Any]:
        """Every input at its mean, and so every property model at its median."""
        return {name: nominal(value) for name, value in self.inputs.items()}

    def variables(self, values: Values) -> dict[str, Any]:
        """The sampled inputs, as variables of a result."""
        return {name: ("sample", values[name], attributes(self.inputs.quantities[name])) for name in self.names}

    def description(self) -> dict[str, Any]:
        return self.inputs.description()


@documented(SAMPLING)
def sample(
    inputs: Mapping[str, Input],
    samples: int = 10_000,
    *,
    method: str = "lhs",
    correlation: Correlation = None,
    seed: int | None = None,
) -> xr.Dataset:
    r"""Sample numbers and distributions into a Dataset over ``sample``.

    Each random input is the quantile of its distribution at a standard normal score. Correlated inputs follow the
    Nataf model: the scores are mixed by a matrix L, chosen so that the inputs get the stated coefficients.

    .. math:: X_i = F_i^{-1}\big(\Phi((L\,U)_i)\big)

    Parameters
    ----------
    inputs
        Numbers and distributions by name. A name that a built-in member or fire uses, such as ``cover``, is labelled
        with that input's unit. No value is cut off at a physical range here.
    samples
        How many to draw: 1 or more, by default 10,000.
    method
        ``"lhs"`` (Latin hypercube, the default) or ``"mc"`` (crude Monte Carlo).

    Returns
    -------
    xarray.Dataset
        One variable an input: over ``sample`` if it is random, and else a single number.

    Examples
    --------
    >>> import fireprob as fp
    >>> draws = sample({"cover": fp.distributions.normal(35, 5), "thickness": 200}, 1000, seed=1)
    >>> print(f"{draws.cover.mean():.1f} {draws.cover.units}")
    35.0 mm
    """
    sampler = Sampler(inputs, correlation, physical=False)
    seed = checks.seed(seed)
    scores = sampler.draw(checks.count("samples", samples), method, seed)
    values = sampler.values(scores)
    data = xr.Dataset(values | sampler.variables(values))
    settings = {"method": method, "inputs": sampler.description(), "correlation": repr(correlation)}
    return label(data, seed, sampler.inputs.quantities, **settings)
