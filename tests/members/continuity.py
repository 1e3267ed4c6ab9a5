"""Members drawn at random, and the small changes that must move their resistance only a little.

``test_continuity.py`` takes a quick slice of these, and ``tests/benchmarks/continuity.py`` a wide sweep. A new member
joins both with one line in ``MEMBERS``: its inputs are nudged by its own list of them.
"""

from dataclasses import replace

import numpy as np
import shapely

import fireprob as fp
from fireprob.members import Beam, Column, Insulation, ISection, Slab, SteelBeam, SteelColumn, bar_ring, bar_row
from fireprob.sections import Section, circle, encased, filled_tube, partly_encased, tee
from fireprob.sections._internal import bare_concrete, rectangle

JUMP = 0.03  # a larger ``change`` is a fault: it moves a usual β by about 0.2
FACES = ("left", "right", "bottom", "top")


def strengths(r):
    return {"yield_strength": r.uniform(400, 600), "concrete_strength": r.uniform(25, 50)}


def board(r):
    return fp.heat.Layer(r.uniform(8, 25), fp.heat.Material(r.uniform(0.1, 0.3), 1100, r.uniform(300, 800)))


def slab(r, **more):
    sizes = {"thickness": r.uniform(120, 250), "cover": r.uniform(15, 40), "bar_diameter": r.uniform(8, 16)}
    return Slab(**sizes, steel_area=r.uniform(400, 1500), **strengths(r), **more)


def beam(r, **more):
    width, axis = r.uniform(200, 350), r.uniform(35, 55)
    bars = bar_row(r.integers(2, 5), r.uniform(12, 25), axis, axis, width - axis)
    return Beam(width=width, height=r.uniform(350, 600), bars=bars, **strengths(r), **more)


def tee_beam(r):
    web, axis = r.uniform(200, 300), r.uniform(35, 55)
    bars = bar_row(3, r.uniform(12, 25), axis, 350 - web / 2 + axis, 350 + web / 2 - axis)
    return Beam(section=tee(700, r.uniform(350, 500), web, r.uniform(60, 120)), bars=bars, **strengths(r))


def slender(r):
    return {"length": r.uniform(2000, 5000), "eccentricity": r.choice([0, r.uniform(5, 60)])}


def column(r, **more):
    width, height, axis, diameter = r.uniform(250, 400), r.uniform(250, 400), r.uniform(35, 55), r.uniform(12, 25)
    bars = [bar for y in (axis, height - axis) for bar in bar_row(2, diameter, y, axis, width - axis)]
    return Column(width=width, height=height, bars=bars, **slender(r), **strengths(r), **more)


def round_column(r):
    diameter = r.uniform(250, 400)
    bars = bar_ring(r.integers(4, 9), r.uniform(12, 25), diameter / 2 - r.uniform(35, 55))
    return Column(section=circle(diameter), bars=bars, **slender(r), **strengths(r))


def composite(r, section):
    steel = r.uniform(235, 420)
    return Column(section=section, profile_strength=steel, concrete_strength=r.uniform(25, 50), **slender(r))


def steel(r):
    return {"section": r.choice(["HEB200", "HEA240", "HEB300"]).item(), "yield_strength": r.uniform(235, 355)}


def falling(r):
    """Before any of ``times``: the resistance does jump at that moment."""
    return {"spalling_time": r.uniform(2, 20)}


MEMBERS = {
    "slab": slab,
    "protected slab": lambda r: slab(r, protection=board(r)),
    "slab that spalls at once": lambda r: slab(r, spalling=r.uniform(5, 45)),
    "slab that spalls later": lambda r: slab(r, spalling=r.uniform(5, 45), **falling(r)),
    "beam": beam,
    "tee": tee_beam,
    "beam that spalls": lambda r: beam(r, spalling=r.uniform(5, 45)),
    "column": column,
    "column against a wall": lambda r: column(r, exposed=FACES[:3], side_eccentricity=r.uniform(-30, 30)),
    "column that spalls": lambda r: column(r, spalling=r.uniform(5, 45)),
    "column whose corners spall": lambda r: column(r, corner_spalling=r.uniform(30, 110), **falling(r)),
    "round column": round_column,
    "filled tube": lambda r: composite(r, filled_tube(r.uniform(200, 400), r.uniform(4, 10))),
    "encased column": lambda r: composite(r, encased(ISection.named("HEB200"), *r.uniform(260, 340, 2))),
    "partly encased column": lambda r: composite(r, partly_encased(ISection.named("HEB240"))),
    "insulation": lambda r: Insulation(thickness=r.uniform(60, 150)),
    "steel beam": lambda r: SteelBeam(**steel(r), sides=3),
    "unrestrained steel beam": lambda r: SteelBeam(**steel(r), unrestrained_length=r.uniform(2000, 6000)),
    "steel column": lambda r: SteelColumn(**steel(r), length=r.uniform(2000, 5000), protection=board(r)),
}


def drawn(name, seed):
    """A member, a fire and some times from 0. Every third fire cools."""
    r = np.random.default_rng([seed, *name.encode()])
    member = MEMBERS[name](r)
    natural = fp.fires.parametric(r.uniform(0.03, 0.08), r.uniform(400, 900), 1400, 100, 360)
    return member, natural if seed % 3 == 2 else fp.fires.iso834(), np.r_[0, np.sort(r.uniform(26, 120, 3))]


def resistance(member, fire, times):
    return member.capacity(fire, times).resistance.values


def change(first, second, cold):
    """As a share of the resistance. Where little is left, a tenth of the cold one keeps that share in proportion."""
    return np.abs(first - second) / (np.minimum(np.abs(first), np.abs(second)) + cold / 10)


def with_input(member, fire, name, value):
    return member.with_input(name, value), fire.with_input(name, value)


def ranges(member, fire, share):
    """For each input, from where to where it runs if it moves by this share either way. One at 0 moves in its unit."""
    inputs = member.inputs_in(fire)
    for name, value in inputs.items():
        if name == "spalling" and has_a_drawing(member) and bare_concrete(as_polygon(member).section).is_empty:
            continue  # a tube refuses it
        quantity = inputs.quantities[name]
        reach = share * (abs(value) or 100)
        yield name, np.clip([value - reach, value + reach], quantity.low, quantity.high)


def has_a_drawing(member):
    return isinstance(member, Beam | Column)


def as_polygon(member):
    if member.section is not None:
        return member
    section = rectangle(member.width, member.height, member.exposed)
    return replace(member, section=section, width=None, height=None, exposed=None)


def redrawn(member, moved):
    """With a function applied to the coordinates of its shapes, and of its bars."""
    member = as_polygon(member)
    parts = [(shapely.transform(shape, moved), material) for shape, material in member.section.parts]
    section = Section(parts, member.section.unexposed and shapely.transform(member.section.unexposed, moved))
    places = moved(np.reshape([(bar.x, bar.y) for bar in member.bars], (-1, 2)))
    bars = [replace(bar, x=x, y=y) for bar, (x, y) in zip(member.bars, places, strict=True)]
    return replace(member, section=section, bars=bars)


def corners_of(member):
    return np.unique(shapely.get_coordinates([shape for shape, _ in as_polygon(member).section.parts]), axis=0)


def with_corner_moved(member, corner, step):
    return redrawn(member, lambda xy: xy + np.outer((xy == corner).all(axis=1), step))


def rounded(member, step=0.1):
    return redrawn(member, lambda xy: np.round(xy / step) * step)


def mapped(member, matrix):
    """Turned or mirrored, with a column's force."""
    member = redrawn(member, lambda xy: xy @ np.transpose(matrix))
    if isinstance(member, Beam):
        return member
    x, y = np.dot(matrix, [member.side_eccentricity, member.eccentricity]).round(9)
    return replace(member, side_eccentricity=x, eccentricity=y)


def twins(member, degrees):
    """The same member drawn in other ways. A beam bends about a fixed axis, so it is not turned."""
    yield "mirrored", mapped(member, [[-1, 0], [0, 1]])
    yield "rounded far from the origin", rounded(redrawn(member, lambda xy: np.add(xy, [12_345.67, -8_765.43])))
    if isinstance(member, Column):
        for turn in (90, degrees):
            cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
            yield f"turned by {turn:.0f}°", mapped(member, [[cos, -sin], [sin, cos]])
