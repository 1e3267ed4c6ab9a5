"""The whole round as people do it: hand out, open with ``fireprob lab``, answer with mistakes, zip, and mark."""

import pytest

from fireprob.cli import main
from tests.exercises.course import SHEET, files_of, rows, write_course, zipped
from tests.notebooks.browser import CHROMIUM, NOTEBOOK, chromium, close_notebook, command, jupyterlab, open_notebook

pytestmark = [pytest.mark.browser, pytest.mark.skipif(not CHROMIUM, reason="needs chromium")]
GUESS, FIRST, SECOND = 3, 5, 7  # the cells of the tasks


def click(page, cell):
    page.locator(".jp-Notebook:visible .jp-Cell").nth(cell).locator(".cm-line").first.click()


def answer(page, cell, text):
    """Type over what follows the equals sign in a cell's first line."""
    click(page, cell)
    name = page.evaluate(f"{NOTEBOOK}.content.activeCell.model.sharedModel.getSource().split(' ')[0]")
    page.keyboard.press("End")
    page.keyboard.press("Shift+Home")
    page.keyboard.insert_text(f"{name} = {text}")


def run_all(page):
    command(page, "notebook:run-all-cells")
    page.wait_for_function(f"{NOTEBOOK}.sessionContext.session.kernel.status === 'idle'")


def saved(page, path):
    command(page, "docmanager:save")
    page.wait_for_function(f"!{NOTEBOOK}.context.model.dirty")
    return path.read_bytes()


def test_a_student_answers_in_jupyterlab_and_every_lost_mark_has_its_cause(tmp_path):
    course, week = write_course(tmp_path / "course"), tmp_path / "week"
    (tmp_path / "class.csv").write_text('"Last Name","First Name","Username"\n"L","Ada","ada"\n"N","Bo","bo"\n')
    assert main(["handout", str(week), "--roster", str(tmp_path / "class.csv"), "--source", str(course)]) == 0
    handed_out = files_of(week / "ada")
    for name, content in handed_out.items():
        (tmp_path / "home" / "work" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "home" / "work" / name).write_bytes(content)

    attempts = []
    with jupyterlab(tmp_path / "home") as lab, chromium() as page:
        folder = lab[1]
        assert files_of(folder) == handed_out
        open_notebook(page, lab, SHEET.as_posix())

        # A word without its quotes stops Run All before two answers.
        answer(page, GUESS, "falls")
        answer(page, FIRST, "sheet.given.span * 7")
        answer(page, SECOND, "-0,5")
        run_all(page)
        attempts.append(saved(page, folder / SHEET))

        # A formula is corrected and not run again, and a decimal comma stays.
        answer(page, GUESS, "'falls'")
        run_all(page)
        answer(page, FIRST, "sheet.given.span * 7.25")
        attempts.append(saved(page, folder / SHEET))

        # A copy with the wrong answer is left behind, and outlasts the kernel that ran it.
        answer(page, FIRST, "1")
        command(page, "notebook:duplicate-below")
        run_all(page)
        saved(page, folder / SHEET)
        close_notebook(page)
        open_notebook(page, lab, SHEET.as_posix())
        answer(page, FIRST, "sheet.given.span * 7.25")
        for cell in 1, FIRST:
            click(page, cell)
            command(page, "notebook:run-cell")
        saved(page, folder / SHEET)
        whole_folder = zipped({f"ada/{name}": content for name, content in files_of(folder).items()})

    prefix = "Week 3_ada_attempt_2025-03-03-{}-00-00_".format
    files = {prefix(11) + "01_span.ipynb": attempts[0], prefix(14) + "01_span.json": attempts[1]}
    (week / "gradebook.zip").write_bytes(zipped(files | {prefix(17) + "ada.zip": whole_folder}))
    assert main(["mark", str(week)]) == 0
    last, second, first, bo = rows(week / "marks.csv")
    assert (last["status"], last["task 1.2"], last["task 1.3"]) == ("marked", "1", "0")
    assert "Task 1.2: It has 2 answers" in last["note"] and "decimal point" in last["reasons"]
    assert "It would earn 0 of 2" in second["note"] and "Task 1.2: Its cell was changed, and not run" in second["note"]
    assert "Tasks 1.2, 1.3: Answered but not run, since the cell of task 1.1 raised NameError" in first["note"]
    assert (bo["student"], bo["status"]) == ("bo", "missing")
