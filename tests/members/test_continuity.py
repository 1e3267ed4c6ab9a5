"""A small change in an input, a corner or the time moves the resistance of every built-in member only a little."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import fireprob as fp
from tests.members import continuity
from tests.members.continuity import JUMP, MEMBERS, change, drawn, resistance

DRAWINGS = [name for name in MEMBERS if continuity.has_a_drawing(drawn(name, 0)[0])]
SEEDS = st.integers(0, 10**6)
a_few = settings(max_examples=2, phases=[Phase.generate])  # a smaller seed is no simpler a member


def assert_close(usual, found, what):
    assert change(usual, found, usual[0]).max() < JUMP, f"{what}: {found} for {usual}"


def test_every_built_in_member_is_drawn():
    kinds = {
        each for each in vars(fp.members).values() if isinstance(each, type) and issubclass(each, fp.members.Member)
    }
    bases = {fp.members.Member, fp.members.ConcreteMember, fp.members.SteelMember, fp.members.Custom}
    assert {type(drawn(name, 0)[0]) for name in MEMBERS} == kinds - bases


@pytest.mark.filterwarnings("ignore:.*is next to nothing")  # a length that is nudged from 0 looks like one in m
@pytest.mark.parametrize("name", MEMBERS)
@a_few
@given(SEEDS)
def test_a_nudge_to_each_input(name, seed):
    """The nudges add up, so each has the last one's result to compare with."""
    member, fire, times = drawn(name, seed)
    usual = resistance(member, fire, times)
    for each, (_, higher) in list(continuity.ranges(member, fire, 0.002)):
        member, fire = continuity.with_input(member, fire, each, higher)
        found = resistance(member, fire, times)
        assert_close(usual, found, each)
        usual = found


@pytest.mark.parametrize("name", MEMBERS)
@a_few
@given(SEEDS)
def test_no_spike_in_time_whichever_times_are_asked(name, seed):
    member, fire, times = drawn(name, seed)
    close = times[1:, None] + np.linspace(0, 1, 5)
    found = resistance(member, fire, np.unique(np.r_[0, close.ravel()]))
    cold, found = found[0], found[1:][np.argsort(np.argsort(close.ravel()))].reshape(close.shape)
    assert change(found[:, 1:-1], (found[:, 2:] + found[:, :-2]) / 2, cold).max() < JUMP / 2
    assert change(found[0, 0], resistance(member, fire, times[1]), cold) < JUMP / 3


@pytest.mark.parametrize("name", DRAWINGS)
@a_few
@given(SEEDS)
def test_a_nudge_to_a_corner_and_the_same_section_drawn_otherwise(name, seed):
    member, fire, times = drawn(name, seed)
    random = np.random.default_rng(seed)
    usual = resistance(member, fire, times)
    corner = random.choice(continuity.corners_of(member))
    nudged = continuity.with_corner_moved(member, corner, random.uniform(-0.2, 0.2, 2))
    for what, twin in [(f"corner {corner}", nudged), *continuity.twins(member, random.uniform(5, 85))]:
        assert_close(usual, resistance(twin, fire, times), what)
