"""Spalling as it happens: at a time, at the corners, with a probability, and down to the bars."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

import fireprob as fp
from fireprob.distributions import gumbel, lognormal, normal, uniform
from fireprob.members import Beam, Column, Slab, bar_ring, bar_row
from fireprob.members._internal import Model
from fireprob.reliability import analyse, failure_time
from fireprob.sections import Section, circle, filled_tube, tee

STRENGTHS = {"yield_strength": 500, "concrete_strength": 30}
SLAB = Slab(thickness=200, cover=25, bar_diameter=10, steel_area=785, **STRENGTHS)
BARS = bar_row(2, 25, 45, 45, 255) + bar_row(2, 25, 255, 45, 255)
COLUMN = Column(width=300, height=300, bars=BARS, length=3900, eccentricity=20, **STRENGTHS)
BEAM = Beam(width=300, height=600, bars=bar_row(3, 25, 45, 45, 255), **STRENGTHS)
LINED = replace(SLAB, protection=fp.heat.Layer(3, fp.heat.Material(0.3, 1100, 550)))
ISO = fp.fires.iso834()


def resistance(member, time, **changes):
    return replace(member, **changes).capacity(ISO, time).resistance.values


def hottest_bar(member, time, **changes):
    return replace(member, **changes).capacity(ISO, time).steel_temperature.values.reshape(len(time), -1).max(axis=1)


@pytest.mark.parametrize("member", [SLAB, BEAM, COLUMN], ids=["slab", "beam", "column"])
def test_a_timed_loss_lies_between_none_and_one_from_the_start(member):
    time = [10, 19.9, 45, 90]
    whole, at_once = resistance(member, time), resistance(member, time, spalling=20)
    assert resistance(member, time, spalling=20, spalling_time=0.01) == pytest.approx(at_once, rel=0.02)
    assert resistance(member, time, spalling=20, spalling_time=100) == pytest.approx(whole, rel=0.015)
    later = resistance(member, time, spalling=20, spalling_time=20)
    assert later[:2] == pytest.approx(whole[:2], rel=0.01)
    assert at_once[3] < later[3] < 0.8 * whole[3]


def test_a_timed_loss_follows_a_plain_explicit_solve():
    """In steps of 1 mm and 0.2 s, with constant properties."""
    spacing, step = 1e-3, 0.2
    temperature = np.full(201, 20.0)
    for gas in ISO.temperature(np.arange(0.5, 9000) * step / 60).values.reshape(2, -1):
        for hot in gas:
            flux = 25 * (hot - temperature[0]) + 0.7 * 5.67e-8 * ((hot + 273.15) ** 4 - (temperature[0] + 273.15) ** 4)
            flows = np.r_[flux, -1.2 * np.diff(temperature) / spacing, 9 * (temperature[-1] - 20)]
            temperature = temperature - step * np.diff(flows) / (
                2e6 * spacing * np.r_[0.5, np.ones(flows.size - 3), 0.5]
            )
        temperature = temperature[15:]  # at 15 min, and again at the end
    plain = fp.heat.Material(conductivity=1.2, specific_heat=1000, density=2000)
    assert hottest_bar(SLAB, [30], material=plain, spalling=15, spalling_time=15) == pytest.approx(
        temperature[0], abs=3
    )


def test_a_bar_laid_bare_heats_as_bare_steel():
    time = [5, 10, 30, 60]
    for member, loss, diameter in ((SLAB, {"spalling": 36}, 10), (COLUMN, {"corner_spalling": 115}, 25)):
        bare = fp.heat.steel(4000 / diameter, ISO, time).temperature.values
        assert hottest_bar(member, time, **loss) == pytest.approx(bare, abs=8)


@pytest.mark.parametrize(
    ("loss", "beta"), [({"spalling": lognormal(15, 8)}, 1.8), ({"spalling": 25, "cover": normal(30, 5)}, 1.55)]
)
@pytest.mark.parametrize(("minute", "samples"), [(None, None), (1, 500)])
def test_the_samples_whose_bars_lie_bare_decide_beta(loss, beta, minute, samples):
    """The values are from a separate calculation."""
    slab = replace(SLAB, **{"cover": 30} | loss, spalling_time=minute)
    load = fp.members.Load.from_characteristic(6.5, 3, 5.5)
    found = analyse(slab, ISO, load, 15, samples=samples, seed=1, method="lhs" if samples else "auto")
    assert found.beta.item() == pytest.approx(beta, abs=0.15 if samples else 0.05)


@pytest.mark.parametrize(
    "member", [SLAB, BEAM, COLUMN, replace(BEAM, cooled=True), LINED], ids=["slab", "beam", "column", "cooled", "lined"]
)
def test_each_sample_of_a_layer_is_heated_as_if_it_were_alone(member):
    """The mean is within the cover, and the deepest sample far beyond it."""
    many = replace(member, spalling=uniform(0, 46)).capacity(ISO, 30, samples=8, seed=1).sortby("spalling")
    assert (many.steel_temperature.diff("sample") > -2).all()
    for one in (many.isel(sample=0), many.isel(sample=-1)):
        assert one.resistance.values == pytest.approx(resistance(member, 30, spalling=one.spalling.item()), rel=0.05)
    assert one.spalling > 40
    assert one.steel_temperature.values.max() > hottest_bar(member, [30], spalling=member.named_inputs()["cover"]) + 15


@pytest.mark.parametrize(
    ("member", "name", "touching"),
    [(SLAB, "spalling", 25), (BEAM, "spalling", 32.5), (COLUMN, "spalling", 32.5), (BEAM, "corner_spalling", 72.32)],
    ids=["slab", "beam", "column", "corner"],
)
def test_nothing_jumps_as_a_bar_comes_out_whether_at_once_or_a_moment_later(member, name, touching):
    depths = touching + np.array([-0.02, 0.05, 0.6])
    at_once, later = (
        np.array([resistance(member, [20, 60], **{name: depth}, spalling_time=minute) for depth in depths])
        for minute in (None, 0.01)
    )
    assert at_once[1] == pytest.approx(at_once[0], rel=0.05)
    assert later == pytest.approx(at_once, rel=0.03)


@pytest.mark.parametrize("member", [SLAB, BEAM, COLUMN], ids=["slab", "beam", "column"])
@pytest.mark.parametrize("minute", [None, 5])
def test_a_layer_that_takes_the_whole_member_leaves_next_to_nothing(member, minute):
    assert 0 <= resistance(member, 60, spalling=400, spalling_time=minute) < 0.08 * resistance(member, 0)


@pytest.mark.parametrize("member", [BEAM, COLUMN], ids=["beam", "column"])
def test_bare_bars_from_shared_meshes_follow_each_samples_own(member):
    random = {"spalling": uniform(32, 50), "cover": normal(32, 6)}
    many = replace(member, **random).capacity(ISO, [15, 45], samples=4, seed=1)
    for sample in range(4):
        one = many.isel(sample=sample)
        own = resistance(member, [15, 45], **{name: one[name].item() for name in random})
        assert one.resistance.values == pytest.approx(own, rel=0.05)


@pytest.mark.parametrize("member", [SLAB, BEAM], ids=["slab", "beam"])
def test_a_random_layer_that_falls_at_once_needs_no_mesh_for_each_sample(member):
    assert not Model(replace(member, spalling=lognormal(20, 10)), ISO, np.array([60.0])).is_slow


def test_a_bar_laid_bare_follows_each_samples_own_fire():
    room = fp.fires.parametric(0.04, uniform(200, 800), 1160, 100, 360)
    for member in (replace(SLAB, spalling=30), replace(BEAM, spalling=40)):
        one = member.capacity(room, 60, samples=2, seed=1).isel(sample=1)
        own = member.capacity(room.with_input("fire_load", one.fire_load.item()), 60)
        assert one.steel_temperature.values == pytest.approx(own.steel_temperature.values, abs=3)


def test_a_lost_corner_is_a_chamfered_section():
    octagon = shapely.Polygon([(40, 0), (260, 0), (300, 40), (300, 260), (260, 300), (40, 300), (0, 260), (0, 40)])
    drawn = Column(section=Section([(octagon, "concrete")]), bars=BARS, length=3900, eccentricity=20, **STRENGTHS)
    assert resistance(COLUMN, [0, 60, 90], corner_spalling=40) == pytest.approx(
        resistance(drawn, [0, 60, 90]), rel=0.015
    )


def test_only_heated_corners_and_faces_spall():
    """A sagging beam keeps its unheated top corners, and a round column its shape."""
    assert resistance(BEAM, 0, corner_spalling=100) == pytest.approx(resistance(BEAM, 0), rel=0.002)
    round_column = Column(section=circle(300), bars=bar_ring(6, 20, 105), length=3000, **STRENGTHS)
    smaller = resistance(round_column, [0, 60], section=circle(260), imperfection=10)
    assert resistance(round_column, [0, 60], spalling=20, imperfection=10) == pytest.approx(smaller, rel=0.015)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.floats(2, 250), st.floats(0, 60), st.floats(0, 40), st.booleans())
def test_any_loss_can_be_meshed_and_never_strengthens(corner, layer, time, is_tee):
    member = Beam(section=tee(700, 400, 250, 120), bars=bar_row(3, 25, 50, 270, 430), **STRENGTHS) if is_tee else COLUMN
    spalled = resistance(member, 60, corner_spalling=corner, spalling=layer if layer > 1 else 0, spalling_time=time)
    assert 0 <= spalled <= 1.01 * resistance(member, 60)


def test_random_losses_are_each_the_loss_of_their_own_sample():
    random = {"corner_spalling": uniform(20, 120), "spalling_time": uniform(5, 30), "cover": normal(33, 3)}
    many = replace(COLUMN, **random).capacity(ISO, 45, samples=6, seed=1)
    one = many.isel(sample=4)
    assert one.resistance.values == pytest.approx(resistance(COLUMN, 45, **{name: one[name].item() for name in random}))


@pytest.mark.parametrize(
    ("member", "loss", "load"),
    [(SLAB, {"spalling": 12}, gumbel(16, 1.5)), (BEAM, {"corner_spalling": 70, "spalling_time": 15}, gumbel(120, 10))],
    ids=["slab", "beam"],
)
def test_a_probability_weighs_the_two_values_of_pf(member, loss, load):
    """The whole member is so safe that a search could settle on it, and miss the spalled one."""
    member = replace(member, yield_strength=lognormal(560, 30))
    whole, spalled = (analyse(each, ISO, load, 90, seed=1).pf.item() for each in (member, replace(member, **loss)))
    for probability, seed in product([0.01, 0.3], [1, 2, 3]):
        assert 100 * whole < probability * spalled < 0.01
        found = analyse(replace(member, **loss, spalling_probability=probability), ISO, load, 90, seed=seed)
        assert found.beta.item() == pytest.approx(-special.ndtri(probability * spalled + whole), abs=0.1)


def test_the_questions_take_a_member_that_spalls(tmp_path):
    column = replace(COLUMN, corner_spalling=100, spalling_time=20, spalling_probability=0.25)
    minutes = failure_time(column, ISO, 800, samples=40, seed=1).failure_time.values
    assert np.mean(minutes < 30) == 0.25
    assert minutes.min() > 20
    assert minutes.max() == pytest.approx(failure_time(COLUMN, ISO, 800).failure_time.item(), abs=1)
    assert column.as_designed().spalling_probability is None
    fp.io.save(column, tmp_path / "column.nc")
    assert fp.io.load(tmp_path / "column.nc") == column
    room = fp.fires.parametric(0.04, 600, 1160, 100, 360)
    assert 45 < fp.risk.equivalent_time(replace(SLAB, spalling=10, spalling_time=10), room).equivalent_time < 100
    with pytest.raises(ValueError, match="only even spalling"):
        fp.postfire.assess(fp.papers.postfire_inputs()[0], column, [])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"spalling": 10, "spalling_time": 900}, "0 to 600 min"),
        ({"spalling": 10, "spalling_probability": 30}, "0 to 1"),
        ({"spalling": 10, "spalling_probability": 1e-4}, "weigh"),
        ({"corner_spalling": 50, "exposed": ["bottom", "top"]}, "two heated faces"),
        ({"corner_spalling": -5}, "corner_spalling"),
    ],
)
def test_bad_input_names_its_cause(changes, cause):
    with pytest.raises(ValueError, match=cause):
        replace(COLUMN, **changes)


def test_a_tube_cannot_spall():
    with pytest.raises(ValueError, match="heated face of concrete"):
        Column(section=filled_tube(273, 6.3), length=3000, concrete_strength=30, profile_strength=355, spalling=10)


@pytest.mark.parametrize(
    ("changes", "cause"), [({"spalling_time": 10}, "nothing spalls"), ({"corner_spalling": 0.08}, "mm")]
)
def test_doubtful_input_warns(changes, cause):
    with pytest.warns(UserWarning, match=cause):
        replace(COLUMN, **changes)


def test_slabs_that_differ_only_in_strength_share_one_heat_solve():
    slab = replace(SLAB, spalling=10, yield_strength=lognormal(560, 30))
    assert not slab.heating.has_random_size(slab.inputs_in(ISO))
    sometimes = replace(slab, spalling_probability=0.5)
    assert sometimes.heating.has_random_size(sometimes.inputs_in(ISO))
