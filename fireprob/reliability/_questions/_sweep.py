"""β as one input takes several values."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import documented
from ..._core.labels import attributes
from ..._core.recipes import repeatable
from ..._core.runtime import Client, progress, require_memory
from ...distributions._internal import Correlation, Input
from ...fires import Fire
from ...members import Load, Member
from ...members._internal import concrete_class, warn_of_other_class
from .._case import Case, Options, Study
from .._whole_fire import GOES_ON_AFTER, mark_too_short, quietly, record_too_short, times_too_early
from ._analysis import estimates, label_given_a_fire
from ._arguments import CASE, MOVED_INPUT, OPTIONS

_MOST_VALUES = 10_000
_VARIABLES = 30  # of a result, at most, for each value and time


@repeatable
@documented(CASE, OPTIONS, MOVED_INPUT)
def sweep(
    member: Member,
    fire: Fire,
    load: Load | Input,
    time: ArrayLike | None,
    input: str,
    values: ArrayLike,
    *,
    keep: str = "std",
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    """β against any input of the member, its concrete, the fire or the load.

    One seed serves every value, so that the differences are not noise. To fix a random input at each value instead,
    use ``risk.fragility``.

    Parameters
    ----------
    time
        In min: a number or a list. None is to burnout, and warns as ``burnout`` does.
    values
        The values that the input takes, in its own unit; at most 10,000.

    Returns
    -------
    xarray.Dataset
        ``pf``, ``beta``, the other estimates of ``analyse`` and ``median_resistance``, over the input and ``time``.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(35, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=500, concrete_strength=30)
    >>> found = sweep(slab, fp.fires.iso834(), 30, time=120, input="cover", values=[25, 30], seed=1)
    >>> found.beta.sel(time=120).values.round(1)
    array([1., 2.])
    >>> found.kept
    'Each value is the mean of cover, which keeps its standard deviation of 5 mm.'
    """
    case = Case.of(member, fire, load)
    options = Options(method, samples, seed, correlation, target_cov, client)
    found = swept(case, partial(case.with_mean, keep=keep), time, input, values, options)
    return found.assign_attrs(kept=case.kept(input, keep))


def _summary(result: xr.Dataset, member: Member) -> xr.Dataset:
    """The estimates, with the median resistance in place of the sample."""
    median = result.resistance.median("sample", keep_attrs=True).assign_attrs(long_name=f"median {member.long_name}")
    names = [f"median_{name}" for name in ("resistance", member.alias) if name]
    return result.drop_dims(["sample", *member.coordinates()]).assign(dict.fromkeys(names, median))


def _notes_over(input: str, values: Array, cases: list[Case]) -> dict[str, str]:
    """A note that changes with the input is given at both ends, since neither stands for all the values."""
    low, high = values.argmin(), values.argmax()
    notes = cases[low].notes()
    if concrete_class(cases[high].member) != concrete_class(cases[low].member):
        warn_of_other_class(cases[high].member, cases[high].load.resistance_uncertainty)
    with quietly():  # the rest would only warn again
        at_high = cases[high].notes()
    for name, text in at_high.items():
        if notes.setdefault(name, text) != text:
            notes[name] = f"At {input} = {values[low]:g}: {notes[name]} At {values[high]:g}: {text}"
    return notes


def swept(
    case: Case,
    change: Callable[[str, float], Case],
    time: ArrayLike | None,
    input: str,
    values: ArrayLike,
    options: Options,
) -> xr.Dataset:
    """The estimates of each case that ``change`` makes from the input's name and a value."""
    times = None if time is None else checks.vector("time", time)
    options = options.checked()
    values = checks.vector("values", values)
    if values.size > _MOST_VALUES:
        raise ValueError(
            f"values has {values.size:,} entries, and each is a whole analysis; at most {_MOST_VALUES:,} are accepted. "
            "β is smooth, so take a few dozen and interpolate."
        )
    if times is not None:
        require_memory(_VARIABLES * values.size * times.size, f"{values.size:,} values at {times.size:,} times")
    cases = [change(input, value) for value in values]  # a bad value is refused before any work

    summaries = []
    doubts = {}
    early: list[float] = []
    with progress(f"β against {input}"):
        for value, changed in zip(values, cases, strict=True):
            study = Study(changed, times, options)
            result = estimates(study)
            summaries.append(_summary(result, case.member))
            if times is not None:
                early += times_too_early(study, result).tolist()
            elif doubt := record_too_short(study, result):
                doubts[f"{value:g}"] = doubt

    axis = f"input_{input}" if input in summaries[0].variables else input
    data = xr.concat(summaries, axis).assign_coords({axis: (axis, values, attributes(case.quantity_of(input)))})
    shares = [name for name in data.attrs if name.startswith("share_")]
    data.attrs = {name: max(each.attrs.get(name, 0) for each in summaries) for name in shares}
    if early:
        data.attrs[GOES_ON_AFTER] = max(early)
    if doubts:
        first, *others = doubts
        also = f" So too at {', '.join(others)}." if others else ""
        mark_too_short(data, f"At {input} = {first}: {doubts[first]}{also}")
    notes = _notes_over(input, values, cases)
    return label_given_a_fire(data, notes, options.seed, **study.settings() | case.description())
