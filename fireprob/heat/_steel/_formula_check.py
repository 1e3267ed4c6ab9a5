"""Where Eq. 4.27 of EN 1993-1-2 is out of its depth.

The formula takes the heat that a layer stores from the steel at once, and lets no steel cool while the gas heats. With
a heavy layer it therefore gives back, as the gas falls, heat that it never took, and each wiggle of a noisy log lifts
the steel a little. Under a very heavy layer it holds the steel too cold while the gas heats. It also leaves out the
resistance of the surface, which is most of a very thin layer's.

No bound on φ tells these apart from sound uses. So a small sample of the inputs is solved by conduction too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from ..._core.warning import warn
from ...distributions._internal import Inputs, Sampler
from .._driver import HIGHEST
from ._solver import ByConduction, ByFormula

_SAMPLES = 64
_TIMES = 12  # of those asked for
# In K. Up to 35 mm of light board, the formula's peak is up to about 60 K above conduction's, and seldom below it.
_TOO_HOT = 70.0
_TOO_COLD = 20.0
_WEAKENED = 300.0  # °C: cooler steel is allowed the wider limit on both sides
_ON_THE_WAY = 1.5  # times as much is allowed before the last time, since a small lag shows where the steel heats fast
_MANY = 0.05  # of the samples beyond those limits give a warning
_FAR = 2.0  # and so does one that is this many times as far off

_is_checked = ContextVar("is_checked", default=True)


@contextmanager
def trials(*, answer: Callable[[], object] | None) -> Iterator[None]:
    """A search, whose trial layers and times are not the user's. Only its answer is checked.

    ``answer`` is called when the search has ended, and builds the model of what it found. It is None only where the
    user sees nothing of these solves.
    """
    token = _is_checked.set(False)
    try:
        yield
    finally:
        _is_checked.reset(token)
    if answer is not None:
        answer()


def warn_if_formula_fails(formula: ByFormula, inputs: Inputs) -> None:
    """Compare the highest temperatures so far. The sample is always the same, so no seed decides the warning."""
    if not _is_checked.get():
        return
    conduction = ByConduction(formula.steel, formula.fire, inputs, formula.time)
    sampler = Sampler(Inputs({name: inputs[name] for name in formula.names}, inputs.quantities))
    values = sampler.values(sampler.draw(_SAMPLES, "lhs", seed=0))
    times = np.unique(formula.time)
    times = np.unique(times[np.linspace(0, times.size - 1, _TIMES).round().astype(int)])
    by_formula = formula.temperatures(values, times)[HIGHEST]
    try:
        by_conduction = conduction.temperatures(values, times)[HIGHEST]
    except RuntimeError:  # conduction did not converge, which says nothing about the formula
        return

    excess = by_formula - by_conduction
    is_unsafe = (excess < 0) & (by_conduction > _WEAKENED)
    allowed = np.where(is_unsafe, _TOO_COLD, _TOO_HOT) * np.where(times < times[-1], _ON_THE_WAY, 1)
    misfit = np.abs(excess) / allowed
    share = np.mean(misfit.max(axis=1) > 1)
    if share < _MANY and misfit.max() < _FAR:
        return
    worst = np.unravel_index(misfit.argmax(), misfit.shape)
    where = f" in about {100 * share:.0f} % of the samples" if sampler.names else ""
    warn(
        f"Eq. 4.27 of EN 1993-1-2 is out of its depth{where}: it takes the steel to {by_formula[worst]:.0f} °C where "
        f"conduction through the layer gives {by_conduction[worst]:.0f} °C. The formula fails for a heavy, wet or very "
        'thin layer, above all in a fire that cools or a noisy log. Use heat.Layer(..., model="conduction").'
    )
