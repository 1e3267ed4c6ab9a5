"""Slivers, skins and cracks never change what is heated. The right values are those of the exact drawing."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import LineString, Polygon, box

import fireprob as fp
from fireprob.members import Bar, Beam, Column, bar_row
from fireprob.sections import Section
from fireprob.sections._internal import remains
from tests.sections.drawings import BOARD, DRAWINGS, PROFILE, TEE, Hand

STRENGTHS = {"yield_strength": 500, "concrete_strength": 30}
BOX = box(0, 0, 300, 400)
ISO = fp.fires.iso834()


def temperatures(section, points, time=30):
    return fp.heat.field(section, ISO, time, {str(each): each for each in map(tuple, points)}).temperature.values[0]


@pytest.mark.parametrize("end", [305, 12 * 25.4, 304.7, 303.5])
def test_a_skin_does_not_close_a_notch(end):
    section = Section([(box(0, 0, 304.8, 400) - box(203.2, 150, end, 250), "concrete")])
    bars = [Bar(x, y, 20) for x in (50, 250) for y in (50, 350)]
    column = Column(section=section, bars=bars, length=3000, eccentricity=10, **STRENGTHS)
    assert column.capacity(ISO, 60).resistance.item() == pytest.approx(1581, rel=0.02)
    assert ("A skin was dropped near x = 30" in section._repr_html_()) == (end < 305)


@pytest.mark.parametrize("step", [0, 0.1, 1])
def test_the_fire_does_not_enter_a_hairline_wedge(step):
    hand = Hand(turn=4, step=step)
    section = Section([(hand.copied(shape), material) for shape, material in TEE])
    assert temperatures(section, hand.points([(150, 390)]), 60) == pytest.approx(53, abs=2)


@pytest.mark.parametrize("name", DRAWINGS)
@settings(max_examples=12)
@given(st.integers(0, 10**6), st.sampled_from([0, 0.1, 25.4 / 64, 1]))
def test_a_copy_of_a_drawing_has_the_same_heated_edges(name, seed, step):
    hand = Hand.drawn(np.random.default_rng(seed), step)
    exact = DRAWINGS[name].section()
    found = DRAWINGS[name].changed(hand.copied).section()
    assert found.heated.length == pytest.approx(exact.heated.length, abs=1 + 12 * step)
    assert hand.placed(exact.heated).buffer(0.1 + 3 * step).covers(found.heated)
    assert found.area() == pytest.approx(exact.area(), abs=(0.02 + step) * exact.outline.length)
    assert found.regions


@pytest.mark.parametrize("name", ["beam under a polygon", "hollow of four parts", "concrete beside a web"])
def test_a_rounded_copy_far_from_the_origin_heats_alike(name):
    drawing = DRAWINGS[name]
    hand = Hand(turn=33, shift=(9e5, -4e5), step=0.1, spacing=110)
    found = temperatures(drawing.changed(hand.copied).section(), hand.points(drawing.points))
    assert found == pytest.approx(temperatures(drawing.section(), drawing.points), abs=5)


def test_spalling_opens_no_crack_between_parts():
    def heated(hand):
        return remains(DRAWINGS["boards"].changed(hand.copied).section(), 8.0, 70.0, [], (30, 30)).heated.length

    hands = [Hand.drawn(np.random.default_rng([seed, 6, 70]), 0) for seed in range(0, 20, 4)]
    assert [heated(hand) for hand in hands] == pytest.approx([heated(Hand())] * 5, abs=1)


@pytest.mark.parametrize(
    "unexposed",
    [
        LineString([(0.4, 400), (299.2, 400)]),
        LineString([(-50, 400.3), (350, 399.5)]),
        [LineString([(0, 401), (149.5, 401)]), LineString([(150.5, 401), (300, 401)])],
        box(-200, 400.5, 500, 500),
    ],
)
def test_a_rectangle_whose_unheated_face_is_missed_by_a_hair_is_still_a_rectangle(unexposed):
    assert set(Section([(BOX, "concrete")], unexposed).faces) == {"left", "right", "bottom"}


@pytest.mark.parametrize(
    ("parts", "unexposed", "heated"),
    [
        ([(BOX - box(148.9, 0, 151.1, 50), "concrete")], None, 1500),  # a saw cut
        ([(BOX, "concrete"), (box(0, -1, 100, 0), "concrete")], None, 1402),  # a step
        ([(BOX.buffer(0.25, join_style="mitre"), BOARD), (BOX, "concrete")], None, 1402),  # paint
        ([(BOX - box(0.5, 0.5, 299.5, 399.5), "steel")], None, 1400),  # a thin casing
        ([(box(0, 0, 300, 1), "steel")], LineString([(-9, 1), (309, 1)]), 302),  # one face of a sheet
        ([(BOX, "concrete")], box(-1, 1, 301, 401), 302),  # a polygon that keeps clear of one face
        ([(Polygon([(0, 0), (300, 0), (150, 1500)]), "concrete")], None, 300 + 2 * np.hypot(150, 1500)),
        ([(PROFILE, "steel")], None, PROFILE.length),
    ],
)
def test_what_is_thin_on_purpose_is_left_as_drawn(parts, unexposed, heated):
    section = Section(parts, unexposed)
    assert section.outline.equals(shapely.union_all([shape for shape, _ in parts]))
    assert section.heated.length == pytest.approx(heated)
    assert section.regions


def test_a_spike_on_an_outline_is_dropped():
    spiked = Polygon([(0, 0), (300, 0), (300, 400), (300, 430), (300, 400), (0, 400)])
    assert Section([(spiked, "concrete")]).outline.equals(BOX)


def test_a_tee_that_is_symmetric_but_for_rounding_gives_no_warning():
    section = Section([TEE[0], (box(-200.4, 400, 500, 500), "concrete")])
    assert Beam(section=section, bars=bar_row(3, 20, 45, 45, 255), **STRENGTHS).section.is_upright


@pytest.mark.parametrize(
    ("parts", "place"),
    [
        ([(BOX - box(100, 200, 200, 201), "concrete")], "gap of about 0.99 mm near x = 150, y = 200"),
        ([(BOX, "concrete"), (box(0, -11, 300, -1), "steel")], "is 1 mm from"),
        ([(BOX, "concrete"), (box(300, 400, 400, 500), "concrete")], "do not touch along an edge"),
    ],
)
def test_what_may_be_an_air_gap_is_refused(parts, place):
    with pytest.raises(ValueError, match=place):
        Section(parts)


@pytest.mark.parametrize(
    ("shape", "unexposed", "place"),
    [
        (box(0, 0, 304.8, 400) - box(-1, 150, 12 * 25.4, 250), None, "skin near x = 305, y = 200"),
        (BOX - box(200, 150, 299.5, 250), LineString([(300, 150), (300, 250)]), "along a skin near x = 300"),
        (BOX, LineString([(0, 400), (300, 403)]), "misses the edge near x = 300, y = 400"),
        (BOX, Polygon([(-1, -0.3), (301, 0.4), (301, 300), (-1, 300)]), "misses the edge near .*, y = 0"),
    ],
)
def test_what_cannot_be_decided_opens_and_is_not_heated(shape, unexposed, place, tmp_path):
    """Earlier releases took these, so files may hold them."""
    section = Section([(shape, "concrete")], unexposed)
    column = Column(section=section, bars=bar_row(2, 20, 50, 50, 250), length=3000, spalling=10, **STRENGTHS)
    fp.io.save(column, tmp_path / "column.nc")
    assert fp.io.load(tmp_path / "column.nc") == column
    assert place[:14] in column.section._repr_html_()
    with pytest.raises(ValueError, match=place):
        column.capacity(ISO, 30)
    with pytest.raises(ValueError, match=place):
        fp.heat.field(section, ISO, 30)


def test_no_two_callers_share_a_shape():
    """Two threads that use one prepared shape corrupt the heap."""
    section = fp.sections.tee(900, 500, 250, 120)
    for body in (section, remains(section, 10.0, 0.0, [], (30, 30))):

        def shapes(body=body):
            return [body.outline, body.heated, body.unheated, *(region.shape for region in body.regions)]

        shapely.prepare(shapes())
        assert not shapely.is_prepared(shapes()).any()
