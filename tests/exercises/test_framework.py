import csv
import json

import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from fireprob.cli import main
from fireprob.exercises import Sheet, Task, blank, hand_out
from fireprob.exercises._judges import Computed, Sealed
from tests.exercises.course import SETUP

CHECKS = """
from fireprob.exercises import Given, Prediction, Task
GIVEN = {"span": Given(range(1000, 9000), "mm", "Span")}
def tasks(given):
    return {
        "1": Prediction(lambda: "rises", ("rises", "falls"), settled_by="2"),
        "2": Task(lambda: given.span * 7.25, 0.5, "Multiply.", {"That is the span.": lambda: given.span}),
    }
"""


def cell(kind, source, *tags):
    return {
        "cell_type": kind,
        "source": source,
        "metadata": {"tags": list(tags)},
        "outputs": ["SECRET"] * (kind == "code"),
    }


SOLUTION = {
    "metadata": {"widgets": "SECRET"},
    "cells": [
        cell("code", ['STUDENT = "your name"\n', "# Solution: a, b\n", "a = b = SECRET\n", "# End of solution\n", "a"]),
        cell("markdown", "SECRET", "solution"),
        cell("code", "SECRET", "solution"),
    ],
}


@pytest.fixture
def course(tmp_path):
    folder = tmp_path / "course"
    (folder / "exercises" / "checks").mkdir(parents=True)
    (folder / "exercises" / "checks" / "01_span.py").write_text(CHECKS)
    solved = '# Solution: a\na = sheet.given.span * 7.25\n# End of solution\nsheet.check("2", a)'
    cells = [cell("code", SETUP), cell("code", solved), cell("markdown", "SECRET", "solution")]
    (folder / "exercises" / "01_span_solution.ipynb").write_text(json.dumps(SOLUTION | {"cells": cells}))
    (folder / "01_span.ipynb").write_text("{}")
    (folder / "marks.txt").write_text("SECRET")
    return folder


@pytest.fixture(params=["practice", "hand-out"])
def sheet(request, course, tmp_path):
    if request.param == "practice":
        return Sheet("01_span", "Ada", course / "exercises")
    hand_out(tmp_path / "out", ["Ada"], source=course, practice=True)
    return Sheet("01_span", "ada", tmp_path / "out" / "Ada" / "exercises")


def test_each_kind_of_answer_gets_its_reply(sheet, capsys):
    span = sheet.given.span
    replies = [
        ("1", None, "not answered"),
        ("1", "sideways", "one of 'rises', 'falls'"),
        ("1", "Falls", "noted. Task 2 will tell"),
        ("2", span, "That is the span."),
        ("2", -span * 7.25, "the sign is not"),
        ("2", span * 7250, "1,000 times too large"),
        ("2", span * 0.0725, "100 times too small"),
        ("2", 1e308, "Multiply."),
        ("2", float("nan"), "one finite number"),
        ("2", [1, 2], "one finite number"),
        ("2", (36, 5), "a decimal point and no comma"),
        ("2", "36,5", "a decimal point and no comma"),
        ("2", "36.5 kN", "no unit"),
        ("2", xr.DataArray([1, 2], dims="depth"), ".sel(depth=...)"),
        ("2", xr.Dataset({"moment": 1}), "variables: moment"),
        ("2", span * 7.25 + 0.4, "correct.\nYour prediction in 1, 'falls', does not hold"),
        ("1", "rises", "noted"),
        ("2", span * 7.25, "'rises', holds"),
    ]
    for number, answer, reply in replies:
        sheet.check(number, answer)
        assert reply in capsys.readouterr().out
    assert f"{span}  mm    given.span" in repr(sheet)


def test_a_mistake_that_gives_no_number_is_passed_over():
    marker = Computed(Task(lambda: 2, 0.1, "Hint.", {"None.": lambda: float("no root"), "Half.": lambda: 1}))
    for each in (marker, Sealed(marker.sealed("salt"))):
        assert each.objection(2) is None
        assert each.objection(1) == "not yet. Half."
        assert each.objection(7).endswith("Hint.")


def test_two_mistakes_that_give_one_number_are_both_named():
    marker = Computed(Task(lambda: 2, 0.1, "Hint.", {"Half.": lambda: 1, "One less.": lambda: 1.05}))
    for each in (marker, Sealed(marker.sealed("salt"))):
        assert each.objection(1) == "not yet. Either: Half. Or: One less."


@given(st.floats(-1e4, 1e4), st.floats(1e-3, 10), st.floats(-3, 3))
def test_digests_mark_as_the_models_do(right, tolerance, off):
    sealed = Sealed(Computed(Task(lambda: right, tolerance, "")).sealed("salt"))
    if not 0.999 < abs(off) < 1.051:
        assert (sealed.objection(right + off * tolerance) is None) == (abs(off) < 1)


def test_a_hand_out_holds_no_solution_and_no_answer(course, tmp_path):
    (tmp_path / "roster.txt").write_text("Zoë O'Neil\n\n20231\n", encoding="utf-8-sig")
    options = ["--roster", str(tmp_path / "roster.txt"), "--source", str(course), "--sheets", "1", "--practice"]
    assert main(["handout", str(tmp_path / "out"), *options]) == 0
    rows = list(csv.DictReader((tmp_path / "out" / "answers.csv").read_text(encoding="utf-8-sig").splitlines()))
    answers = {row["student"]: row["answer"] for row in rows if row["task"] == "2"}
    assert len(set(answers.values())) == 2
    for student, answer in answers.items():
        files = [each for each in (tmp_path / "out" / student).rglob("*") if each.is_file()]
        assert sorted(each.name for each in files) == ["01_span.ipynb", "01_span.ipynb", "01_span.json", "README.txt"]
        assert not any(secret in each.read_text() for each in files for secret in ("SECRET", answer, "7.25"))
        assert float(answer) == Sheet("01_span", student, course / "exercises").given.span * 7.25
    with pytest.raises(ValueError, match="made for '20231'"):
        Sheet("01_span", "Zoë", tmp_path / "out" / "20231" / "exercises")


@pytest.mark.parametrize("students", [["../up"], ["=1+1"], ["Ada", "ADA"], [], [""]])
def test_a_bad_roster_writes_nothing(students, course, tmp_path):
    with pytest.raises(ValueError, match="student"):
        hand_out(tmp_path / "out", students, source=course)
    assert [each.name for each in tmp_path.iterdir()] == ["course"]


def test_a_hand_out_overwrites_nothing(course, capsys):
    assert main(["handout", str(course), "--source", str(course)]) == 1 and "not empty" in capsys.readouterr().err


def test_a_blank_sheet_keeps_the_questions_and_names_its_student():
    sources = [each["source"] for each in blank(SOLUTION, 'A "B"')["cells"]]
    assert sources == [
        'STUDENT = "A \\"B\\""\na = None  # your answer\nb = None  # your answer\na',
        "*Your explanation:*",
    ]


@pytest.mark.parametrize("source", ["# Solution: a\na = 1", "# solution: a\na = 1\n# End of solution"])
def test_a_solution_that_is_badly_marked_is_not_handed_out(source):
    with pytest.raises(ValueError, match="not marked in full"):
        blank({"metadata": {}, "cells": [cell("code", source)]})
