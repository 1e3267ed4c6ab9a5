import os
import pkgutil
import re
import subprocess
import sys
from dataclasses import replace
from itertools import count

import pytest

import fireprob as fp
from fireprob import cracking, members, postfire
from tests.sources.breaking import BEAM, COLUMN, ISO, PAGE, ROWS, SLAB, STEEL, pairs

MINUTES = (10 + each / 8 for each in count())  # so that no cache holds the answer
TESTS = fp.materials.get("jovanovic2020.conductivity").sample(12, [20, 200, 400, 600, 800], seed=1)


def fits():
    return [fp.materials.fit(TESTS, method, bootstrap=20, seed=1).ranking for method in ("parameters", "moments")]


def assessment():
    return postfire.assess(*fp.papers.postfire_inputs(), [postfire.IsothermDepth(65, 5)], method="weights", seed=1)


CALLS = {
    "heat.slab": lambda: fp.heat.slab(100, ISO, next(MINUTES)),
    "heat.section": lambda: fp.heat.section(100, 100, ISO, next(MINUTES)),
    "heat.field": lambda: fp.heat.field(fp.sections.circle(60), ISO, next(MINUTES)),
    "heat.Concrete": lambda: fp.heat.slab(100, ISO, 5, material=fp.heat.Concrete(moisture=next(MINUTES) / 10)),
    "fires.parametric": lambda: fp.fires.parametric(0.04, 600, 1500, 100, 360).temperature(30),
    "materials.fit": fits,
    "materials.Fit": fits,
    "cracking.cross_check": lambda: cracking.cross_check(3.72, 0.01, 0.05, 0.05),
    "cracking.partial_coefficient": lambda: cracking.partial_coefficient(3.72, 0.01, 0.05, 0.05),
    "cracking.safety_index": lambda: cracking.safety_index(1.11, 0.01, 0.05, 0.05),
    "members.Slab": lambda: SLAB.capacity(ISO, 0),
    "members.Beam": lambda: BEAM.capacity(ISO, 0),
    "members.Column": lambda: replace(COLUMN, concrete_strength=60).capacity(ISO, 0),
    "members.SteelBeam": lambda: members.SteelBeam(**STEEL).capacity(ISO, 5),
    "members.SteelColumn": lambda: members.SteelColumn(length=3000, **STEEL).capacity(ISO, 5),
    "members.SteelBeam.section_class": lambda: members.SteelBeam(**STEEL).section_class,
    "members.Beam.design_moment": lambda: BEAM.design_moment(ISO, 0),
    "members.Member.design_resistance": lambda: members.Insulation(thickness=100).design_resistance(ISO, 0),
    "members.Slab.tabulated_resistance": SLAB.tabulated_resistance,
    "members.Beam.tabulated_resistance": BEAM.tabulated_resistance,
    "members.Column.tabulated_resistance": COLUMN.tabulated_resistance,
    "reliability.analyse": lambda: fp.reliability.analyse(SLAB, ISO, fp.distributions.normal(50, 9), 0, seed=1),
    "reliability.fire_resistance": lambda: fp.reliability.fire_resistance(SLAB, ISO, 30),
    "postfire.assess": assessment,
    "postfire.model": lambda: postfire.model(*fp.papers.postfire_inputs(), [postfire.IsothermDepth(65, 5)]),
    "postfire.simulate": lambda: postfire.simulate(*fp.papers.postfire_inputs(), fires=2, seed=1),
}


class Broken(BaseException):
    pass


def test_halving_an_equation_moves_each_member_that_the_page_names():
    plain = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert subprocess.check_output([sys.executable, "-m", "tests.sources.breaking"], env=plain, text=True) == "[]\n"


@pytest.mark.parametrize(("place", "call"), sorted({pair for pair in pairs() if not pair[0].startswith("equations.")}))
def test_breaking_any_other_function_stops_the_call_beside_it(monkeypatch, place, call):
    def broken(*given, **named):
        raise Broken

    function = pkgutil.resolve_name(f"fireprob.{place}")
    owner, _, name = f"fireprob.{place}".rpartition(".")
    modules = [module for key, module in sys.modules.items() if key.startswith("fireprob.")]
    for each in [pkgutil.resolve_name(owner), *modules]:
        if vars(each).get(name) is function:
            monkeypatch.setattr(each, name, broken)
    with pytest.raises(Broken):
        CALLS[call]()


def test_every_name_on_the_page_leads_somewhere():
    names = {name for row in ROWS for name in re.findall("`([^`]+)`", row)}
    assert len(names) > 100
    missing = []
    for name in sorted(names):
        try:
            fp.materials.get(name.strip('"')) if name.startswith('"') else pkgutil.resolve_name(f"fireprob.{name}")
        except (AttributeError, ValueError):
            missing.append(name)
    assert missing == []


@pytest.mark.parametrize(
    ("paper", "first", "last"),
    [
        ("Thermal properties", 1, 11),
        ("Cracking coefficients", 1, 26),
        ("Material models", 1, 3),
        ("Beam reliability", 2, 5),
        ("Post-fire assessment", 1, 3),
    ],
)
def test_every_equation_of_a_paper_has_a_row(paper, first, last):
    section = PAGE.split(f"## {paper}\n")[1].split("\n## ")[0]
    cited = " ".join(re.findall(r"^\| Eqs?\. ([\d, to]+)", section, re.MULTILINE))
    spans = re.findall(r"(\d+)(?: to (\d+))?", cited)
    listed = {number for start, end in spans for number in range(int(start), int(end or start) + 1)}
    assert listed == set(range(first, last + 1))
