"""Turn a solution into a source notebook for nbgrader, which is not imported.

Each solution becomes an answer cell, and each marked task's ``sheet.check`` a test cell worth one point. The right
answers lie in its hidden test, which nbgrader takes out of the release and puts back to grade.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ._blank import SOLUTION_BLOCK, STUDENT_LINE, Notebook, blank, is_solution, student_line
from ._key import Answer
from ._roster import WHOLE_CLASS

CONFIG = """\
c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "fireprob"
# In seconds for each cell. The first run compiles the solvers, which takes longer than nbgrader's own 30.
c.Execute.timeout = 900
"""
_CHECK = re.compile(r"""^(?P<sheet>\w+)\.check\(["'](?P<task>[^"']+)["'],.*\).*$""", re.MULTILINE)


def _cell(kind: str, source: str, grade_id: str, solution: bool = False, points: int = 0) -> dict[str, Any]:
    """One that is not for the student's solution is locked."""
    role = {"grade": points > 0, "solution": solution, "locked": not solution, "task": False}
    role_and_id = {**role, "grade_id": grade_id, "schema_version": 3, **({"points": points} if points else {})}
    cell = {"cell_type": kind, "id": grade_id, "metadata": {"nbgrader": role_and_id}, "source": source.strip()}
    return {**cell, "outputs": [], "execution_count": None} if kind == "code" else cell


def _to_solve(block: re.Match[str]) -> str:
    return f"# Set {block['names']}.\n### BEGIN SOLUTION\n{block['code']}### END SOLUTION"


def _test(check: re.Match[str], answers: Sequence[Answer]) -> str:
    right = "".join(f"    {each.student!r}: {each.answer!r},\n" for each in answers)
    test = f"{check['sheet']}.assert_right({check['task']!r}, {{\n{right}}}, {answers[0].tolerance!r})"
    return f"{check[0]}\n### BEGIN HIDDEN TESTS\n{test}\n### END HIDDEN TESTS"


def _name_cell(student: str) -> dict[str, Any]:
    spelling = "" if student == WHOLE_CLASS else " as it is on the class list"
    ask = f'# Give your name{spelling}: STUDENT = "..."'
    return _cell("code", f"{ask}\n### BEGIN SOLUTION\n{student_line(student)}\n### END SOLUTION", "name", solution=True)


def _code_cells(source: str, index: int, marked: dict[str, list[Answer]]) -> Iterator[dict[str, Any]]:
    checks = [check for check in _CHECK.finditer(source) if check["task"] in marked]
    for check in checks:
        source = source.replace(check[0], "")
    source, solutions = SOLUTION_BLOCK.subn(_to_solve, source)
    if source.strip():
        yield _cell("code", source, f"cell-{index}", solution=solutions > 0)
    for check in checks:
        grade_id = "task-" + re.sub(r"[^A-Za-z0-9]", "-", check["task"])
        yield _cell("code", _test(check, marked.pop(check["task"])), grade_id, points=1)


def source_notebook(solution: Notebook, answers: Sequence[Answer]) -> Notebook:
    """``answers`` are the whole class's to this sheet."""
    metadata = blank(solution)["metadata"]  # which also refuses a solution that is badly marked
    marked: dict[str, list[Answer]] = {}
    for each in answers:
        if each.tolerance is not None:
            marked.setdefault(each.task, []).append(each)
    cells = []
    for index, cell in enumerate(solution["cells"]):
        source = "".join(cell["source"]).replace("../data/", "data/")  # an assignment is one folder
        if is_solution(cell):
            if cell["cell_type"] == "markdown":
                cells.append(_cell("markdown", source, f"explanation-{index}", solution=True, points=1))
        elif cell["cell_type"] != "code":
            cells.append({**cell, **_cell(cell["cell_type"], source, f"cell-{index}")})
        else:
            if STUDENT_LINE.search(source):
                cells.append(_name_cell(answers[0].student))
            source = re.sub(STUDENT_LINE.pattern + "\n?", "", source, flags=re.M)
            cells += _code_cells(source, index, marked)
    if marked:
        raise ValueError(f"For nbgrader, task {next(iter(marked))} needs its sheet.check(...) on one unindented line.")
    return {"nbformat": 4, "nbformat_minor": 5, "metadata": metadata, "cells": cells}
