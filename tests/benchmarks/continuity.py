"""Looks for jumps in the resistance of every built-in member: over each input, a corner, the time and the drawing.

``python -m tests.benchmarks.continuity SEEDS [WORD]`` draws that many of each member whose name holds the word, and
sweeps all their inputs. With no argument it draws one of each, and sweeps three. What it flags is plotted in ``build``.
"""

import sys
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from tests.benchmarks.timing import timed
from tests.members import continuity
from tests.members.continuity import JUMP, MEMBERS, change, resistance

REACH = 0.2  # each input moves by this share either way
POINTS = 7
HALVINGS = 7
PICTURES = Path("build/continuity")


def largest_jump(function, values, found, cold):
    """Halves the step that stands out most from those beside it, for as long as a jump could lie within it."""
    steps = np.diff(found, axis=0)
    beside = np.pad(steps, ((1, 1), (0, 0)), "reflect")
    odd = change(found[1:], found[:-1] + (beside[2:] + beside[:-2]) / 2, cold)
    step, column = np.unravel_index(odd.argmax(), odd.shape)
    if odd.max() < JUMP / 4:
        return odd.max(), values[step]
    (low, high), (first, last) = values[step : step + 2], found[step : step + 2, column]
    for _ in range(HALVINGS):
        if change(first, last, cold) < JUMP / 4:
            break
        middle = (low + high) / 2
        value = function(middle)[column]
        if abs(value - first) > abs(value - last):
            high, last = middle, value
        else:
            low, first = middle, value
    return change(first, last, cold), low


def sweeps(member, fire, times, random, most):
    """Each a name, the resistances as a function of one number, some numbers, and its values there."""

    def along(name, changed, low, high):
        def function(value):
            return resistance(*changed(value), times)

        values = np.linspace(low, high, POINTS)
        return name, function, values, np.array([function(each) for each in values])

    ranges = list(continuity.ranges(member, fire, REACH))
    for index in random.permutation(len(ranges))[:most]:
        name, ends = ranges[index]
        try:
            yield along(name, lambda value, name=name: continuity.with_input(member, fire, name, value), *ends)
        except ValueError as refusal:  # which is no silent jump
            print(f"    {name}: {refusal!s:.90}")
    if continuity.has_a_drawing(member):
        corner = random.choice(continuity.corners_of(member))
        way = random.normal(size=2)
        way /= np.hypot(*way)
        yield along("a corner", lambda mm: (continuity.with_corner_moved(member, corner, mm * way), fire), -1, 1)
    minutes = np.arange(getattr(member, "spalling_time", None) or 0, 150, 0.5) + 0.25
    yield "time", lambda time: resistance(member, fire, [time]), minutes, resistance(member, fire, minutes)[:, None]


def plot(title, function, values, found, place):
    close = place + (values[1] - values[0]) * np.linspace(-1, 1, 21)
    close = close[(close >= values[0]) & (close <= values[-1])]
    axes = Figure().subplots()
    axes.plot(values, found, "o", color="grey", markersize=3)
    axes.plot(close, [function(each) for each in close], ".-")
    axes.set(title=title, ylabel="resistance")
    PICTURES.mkdir(parents=True, exist_ok=True)
    axes.figure.savefig(PICTURES / f"{title}.png")


def survey(name, seeds, most):
    """The largest change of each kind, over some drawn members."""
    largest = defaultdict(float)

    def note(kind, size, where):
        largest[kind] = max(largest[kind], size)
        if size > JUMP:
            print(f"  JUMP of {size:.1%}: {where}", flush=True)

    for seed in range(seeds):
        member, fire, times = continuity.drawn(name, seed)
        random = np.random.default_rng([seed, len(name)])
        usual = resistance(member, fire, times)
        for what, function, values, found in sweeps(member, fire, times, random, most):
            size, place = largest_jump(function, values, found, usual[0])
            title = f"{name}, seed {seed}, {what}"
            note(what if what in ("a corner", "time") else "an input", size, f"{title} = {place:.6g}")
            if size > JUMP:
                plot(title, function, values, found, place)
        for what, twin in continuity.twins(member, random.uniform(5, 85)) if continuity.has_a_drawing(member) else []:
            found = resistance(twin, fire, times)
            where = f"{name}, seed {seed}, {what}: {found.round(1)} for {usual.round(1)}"
            note("the drawing", change(usual, found, usual[0]).max(), where)
    return largest


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)  # a sweep leaves ordinary use
    seeds, word, most = (int(sys.argv[1]), "".join(sys.argv[2:]), None) if sys.argv[1:] else (1, "", 3)
    for name in MEMBERS:
        if word in name:
            seconds, largest = timed(lambda name=name: survey(name, seeds, most))
            print(f"{name}:", ", ".join(f"{kind} {size:.1%}" for kind, size in largest.items()), f"({seconds:.0f} s)")
