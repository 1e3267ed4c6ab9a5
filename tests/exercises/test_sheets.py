"""The sheets that ship. Each file in checks/ is found here with no list to extend."""

import ast
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import nbformat
import numpy as np
import pytest

import fireprob as fp
from fireprob.exercises import Prediction, Sheet, Task
from fireprob.exercises._blank import SOLUTION_BLOCK
from fireprob.exercises._judges import Computed
from fireprob.exercises._tasks import read_checks

CHECKS = sorted((Path(__file__).parents[2] / "notebooks" / "exercises" / "checks").glob("*.py"))
DECIMALS = {"as a whole number": 0, "to one decimal": 1, "to two decimals": 2, "to three decimals": 3}
# For some students these lie within the tolerance, and are then right.
SMALL_MISTAKES = ("The lever ends in the middle", "That is with a cover that still scatters")


def solution_of(path):
    return nbformat.read(path.parents[1] / f"{path.stem}_solution.ipynb", 4)


def stated_decimals(path):
    """For each task whose text gives a precision."""
    texts = (" ".join(cell.source.split()) for cell in solution_of(path).cells if cell.source.startswith("## Task"))
    return {text.split()[2][:-1]: count for text in texts for words, count in DECIMALS.items() if words in text}


def faults(path, student):
    """The tasks whose likely mistake would pass or get another's reply, or whose prediction is not on offer."""
    for number, task in read_checks(path, student)[1].items():
        if isinstance(task, Task):
            task = replace(task, mistakes={reply: cache(mistake) for reply, mistake in task.mistakes.items()})
        marker = Computed(task)
        if isinstance(task, Prediction):
            if marker.answer() not in task.options:
                yield number, marker.answer()
            continue
        for reply, mistake in task.mistakes.items():
            objection = marker.objection(np.asarray(mistake()).item())
            if reply not in (objection or "") and (objection or not reply.startswith(SMALL_MISTAKES)):
                yield number, reply


@pytest.mark.parametrize("path", CHECKS, ids=lambda path: path.stem)
def test_no_answer_to_a_marked_task_suits_every_student(path):
    first, *others = (read_checks(path, f"student {each}", marked=True).tasks for each in range(6))
    for number, task in first.items():
        if isinstance(task, Task):
            answer = Computed(task).answer()
            gaps = (abs(Computed(other[number]).answer() - answer) for other in others)
            assert any(gap > 2 * task.tolerance for gap in gaps), number


@pytest.mark.parametrize("path", CHECKS, ids=lambda path: path.stem)
def test_numbers_differ_by_student_and_not_by_spelling(path):
    numbers = {str(read_checks(path, f"student {each}")[0]) for each in range(30)}
    assert len(numbers) >= 20
    assert read_checks(path, " Zoë  Ng")[0] == read_checks(path, "zoe\u0308 ng")[0]


@pytest.mark.parametrize("path", CHECKS, ids=lambda path: path.stem)
def test_each_sheet_has_a_prediction_and_each_likely_mistake_its_own_reply(path):
    assert any(isinstance(task, Prediction) for task in read_checks(path, "")[1].values())
    assert list(faults(path, "another student")) == []


@pytest.mark.parametrize("path", CHECKS, ids=lambda path: path.stem)
def test_each_marked_task_states_a_precision_that_takes_at_most_half_its_tolerance(path):
    stated = stated_decimals(path)
    for number, task in read_checks(path, "").tasks.items():
        if isinstance(task, Task):
            assert 10 ** -stated[number] <= task.tolerance, number


@pytest.mark.parametrize("path", CHECKS, ids=lambda path: path.stem)
def test_no_task_takes_over_a_name_from_the_first_cell_or_writes_b_for_a_width(path):
    def assigned(code):
        targets = (each for line in ast.parse(code).body if isinstance(line, ast.Assign) for each in line.targets)
        return {name.id for target in targets for name in ast.walk(target) if isinstance(name, ast.Name)}

    cells = solution_of(path).cells
    first, *others = (cell.source for cell in cells if cell.cell_type == "code")
    blocks = "\n".join(block["code"] for code in others for block in SOLUTION_BLOCK.finditer(code))
    stored = (each for each in ast.walk(ast.parse(blocks)) if isinstance(getattr(each, "ctx", None), ast.Store))
    assert not assigned(first) & {each.id for each in stored if isinstance(each, ast.Name)}
    assert not [cell.source for cell in cells if re.search(r"\$b\$|2 b f", cell.source)]


def test_the_usual_slips_on_sheets_1_and_4_get_a_hint_that_fits(capsys):
    folder = CHECKS[0].parents[1]
    sheet = Sheet("01_thermal_properties", "Ada", folder)
    given = sheet.given
    hot = fp.heat.slab(200, fp.fires.iso834(), given.time, given.cover + 5).temperature.item()
    force = np.interp(hot, [400, 500, 600, 700, 800], [1, 0.78, 0.47, 0.23, 0.11]) * 500 * given.steel_area
    sheet.check("1.3", force * (195 - given.cover) / 1e6)
    slab, fire, load = fp.papers.slab_inputs("probabilistic")
    scattering = replace(slab, cover=fp.distributions.normal(given.cover, 5))
    sheet.check("1.6", fp.reliability.analyse(scattering, fire, load, given.time, seed=1).beta)
    Sheet("04_beam_reliability", "Ada", folder).check("4.1", "about 50%")
    block, cover, prediction = capsys.readouterr().out.splitlines()
    assert "concrete block" in block and "still scatters" in cover and "noted" in prediction
