import ipywidgets
import numpy as np
import pytest

import fireprob as fp
from fireprob._core.caching import fingerprint
from tests.widgets.agreement import assert_agreement, assert_round, at_both_ends, notebook
from tests.widgets.explorers import EXPLORERS
from tests.widgets.members import MEMBERS

FIT_CONTROLS = ["method", "degree", "tolerance"]  # the others say how the file is written, so only one value is right


def layers(panel):
    """What the browser has of its figure."""
    return panel.drawing.get_state(["labels", "scales", "titles", "data"])


@pytest.fixture
def variables():
    with notebook() as found:
        yield found


def remembering(question):
    """It answers the same arguments as last time without working again. Other arguments get their own answer."""
    last = {}

    def ask(*arguments, **options):
        values = [*arguments, *options.values()]  # the copied Python gives ``time`` by name
        key = fingerprint([each.tolist() if isinstance(each, np.ndarray) else each for each in values])
        if last.get("key") != key:
            last.update(key=key, answer=question(*arguments, **options))
        return last["answer"]

    return ask


@pytest.mark.parametrize("name", EXPLORERS)
def test_every_explorer_agrees_with_itself_at_both_ends_of_each_control(name, variables, monkeypatch):
    panel = EXPLORERS[name]()
    first = layers(panel)
    assert_agreement(panel, variables, with_figure=True)
    for package, question in ((fp.reliability, "analyse"), (fp.postfire, "assess"), (fp.risk, "equivalent_time")):
        monkeypatch.setattr(package, question, remembering(getattr(package, question)))
    for position in at_both_ends(panel, FIT_CONTROLS if name == "fit" else None):
        assert_agreement(panel, variables)
        assert layers(panel) != first or name == "fit", position
    panel.reset()
    assert layers(panel) == first


@pytest.mark.parametrize("name", MEMBERS)
def test_every_default_slider_of_every_member_works_to_both_ends_in_round_steps(name, variables, iso, monkeypatch):
    make, load = MEMBERS[name]
    monkeypatch.setattr(fp.widgets.Panel, "_paint", lambda *_, **__: None)
    panel = fp.widgets.explorer(make(), iso, load, time=[5, 10])
    assert {"emissivity", "permanent", "time"} <= panel.controls.keys()
    for slider in panel.controls.values():
        if isinstance(slider, ipywidgets.FloatSlider):
            assert_round(slider)
    for _ in at_both_ends(panel):
        assert_agreement(panel, variables)
