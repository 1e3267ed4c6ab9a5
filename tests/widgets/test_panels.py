import base64
import re
from dataclasses import replace

import numpy as np
import pytest

import fireprob as fp
from tests.widgets.agreement import assert_agreement, notebook, text_of
from tests.widgets.explorers import DATA, EXPLORERS, tie, upload
from tests.widgets.members import MEMBERS

SYNTHETIC = DATA / "synthetic_conductivity.csv"
d = fp.distributions


def shown(panel):
    """The layers that the browser has of its figure."""
    return panel.drawing.get_state(["labels", "scales", "titles", "data"])


def test_a_move_sends_only_the_layers_that_it_changes_and_in_one_message(monkeypatch):
    panel, sent = fp.widgets.model_browser(), []
    monkeypatch.setattr(panel.drawing, "send_state", lambda key: sent.append(set(key)))
    panel.controls["temperature"].value = 600
    panel.controls["name"].value = "en1992.yield_strength.hot_rolled"
    assert sent == [{"scales", "titles", "data"}, {"labels", "scales", "titles", "data"}]


def test_a_wrong_entry_shows_a_message_and_hides_the_stale_figure():
    panel = fp.widgets.beam_explorer()
    panel.controls["bars"].value = 8
    panel.controls["diameter"].value = 32
    assert "overlaps" in panel.message.value and panel.drawing.layout.display == "none"
    panel.controls["bars"].value = 4
    assert not panel.error and panel.drawing.layout.display is None


@pytest.mark.parametrize("method", ["moments", "parameters"])
def test_an_upload_is_fitted_and_its_model_can_be_downloaded(method, tmp_path):
    panel = fp.widgets.fit_upload()
    panel.controls["method"].value = method
    upload(panel, "<b>tests</b> $x$.csv", SYNTHETIC.read_bytes())
    assert not panel.error and "<b>" not in panel.message.value and "72 results" in panel.message.value
    (tmp_path / "model.nc").write_bytes(base64.b64decode(re.search('base64,(.*?)"', panel.children[-1].value)[1]))
    assert fp.io.load(tmp_path / "model.nc").quantile(0.5, 400).identical(panel.fit.model.quantile(0.5, 400))

    upload(panel, "bad.csv", b"T,value\n20,1\n100,<i>x</i>\n200,1")
    assert "Row 3" in panel.error and "<i>" not in panel.message.value and panel.children[-1].value == ""


def test_the_copied_python_names_a_users_own_member_as_they_did():
    mine, furnace, pull = tie()
    panel = fp.widgets.explorer(mine, furnace, pull, time=[60, 90], bar=(20, 60), permanent=None)
    panel.controls["bar_depth"].value, panel.controls["permanent"].value = 30, 200
    names = {"mine": mine, "furnace": furnace, "pull": pull}
    exec(panel.code, names)
    assert names["result"].beta.equals(panel.result.beta) and names["result"].bar_depth.mean() == pytest.approx(
        30, abs=0.1
    )


def test_the_furnace_explorer_spans_the_eurocodes_two_limits_and_writes_its_python():
    log = fp.io.read_temperatures(b"time (min),2 mm,40 mm\n60,834,332\n120,980,502")
    astm = fp.fires.astm_e119()
    panel = fp.widgets.furnace_explorer(log, astm, 180, initial=10)
    for share, limit in enumerate(["lower", "upper"]):
        panel.controls["conductivity"].value = share
        expected = fp.furnace.compare(log, astm, 180, fp.heat.Concrete(f"en1992.conductivity.{limit}"), initial=10)
        np.testing.assert_allclose(panel.result.predicted, expected.predicted, atol=0.1)
    panel.controls["depth_error"].value = -5
    assert list(panel.result.depth) == [0, 35] and panel.result.bias > expected.bias + 20
    names = {"log": log, "astm": astm}
    exec(panel.code, names)
    assert names["result"].equals(panel.result)
    with pytest.raises(ValueError, match="thickness"):
        fp.widgets.furnace_explorer(log, astm, 0.18)


def test_a_pin_stays_until_a_reset():
    panel = fp.widgets.cracking_explorer()
    first = shown(panel)
    panel.controls["beta"].value = 5
    moved = shown(panel)
    panel.pin()
    panel.controls["beta"].value = 3
    panel.controls["beta"].value = 5
    assert shown(panel) != moved and "Pin 1: Target β = 5" in panel.children[-1].value
    panel.reset()
    assert shown(panel) == first and panel.children[-1].value == ""


SQUARE = [each for y in (45, 255) for each in fp.members.bar_row(2, 20, y, 45, 255)]
STRENGTH, BOARD = fp.distributions.lognormal(500, 30), fp.heat.Layer(20, fp.heat.Material(0.12, 1100, 550))


@pytest.mark.parametrize(
    "member",
    [
        fp.members.Column(
            width=300, height=300, length=3000, bars=SQUARE, yield_strength=STRENGTH, concrete_strength=30
        ),
        fp.members.SteelColumn(section="HEB180", length=2450, yield_strength=0.75 * STRENGTH, protection=BOARD),
        fp.members.SteelBeam(section="IPE300", yield_strength=355),
    ],
    ids=lambda member: type(member).__name__,
)
def test_any_member_in_a_natural_fire_gets_a_slider_for_each_input(member):
    fire = fp.fires.parametric(0.04, 600, 1500, 100, 360)
    panel = fp.widgets.explorer(member, fire, 150, time=[30, 60])
    assert not panel.error and {"fire_load", "yield_strength", "permanent"} <= panel.controls.keys()
    before = panel.result.resistance.mean()
    panel.controls["yield_strength"].value = panel.controls["yield_strength"].min
    assert not panel.error and np.all(panel.result.resistance.mean() < before)


@pytest.mark.parametrize(
    ("name", "included"), [("slab", True), ("beam", True), ("postfire", False), ("rating", False), ("tie", False)]
)
def test_a_panel_says_whether_model_uncertainty_is_included(name, included):
    assert ("Model uncertainty is included" if included else "No model uncertainty") in EXPLORERS[name]().message.value


def test_a_beam_that_fails_cold_is_given_no_time():
    panel = fp.widgets.beam_explorer()
    panel.controls["load"].value = 600
    assert "before the fire" in panel.message.value


def test_a_columns_sliders_move_every_face_and_the_second_axis_under_an_axial_load():
    def column(axis_distance, **others):
        near, far = axis_distance, 300 - axis_distance
        bars = fp.members.bar_row(2, 20, near, near, far) + fp.members.bar_row(2, 20, far, near, far)
        size = {"width": 300, "height": 300, "length": 3000, "eccentricity": 15}
        return fp.members.Column(bars=bars, yield_strength=500, concrete_strength=30, **size, **others)

    start, iso, axial = column(45, cover=35), fp.fires.iso834(), fp.members.Load.axial(permanent=600, imposed=300)
    ranges = {"cover": (10, 20), "side_eccentricity": (10, 20), "permanent": (300, 500)}  # each starts at an end
    panel = fp.widgets.explorer(start, iso, axial, time=[60, 90], **ranges)
    assert "(kN)" in panel.controls["permanent"].description
    built = column(30, side_eccentricity=10).capacity(iso, [60, 90]).resistance
    np.testing.assert_allclose(panel.result.resistance.mean("sample"), built, rtol=1e-3)
    names = {"start": start, "iso": iso, "axial": axial}
    exec(panel.code, names)
    assert names["result"].beta.equals(panel.result.beta)


def test_no_slider_of_a_column_shows_a_cover_that_another_has_moved():
    column = fp.members.Column(
        width=300, height=300, length=3000, bars=SQUARE, yield_strength=500, concrete_strength=30
    )
    iso, time = fp.fires.iso834(), [60, 90]
    every = fp.widgets.explorer(column, iso, 500, time=time)
    assert [name for name in every.controls if "cover" in name] == ["cover"]
    both = fp.widgets.explorer(column, iso, 500, time=time, side_cover=None, cover=None)
    both.controls["cover"].value = 20
    expected = replace(column, cover=20, side_cover=35).capacity(iso, time).resistance
    np.testing.assert_allclose(both.result.resistance, expected)


def test_a_slider_keeps_a_layers_model():
    def beam(thickness, model):
        layer = fp.heat.Layer(thickness, fp.heat.Material(0.2, 1700, 800), model=model)
        return fp.members.SteelBeam(section="IPE300", yield_strength=355, protection=layer)

    start, iso = beam(20, "conduction"), fp.fires.iso834()
    panel = fp.widgets.explorer(start, iso, 50, time=[60, 90], protection_thickness=(10, 40))
    panel.controls["protection_thickness"].value = 30
    names = {"start": start, "iso": iso}
    exec(panel.code, names)
    expected = beam(30, "conduction").capacity(iso, [60, 90]).steel_temperature
    assert panel.result.steel_temperature.equals(expected) and names["result"].equals(panel.result)
    assert not expected.equals(beam(30, "en1993").capacity(iso, [60, 90]).steel_temperature)


def test_the_time_slider_stops_only_at_the_times_that_were_estimated():
    with notebook() as variables:
        panel = fp.widgets.explorer(*tie(), time=[30, 60, 90, 120, 180, 240], bar=(20, 60))
        clock = panel.controls["time"]
        assert [label for label, _ in clock.options] == ["30", "60", "90", "120", "180", "240"]
        for asked, stop in ((150, 120), (151, 180), (1000, 240)):
            clock.value = asked
            assert (clock.value, clock.label) == (stop, str(stop))
            assert_agreement(panel, variables)


@pytest.mark.parametrize("name", ["model_uncertainty", "resistance_uncertainty", "load_uncertainty"])
def test_a_model_uncertainty_that_a_slider_has_set_is_not_denied(name, iso):
    panel = fp.widgets.explorer(MEMBERS["slab"][0](), iso, d.normal(40, 4), time=[120, 150], **{name: (0.5, 1.5)})
    assert "No model uncertainty" in text_of(panel)
    panel.controls[name].value = 0.8
    assert "No model uncertainty" not in text_of(panel) and "0.8" in text_of(panel).partition("life.")[2]


@pytest.mark.parametrize(("use", "area"), [("shopping centre", 400), ("office", 400), ("dwelling", 495)])
def test_a_rating_is_the_first_class_beyond_the_interval_on_show(use, area, rating_panel):
    rating_panel.controls["use"].value, rating_panel.controls["area"].value = use, area
    pattern = r"needs (\d+) min. Its 95 % interval is (\d+) to (\d+) min, and the upper end calls for R(\d+)"
    needed, low, high, rating = map(int, re.search(pattern, text_of(rating_panel)).groups())
    assert low <= needed <= high and rating == min(each for each in (30, 45, 60, 90, 120, 180, 240) if each >= high)


@pytest.fixture(scope="module")
def rating_panel():
    return fp.widgets.rating_explorer(MEMBERS["slab"][0]().with_input("cover", d.normal(25, 5)))


def test_going_back_to_the_start_needs_no_new_estimate_unless_a_users_function_may_have_changed(iso):
    panel = fp.widgets.explorer(MEMBERS["slab"][0](), iso, d.normal(40, 4), time=[120, 150], cover=None)
    first = panel.result
    panel.controls["cover"].value = 25
    panel.reset()
    assert panel.result is first

    factor = 1
    member = replace(tie()[0], resistance=lambda bar, strength, retention: factor * strength * retention(bar))
    panel = fp.widgets.explorer(member, iso, 180, time=[150, 180], bar=(20, 60))
    first, factor = panel.result, 0.5
    panel.controls["bar_depth"].value = 30
    panel.reset()
    np.testing.assert_allclose(panel.result.resistance, first.resistance / 2)


def test_a_slider_that_cannot_move_is_refused_with_the_reason(iso):
    with pytest.raises(ValueError, match="spalling needs a heated face"):
        fp.widgets.explorer(MEMBERS["filled tube"][0](), iso, 250, spalling=None)


def test_a_slider_for_no_input_is_refused():
    with pytest.raises(ValueError, match="'covr' is unknown"):
        fp.widgets.explorer(*tie(), covr=(20, 60))
