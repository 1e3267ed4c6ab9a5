"""The strength class of a concrete changes smoothly with its strength, and is named wherever it counts."""

import json
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import fireprob as fp
from fireprob.distributions import lognormal
from fireprob.members import Column, bar_row
from fireprob.members._internal import concrete_class, warn_of_other_class

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
ISO = fp.fires.iso834()
BARS = bar_row(2, 20, 45, 45, 255) + bar_row(2, 20, 255, 45, 255)
COLUMN = Column(
    width=300, height=300, length=3000, eccentricity=15, bars=BARS, yield_strength=560, concrete_strength=93
)


def resistance(strength, **changes):
    return replace(COLUMN, concrete_strength=strength, **changes).capacity(ISO, 90).resistance.item()


@pytest.mark.parametrize("least", [55, 70, 90])
def test_no_strength_is_next_to_one_with_another_curve(least):
    found = np.array([resistance(strength) for strength in least + np.arange(-5.5, 1, 0.5)])
    assert np.abs(np.diff(np.log(found))).max() < 0.03


@pytest.mark.parametrize(
    ("f_ck", "curve"),
    [(50, "siliceous"), (55, "class_1"), (65, "class_1"), (70, "class_2"), (85, "class_2"), (90, "class_3")],
)
def test_the_eurocodes_own_classes_keep_their_curves(f_ck, curve):
    assert resistance(f_ck) == resistance(f_ck, concrete_retention=f"en1992.compressive_strength.{curve}")


@pytest.mark.parametrize(
    ("strength", "name"), [(93, "is class 3"), (lognormal(93, 6), "is class 2"), (52, "normal strength and class 1")]
)
def test_results_and_the_view_name_the_class(strength, name):
    column = replace(COLUMN, concrete_strength=strength)
    studied = fp.reliability.analyse(column, ISO, lognormal(1500, 500), 90, method="mc", samples=20, seed=1)
    for result in (studied, column.capacity(ISO, 0, samples=2), column.design_resistance(ISO, 0)):
        assert name in result.attrs["concrete_class"]
        assert name in json.loads(result.settings)["member"]["concrete_class_note"]
    assert name in column._repr_html_()
    assert "concrete_class" not in replace(column, concrete_retention=1).capacity(ISO, 0, samples=2).attrs


def test_a_changed_strength_holds_the_class_or_says_that_it_does_not():
    with pytest.warns(UserWarning, match="from class 3 to between class 2 and class 3"):
        COLUMN.with_input("concrete_strength", 89)
    with pytest.warns(UserWarning, match="from normal strength to class 3"):
        replace(COLUMN, concrete_strength=lognormal(38, 5)).with_mean("concrete_strength", 105)
    assert concrete_class(COLUMN.with_input("concrete_strength", 99)) == 3
    held = replace(COLUMN, characteristic_concrete=80)
    assert [concrete_class(held.with_input("concrete_strength", each)) for each in (60, 89, 91)] == [2, 2, 2]


def test_a_class_that_is_held_far_below_the_strength_warns():
    with pytest.warns(UserWarning, match="far above characteristic_concrete"):
        replace(COLUMN, concrete_strength=38, characteristic_concrete=30).with_input("concrete_strength", 93)


def test_a_model_uncertainty_from_tests_of_another_class_warns():
    tested = SimpleNamespace(concrete_classes=(3.0,))
    warn_of_other_class(COLUMN, tested)
    with pytest.warns(UserWarning, match="is class 3, but this member's is class 2"):
        warn_of_other_class(replace(COLUMN, concrete_strength=lognormal(93, 6)), tested)
