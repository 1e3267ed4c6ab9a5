import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fireprob as fp
from fireprob.members import Bar, Beam, bar_row

BEAM = Beam(width=300, height=600, bars=bar_row(5, 20, 40, 50, 250), yield_strength=500, concrete_strength=40)


def curve(name, temperature):
    model = fp.materials.get(f"en1992.{name}")
    return model.quantile(0.5, np.clip(np.ravel(temperature), 20, 1200)).values.reshape(np.shape(temperature))


@pytest.mark.parametrize("diameter", [12, 20, 32])
def test_ambient_capacity_agrees_with_structuralcodes(iso, diameter):
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    beam = replace(BEAM, bars=bar_row(5, diameter, 40, 50, 250) + bar_row(2, 12, 560, 50, 250))
    steel = ReinforcementEC2_2004(fyk=500, Es=200_000, ftk=500, epsuk=0.15, gamma_s=1)
    geometry = RectangularGeometry(300, 600, ConcreteEC2_2004(fck=40, gamma_c=1, alpha_cc=1))
    for bar in beam.bars:
        geometry = add_reinforcement(geometry, (bar.x - 150, bar.y - 300), bar.diameter, steel)
    peer = abs(BeamSection(geometry).section_calculator.calculate_bending_strength().m_y) / 1e6
    assert beam.capacity(iso, 0).moment.item() == pytest.approx(peer, rel=0.01)


@pytest.mark.parametrize("time", [60, 90, 120])
def test_capacity_in_fire_agrees_with_the_500_degree_isotherm_method(iso, time):
    x = np.arange(0.5, 300)
    width = (fp.heat.section(300, 600, iso, time, x, 560).temperature < 500).sum().item()
    bars = fp.heat.section(300, 600, iso, time, [bar.x for bar in BEAM.bars], 40).temperature.values
    force = np.pi * 100 * 500 * curve("yield_strength.hot_rolled", bars).sum()
    assert BEAM.capacity(iso, time).moment.item() == pytest.approx(
        force * (560 - force / (2 * width * 40)) / 1e6, rel=0.03
    )


def plain_fibre_capacity(beam, fire, time):
    """Every fibre and every curvature, with no tables and no search."""
    x, y = np.arange(2.5, beam.width, 5), np.arange(1.25, beam.height, 2.5)
    heat = fp.heat.section(beam.width, beam.height, fire, time, x, y, exposed=beam.exposed).temperature[0]
    at_bars = np.array([heat.interp(x=bar.x, y=bar.y) for bar in beam.bars])
    fc = beam.concrete_strength * curve(f"compressive_strength.{beam.aggregate}", heat.values)
    e1, eu = curve("peak_strain", heat.values), curve("ultimate_strain", heat.values)
    fy, fp_, es = (
        scale * curve(f"{name}.{beam.steel}", at_bars)
        for name, scale in (("yield_strength", 500), ("proportional_limit", 500), ("elastic_modulus", 2e5))
    )
    heights, areas = np.array([(bar.y, np.pi / 4 * bar.diameter**2) for bar in beam.bars]).T
    steel = fp.equations.steel_law(fy, fp_, es)

    def stress(strain):
        """Of each row of concrete, as the mean across it, and then of each bar."""
        rows = fp.equations.concrete_stress(strain[: y.size], fc, e1, eu).mean(axis=0)
        return np.r_[rows, fp.equations.steel_stress(strain[y.size :], steel)]

    up = np.r_[y, heights]
    depth = beam.height - up if beam.bending == "sagging" else up
    areas = np.r_[np.full(y.size, 2.5 * beam.width), areas]
    return fp.equations.beam_moments(depth, areas, stress, np.geomspace(5e-3, 150 / beam.height, 60)).max()


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"steel": "cold_worked", "aggregate": "calcareous"},
        {"bending": "hogging", "bars": bar_row(4, 25, 550, 60, 240) + bar_row(2, 16, 40, 50, 250)},
        {
            "bars": bar_row(4, 40, 70, 60, 240) + bar_row(4, 40, 150, 60, 240),
            "concrete_strength": 20,
            "exposed": ("left", "top"),
        },
    ],
)
def test_the_search_finds_the_peak_of_a_plain_fibre_calculation(iso, change):
    beam = replace(BEAM, **change)
    assert beam.capacity(iso, 90).moment.item() == pytest.approx(plain_fibre_capacity(beam, iso, 90), rel=0.005)


@given(st.floats(30, 130), st.floats(170, 270), st.floats(30, 200), st.sampled_from([10, 25, 40]))
@pytest.mark.filterwarnings("ignore:The bars in tension")
def test_mirroring_bars_and_faces_changes_nothing(first, second, y, diameter):
    iso, bars = fp.fires.iso834(), [Bar(first, y, diameter), Bar(second, 45, 16)]
    moment = replace(BEAM, bars=bars, exposed=("bottom", "left")).capacity(iso, 60).moment.item()
    across = replace(BEAM, bars=[replace(bar, x=300 - bar.x) for bar in bars], exposed=("bottom", "right"))
    over = replace(BEAM, bars=[replace(bar, y=600 - bar.y) for bar in bars], exposed=("top", "left"), bending="hogging")
    assert [each.capacity(iso, 60).moment.item() for each in (across, over)] == pytest.approx(
        [moment, moment], rel=1e-4
    )


@pytest.mark.parametrize("retention", [None, "vancoile2011.yield_strength"])
def test_a_section_at_1200_degrees_has_no_capacity(retention):
    hot = replace(BEAM, surface=fp.heat.Surface(initial=1200), steel_retention=retention)
    assert hot.capacity(fp.fires.measured([0, 10], [1200, 1200]), [0, 10], samples=20).moment.max() < 1e-3


def test_a_failed_equilibrium_search_gives_no_capacity(iso, monkeypatch):
    monkeypatch.setattr("fireprob.members._beam._integrals", lambda: np.full((33, 192), np.nan))
    with pytest.raises(RuntimeError, match="equilibrium"):
        BEAM.capacity(iso, 0)


@pytest.mark.parametrize(
    "name",
    ["width", "height", "cover", "top_cover", "area_factor", "yield_strength", "concrete_strength", "concrete_modulus",
     "model_uncertainty"],
)  # fmt: skip
def test_every_variable_of_the_paper_has_its_effect(name):
    beam, fire = fp.papers.beam_inputs()
    fixed = replace(beam.as_designed(), concrete_modulus=34_500)
    found = replace(fixed, **{name: getattr(beam, name)}).capacity(fire, 90, samples=20, seed=1)
    assert abs(np.corrcoef(found[name], found.moment[:, 0])[0, 1]) > 0.8


def test_a_sampled_size_gives_what_a_beam_drawn_at_that_size_does(iso):
    found = replace(BEAM, width=fp.distributions.normal(300, 15), cover=fp.distributions.normal(30, 4)).capacity(
        iso, 90, samples=3, seed=1
    )
    for width, cover, moment, bars in zip(
        *(found[name].values for name in ("width", "cover", "moment", "steel_temperature")), strict=True
    ):
        own = replace(BEAM, width=width, bars=bar_row(5, 20, cover + 10, width / 2 - 100, width / 2 + 100)).capacity(
            iso, 90
        )
        assert moment == pytest.approx(own.moment.values, rel=0.005)
        assert bars == pytest.approx(own.steel_temperature.values, abs=1.5)


def test_spalling_is_a_smaller_section_with_less_cover(iso):
    smaller = replace(BEAM, width=280, height=590, bars=bar_row(5, 20, 30, 40, 240))
    assert replace(BEAM, spalling=10).capacity(iso, 90).moment.item() == pytest.approx(
        smaller.capacity(iso, 90).moment.item(), rel=0.003
    )


@pytest.mark.parametrize(
    ("minutes", "width", "axis"), [(30, 120, 20), (60, 200, 30), (90, 300, 40), (120, 240, 60), (240, 500, 75)]
)
def test_table_5_5(minutes, width, axis):
    def rating(distance):
        return replace(
            BEAM, width=width, bars=bar_row(2, 12, distance, axis + 10, width - axis - 10)
        ).tabulated_resistance()

    assert rating(axis) == minutes > rating(axis - 1)


@pytest.mark.parametrize(
    ("bars", "message"),
    [
        ([Bar(50, 40, 20, "west"), Bar(60, 40, 20, "east")], "'west'.*overlaps 'east'"),
        ([Bar(50, 40, 20), Bar(295, 40, 20)], "'bar 2'.*outside"),
        ([], "bars is empty"),
    ],
)
def test_bad_bars_are_refused_by_name(bars, message):
    with pytest.raises(ValueError, match=message):
        replace(BEAM, bars=bars)


def plain(width=300, height=600, bars=None, **others):
    given = {"yield_strength": 500, "concrete_strength": 40} | others
    return fp.members.Beam(width=width, height=height, bars=bars or fp.members.bar_row(5, 20, 40, 50, 250), **given)


@pytest.mark.parametrize(
    ("width", "distance", "right"), [(400, 35, 90), (500, 50, 120), (700, 70, 240), (300, 40, 60), (200, 45, 60)]
)
def test_the_corner_rule_of_table_5_5_ends_in_wide_beams(width, distance, right):
    bars = fp.members.bar_row(4, 20, distance, distance, width - distance)
    assert plain(width, bars=bars).tabulated_resistance() == right


def test_no_mean_axis_distance_makes_up_for_a_bar_at_the_surface():
    upper = [*fp.members.bar_row(4, 32, 120, 120, 380), *fp.members.bar_row(4, 32, 180, 120, 380)]
    ratings = [plain(500, bars=[*upper, fp.members.Bar(250, y, 12)]).tabulated_resistance() for y in (8, 20, 60)]
    assert ratings == [0, 90, 240]


def test_high_strength_concrete_follows_table_6_1n(iso):
    beam = plain(200, 400, fp.members.bar_row(3, 32, 350, 45, 155), concrete_strength=90, bending="hogging")
    assert beam.capacity(iso, 120).moment.item() == pytest.approx(238, rel=0.02)


def test_off_centre_bars_are_warned_of_unless_the_beam_is_held():
    bars = fp.members.bar_row(3, 25, 45, 40, 110)
    with pytest.warns(UserWarning, match="held against sideways bending"):
        plain(bars=bars)
    with warnings.catch_warnings(action="error"):
        assert plain(bars=bars, held_sideways=True).held_sideways
        plain(bars=fp.members.bar_row(5, 20, 40, 50, 240))


def test_a_side_cover_moves_the_corner_bars_and_can_be_random(iso):
    redrawn = plain(bars=fp.members.bar_row(5, 20, 40, 30, 270))
    assert plain(side_cover=20).capacity(iso, 90).moment.item() == pytest.approx(
        redrawn.capacity(iso, 90).moment.item()
    )
    found = plain(side_cover=fp.distributions.normal(40, 5)).capacity(iso, 90, samples=200, seed=1).isel(time=0)
    assert np.corrcoef(found.side_cover, found.steel_temperature.isel(bar=0))[0, 1] < -0.98
    swept = fp.reliability.sweep(plain(), iso, fp.distributions.normal(280, 20), 90, "side_cover", [25, 40], samples=99)
    assert swept.beta.diff("side_cover").item() > 0.3


@pytest.mark.parametrize("bending", ["sagging", "hogging"])
def test_the_moment_curvature_curve_peaks_at_the_capacity_with_stresses_in_equilibrium(iso, bending):
    beam = plain(bars=fp.members.bar_row(5, 20, 40 if bending == "sagging" else 560, 50, 250), bending=bending)
    found, capacity = beam.moment_curvature(iso, [0, 90]), beam.capacity(iso, [0, 90]).moment.values
    assert found.peak_moment.values == pytest.approx(capacity)
    assert found.moment.max("curvature").values == pytest.approx(capacity, rel=0.003)
    concrete, steel = 25 * found.concrete_stress.sum("x"), np.pi * 100 * found.steel_stress
    assert concrete.sum("y").values == pytest.approx(-steel.sum("bar").values, rel=0.03)
    moment = ((concrete * (found.y - 40 - 520 * (bending == "hogging"))).sum("y") / 1e6).values
    assert abs(moment) == pytest.approx(capacity, rel=0.03)


def test_a_small_curvature_meets_the_cracked_elastic_section(iso):
    ratio, area = 200_000 / 24_000, 5 * np.pi * 100
    axis = max(np.roots([150, ratio * area, -ratio * area * 560]))
    stiffness = 24_000 * (100 * axis**3 + ratio * area * (560 - axis) ** 2)
    assert plain().moment_curvature(iso, 0, [0.003]).moment.item() == pytest.approx(stiffness * 3e-12, rel=0.025)
