"""Sections as people draw them: exact ones, and the same turned, moved, rounded and with needless points."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point, Polygon, affinity, box

import fireprob as fp
from fireprob.sections import Section

BOARD = fp.heat.Material(conductivity=0.2, specific_heat=1000, density=500)
PROFILE = fp.sections.partly_encased(fp.members.ISection.named("HEB200")).parts[1][0]
DISC = Point(0, 0).buffer(150)
TEE = [(box(0, 0, 300, 400), "concrete"), (box(-200, 400, 500, 500), "concrete")]
OVER_THE_TEE = LineString([(-200, 400), (-200, 500), (500, 500), (500, 400)])


class Drawing(NamedTuple):
    """``holes`` are cut from the first part last of all, as a user would with ``-``."""

    parts: list
    points: list  # behind the places at which rounding leaves a skin or a crack
    unexposed: tuple = ()
    holes: tuple = ()

    def section(self):
        (first, material), *others = self.parts
        for hole in self.holes:
            first = first - hole
        return Section([(first, material), *others], self.unexposed)

    def changed(self, change):
        """With a function of shapes applied to each."""
        parts = [(change(shape), material) for shape, material in self.parts]
        return Drawing(parts, self.points, tuple(map(change, self.unexposed)), tuple(map(change, self.holes)))


DRAWINGS = {
    "tee of two parts": Drawing(TEE, [(150, 390), (40, 380)], (OVER_THE_TEE,)),
    "beam under a long line": Drawing(TEE[:1], [(150, 380), (30, 370)], (LineString([(-200, 400), (500, 400)]),)),
    "beam under a polygon": Drawing(TEE[:1], [(150, 380), (30, 370)], (TEE[1][0],)),
    "wall with three lines": Drawing(
        [(box(0, 0, 400, 150), "concrete")],
        [(20, 130), (380, 130)],
        tuple(map(LineString, [[(0, -50), (0, 170)], [(-30, 150), (400, 150)], [(400, 150), (400, 0)]])),
    ),
    "notch": Drawing([(box(0, 0, 305, 400), "concrete")], [(180, 200)], holes=(box(203, 150, 305, 250),)),
    "rebate": Drawing([(box(0, 0, 300, 400), "concrete")], [(170, 260)], holes=(box(200, 290, 300, 400),)),
    "hollow of four parts": Drawing(
        [
            (box(*each), "concrete")
            for each in [(0, 0, 300, 70), (0, 70, 70, 230), (230, 70, 300, 230), (0, 230, 300, 300)]
        ],
        [(50, 70), (150, 60)],
    ),
    "plate on a face": Drawing([TEE[0], (box(40, -10, 260, 0), "steel")], [(150, 25), (150, -5)]),
    "boards": Drawing(
        [TEE[0], (box(-20, -20, 320, 0), BOARD), (box(-20, 0, 0, 300), BOARD), (box(300, 0, 320, 300), BOARD)],
        [(20, 20), (150, 15)],
    ),
    "ring and core": Drawing(
        [(DISC, "steel"), (Point(0, 0).buffer(142, quad_segs=23), "concrete")],
        [(146, 0), (0, 110)],
        holes=(Point(0, 0).buffer(142),),
    ),
    "concrete between flanges": Drawing(
        [(box(-100, -100, 100, 100), "concrete"), (PROFILE, "steel")], [(0, 92), (50, 50)]
    ),
    "concrete beside a web": Drawing(
        [(PROFILE, "steel"), (box(4.5, -85, 100, 85), "concrete"), (box(-100, -85, -4.5, 85), "concrete")],
        [(0, 92), (50, 70)],
    ),
}


def chamfered(size, side=300):
    """A square from (0, 0)."""
    far = side - size
    return Polygon([(size, 0), (far, 0), (side, size), (side, far), (far, side), (size, side), (0, far), (0, size)])


def rounded(radius, side=300, chords=16):
    return box(radius, radius, side - radius, side - radius).buffer(radius, quad_segs=chords)


def regular(sides, radius=150):
    """Around a circle about (150, 150), with a flat bottom."""
    angles = (np.arange(sides) + 0.5) * 2 * np.pi / sides - np.pi / 2
    return Polygon(150 + radius / np.cos(np.pi / sides) * np.column_stack([np.cos(angles), np.sin(angles)]))


class Hand(NamedTuple):
    """How a drawing is copied out."""

    turn: float = 0  # ° about (0, 0)
    shift: tuple = (0, 0)
    step: float = 0  # mm: the corners are rounded to this
    spacing: float = 0  # mm between needless points, each of which is also given twice

    @classmethod
    def drawn(cls, random, step):
        turn = random.choice([0, random.uniform(0, 5), random.uniform(0, 360)], p=[0.1, 0.3, 0.6])
        shift = random.uniform(-1, 1, 2) * random.choice([1, 1e3, 9e5])
        return cls(turn, tuple(shift), step, random.choice([0, 0, 37, 110]))

    def placed(self, shape):
        return affinity.translate(affinity.rotate(shape, self.turn, origin=(0, 0)), *self.shift)

    def copied(self, shape):
        if self.spacing:
            shape = type(shape)(np.repeat(shapely.get_coordinates(shape.segmentize(self.spacing)), 2, axis=0))
        shape = self.placed(shape)
        return shapely.transform(shape, lambda xy: np.round(xy / self.step) * self.step) if self.step else shape

    def points(self, places):
        return shapely.get_coordinates(self.placed(shapely.MultiPoint(places)))
