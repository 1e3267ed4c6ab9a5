import operator

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ipywidgets import Dropdown, FloatSlider, IntSlider

import fireprob as fp


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.floats(-100, 100), st.sampled_from([0.05, 1, 20]), st.floats(0, 30))
def test_a_slider_keeps_its_ends_and_has_a_step_on_its_start(low, step, steps):
    start, high = low + steps * step, low + 30 * step
    control = fp.widgets.slider("x", start, low, high, step)
    assert (control.min, control.value, control.max) == (low, start, high) and 0 < control.step <= step
    assert low + round((start - low) / control.step) * control.step == pytest.approx(start, abs=1e-7)


def test_a_panel_gives_any_slider_a_step_on_its_start():
    controls = {"load": FloatSlider(45, min=20, max=80, step=2), "bars": IntSlider(6, min=0, max=20, step=4)}
    fp.widgets.Panel(lambda load, bars: None, **controls)
    assert [(each.value, each.step) for each in controls.values()] == [(45, 1), (6, 2)]


def test_a_short_slider_can_move_and_a_slip_is_named():
    assert fp.widgets.slider("Opening factor", 0.02, 0.02, 0.2).step <= 0.01
    with pytest.raises(ValueError, match="The order is"):
        fp.widgets.slider("Cover (mm)", 20, 60, 35)
    with pytest.raises(ValueError, match="must be a control"):
        fp.widgets.Panel(lambda cover: None, cover=(20, 60))


def test_a_panel_gets_values_without_the_browsers_rounding_errors():
    seen = []
    panel = fp.widgets.Panel(lambda bars: seen.append(bars), bars=fp.widgets.slider("Bars", 5, 2, 8))
    panel.controls["bars"].value = 4.999999999999999
    panel.controls["bars"].value = 6.999999999999999
    assert seen == [5, 7]


@pytest.mark.parametrize("choices", [[0.5, 1 / 3], [np.arange(2), np.arange(3)]])
def test_a_panel_gets_the_values_of_other_controls_as_they_are(choices):
    seen, control = [], Dropdown(options=list(zip("ab", choices, strict=True)), equals=operator.is_)
    fp.widgets.Panel(lambda choice: seen.append(choice), choice=control)
    control.index = 1
    assert len(seen) == 2 and seen[1] is choices[1]
