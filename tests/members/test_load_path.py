"""Which peak of a column counts. The right values come from separate calculations, and allow 6 %."""

from dataclasses import replace

import numpy as np
import pytest

import fireprob as fp
from fireprob.members import Bar, Column, bar_row
from tests.members.column_reference import KINDS, HotColumn, drawn_of_kind

ISO = fp.fires.iso834()
TUBE = Column(section=fp.sections.filled_tube(323.9, 6.3), length=3500, profile_strength=355, concrete_strength=35)


def resistance(column, time):
    return column.capacity(ISO, time).resistance.values


def test_a_tube_has_its_highest_peak_at_every_time():
    right = {21.25: 2150, 38: 1390, 38.25: 1390, 38.5: 1390, 53: 1020, 56: 940}
    assert resistance(TUBE, list(right)) == pytest.approx(list(right.values()), rel=0.06)
    curve = resistance(TUBE, np.arange(19, 68, 0.25))
    assert np.all((curve[1:] / curve[:-1] > 0.98) & (curve[1:] < curve[:-1]))


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_against_the_plain_solver(kind):
    rng = np.random.default_rng(KINDS.index(kind))
    column, time = drawn_of_kind(rng, kind), rng.uniform(20, 120)
    assert resistance(column, time).item() == pytest.approx(HotColumn(column, ISO, [time]).resistance(), rel=0.06)


def test_a_load_can_fall_on_its_way_to_a_state_that_would_bear_it():
    times = np.r_[0, np.arange(10, 30.1)]
    plain = HotColumn(TUBE, ISO, times)
    carried = TUBE.design_resistance(ISO, 30).item()
    assert carried < 1550 < resistance(TUBE, 30).item()
    assert times[plain.falls_at(1550, TUBE.length / 400)] == pytest.approx(22, abs=1)
    assert plain.falls_at(0.8 * carried, TUBE.length / 400) is None
    assert fp.reliability.fire_resistance(TUBE, ISO, 1550).fire_resistance.item() == pytest.approx(22, abs=1)


def test_what_is_carried_does_not_depend_on_the_times_asked():
    every = TUBE.design_resistance(ISO, np.arange(0, 61, 0.5))
    alone = [TUBE.design_resistance(ISO, time).item() for time in (18, 22, 24, 30, 40, 60)]
    assert alone == pytest.approx(every.sel(time=[18, 22, 24, 30, 40, 60]).values, rel=0.03)


def test_a_column_loaded_in_its_plane_of_symmetry_is_the_same_turned():
    """For a while it buckles out of that plane, and then comes back."""
    bars = [bar for y in (45, 445) for bar in bar_row(3, 25, y, 45, 265)]
    given = {"length": 5350, "yield_strength": 500, "concrete_strength": 35}
    upright = Column(width=310, height=490, bars=bars, eccentricity=104, **given)
    lying = Column(width=490, height=310, bars=[Bar(bar.y, bar.x, 25) for bar in bars], side_eccentricity=104, **given)
    times = np.arange(0, 181, 1.5)
    assert resistance(lying, times) == pytest.approx(resistance(upright, times), rel=0.02)


def test_no_load_falls_by_mistake_as_the_fire_cools():
    tube, fire = (
        replace(TUBE, profile_strength=349.7, concrete_strength=34.48),
        fp.fires.parametric(0.04, 500, 1160, 100, 360),
    )
    lowest = tube.capacity(fire, np.arange(60, 100, 2)).resistance.min().item()
    alone = [tube.design_resistance(fire, time).item() for time in (74, 76, 80, 88, 150, 1000)]
    assert alone == pytest.approx([lowest] * 6, rel=0.03)


def test_a_straighter_state_is_born_without_a_jump():
    tube = Column(
        section=fp.sections.filled_tube(296.3, 6.6), length=3309, profile_strength=366, concrete_strength=46.7
    )
    assert abs(np.diff(np.log(resistance(tube, np.arange(18, 22, 0.02))))).max() < 0.03


def test_a_valley_between_two_peaks_makes_no_spike():
    bars = bar_row(2, 20, 45, 45, 255) + bar_row(2, 20, 255, 45, 255)
    column = Column(
        width=300, height=300, length=3000, eccentricity=15, bars=bars, yield_strength=500, concrete_strength=30
    )
    low, middle, high = (resistance(replace(column, corner_spalling=each), 60).item() for each in (97, 97.3, 97.6))
    assert middle == pytest.approx((low + high) / 2, rel=0.01)
