"""Corner spalling counts from the corner that the faces would make, and follows the drawing without a jump."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely import LineString, Polygon, box

from fireprob.members import Bar, Column
from fireprob.sections import Section
from fireprob.sections._internal import cover_rates, heated_corners
from tests.sections.drawings import Hand, chamfered, regular, rounded

SQUARE = box(0, 0, 300, 300)
COLUMN = Column(
    section=Section([(SQUARE, "concrete")]),
    bars=[Bar(x, y, 25) for x in (48, 252) for y in (48, 252)],
    length=3000,
    eccentricity=20,
    corner_spalling=80,
    yield_strength=500,
    concrete_strength=30,
)


def left_of(shape, size=80, unexposed=None):
    section = Section([(shape, "concrete")], unexposed)
    return section.outline - shapely.union_all([each.lost(size) for each in heated_corners(section)] + [Polygon()])


@pytest.mark.parametrize("shape", [SQUARE, chamfered(2), chamfered(20), rounded(25)], ids=["0", "2", "20", "round"])
def test_a_chamfer_does_not_save_a_column_whose_corners_spall(shape, iso):
    column = replace(COLUMN, section=Section([(shape, "concrete")]))
    assert column.capacity(iso, 60).resistance.item() == pytest.approx(425, rel=0.03)


@pytest.mark.parametrize(
    "shape",
    [
        chamfered(0.1),
        chamfered(45),
        rounded(1),
        rounded(80),
        rounded(30, chords=2),
        rounded(30, chords=100),
        SQUARE - box(0, 0, 3, 3),  # a rebate
        SQUARE - box(20, 0, 26, 3),  # a drip groove
        SQUARE | box(-1, -1, 30, 30),  # a nib
    ],
)
def test_the_same_triangle_falls_however_the_corner_is_finished(shape):
    assert left_of(shape).hausdorff_distance(chamfered(80)) < 2


@given(st.integers(0, 10**6), st.sampled_from([0, 0.1, 1]), st.sampled_from([0, 2, 20]), st.booleans())
def test_turning_and_rounding_change_no_more_than_the_drawing(seed, step, finish, is_round):
    hand = Hand.drawn(np.random.default_rng(seed), step)
    shape = rounded(finish) if is_round else chamfered(finish)
    assert left_of(hand.copied(shape)).hausdorff_distance(hand.placed(chamfered(80))) < 0.1 + 3 * step


@pytest.mark.parametrize("shape", [chamfered, rounded])
def test_no_jump_as_a_chamfer_or_a_radius_grows(shape):
    """To a square on its tip, and to a circle."""
    areas = [left_of(shape(size)).area for size in np.arange(1, 150, 2.0)]
    assert np.abs(np.diff(areas)).max() < 0.04 * SQUARE.area  # a missed corner is 0.14


def test_the_loss_fades_as_a_polygon_becomes_a_circle():
    sides = [*range(8, 36), 48, 64]
    lost = np.array([1 - left_of(regular(each)).area / regular(each).area for each in sides])
    assert np.diff(lost).max() < 1e-9
    assert np.diff(lost).min() > -0.05
    assert lost[-1] == pytest.approx(0)


def test_a_regular_octagon_loses_its_own_eight_triangles():
    assert regular(8).area - left_of(regular(8), 50).area == pytest.approx(8 * 50**2 * np.sin(np.pi / 4) / 2, rel=0.002)


def test_the_bottom_of_a_tapered_rib_is_no_chamfer():
    rib = Polygon([(100, 0), (200, 0), (300, 900), (0, 900)])
    assert left_of(rib, 40, LineString([(0, 900), (300, 900)])).area == pytest.approx(rib.area - 40**2, abs=15)


def test_a_corner_stays_beside_an_unheated_face_and_behind_steel():
    assert left_of(chamfered(20), 80, LineString([(20, 300), (280, 300)])).contains(shapely.Point(21, 290))
    for proud in (0, 1.5):
        angle = box(-proud, -proud, 50, 50) - box(5, 5, 50, 50)
        assert len(heated_corners(Section([(SQUARE, "concrete"), (angle, "steel")]))) == 3


@pytest.mark.parametrize("shape", [chamfered(2), chamfered(30), rounded(5), rounded(45)])
def test_a_corner_bar_follows_the_cover_of_both_faces_behind_a_chamfer(shape):
    rates = cover_rates(Section([(shape, "concrete")]), np.array([45.0]), np.array([45.0]))
    assert rates[0] == pytest.approx([1, 1], abs=0.01)


def test_how_a_bar_follows_the_cover_has_no_jump_as_it_is_drawn_elsewhere():
    """Along the heated bottom, and under the unheated top."""
    section = Section([(chamfered(2), "concrete")], LineString([(0, 300), (300, 300)]))
    x = np.arange(35, 100, 0.25)
    for y, last in ((45, [0, 1]), (255, [0, 0])):
        rates = cover_rates(section, x, np.full_like(x, y))
        assert np.abs(np.diff(rates, axis=0)).max() < 0.1
        assert rates[0, 0] == pytest.approx(1)
        assert rates[-1] == pytest.approx(last)
