"""The forces and the stiffness of a hot section under a plane of strain."""

# ruff: noqa: SLF001
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy import optimize

import fireprob as fp
from fireprob.distributions import normal
from fireprob.members import Beam, Column, bar_ring, bar_row
from fireprob.members._section import response

ISO = fp.fires.iso834()
STRENGTHS = {"yield_strength": 500, "concrete_strength": 30}
BARS = bar_row(2, 20, 45, 45, 255) + bar_row(2, 20, 355, 45, 255)
COLUMN = Column(width=300, height=400, length=3000, bars=BARS, **STRENGTHS)
ROUND = Column(section=fp.sections.circle(300), length=3000, bars=bar_ring(6, 20, 105), **STRENGTHS)
TUBE = Column(section=fp.sections.filled_tube(273, 6.3), length=3000, concrete_strength=30, profile_strength=355)
BEAM = Beam(width=300, height=600, bars=bar_row(3, 20, 40, 50, 250), **STRENGTHS)
TEE = Beam(section=fp.sections.tee(700, 400, 250, 120), bars=bar_row(3, 25, 50, 270, 430), **STRENGTHS)
BAR = np.pi * 100  # mm²
E_C = 1.5 * 30 / 0.0025  # MPa: the first slope of the Eurocode's law


def circle(diameter):
    return np.pi * np.array([diameter**2 / 4, diameter**4 / 64, diameter**4 / 64])


@pytest.mark.parametrize(
    ("member", "stiffness"),
    [
        (
            COLUMN,
            E_C * 120_000 * np.array([1, 400**2 / 12, 300**2 / 12])
            + (200_000 - E_C) * 4 * BAR * np.array([1, 155**2, 105**2]),
        ),
        (ROUND, E_C * circle(300) + (200_000 - E_C) * 6 * BAR * np.array([1, 105**2 / 2, 105**2 / 2])),
        (TUBE, E_C * circle(260.4) + 210_000 * (circle(273) - circle(260.4))),
    ],
    ids=["rectangle", "circle", "tube"],
)
def test_a_cold_section_has_its_elastic_stiffness(member, stiffness):
    plane = np.array([1e-5, 2e-8, -1e-8])
    found = response(member._heated(ISO, 0), plane)
    assert np.diag(found.stiffness[0, 0]) == pytest.approx(stiffness, rel=0.005)
    assert found.forces[0, 0] == pytest.approx(stiffness * plane, rel=0.005)


def test_a_concrete_modulus_is_the_first_slope():
    found = response(replace(COLUMN, concrete_modulus=33_000)._heated(ISO, 0), [1e-6, 0, 0])
    assert found.stiffness[0, 0, 0, 0] == pytest.approx(33_000 * (120_000 - 4 * BAR) + 200_000 * 4 * BAR)


def test_an_even_strain_gives_the_squash_load_and_the_bars_yield_force():
    found = response(COLUMN._heated(ISO, [0, 0]), [[0.0025, 0, 0], [-0.01, 0, 0]]).forces[0, :, 0]
    assert found == pytest.approx([30 * (120_000 - 4 * BAR) + 500 * 4 * BAR, -500 * 4 * BAR])


def test_a_cracked_beam_has_the_stiffness_of_its_transformed_section():
    steel = 200_000 / E_C * 3 * BAR
    axis = max(np.roots([150, steel, -steel * 560]))
    found = response(BEAM._heated(ISO, 0), 1e-7 * np.array([axis - 300, 1, 0])).forces[0, 0]
    assert found[1] == pytest.approx(1e-7 * E_C * (100 * axis**3 + steel * (560 - axis) ** 2), rel=0.002)
    assert abs(found[0]) < 1e-3 * found[1] / 560


def test_a_section_at_one_temperature_that_cannot_expand_is_compressed_by_its_thermal_strains():
    """At 100 °C by EN 1992-1-2: 3.3.1 and 3.4, with a peak strain of 0.004 and the cold strengths and steel modulus."""
    warm = replace(COLUMN, surface=fp.heat.Surface(initial=100))._heated(fp.fires.measured([0, 9], [100, 100]), 5)
    ratio = (-1.8e-4 + 9e-4 + 2.3e-5) / 0.004
    concrete = 30 * 3 * ratio / (2 + ratio**3)
    steel = 200_000 * (-2.416e-4 + 1.2e-3 + 0.4e-4)
    found = response(warm, [0, 0, 0], thermal_strains=True).forces[0, 0]
    assert found[0] == pytest.approx(concrete * (120_000 - 4 * BAR) + steel * 4 * BAR, rel=1e-4)
    assert not response(warm, [0, 0, 0]).forces.any()


def test_thermal_strains_go_with_the_heat_and_the_damage_stays():
    fire = fp.fires.measured([0, 10, 60, 61, 3000], [20, 900, 900, 20, 20])
    heated = COLUMN._heated(fire, [30, 3000], current=True)
    heating, cooled = response(heated, [0, 0, 0], thermal_strains=True).forces[0, :, 0]
    as_if_hot = response(heated._replace(now=None), [0, 0, 0], thermal_strains=True).forces[0, :, 0]
    assert heating == pytest.approx(as_if_hot[0], rel=1e-4)
    assert abs(cooled) < 0.002 * as_if_hot[1]
    stiffness = response(heated, [1e-6, 0, 0]).stiffness[0, :, 0, 0]
    assert stiffness[1] < stiffness[0] < response(COLUMN._heated(fire, 0), [1e-6, 0, 0]).stiffness[0, 0, 0, 0]


@pytest.mark.parametrize("member", [replace(COLUMN, exposed=("bottom", "left"), spalling=40), TUBE, TEE])
def test_the_stiffness_is_the_slope_of_the_forces(member):
    heated = member._heated(ISO, 45, current=True)
    plane = np.array([-1e-3, 1e-5, 4e-6])
    steps = np.array([1e-8, 1e-10, 1e-10])
    ahead, behind = (
        np.array([response(heated, plane + each, True).forces[0, 0] for each in sign * np.diag(steps)])
        for sign in (1, -1)
    )
    found = response(heated, plane, True).stiffness[0, 0] * np.outer(steps, steps)
    assert found == pytest.approx((ahead - behind) / 2 * steps, abs=1e-3 * np.abs(found).max())


@pytest.mark.parametrize("beam", [BEAM, TEE, replace(BEAM, corner_spalling=50, spalling_time=10)])
def test_it_follows_the_beams_own_moment_curvature_curve(beam):
    heated = beam._heated(ISO, 90)
    strain = optimize.brentq(lambda strain: response(heated, [strain, 4e-5, 0]).forces[0, 0, 0], -0.02, 0)
    moment = response(heated, [strain, 4e-5, 0]).forces[0, 0, 1] / 1e6
    assert moment == pytest.approx(beam.moment_curvature(ISO, 90, [0.04]).moment.item(), rel=0.005)


def test_it_gives_the_columns_own_squash_load_with_thermal_strains():
    heated = COLUMN._heated(ISO, np.full(60, 90))
    planes = np.linspace(-0.002, 0.008, 60)[:, None] * [1, 0, 0]
    force = response(heated, planes, thermal_strains=True).forces[0, :, 0].max() / 1e3
    assert force == pytest.approx(COLUMN.interaction(ISO, 90, [0]).force.item(), rel=0.02)


def test_a_rectangle_and_a_polygon_of_its_shape_agree():
    drawn = fp.sections.Section([(shapely.Polygon([(0, 0), (300, 0), (300.5, 400), (0, 400)]), "concrete")])
    polygon = replace(COLUMN, width=None, height=None, exposed=None, section=drawn)
    found, same = (response(each._heated(ISO, 60), [-1e-3, 1e-5, 1e-5], True) for each in (COLUMN, polygon))
    assert type(polygon._hot) is not type(COLUMN._hot)
    assert found.forces == pytest.approx(same.forces, rel=0.02)


def test_each_sample_has_its_own_section():
    random = replace(COLUMN, width=normal(300, 15), cover=normal(35, 5), concrete_strength=normal(30, 3))
    drawn = {"width": np.array([280.0, 320]), "cover": np.array([30.0, 42]), "concrete_strength": np.array([34.0, 25])}
    values = random.inputs_in(ISO) | drawn
    found = response(random._heated(ISO, [30, 60], values), [0, 1e-5, 0], True).forces[1, :, :2]
    alone = COLUMN.with_input("width", 320).with_input("cover", 42).with_input("concrete_strength", 25)
    same = response(alone._heated(ISO, [30, 60]), [0, 1e-5, 0], True).forces[0, :, :2]
    assert found == pytest.approx(same, rel=0.005)
