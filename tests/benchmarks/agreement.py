"""Does each explorer say what its controls show and what its copied Python computes, at both ends of each control?

The tests ask that of members with nothing random. Here every built-in member has scatter, in two fires.
Arguments: parts of members' names; by default the two quickest. ``all`` takes hours.
"""

import sys
import time

import fireprob as fp
from tests.widgets.agreement import assert_agreement, at_both_ends, notebook
from tests.widgets.members import MEMBERS

d = fp.distributions
FIRES = {"ISO 834": fp.fires.iso834(), "parametric": fp.fires.parametric(0.04, d.gumbel(600, 180), 1500, 100, 360)}
SCATTER = {"cover": 0.12, "thickness": 0.03, "yield_strength": 0.05, "concrete_strength": 0.15}


def scattered(member):
    for name, share in SCATTER.items():
        if (mean := member.named_inputs().get(name)) is not None:
            member = member.with_input(name, d.normal(mean, share * mean))
    return member


def disagreements(member, fire, load):
    """How many positions were tried, and what was wrong at each that failed."""
    wrong, tried = [], 0
    with notebook() as variables:
        panel = fp.widgets.explorer(member, fire, d.normal(load, load / 10), time=[20, 45, 60])
        for position in at_both_ends(panel):
            tried += 1
            try:
                assert_agreement(panel, variables)
            except AssertionError as failure:
                wrong.append(f"{position}: {panel.error or failure}")
    return tried, wrong


if __name__ == "__main__":
    parts = [""] if "all" in sys.argv else sys.argv[1:] or ["insulation", "bare steel"]
    failures = 0
    for name in (name for name in MEMBERS if any(part in name for part in parts)):
        make, load = MEMBERS[name]
        for fire_name, fire in FIRES.items():
            start = time.process_time()
            tried, wrong = disagreements(scattered(make()), fire, load)
            seconds = time.process_time() - start
            print(f"{name}, {fire_name}: {tried - len(wrong)} of {tried} agree ({seconds:.0f} s)", *wrong, sep="\n  ")
            failures += len(wrong)
    sys.exit(bool(failures))
