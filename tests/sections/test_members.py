"""Beams and columns of any section: independent values, a peer, the fast path, and every question."""

import base64
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from dask.distributed import Client
from shapely import affinity
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, UserDefined
from structuralcodes.sections import BeamSection

import fireprob as fp
from fireprob import reliability
from fireprob.distributions import gumbel, lognormal, normal
from fireprob.members import Bar, Beam, Column, bar_ring, bar_row
from fireprob.postfire._exact import ExactModel
from fireprob.sections import Section, circle, filled_tube, tee
from tests.members.column_reference import concrete_stress

STRENGTHS = {"yield_strength": 500, "concrete_strength": 30}
TEE = Beam(section=tee(1000, 550, 250, 120), bars=bar_row(3, 25, 50, 420, 580), **STRENGTHS)
ROUND = Column(section=circle(300), bars=bar_ring(6, 20, 105), length=3000, eccentricity=15, **STRENGTHS)
TUBE = Column(section=filled_tube(273, 6.3), length=3000, eccentricity=10, concrete_strength=30, profile_strength=355)
HEB = fp.members.ISection.named("HEB200")
BOX = shapely.box(0, 0, 300, 300)
CORNERS = bar_row(2, 20, 45, 45, 255) + bar_row(2, 20, 255, 45, 255)


def resistance(member, fire, time):
    return member.capacity(fire, time).resistance.values


def natural(load=600):
    return fp.fires.parametric(0.04, load, 1160, floor_area=100, total_area=360)


def test_the_independent_values(iso):
    assert resistance(ROUND, iso, [0, 60, 90, 120]) == pytest.approx([2042, 1057, 797, 581], rel=0.06)
    assert resistance(TUBE, iso, [0, 30, 60, 90]) == pytest.approx([2648, 501, 215, 137], rel=0.06)
    assert resistance(TEE, iso, [0, 60, 90, 120]) == pytest.approx([358.5, 358.3, 293.1, 213.0], rel=0.03)


def peer(member, last_strain=0.0035):
    strain = np.r_[np.linspace(0, 0.0025, 11), 0.02]
    law = UserDefined(
        np.r_[-strain[::-1], 1], np.r_[-concrete_stress(strain, 20, 30)[::-1], 0], eps_u=(-last_strain, 1)
    )
    geometry = SurfaceGeometry(member.section.outline, GenericMaterial(2400, law), concrete=True)
    steel = GenericMaterial(7850, ElasticPlastic(200_000, 500, eps_su=0.15))
    for bar in member.bars:
        geometry = add_reinforcement(geometry, (bar.x, bar.y), bar.diameter, steel)
    return BeamSection(geometry).section_calculator


@pytest.mark.parametrize("flange", [120, 30])  # the neutral axis in the flange, and in the web
def test_a_cold_tee_against_structuralcodes(iso, flange):
    beam = replace(TEE, section=tee(600, 550, 250, flange), bars=bar_row(4, 25, 50, 220, 380))
    right = abs(peer(beam).calculate_bending_strength().m_y) / 1e6
    assert resistance(beam, iso, 0) == pytest.approx(right, rel=0.01)


def test_a_cold_circle_against_structuralcodes(iso):
    ours = ROUND.interaction(iso, 0, [40, 75, 150, 1000]).isel(time=0)
    # The peer stops at a given strain. The peak of the curve lies on the falling branch, 10 % above that at 0.0035.
    peers = [peer(ROUND, strain) for strain in (0.003, 0.0035, 0.0045, 0.006)]
    right = [
        max(abs(each.calculate_bending_strength(n=-1e3 * n).m_y) for each in peers) / 1e6 for n in ours.force.values
    ]
    # It leaves in the concrete that the bars displace, and is loaded by a fixed force.
    assert ours.moment.values == pytest.approx(right, rel=0.04)


def test_a_cold_encased_beam_reaches_its_plastic_moment(iso):
    """With next to no concrete strength it is the bare profile: W_pl = 642.5 cm³."""
    beam = Beam(section=fp.sections.partly_encased(HEB), concrete_strength=2, profile_strength=355)
    assert resistance(beam, iso, 0) == pytest.approx(642.5 * 0.355, rel=0.02)


def test_a_rectangle_gives_the_numbers_of_width_and_height(iso):
    given = {"bars": CORNERS, "length": 3000, "eccentricity": 15, **STRENGTHS}
    plain = resistance(Column(width=300, height=300, **given), iso, [0, 60, 120])
    assert resistance(Column(section=Section([(BOX, "concrete")]), **given), iso, [0, 60, 120]) == pytest.approx(plain)
    # A nick of one millimetre sends it the general way.
    nicked = Section([(BOX - shapely.box(149, 0, 151, 1), "concrete")])
    assert resistance(Column(section=nicked, **given), iso, [0, 60, 120]) == pytest.approx(plain, rel=0.015)


def test_where_a_section_is_drawn_changes_nothing(iso):
    moved = Section([(affinity.translate(shape, -700, 2000), made_of) for shape, made_of in TUBE.section.parts])
    assert resistance(replace(TUBE, section=moved), iso, 30) == pytest.approx(resistance(TUBE, iso, 30), rel=0.002)


def test_cover_counts_from_the_nearest_heated_edge(iso):
    drawn_deeper = replace(ROUND, bars=bar_ring(6, 20, 90))
    assert resistance(replace(ROUND, cover=50), iso, 90) == pytest.approx(resistance(drawn_deeper, iso, 90), rel=0.005)
    many = replace(ROUND, cover=normal(40, 5)).capacity(iso, 90, samples=50, seed=1).isel(sample=7)
    assert many.resistance.values == pytest.approx(
        resistance(replace(ROUND, cover=many.cover.item()), iso, 90), rel=0.005
    )


def test_beta_of_a_tube_agrees_with_counting(iso):
    tube = replace(TUBE, concrete_strength=lognormal(38, 5), profile_strength=lognormal(400, 28))
    found = reliability.analyse(tube, iso, gumbel(330, 60), 30, seed=1)
    capacity = tube.capacity(iso, 30, samples=2000, seed=2).resistance.values
    assert found.pf.item() == pytest.approx((1 - gumbel(330, 60).cdf(capacity)).mean(), rel=0.2)


def test_burnout_and_equivalent_time_take_a_section():
    tube = replace(TUBE, concrete_strength=lognormal(38, 5))
    fire = natural(gumbel(400, 120))
    found = reliability.burnout(tube, fire, 300, method="lhs", samples=100, seed=1)
    minutes = reliability.failure_time(tube, fire, 300, samples=100, seed=1).failure_time
    assert 0.05 < found.pf.item() < 0.95
    assert found.pf.item() == pytest.approx(np.isfinite(minutes.values).mean(), abs=0.02)
    # This fire heats for 50 min nearly as the standard one does, and then cools.
    for member in (TEE, ROUND, TUBE):
        assert 45 < fp.risk.equivalent_time(member, natural()).equivalent_time.item() < 100


def test_a_strength_can_be_solved_for(iso):
    found = reliability.required_value(TUBE, iso, lognormal(350, 35), 30, "profile_strength", 3.8, (235, 690), seed=1)
    solved = replace(TUBE, profile_strength=found.profile_strength.item())
    right = lognormal(350, 35).ppf(1 - 7.235e-5)
    assert resistance(solved, iso, 30) == pytest.approx(right, rel=0.01)


def test_a_round_column_is_assessed_after_a_fire_and_a_tube_is_refused():
    room, _ = fp.papers.postfire_inputs()
    depths = [fp.postfire.IsothermDepth(depth, 4) for depth in (55, 75)]
    shallow, deep = (fp.postfire.assess(room, ROUND, [each], method="weights", seed=1) for each in depths)
    assert deep.posterior.isotherm_depth.mean() == pytest.approx(75, abs=6)
    assert 2000 > shallow.posterior.residual_resistance.mean() > deep.posterior.residual_resistance.mean() > 800
    with pytest.raises(ValueError, match="structural steel"):
        fp.postfire.assess(room, TUBE, depths)


def test_a_core_runs_from_a_heated_edge_to_the_middle_of_the_web():
    exact = ExactModel(fp.postfire.Compartment(100, 340, 0.08), TEE, lambda temperature: 1 + 0 * temperature)
    assert exact.faces == ("left", "right", "bottom")
    line = exact.core_line("left")
    assert 1000 * line.across[0, [0, -1]] == pytest.approx([375, 500], abs=1)
    assert exact.core_length(exact.core_line("bottom"), exact.sampler.typical()) == pytest.approx(125, abs=1)


def test_dask_gives_the_same_numbers():
    fire = natural(gumbel(400, 120))
    with Client(n_workers=1, threads_per_worker=1, processes=False, dashboard_address="127.0.0.1:0") as client:
        far = TUBE.capacity(fire, 60, samples=20, seed=1, client=client)
    assert far.resistance.values == pytest.approx(TUBE.capacity(fire, 60, samples=20, seed=1).resistance.values)


def drawing(part):
    return base64.b64decode(re.search(r"base64,([^\"]+)", part._repr_html_())[1]).decode()


def test_a_section_and_its_member_show_themselves():
    assert "steel" in drawing(TUBE.section)
    assert drawing(ROUND).count("<circle") >= 6
    custom = fp.members.Custom(lambda bar: 500 - bar, heating=fp.heat.InShape(circle(300), {"bar": (-125, 0)}))
    assert "<circle" in drawing(custom)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Section([(shapely.Polygon([(0, 0), (300, 300), (300, 0), (0, 300)]), "concrete")]), "cross"),
        (lambda: Section([(shapely.box(0, 0, 0.3, 0.5), "concrete")]), "mm, not m"),
        (lambda: circle(0.3), "mm"),
        (lambda: Section([(BOX, "concrete"), (shapely.box(310, 0, 320, 300), "steel")]), "touch"),
        (lambda: Section([(BOX, "concrete")], shapely.LineString([(0, 400), (300, 400)])), "no edge"),
        (lambda: Section([(BOX, "concrete"), (shapely.box(300, 0, 300.05, 300), "steel")]), "thin"),
        (lambda: Section([(shapely.box(0, 0, 3e5, 5e5), "concrete")]), "too large for memory"),
        (lambda: Section([(BOX, "timber")]), "unknown"),
        (lambda: replace(TEE, bars=[Bar(100, 50, 25)]), "outside"),
        (lambda: replace(TUBE, profile_strength=None), "profile_strength"),
        (lambda: replace(ROUND, profile_strength=355), "profile_strength"),
        (lambda: replace(ROUND, width=300), "place of width"),
        (lambda: replace(ROUND, exposed=["bottom"]), "unexposed"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
