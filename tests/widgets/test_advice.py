"""A message in a panel gives advice that can be followed there."""

import re

import numpy as np
import pytest

import fireprob as fp
from tests.widgets.agreement import text_of
from tests.widgets.explorers import upload

HEADER = "temperature (°C),conductivity (W/mK)"


def rows(specimens=6, factor=1, ending=""):
    """Synthetic results at five temperatures."""
    temperatures = np.repeat([20, 200, 400, 600, 800], specimens)
    values = factor * (2 - temperatures / 1000) * np.random.default_rng(specimens).lognormal(0, 0.05, temperatures.size)
    return [f"{temperature},{value:.2f}{ending}" for temperature, value in zip(temperatures, values, strict=True)]


def uploaded(*lines):
    panel = fp.widgets.fit_upload()
    upload(panel, "tests.csv", "\n".join(lines).encode())
    return panel


def test_three_specimens_at_each_of_five_temperatures_are_fitted_with_a_caution():
    panel = uploaded(HEADER, *rows(3))
    measured = np.mean([float(row.partition(",")[2]) for row in rows(3) if row.startswith("400,")])
    assert not panel.error and panel.fit.model.quantile(0.5, 400).item() == pytest.approx(measured, rel=0.05)
    assert text_of(panel).count(panel.fit.notes[0]) == 1 and re.search(r"\b(few|[Oo]nly)\b", panel.fit.notes[0])


@pytest.mark.parametrize("mix", ["A", "A; dry"])
def test_the_advice_on_mixes_can_be_typed_into_its_box(mix):
    panel = uploaded(f"{HEADER},Mix", *rows(ending=f",{mix}"), *rows(factor=2, ending=",B"))
    (advice,) = re.findall(r"as in “?(.*?)”? in the box where", text_of(panel))
    for typed in (advice, repr({"Mix": mix})):
        panel.controls["where"].value = typed
        assert not panel.error and text_of(panel).startswith("30 results")
    panel.controls["where"].value = "A"
    assert "a column's name and its value" in panel.error and panel.children[-1].value == ""


@pytest.mark.parametrize(
    ("lines", "box", "entry"),
    [
        ([HEADER, *rows(), "400,broke"], "missing", "broke"),
        ([f"{HEADER},density (kg/m³)", *rows(ending=",2300")], "column", "conductivity"),
        ([HEADER, *rows()[:12]], "degree", "1"),
    ],
)
def test_a_refused_file_names_a_box_that_mends_it(lines, box, entry):
    panel = uploaded(*lines)
    assert box in panel.error and not re.search(r"\b[Pp]ass\b|=|min_count", panel.error)
    panel.controls[box].value = entry
    assert not panel.error


def test_evidence_that_leaves_too_few_draws_is_met_with_the_panels_own_controls():
    panel = fp.widgets.postfire_explorer()
    panel.controls["peak"].value = (600, 700)
    panel.controls["core_error"].value = 2
    assert "Do not rely" in text_of(panel) and "switch a piece of evidence off" in text_of(panel)
    assert "pymc" not in text_of(panel)
    panel.controls["use_peak"].value = False
    assert "Do not rely" not in text_of(panel)


def test_advice_that_no_control_can_follow_points_to_the_python():
    board = fp.heat.Layer(80, fp.heat.Material(0.2, 1700, 800))
    beam = fp.members.SteelBeam(section="IPE300", yield_strength=355, protection=board)
    natural = fp.fires.parametric(0.1, 600, 1160, floor_area=100, total_area=360)
    text = text_of(fp.widgets.explorer(beam, natural, 50, time=[120, 240], protection_thickness=None))
    assert 'model="conduction"). That has no control here: use “Copy the Python”' in text
