"""Break a function that the equations page names, and see whether a call notices.

Compiled code holds its own copy of an equation, so those are broken in a process that compiles nothing:
``NUMBA_DISABLE_JIT=1 python -m tests.sources.breaking`` prints the pairs that did not move.
"""

import pkgutil
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import fireprob as fp
from fireprob import members

PAGE = (Path(__file__).parents[2] / "docs" / "equations.md").read_text(encoding="utf-8")
ROWS = [line for line in PAGE.splitlines() if line.startswith("| ") and not line.startswith(("| Source", "| Problem"))]
ISO = fp.fires.iso834()
FLASH = fp.fires.measured([0, 9], [900, 900])
STRENGTHS = {"yield_strength": 500, "concrete_strength": 30}
SLAB = members.Slab(thickness=200, cover=30, bar_diameter=10, steel_area=785, **STRENGTHS)
BEAM = members.Beam(width=200, height=300, bars=members.bar_row(2, 16, 40, 40, 160), **STRENGTHS)
BARS = members.bar_row(2, 12, 30, 30, 170) + members.bar_row(2, 12, 170, 30, 170)
COLUMN = members.Column(width=200, height=200, bars=BARS, length=3000, eccentricity=20, **STRENGTHS)
STEEL = {"section": "HEB180", "yield_strength": 355}
BOARD = fp.heat.Layer(5, fp.heat.Material(0.03, 100, 100))


def pairs():
    """Each function in the page's last column, with each call beside it."""
    for row in ROWS:
        calls, places = (re.findall(r"`([\w.]+)`", cell) for cell in row.split(" | ")[-2:])
        for place in places if row.count(" | ") == 3 else ():
            named = pkgutil.resolve_name(f"fireprob.{place}")
            if callable(named) and hasattr(named, "__name__"):
                yield from ((place, call) for call in calls)


def _warm(member):
    """At 400 °C all through, which needs no time in the fire."""
    return replace(member, surface=fp.heat.Surface(initial=400)).capacity(FLASH, 0).resistance.item()


# What must move when an equation is halved.
RESULTS = {
    "heat.slab": lambda: fp.heat.slab(100, FLASH, 0.5, 0, refine=0.5).temperature.item(),
    "heat.section": lambda: fp.heat.section(100, 100, FLASH, 0.3, 0, 50, refine=0.5).temperature.item(),
    "heat.field": lambda: fp.heat.field(
        fp.sections.circle(60), FLASH, 0.05, {"edge": (30, 0)}, refine=0.5
    ).temperature.item(),
    "heat.steel": lambda: fp.heat.steel(150, FLASH, 1).temperature.item(),
    "heat.Layer": lambda: fp.heat.steel(150, FLASH, 3, BOARD, refine=0.5).temperature.item(),
    "members.Slab": lambda: SLAB.capacity(ISO, 0).resistance.item(),
    "members.Beam": lambda: replace(BEAM, concrete_strength=12).capacity(ISO, 0).resistance.item(),
    "members.Column": lambda: _warm(replace(COLUMN, imperfection=0)),
    "members.SteelColumn": lambda: members.SteelColumn(length=3000, **STEEL).capacity(ISO, 0).resistance.item(),
    "members.SteelBeam": lambda: (
        members.SteelBeam(unrestrained_length=3000, **STEEL).capacity(ISO, 0).resistance.item()
    ),
}


def _weakened(right, strength, *given):
    return right(0.5 * strength, *given)


def _halved(right, *given):
    return 0.5 * right(*given)


def _stopped(right, *given):
    """For a slope, which only steers a search: halved, it would slow that and move nothing."""
    raise ArithmeticError


def _replace_code(function, fault):
    """In place, so that every module that imported the function gets the broken one. Returns the old code."""
    code = function.__code__
    right = type(function)(code, function.__globals__, argdefs=function.__defaults__)
    name = f"broken_{function.__name__}"
    function.__globals__[name] = partial(fault, right)
    function.__code__ = eval(f"lambda *given: {name}(*given)").__code__
    return code


BREAKS = {"steel_law": _weakened, "concrete_tangent": _stopped, "steel_tangent": _stopped}


def _clear_caches():
    from fireprob.members import _beam
    from fireprob.members._column import _fibres

    _beam._integrals.cache_clear()  # noqa: SLF001
    _fibres.concrete_strains.cache_clear()


def unmoved():
    before = {call: result() for call, result in RESULTS.items()}
    for place, call in sorted({pair for pair in pairs() if pair[0].startswith("equations.")}):
        function = pkgutil.resolve_name(f"fireprob.{place}")
        broken = [function]
        if place.endswith("_stress"):  # with its slope, or Newton's method would crawl
            broken.append(pkgutil.resolve_name(f"fireprob.{place}".replace("_stress", "_tangent")))
        codes = [_replace_code(each, BREAKS.get(function.__name__, _halved)) for each in broken]
        _clear_caches()
        try:
            after = RESULTS[call]()
        except ArithmeticError:
            after = np.inf
        for each, code in zip(broken, codes, strict=True):
            each.__code__ = code
        if abs(after / before[call] - 1) < 0.005:
            yield place, call, before[call], after


if __name__ == "__main__":
    print(list(unmoved()))
