import re

import numpy as np
import pytest
import shapely

import fireprob as fp
from tests.widgets.agreement import assert_agreement, notebook, text_of

BARS = fp.members.bar_row(3, 25, 45, 45, 355)


def heated(*faces):
    return fp.heat.section(400, 500, fp.fires.iso834(), [30, 90, 120], exposed=faces).temperature


def bar_temperatures(panel):
    return [int(each) for each in re.findall(r"(\d+) °C", text_of(panel).partition("coldest")[0])]


def test_every_bar_of_the_lowest_row_is_reported_unless_it_heats_like_another():
    panel = fp.widgets.field_explorer(heated("bottom", "right"), BARS)
    assert bar_temperatures(panel) == pytest.approx([320, 335, 545], abs=5)
    assert "bar, x = 355" in panel.drawing.labels
    symmetric = fp.widgets.field_explorer(heated("bottom", "left", "right"), BARS)
    assert len(bar_temperatures(symmetric)) == 2


@pytest.mark.parametrize("faces", [("top",), ("top", "right"), ("bottom", "right")])
def test_the_hottest_bar_is_reported_and_drawn_wherever_it_lies(faces):
    field = heated(*faces)
    bars = fp.members.bar_row(7, 16, 45, 45, 355) + fp.members.bar_row(2, 16, 455, 45, 355)
    hottest = max(bars, key=lambda bar: field.interp(time=90, x=bar.x, y=bar.y).round(1))
    panel = fp.widgets.field_explorer(field, bars)
    expected = field.interp(time=90, x=hottest.x, y=hottest.y).item()
    assert max(bar_temperatures(panel)) == pytest.approx(expected, abs=1)
    assert f"bar, x = {hottest.x:.0f}" in panel.drawing.labels


@pytest.mark.parametrize("place", [(500, 45), (300, 300), (100, -45)], ids=["beside", "in the notch", "below"])
def test_a_bar_outside_the_section_gives_a_warning(place, iso):
    ledge = fp.sections.Section([(shapely.box(0, 0, 250, 400) | shapely.box(250, 0, 400, 200), "concrete")])
    field = fp.heat.field(ledge, iso, [5, 10]).temperature
    bars = [BARS[0], fp.members.Bar(*place, 20)]
    text = text_of(fp.widgets.field_explorer(field, bars))
    assert f"No part of the drawn section is at {place}" in text and "nan" not in text
    with pytest.warns(UserWarning, match="No part of the drawn section"):
        fp.plot.field(field.sel(time=10), bars)


def test_times_and_places_in_any_order_are_shown_and_copied_alike():
    field = heated("bottom").isel(time=[2, 0, 1, 0], x=np.s_[::-1])
    with notebook() as variables:
        assert_agreement(fp.widgets.field_explorer(field), variables, with_figure=True)
