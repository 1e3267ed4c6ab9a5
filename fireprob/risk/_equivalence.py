"""The minutes of a standard fire that do the same harm as a natural one."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import SAMPLING, documented
from .._core.labels import label
from .._core.quantities import Quantity, quantity
from .._core.recipes import repeatable
from .._core.runtime import Client, Outputs, Values, map_samples, require_memory, sample_count
from .._core.warning import warn
from ..distributions._internal import Correlation, Sampler, is_random
from ..fires import Fire, iso834
from ..fires._internal import check_fire
from ..materials._internal import merged_flags, range_notes
from ..members import Column, Member, Slab
from ..members._internal import Model, member_notes
from ..reliability._internal import ADVICE, beside, caution, is_burning_at_end, quietly, whole_fire

_STEPS = {"temperature": 120, "resistance": 36}  # of the standard fire, by criterion
_TIME_MISSED = 0.02  # a fire is cut off if its continuation adds this share to its equivalent time,
_MINUTES_MISSED = 1.0  # and at least this much
_QUANTITIES = {
    "equivalent_time": Quantity("equivalent time of standard fire, given a fire", "min"),
    "is_bound": Quantity("the time is beyond the longest standard exposure"),
    "is_cut_off": Quantity("the fire's record ends too soon, so the time is too short"),
}


class _Criterion:
    """A member in one fire, measured by something that grows as the fire gets worse.

    That is the temperature of its hottest point, or the negative of its lowest resistance so far. Both fires of an
    equivalence use the member's one heating, and so one model of its protection.
    """

    def __init__(self, member: Member, fire: Fire, time: Array, name: str) -> None:
        self.inputs = member.inputs_in(fire)
        self.time_indices = np.arange(time.size)
        self.by_temperature = name == "temperature"
        self.solve: Any
        if self.by_temperature:
            heating: Any = member.heating
            if isinstance(member, Slab):  # the points of its compression block only serve its resistance
                heating = replace(heating, points={k: v for k, v in heating.points.items() if k != "block"})
            self.points = heating.offers()
            self.solve = heating.solver(fire, self.inputs, time, False)
            self.chunk = self.solve.chunk
            self.is_slow = self.solve.is_slow
        else:
            model = Model(member, fire, time, so_far=True)
            self.solve = model.lowest
            self.chunk = model.chunk
            self.is_slow = model.is_slow

    def __call__(self, sampled: Values) -> tuple[Array, Outputs]:
        """The measure over (sample, time), and the marks of properties that were read beyond their range."""
        # A fixed input, such as the convection, may be another in this fire.
        values = {name: sampled[name] if is_random(value) else value for name, value in self.inputs.items()}
        found = self.solve(values, self.time_indices)
        if not self.by_temperature:
            return -found["resistance"], merged_flags(found)
        # A section offers its whole field beside its points, but not as an array.
        points = [found[name] for name in self.points if isinstance(found.get(name), np.ndarray)]
        return np.max([np.atleast_3d(each).max(axis=2) for each in points], axis=0), merged_flags(found)


class _Comparison(NamedTuple):
    natural: _Criterion  # at the end of the fire
    continued: _Criterion | None  # the same, had a record that ends gone on
    standard: _Criterion  # at each of the times
    times: Array


def _time_to_reach(goal: Array, curve: Array, times: Array) -> tuple[Array, Array]:
    """When each sample's rising curve, over (sample, time), reaches its goal; and whether it never does."""
    passed = (curve < goal - 1e-9 * np.abs(goal)).sum(axis=1, keepdims=True)
    after = np.clip(passed, 1, times.size - 1)
    before = after - 1
    low = np.take_along_axis(curve, before, 1)
    high = np.take_along_axis(curve, after, 1)
    share = np.clip((goal - low) / np.maximum(high - low, 1e-12), 0, 1)
    return (times[before] + share * np.diff(times)[before])[:, 0], passed[:, 0] == times.size


def _equivalent_times(comparison: _Comparison, values: Values) -> Outputs:
    samples = sample_count(values)
    curve = np.broadcast_to(comparison.standard(values)[0], (samples, comparison.times.size))
    goal, flags = comparison.natural(values)
    time, is_bound = _time_to_reach(goal, curve, comparison.times)
    is_cut_off = np.zeros(samples, bool)
    if comparison.continued is not None:
        try:
            longer, _ = _time_to_reach(comparison.continued(values)[0], curve, comparison.times)
        except (ValueError, RuntimeError):  # a user's function need not hold beyond the record, so nothing is known
            longer = np.full(samples, np.inf)
        is_cut_off = longer - time > np.maximum(_TIME_MISSED * time, _MINUTES_MISSED)
    found = {"equivalent_time": time, "is_bound": is_bound, "is_cut_off": is_cut_off}
    return found | {name: np.broadcast_to(marks, samples) for name, marks in flags.items()}


def _share_of_fires(marks: Array) -> str:
    return "the fire" if marks.size == 1 else f"{100 * marks.mean():.3g} % of the fires"


@repeatable
@documented(SAMPLING)
def equivalent_time(
    member: Member,
    fire: Fire,
    *,
    criterion: str | None = None,
    standard: Fire | None = None,
    end: float = 360,
    samples: int | None = None,
    seed: int | None = None,
    correlation: Correlation = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""The minutes of standard fire that do the same harm to this member as the whole of a natural fire.

    .. math:: \theta_{standard}(t_{eq}) = \max_t \theta_{natural}(t)
              \quad \text{or} \quad R_{standard}(t_{eq}) = \min_t R_{natural}(t)

    Each sample is the same member in both fires, with the same model of its protection. The load plays no part.

    Parameters
    ----------
    member
        A member from ``members``.
    fire
        A fire that cools: a parametric, travelling or measured one, or a custom one with an ``end``.
    criterion
        ``"temperature"``: the hottest bar, the steel section or the hottest of all a ``Custom`` member's points reaches
        the same peak. ``"resistance"``: the resistance falls as low, so a fire that costs no strength gets 0 min. The
        first is the default, but for a concrete column, whose core matters as much as its bars.
    standard
        The fire whose minutes are counted, with no random input; by default ISO 834.
    end
        The longest standard exposure in min: 10 or more, and 360 by default. A fire that does more harm gets this time
        and ``is_bound``, and the attribute ``share_beyond_end`` counts such fires.
    samples
        The size of the Latin hypercube, 1 or more. By default 10,000, or 1,000 for a concrete section whose fire or
        thermal properties are random. Where nothing is random there is one run.

    Returns
    -------
    xarray.Dataset
        ``equivalent_time`` in min, ``is_bound`` and ``is_cut_off``: over ``sample`` and beside the inputs where
        anything is random.

    Warns
    -----
    UserWarning
        If any fire outlasts ``end``. Also if the record of a measured or custom fire ends too soon: carried on as it
        ends, it would add over 2 % and over 1 min. Those samples are marked ``is_cut_off``.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500,
    ...                        concrete_strength=30)
    >>> round(equivalent_time(slab, fp.fires.parametric(0.04, 600, 1500, 100, 360)).equivalent_time.item())
    61
    """
    checks.instance("member", member, Member, "a member from fireprob.members")
    usual = "resistance" if isinstance(member, Column) else "temperature"
    criterion = checks.choice("criterion", criterion or usual, _STEPS)
    standard = standard or iso834()
    check_fire(standard)
    if any(map(is_random, standard.named_inputs().values())):
        raise ValueError(f"standard = {standard!r} has random inputs; it must be one curve.")
    sampler = Sampler(member.inputs_in(fire), correlation)
    seed = checks.seed(seed)
    end = checks.number("end", end, quantity("time")._replace(low=10))

    # The steps are shortest at the start, where the standard fire does its harm fastest.
    times = end * np.linspace(0, 1, _STEPS[criterion] + 1) ** 2
    natural = _Criterion(member, fire, np.array([fire.burnout_time()]), criterion)
    continued = None
    if (longer := whole_fire(fire)) is not fire:
        with quietly():
            continued = _Criterion(member, longer, np.array([longer.burnout_time()]), criterion)
    comparison = _Comparison(natural, continued, _Criterion(member, standard, times, criterion), times)
    samples = (1000 if natural.is_slow else 10_000) if samples is None else checks.count("samples", samples)
    require_memory(samples * (3 * len(sampler.names) + 4), f"samples = {samples:,}")
    values = sampler.values(sampler.draw(samples, "lhs", seed))
    chunk = min(natural.chunk, 1024)
    found = map_samples(partial(_equivalent_times, comparison), values, chunk, "Equivalent time", client)
    if continued is not None and is_burning_at_end(fire, sampler.typical()).all():
        found["is_cut_off"] |= is_burning_at_end(fire, values) & ~found["is_bound"]

    shares = {"share_beyond_end": float(found["is_bound"].mean()), "share_cut_off": float(found["is_cut_off"].mean())}
    variables = beside(_QUANTITIES, sampler.variables(values)) | {name: ("sample", found[name]) for name in _QUANTITIES}
    data = xr.Dataset(variables, attrs=shares | range_notes(found) | fire.notes(values) | member_notes(member))
    data.attrs["model_uncertainty"] = "No model uncertainty of the equivalence itself is included."
    if found["is_bound"].any():
        warn(
            f"{100 * shares['share_beyond_end']:.3g} % of the fires do more harm than {end:g} min of {standard!r}. "
            f"They stand in the result as {end:g} min, marked is_bound."
        )
    if found["is_cut_off"].any():
        caution(
            data,
            f"The member is still heating when the record of {_share_of_fires(found['is_cut_off'])} ends at "
            f"{fire.burnout_time():g} min, so the equivalent time is too short where is_cut_off is true. {ADVICE}",
        )
    settings = {"criterion": criterion, "standard": standard, "end": end, "member": member.description(), "fire": fire}
    settings |= {"inputs": sampler.description(), "correlation": repr(correlation)}
    return label(data if sampler.names else data.isel(sample=0), seed, _QUANTITIES, **settings)
