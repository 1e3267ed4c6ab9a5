"""What a panel says, what its controls show and what its copied Python computes are one thing."""

import html
import json
import re
from contextlib import contextmanager
from unittest import mock

import ipywidgets
import numpy as np
import pytest
import xarray as xr

import fireprob as fp
from fireprob.widgets._notes import collected_warnings


def text_of(panel):
    return html.unescape(re.sub("<.*?>", "", panel.message.value.replace("</div>", "\n")))


def ends(control):
    """The values to try, other than the one that it has."""
    if isinstance(control, ipywidgets.Dropdown):
        values = control.options if len(control.options) < 7 else control.options[::9]
    elif isinstance(control, ipywidgets.Checkbox):
        values = [not control.value]
    elif not hasattr(control, "max"):  # a box for text, or a file
        values = []
    else:
        values = [(control.min, control.max)] if isinstance(control.value, tuple) else [control.min, control.max]
    return [each for each in values if each != control.value]


@contextmanager
def notebook():
    """Gives the variables of a notebook in which none of the test's own exist."""
    variables = {"__name__": "__main__"}
    with mock.patch("fireprob.widgets._given.get_ipython", lambda: mock.Mock(user_ns=variables)):
        yield variables


def pasted(code, variables):
    """The variables once it has run."""
    variables = dict(variables)
    with collected_warnings():
        exec(code, variables)
    return variables


def _numbers(result):
    if isinstance(result, fp.materials.Fit):
        return result.model.quantile([0.05, 0.5, 0.95], 400)
    return result["posterior"].to_dataset() if isinstance(result, xr.DataTree) else result


def _sentences(result, shown, variables):
    """What a panel must say of this result, at these values of its controls."""
    if isinstance(result, fp.materials.Fit):
        return [f"{len(result.points)} results", *result.notes]
    if isinstance(result, xr.DataTree):
        capacity = result["posterior"]["residual_resistance"].data
        return [f"capacity: {capacity.mean():.1f} ± {capacity.std():.1f}"]
    if isinstance(result, xr.DataArray) and "quantile" in result.dims:
        at = result.temperature.item()
        return [fp.materials.get(shown["name"]).source, "" if at == shown["temperature"] else f"{at:g} °C is shown"]
    if isinstance(result, xr.DataArray):
        assert result.time == shown["time"]
        return [f"At {shown['time']:g} min", f"the coldest point is at {result.min():.0f} °C"]
    if "gamma" in result:
        return [f"γ = {result.gamma:.3f}"]
    if "rms" in result:
        return [f"Bias {round(result.bias.item()):+d} K and rms error {result.rms.item():.0f} K"]
    if "rating" in result:
        low = f"{np.floor(result.equivalent_time_low.item()):.0f}"
        interval = f"{low} min or more" if result.is_bound else f"{low} to {np.ceil(result.equivalent_time_high):.0f}"
        return [interval, f"R{min(result.rating, 240):.0f}"]
    if "design" in variables:
        design = variables["design"]
        if not design[-1] <= shown["load"] <= design[0]:
            return ["before the fire" if design[0] < shown["load"] else "over 180 min"]
        return [f"about {np.interp(-shown['load'], -design, design.time):.0f} min"]
    at = result.sel(time=shown["time"])
    start = f"At {shown['time']:g} min"
    if "beta" not in result:
        return [f"{start} the resistance is {at.resistance:.4g}"]
    beta = f"β is {'above' if at.beta > 0 else 'below'} {at.beta:.1f}" if at.is_bound else f"β = {at.beta:.2f}"
    verdict = "meets" if at.beta_low >= 2.2218 else "misses" if at.beta_high < 2.2218 else "cannot be told from"
    return [f"{start} {beta}", f"That {verdict} the target", result.attrs["model_uncertainty"]]


def _assert_sliders_are_the_inputs(result, shown):
    """A member's result records each input as a number, or as a distribution such as normal(35, 5)."""
    recorded = json.loads(result.attrs["settings"])["inputs"]
    for name in shown.keys() & recorded.keys():
        mean = eval(str(recorded[name]), dict(vars(fp.distributions)))
        assert (mean.mean() if hasattr(mean, "mean") else mean) == pytest.approx(shown[name], rel=1e-5, abs=1e-9), name


def assert_agreement(panel, variables, with_figure=False):
    assert not panel.error, panel.error
    shown = {name: control.value for name, control in panel.controls.items()}
    after = pasted(panel.code if with_figure else re.sub(r"\nfp\.plot\..*$", "", panel.code), variables)
    result = after["result"]
    assert _numbers(result).equals(_numbers(panel.result))
    text = text_of(panel)
    for sentence in _sentences(result, shown, after):
        assert sentence in text, f"{sentence!r} is not in {text!r}"
    if isinstance(result, xr.Dataset) and "resistance" in result and "design" not in after:
        _assert_sliders_are_the_inputs(result, shown)
    if any(value != 1 for name, value in shown.items() if name.endswith("_uncertainty")):
        assert "No model uncertainty" not in text


def assert_round(slider):
    """Its step is 1, 2 or 5 times a power of ten, and leads from its start to both ends."""
    assert f"{slider.step:.6e}"[:8] in ("1.000000", "2.000000", "5.000000"), slider
    steps = (np.array([slider.min, slider.max]) - slider.value) / slider.step
    np.testing.assert_allclose(steps, steps.round(), atol=1e-6, err_msg=repr(slider))


def at_both_ends(panel, names=None):
    """Move each control to its ends in turn, and yield its name and value there. Going back draws nothing."""
    for name in names or panel.controls:
        control = panel.controls[name]
        start = control.value
        for value in ends(control):
            control.value = value
            yield name, value
        with mock.patch("fireprob.widgets._follow.Follower.changed"):
            control.value = start
