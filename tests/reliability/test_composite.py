"""A filled tube has one pf, whichever question is put and whichever other times are asked."""

import numpy as np
import pytest

import fireprob as fp
from fireprob.distributions import lognormal, normal
from fireprob.reliability import analyse, burnout, failure_time, fire_resistance

ISO = fp.fires.iso834()
SHAPE = {"section": fp.sections.filled_tube(323.9, 6.3), "length": 3500}
TUBE = fp.members.Column(**SHAPE, profile_strength=lognormal(355, 20), concrete_strength=lognormal(35, 4))
COUNTED = {"method": "lhs", "samples": 30, "seed": 1}


def differing(first, second):
    """Two questions may part on a sample that is next to failure."""
    return (first != second).sum("sample").max().item()


@pytest.mark.parametrize(
    ("load", "time", "others"), [(normal(850, 85), 40, np.arange(30, 61, 2)), (normal(1550, 100), 25, [20, 25, 30])]
)
def test_a_time_asked_alone_or_with_others_and_the_failure_time_agree(load, time, others):
    found = analyse(TUBE, ISO, load, time, **COUNTED).sel(time=time)
    alone = found.margin
    together = analyse(TUBE, ISO, load, others, **COUNTED).margin
    carried = alone + found.permanent
    assert (abs(together.sel(time=time) - alone) < 0.03 * carried).all()
    minutes = failure_time(TUBE, ISO, load, end=60, **COUNTED).failure_time
    assert differing(minutes <= together.time, together < 0) <= 1 and 0.1 < (together < 0).mean() < 0.9


def test_burnout_and_the_failure_time_agree_in_a_natural_fire():
    case = TUBE, fp.fires.parametric(0.04, 500, 1160, 100, 360), normal(700, 150)
    has_failed = burnout(*case, **COUNTED).margin < 0
    late = analyse(*case, [33, 47, 1000], **COUNTED).margin.sel(time=1000)
    assert differing(np.isfinite(failure_time(*case, **COUNTED).failure_time), has_failed) <= 1
    assert differing(late < 0, has_failed) <= 1 and 0.1 < has_failed.mean() < 0.9


def test_a_fixed_tube_fails_at_its_fire_resistance():
    tube = fp.members.Column(**SHAPE, profile_strength=355, concrete_strength=35)
    loads = [850, 1550]
    minutes = [failure_time(tube, ISO, load).failure_time.item() for load in loads]
    assert fire_resistance(tube, ISO, loads, end=120).fire_resistance.values == pytest.approx(minutes, abs=1)
