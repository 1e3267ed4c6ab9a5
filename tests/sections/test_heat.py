"""Conduction in any section, against independent values, closed forms and the rectangle's own solver."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, special
from shapely import affinity

import fireprob as fp
from fireprob.heat import Concrete, Material, field
from fireprob.heat._mesh._mesh import mesh_of
from fireprob.sections import Section, circle, filled_tube, tee

TUBE = filled_tube(273, 6.3)
PLAIN = Material(conductivity=1.5, specific_heat=1000, density=2000)
HOT = fp.fires.custom(lambda: 1000)
ALL_FACES = ["left", "right", "bottom", "top"]


def temperatures(section, fire, time, points, **options):
    named = {str(index): point for index, point in enumerate(points)}
    return field(section, fire, time, named, **options).temperature.values


def test_the_independent_values(iso):
    found = temperatures(circle(300), iso, [60, 120], [(125, 0), (0, -100), (0, 0)])
    assert found == pytest.approx(np.array([[488, 255, 52], [701, 472, 135]]), abs=4)
    found = temperatures(TUBE, iso, [30, 90], [(133.3, 0), (111.5, 0), (86.5, 0), (0, 0)])
    assert found == pytest.approx(np.array([[714, 338, 117, 24], [975, 691, 430, 118]]), abs=4)
    found = temperatures(tee(1000, 550, 250, 120), iso, 90, [(420, 50), (500, 50), (580, 50)])
    assert found[0] == pytest.approx([519, 331, 519], abs=4)


def test_sfpe_case_9():
    core = Material(conductivity=0.05, density=50, specific_heat=1000)
    section = Section([(shapely.box(0, 0, 201, 201), "steel"), (shapely.box(0.5, 0.5, 200.5, 200.5), core)])
    found = temperatures(
        section, HOT, np.arange(30, 181, 30), [(100.5, 100.5)], initial=0, convection=10, emissivity=0.8
    )
    assert found[:, 0] == pytest.approx([341, 723, 886, 953, 981, 992], abs=3)


def test_a_disc_follows_the_bessel_series():
    radius, biot, diffusivity = 0.1, 50 * 0.1 / 1.5, 1.5 / 2e6
    brackets = zip(np.r_[1e-9, special.jn_zeros(1, 39)], special.jn_zeros(0, 40), strict=True)
    roots = np.array([optimize.brentq(lambda z: z * special.j1(z) - biot * special.j0(z), *each) for each in brackets])
    time, at = np.array([5, 30, 120]), np.array([0, 50, 90, 100])
    weights = 2 * biot / (roots**2 + biot**2) / special.j0(roots)
    decay = np.exp(-np.outer(60 * time, roots**2) * diffusivity / radius**2)
    exact = 1000 - 980 * (weights * decay) @ special.j0(np.outer(roots, at / 100))
    points = [(each * np.cos(1), each * np.sin(1)) for each in at]
    found = temperatures(circle(200), HOT, time, points, material=PLAIN, convection=50, emissivity=0)
    assert found == pytest.approx(exact, abs=3)


@pytest.mark.parametrize("angle", [0, 30])
@pytest.mark.parametrize("natural", [False, True])
def test_a_turned_rectangle_heats_as_the_fast_path_says(iso, angle, natural):
    fire = fp.fires.parametric(0.08, 600, 1200, floor_area=100, total_area=360) if natural else iso
    places = np.array([(0, 0), (10, 10), (40, 40), (150, 40), (150, 250), (280, 495)])

    def turned(shape):
        return affinity.rotate(shape, angle, origin=(0, 0))

    section = Section(
        [(turned(shapely.box(0, 0, 300, 500)), "concrete")], turned(shapely.LineString([(0, 500), (300, 500)]))
    )
    points = dict(zip("abcdef", shapely.get_coordinates(turned(shapely.MultiPoint(places))), strict=True))
    found = field(section, fire, [15, 60, 180], points)
    fast = fp.heat.section(300, 500, fire, [15, 60, 180], *places.T, refine=2)
    for name in ("temperature", "max_temperature"):
        assert found[name].values == pytest.approx(np.diagonal(fast[name].values, axis1=1, axis2=2), abs=5)


def test_the_heat_that_enters_is_the_heat_that_is_stored():
    """An L with a plate on its back, whose conductivity is 30 times as high."""
    plate = Material(conductivity=45, specific_heat=600, density=7850)
    leg = shapely.Polygon([(0, 0), (200, 0), (200, 80), (80, 80), (80, 160), (0, 160)])
    section = Section([(leg, PLAIN), (shapely.box(-6, 0, 0, 160), plate)])
    time = 60 * np.linspace(0, 1, 201) ** 2
    rim = shapely.line_interpolate_point(section.outline.exterior, (np.arange(400) + 0.5) / 400, normalized=True)
    options = {"convection": 40, "emissivity": 0}
    faces = temperatures(section, HOT, time, shapely.get_coordinates(rim), **options)
    entered = np.trapezoid(40 * (1000 - faces.mean(axis=1)), 60 * time) * section.outline.length / 1e3

    x, y = np.meshgrid(np.arange(-5, 200, 2), np.arange(1, 160, 2))
    inside = shapely.contains_xy(section.outline, x, y)
    rise = temperatures(section, HOT, 60, np.column_stack([x[inside], y[inside]]), **options)[0] - 20
    assert 4e-6 * rise @ np.where(x[inside] < 0, 600 * 7850, 2e6) == pytest.approx(entered, rel=0.003)


def test_refine_converges_on_the_default(iso):
    section = fp.sections.partly_encased(fp.members.ISection.named("HEB300"))
    points = [(0, 140), (140, 140), (0, 0), (100, 80), (145, 0)]
    usual, finer, finest = (temperatures(section, iso, [30, 90], points, refine=each) for each in (1, 2, 4))
    assert np.abs(usual - finest).max() < 8
    assert np.abs(finer - finest).max() < 0.6 * np.abs(usual - finest).max()


def test_a_thin_hollow_tube_heats_as_a_lump_of_steel(iso):
    disc = shapely.Point(0, 0).buffer(100, quad_segs=32)
    wall = temperatures(Section([(disc - disc.buffer(-3), "steel")]), iso, [5, 15, 30, 60], [(98.5, 0)])
    lump = fp.heat.steel(1e3 * 200 / (100**2 - 97**2), iso, [5, 15, 30, 60])
    assert wall[:, 0] == pytest.approx(lump.temperature.values, abs=5)


def test_a_sharp_latent_heat_peak_settles_where_the_slab_solver_does(iso):
    wet = Material(conductivity=0.3, density=800, specific_heat=lambda t: np.where(abs(t - 100) < 2, 1e5, 1000))
    block = shapely.box(0, 0, 20, 40)
    section = Section([(block, wet)], shapely.LineString([(0, 0), (0, 40), (20, 40), (20, 0)]))
    found = temperatures(section, iso, [10, 20], [(10, 5), (10, 20)], unexposed=0)
    slab = fp.heat.slab(40, iso, [10, 20], [5, 20], wet, unexposed=0)
    assert found == pytest.approx(slab.temperature.values, abs=5)


def test_each_sample_is_the_solve_of_its_own_inputs():
    def fire(load):
        return fp.fires.parametric(0.05, load, 1200, floor_area=100, total_area=360)

    def coated(conductivity):
        board = Material(conductivity=conductivity, specific_heat=1000, density=500)
        return Section([(circle(240).outline, board), (circle(220).outline, "concrete")])

    random = fp.distributions
    points = {"a": (90, 0)}
    concrete = Concrete(moisture=random.uniform(0, 3))
    many = field(
        coated(random.lognormal(0.2, 0.03)), fire(random.gumbel(600, 150)), 90, points, concrete, samples=20, seed=1
    )
    one = many.isel(sample=17)
    own = field(
        coated(one.part_1_conductivity.item()),
        fire(one.fire_load.item()),
        90,
        points,
        Concrete(moisture=one.moisture.item()),
    )
    assert one.temperature.item() == pytest.approx(own.temperature.item(), abs=1)
    assert many.temperature.std() > 10


def test_the_whole_field_is_blank_outside_and_can_be_plotted(iso):
    whole = field(tee(1000, 550, 250, 120), iso, [90]).temperature.sel(time=90)
    assert np.isnan(whole.sel(x=100, y=100, method="nearest"))
    assert whole.interp(x=420, y=50).item() == pytest.approx(519, abs=8)
    assert fp.plot.field(whole).axes[0].get_xlim() == (0, 1000)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_any_polygon_is_meshed_at_its_true_areas_and_length(seed):
    random = np.random.default_rng(seed)
    angles = 2 * np.pi * (np.arange(7) + random.uniform(0, 0.9, 7)) / 7
    star = shapely.Polygon(random.uniform(60, 250, (7, 1)) * np.column_stack([np.cos(angles), np.sin(angles)]))
    plate = affinity.rotate(shapely.box(-300, -1, 300, random.uniform(0, 10)), random.uniform(0, 180)) & star
    section = Section([(star, "concrete"), *[(each, "steel") for each in shapely.get_parts(plate) if each.area > 50]])
    network = mesh_of(section, 2.0, 0.12).network
    areas = {"": section.area("concrete"), None: section.area("steel")}
    assert 1e6 * network.area.sum(axis=0) == pytest.approx([areas[each] for each in section.prefixes], rel=2e-3)
    assert 1e3 * network.heated.sum() == pytest.approx(star.length, rel=1e-4)
    found = field(section, fp.fires.hydrocarbon(), 30).temperature
    assert 19.5 < found.min() < found.max() < 1100


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"points": {"a": (200, 0)}}, "outside the section"),
        ({"points": {"a": 50}}, r"must be an \(x, y\)"),
        ({"points": [(0, 0)]}, "dict"),
        ({"points": {}}, "empty"),
        ({"section": shapely.box(0, 0, 300, 300)}, "sections.Section"),
        ({"section": Section([(shapely.box(0, 0, 30, 30), "steel")]), "material": Concrete()}, "has none"),
    ],
)
def test_bad_input_names_its_cause(iso, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        field(**{"section": TUBE, "fire": iso, "time": 30} | arguments)


def test_points_in_metres_warn(iso):
    with pytest.warns(UserWarning, match="mm, not m"):
        field(TUBE, iso, 30, {"bar": (0.1, 0)})


def test_meshing_prepares_none_of_the_sections_own_shapes():
    """Two threads that use one prepared shape corrupt the heap."""
    section = tee(900, 500, 250, 120)
    mesh_of(section, 2.0, 0.12)
    shared = [section.outline, section.heated, section.unheated, *(region.shape for region in section.regions)]
    assert not shapely.is_prepared(shared).any()
