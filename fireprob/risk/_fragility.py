"""The failure probability as a function of one input."""

from __future__ import annotations

from collections.abc import Mapping

import xarray as xr
from numpy.typing import ArrayLike

from .._core.docstrings import documented
from .._core.recipes import repeatable
from .._core.runtime import Client
from ..distributions._internal import Correlation, Input, is_random
from ..fires import Fire
from ..members import Load, Member
from ..reliability._internal import CASE, OPTIONS, Case, Options, swept

CONDITIONAL_ON = "conditional_on"  # the attribute that names the axis of an input which chance decides


@repeatable
@documented(CASE, OPTIONS)
def fragility(
    member: Member,
    fire: Fire,
    load: Load | Input,
    input: str,
    values: ArrayLike,
    *,
    time: float | None = None,
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""pf to burnout, given a fire in which one input is known.

    Unlike ``reliability.sweep``, it fixes the input at each value. Averaged over that input's distribution, the curve
    gives the pf of ``reliability.burnout``:

    .. math:: p_f = \int P[Z < 0 \mid X = x] \, f_X(x) \, dx

    Parameters
    ----------
    input
        The name of any input of the fire, the member or the load, such as ``"fire_load"``.
    values
        The values that it takes, in its own unit; at most 10,000.
    time
        In min, in place of burnout. With None, the default, it warns as ``reliability.burnout`` does.
    correlation
        Pearson coefficients between the other inputs, from −1 to 1, as ``{("cover", "thickness"): 0.3}``. With None
        they are independent.

    Returns
    -------
    xarray.Dataset
        ``pf``, ``beta``, their 95 % intervals and ``is_bound`` over the input, and over ``time`` if that is given.
        ``yearly`` refuses the curve: pass it the result of ``reliability.burnout``.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(20, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=500, concrete_strength=30)
    >>> room = fp.fires.parametric(0.04, fp.fires.fire_load("office"), 1200, 100, 320)
    >>> fragility(slab, room, 30, "fire_load", [900, 1200], seed=1).pf.values.round(1)
    array([0.1, 0.6])
    """
    case = Case.of(member, fire, load)
    fixed = case.full_name(input)
    if correlation is not None and (not isinstance(correlation, Mapping) or any(fixed in pair for pair in correlation)):
        raise ValueError(f"{input!r} is fixed here, so correlation must be a dict of pairs that leaves it out.")
    options = Options(method, samples, seed, correlation, target_cov, client)
    found = swept(case, case.with_input, time, input, values, options)
    # A member's fixed size is the designer's choice, and a curve over that is an ordinary sweep.
    if is_random(case.inputs()[fixed]) or fixed in fire.named_inputs() | case.load.named_inputs():
        found.attrs[CONDITIONAL_ON] = found.pf.dims[0]
    return found.assign_attrs(kept=f"{input} is a fixed number at each value.")
