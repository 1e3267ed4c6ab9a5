"""Marked hand-outs, from the roster to the table of marks."""

import contextlib
import re
import shutil
import unicodedata
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_output

from fireprob.cli import main
from fireprob.exercises import Sheet, hand_out, mark
from fireprob.exercises._files import File, Place
from fireprob.exercises._returned import read_returned
from fireprob.exercises._roster import student_folders
from fireprob.exercises._runs import code_digest
from tests.exercises.course import CHECKS, SHEET, editing, rows, solve, summary, write_course


@pytest.fixture
def course(tmp_path):
    return write_course(tmp_path / "course")


def test_a_marked_copy_is_the_same_whatever_the_answers_are(course, tmp_path):
    def copy(folder):
        hand_out(folder, ["Ada"], source=course)
        return {each.name: each.read_bytes() for each in (folder / "Ada").rglob("*") if each.is_file()}

    first = copy(tmp_path / "first")
    other = CHECKS.replace("7.25", "3").replace('lambda: "rises"', 'lambda: "falls"').replace("0.5", "9")
    (course / "exercises" / "checks" / "01_span.py").write_text(other.replace("Multiply", "Add"))
    solution = course / "exercises" / "01_span_solution.ipynb"
    solution.write_text(solution.read_text().replace("7.25", "3"))
    assert copy(tmp_path / "second") == first
    marked = Sheet("01_span", "Ada", tmp_path / "first" / "Ada" / "exercises")
    assert marked.given != Sheet("01_span", "Ada", course / "exercises").given


def test_a_class_is_marked_and_each_bad_file_gets_its_line(course, tmp_path, capsys):
    week = tmp_path / "week"
    hand_out(week, ["Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gil", "Hu"], source=course)
    solve(week / "Ada" / SHEET, "Because.")
    solve(week / "Bo" / SHEET, a="sheet.given.span * 7.25 + 0.6")
    solve(week / "Cy" / SHEET)
    (week / "Cy" / SHEET).rename(week / "final (2).ipynb.txt")
    (week / "Di" / SHEET).unlink()
    (week / "Ed" / SHEET).write_text('{"cells": [{"cell_ty')
    shutil.copy(week / "Ada" / SHEET, week / "Gil" / SHEET)
    shutil.copy(week / "Hu" / SHEET, week / "Hu" / "exercises" / "copy.ipynb")
    solve(week / "Hu" / "exercises" / "copy.ipynb", b="None")
    (week / "stray.ipynb").write_text((week / "Ada" / SHEET).read_text().replace("Ada", "Zed"))

    assert main(["mark", str(week)]) == 0
    assert summary(week / "marks.csv") == [
        ("Ada", "marked", "2"),
        ("Bo", "marked", "1"),
        ("Cy", "renamed", "2"),
        ("Di", "missing", ""),
        ("Ed", "broken", ""),
        ("Flo", "missing", ""),
        ("Gil", "marked", "0"),
        ("Hu", "renamed", "1"),
        ("Zed", "unknown student", ""),
    ]
    ada, bo, *_ = rows(week / "marks.csv")
    assert (bo["task 1.2"], bo["task 1.3"], bo["out of"], ada["explanation 1.4"]) == ("0", "1", "2", "Because.")
    printed = capsys.readouterr().out
    assert "Di, 01_span: missing" in printed and "It names 'Ada'" in printed


def test_marking_runs_no_code_and_only_the_last_answer_counts(course, tmp_path):
    hand_out(tmp_path / "week", ["Ada"], source=course)
    path = tmp_path / "week" / "Ada" / SHEET
    solve(path, b="1")
    notebook = nbformat.read(path, 4)
    later = new_output("stream", name="stdout", text="Task 1.2: recorded 1.\nTask 1.3: correct.\n")
    notebook.cells.insert(
        0, new_code_cell(f"open({str(tmp_path / 'ran')!r}, 'w')", execution_count=99, outputs=[later])
    )
    nbformat.write(notebook, path)
    assert summary(mark(tmp_path / "week")) == [("Ada", "marked", "0")]
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("words", ["=1+1", "- a list", "@home", "a;=1+1\n=2", "<b>bold</b> & \x00 हिन्दी"])
def test_a_students_words_stay_text(words, course, tmp_path):
    hand_out(tmp_path / "week", ["Ada"], source=course)
    solve(tmp_path / "week" / "Ada" / SHEET, words)
    table = mark(tmp_path / "week")
    assert not re.search(r'(^|[,;])"?[=+\-@]', table.read_text(encoding="utf-8-sig"), re.MULTILINE)
    assert words.split()[-1] in rows(table)[0]["explanation 1.4"]
    assert "<b>" not in table.with_suffix(".html").read_text(encoding="utf-8")


def test_marking_again_keeps_what_the_teacher_typed(course, tmp_path):
    hand_out(tmp_path / "week", ["Ada"], source=course)
    mark(tmp_path / "week").write_text("my marks")
    mark(tmp_path / "week")
    mark(tmp_path / "week")
    assert [each.read_text() for each in (tmp_path / "week").glob("marks-*")] == ["my marks"]


@pytest.mark.parametrize("key", [None, "", "student;sheet\nAda;01", "student,sheet,task,answer,tolerance\nA,1,1,x,1"])
def test_marking_without_the_answers_says_so(key, tmp_path):
    if key is not None:
        (tmp_path / "answers.csv").write_text(key)
    with pytest.raises(ValueError, match=r"hand-out's answers\.csv"):
        mark(tmp_path)


def test_with_no_roster_each_student_gives_their_own_name(course, tmp_path):
    assert main(["handout", str(tmp_path / "week"), "--source", str(course)]) == 0
    (tmp_path / "back").mkdir()
    for index, name in enumerate(["Ada", "สมชาย ใจดี", None]):
        copy = shutil.copytree(tmp_path / "week" / "class", tmp_path / f"home {index}")
        solve(copy / SHEET, name=name)
        shutil.copy(copy / SHEET, tmp_path / "back" / f"{index}.ipynb")
    table = mark(tmp_path / "back", tmp_path / "week" / "answers.csv")
    assert summary(table) == [(name, "renamed", "2") for name in ("Ada", "สมชาย ใจดี", "no name in 2.ipynb")]


def test_real_names_get_safe_folders_and_their_marks(course, tmp_path):
    decomposed = unicodedata.normalize("NFD", "José Nguyễn")
    names = ["प्रिया शर्मा", "สมศักดิ์", decomposed, "Li (Lily) [2]", 'A "B" d/o C', "A _B_ d_o C", "'t Hooft", "क" * 200]
    names += ["CON", "nul.txt", "Answers.csv", "marks.csv"]
    key = hand_out(tmp_path / "week", names, source=course)
    folders = {row["student"]: row["folder"] for row in rows(key)}
    assert [folders[name] for name in names[:4]] == names[:4]
    assert [folders[name] for name in names[-4:]] == [f"student {name}" for name in names[-4:]]
    for folder in folders.values():
        solve(tmp_path / "week" / folder / SHEET)
    assert summary(mark(tmp_path / "week")) == [(name, "marked", "2") for name in names]


@settings(derandomize=True, max_examples=60)
@given(st.text(max_size=300))
def test_any_name_is_refused_or_gets_one_plain_folder(name):
    try:
        (folder,) = student_folders([name]).values()
    except ValueError:
        return
    assert re.fullmatch(r'[^.<>:"/\\|?*\x00-\x1f][^<>:"/\\|?*\x00-\x1f]*(?<![. ])', folder)
    assert len(folder.encode()) < 255


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\xff\x00",
        b"[]",
        b"null",
        b"[" * 10**5,
        b'{"cells": 3}',
        b'{"cells": [{"cell_type": "code", "source": 1}]}',
    ],
    ids=range(7),
)
def test_a_file_that_is_no_notebook_gives_a_fault(content):
    assert read_returned(File(Place(("a.ipynb",)), content)).fault == "It cannot be read as a notebook."


def test_a_hand_out_of_version_1_0_still_hints_and_can_be_marked(tmp_path):
    """The archive was written by that release, from the course of this file. Never write it again."""
    week = tmp_path / "week"
    shutil.unpack_archive(Path(__file__).parent / "handout_1_0.zip", week)
    solve(week / "Ada" / SHEET, "Because.", b="1")
    assert "Task 1.3: not yet. Divide." in (week / "Ada" / SHEET).read_text()
    (line,) = rows(mark(week))
    assert (line["task 1.2"], line["task 1.3"], line["explanation 1.4"]) == ("1", "0", "Because.")


def test_a_hand_out_of_version_1_1_can_be_marked(tmp_path):
    """The archive was written by that release, from the course of these tests. Never write it again."""
    week = tmp_path / "week"
    shutil.unpack_archive(Path(__file__).parent / "handout_1_1.zip", week)
    solve(week / "Ada" / SHEET, "Because.", b="1")
    ada, other = rows(mark(week))
    assert (ada["task 1.2"], ada["task 1.3"], ada["explanation 1.4"], ada["note"]) == ("1", "0", "Because.", "")
    assert (other["student"], other["status"]) == ("007", "missing")


def test_a_failing_cell_is_the_stated_cause_of_the_answers_that_it_kept_from_running(course, tmp_path):
    hand_out(tmp_path / "week", ["Ada"], source=course)
    solve(tmp_path / "week" / "Ada" / SHEET)
    with editing(tmp_path / "week" / "Ada" / SHEET) as cells:
        cells[3].outputs = [new_output("error", ename="NameError", evalue="name 'falls' is not defined", traceback=[])]
        for cell in cells[5], cells[7]:
            cell.update(outputs=[], execution_count=None)
    (line,) = rows(mark(tmp_path / "week"))
    cause = "Answered but not run, since the cell of task 1.1 raised NameError: name 'falls' is not defined."
    assert line["note"] == f"Tasks 1.2, 1.3: {cause}" and line["reasons"] == f"1.2: {cause} 1.3: {cause}"


@pytest.mark.parametrize(
    ("run", "saved", "reason", "is_listed"),
    [
        ("1", "1", "1 is not ", False),
        ("sheet.given.span * 7250", None, "1,000 times too large", False),
        ("None", None, "Not answered.", False),
        ("1", "25000", "changed, and not run again", True),
        ("None", "sheet.given.span * 7.25", "changed, and not run again", True),
        ("None", "None\nif True:\n    a, c = 1, 2", "changed, and not run again", True),
        ("36,5", None, "decimal point", True),
        ("5\na = None", None, "set back to None", True),
    ],
)
def test_each_lost_mark_has_its_reason(run, saved, reason, is_listed, course, tmp_path):
    hand_out(tmp_path / "week", ["Ada"], source=course)
    solve(tmp_path / "week" / "Ada" / SHEET, a=run)
    with editing(tmp_path / "week" / "Ada" / SHEET) as cells:
        cells[5].source = cells[5].source.replace(f"a = {run}", f"a = {saved or run}")
    table = mark(tmp_path / "week")
    (line,) = rows(table)
    assert line["marks"] == "1" and reason in line["reasons"] and (reason in line["note"]) == is_listed
    assert reason in table.with_suffix(".html").read_text(encoding="utf-8")


def test_an_answer_is_listed_if_a_cell_that_it_uses_was_corrected_later(course, tmp_path):
    hand_out(tmp_path / "week", ["Ada"], source=course)
    solve(tmp_path / "week" / "Ada" / SHEET, b="-a / 7.25e6")
    with editing(tmp_path / "week" / "Ada" / SHEET) as cells:
        run = {"time": 1, "history": " ".join(code_digest(cell.source) for cell in cells[1:8:2])}
        cells[7].outputs.append(new_output("display_data", metadata={"fireprob": run}))
    assert rows(mark(tmp_path / "week"))[0]["note"] == ""
    with editing(tmp_path / "week" / "Ada" / SHEET) as cells:
        cells[5].source = cells[5].source.replace("0.4", "0.3")
    assert "not run again after the cell of task 1.2 was changed" in rows(mark(tmp_path / "week"))[0]["note"]


def test_a_deleted_cell_and_a_copied_one_are_listed(course, tmp_path):
    hand_out(tmp_path / "week", ["Ada"], source=course)
    solve(tmp_path / "week" / "Ada" / SHEET)
    with editing(tmp_path / "week" / "Ada" / SHEET) as cells:
        old = new_output("stream", name="stdout", text="Task 1.2: recorded 1.\n")
        cells[7] = new_code_cell('sheet.check("1.2", 1)', execution_count=40, outputs=[old])
    (line,) = rows(mark(tmp_path / "week"))
    assert "Task 1.2: It has 2 answers" in line["note"] and "Task 1.3: No cell checks it." in line["note"]


def test_the_page_gives_the_total_and_the_right_value_beside_a_right_answer(course, tmp_path):
    key = hand_out(tmp_path / "week", ["Ada"], source=course)
    solve(tmp_path / "week" / "Ada" / SHEET)
    page = mark(tmp_path / "week").with_suffix(".html").read_text(encoding="utf-8")
    right = float(rows(key)[1]["answer"])
    assert "2 out of 2" in page and f"✓ {right + 0.4:.10g}\nright: {right:.10g} ± 0.5" in page


def test_answers_that_a_spreadsheet_saved_again_still_mark(course, tmp_path):
    key = hand_out(tmp_path / "week", ["007", "0120"], source=course)
    for student in "007", "0120":
        solve(tmp_path / "week" / student / SHEET)
    (tmp_path / "week" / "0120" / SHEET).rename(tmp_path / "week" / "01_span.ipynb")
    pd.read_csv(key).to_csv(key, index=False)
    assert rows(key)[0]["student"] == "7"
    assert summary(mark(tmp_path / "week")) == [("007", "marked", "2"), ("0120", "marked", "2")]
    saved = key.read_text()
    key.write_text(saved.replace(",1.3,", ",01-Mar,"))
    assert "Has a spreadsheet changed" in rows(mark(tmp_path / "week"))[0]["note"]
    for damaged in saved.replace(",1.3,", ",1.2,"), saved.replace("\n7,", "\n2.02503E+11,"):
        key.write_text(damaged)
        with pytest.raises(ValueError, match="as if a spreadsheet had changed"):
            mark(tmp_path / "week")


def test_a_task_with_one_answer_for_the_whole_class_is_reported(course, tmp_path):
    (course / "exercises" / "checks" / "01_span.py").write_text(CHECKS.replace("1e-10", "1e-3"))
    with pytest.warns(UserWarning, match=r"task 1\.3 of 01_span is right for every student"):
        hand_out(tmp_path / "week", range(8), source=course)


def test_some_of_the_sheets_leave_no_dead_link(tmp_path):
    hand_out(tmp_path / "week", ["Ada"], ["02"])
    links = [
        path.parent / target
        for path in (tmp_path / "week").rglob("*.ipynb")
        for cell in nbformat.read(path, 4).cells
        if cell.cell_type == "markdown"
        for target in re.findall(r"\]\((?!\w+:)([^)#\s]+)", cell.source)
    ]
    assert tmp_path / "week" / "Ada" / "exercises" / "02_cracking_coefficients.ipynb" in links
    assert [link for link in links if not link.exists()] == []


@pytest.mark.parametrize("roster", [["class"], ["Ada", "Bo"]])
def test_nbgraders_sheet_asks_for_a_name_and_grades_by_the_students_id(roster, course, tmp_path):
    key = hand_out(tmp_path / "week", roster, source=course, nbgrader=True)
    assignment = shutil.copytree(tmp_path / "week" / "source" / "01_span", tmp_path / "bo" / "01_span")
    assert nbformat.read(assignment / "01_span.ipynb", 4).cells[1].source.startswith("# Give your name")
    right = {row["student"]: float(row["answer"]) for row in rows(key) if row["task"] == "1.2"}
    sheet = Sheet("01_span", "Ada", assignment)
    sheet.check("1.2", sheet.given.span * 7.25)
    with pytest.raises(AssertionError, match="is not") if "Bo" in roster else contextlib.nullcontext():
        sheet.assert_right("1.2", right, 0.5)
