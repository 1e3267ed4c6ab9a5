"""Each command and each piece of code on the teaching page, as a reader would paste it."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from traitlets.config.loader import PyFileConfigLoader

from fireprob.cli import main
from fireprob.exercises import mark
from tests.exercises.course import editing, rows, solve, summary, zipped

PAGE = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text(encoding="utf-8")
SECTIONS = {text.partition("\n")[0]: text for text in re.split("^## (?!Task)", PAGE, flags=re.MULTILINE)}
WITH_SNIPPETS = ["Handing out", "Marking", "nbgrader", "Writing a sheet", "Launching a notebook"]


def blocks(section, language):
    return re.findall(rf"```{language}\n(.*?)```", SECTIONS[section], re.DOTALL)


def run(commands, monkeypatch):
    for line in commands.splitlines():
        program, *words = shlex.split(line, comments=True)
        if program == "cd":
            monkeypatch.chdir(*words)
        elif program == "fireprob":
            assert main(words) == 0, line
        else:
            # nbgrader starts a kernel by the name "python".
            path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
            done = subprocess.run([sys.executable, "-m", program, *words], env=os.environ | path, capture_output=True)
            assert done.returncode == 0, done.stderr


@pytest.fixture(autouse=True)
def labs(tmp_path, monkeypatch):
    """In a folder with the reader's class list. Gives the notebook that each JupyterLab would have shown."""
    monkeypatch.chdir(tmp_path)
    Path("class.txt").write_text("ada\nbo\n")
    opened = []
    monkeypatch.setattr("fireprob.cli._commands.open_lab", lambda folder, first, *_: opened.append(folder / first) or 0)
    return opened


def test_no_snippet_is_left_out():
    assert [name for name, text in SECTIONS.items() if re.search("```(sh|python)", text)] == WITH_SNIPPETS


@pytest.mark.parametrize("row", re.findall(r"^\|.*`fireprob .*", SECTIONS["# Teaching"], re.MULTILINE), ids=range(4))
def test_each_way_to_use_the_course(row, labs, monkeypatch):
    run("\n".join(re.findall("`(fireprob .*?)`", row)), monkeypatch)
    assert list(Path().rglob("02_cracking_coefficients.ipynb")) and all(each.is_file() for each in labs)


def test_handing_out_and_marking(labs, monkeypatch):
    to_class, by_column, to_open = blocks("Handing out", "sh")
    Path("grades.csv").write_text('Student,ID,SIS Login ID\n    Points Possible,,\n"Ng, Zoë",101,zng\n', "utf-8")
    run(to_class + by_column + to_open, monkeypatch)
    assert labs == [Path("week-3/ada/exercises/02_cracking_coefficients.ipynb").resolve()]
    assert Path("week-4/zng").is_dir()
    solve(labs[0], first_step="1")
    Path("downloads").mkdir()
    Path("downloads/submissions.zip").write_bytes(zipped({"ada_101_5001_sheet.ipynb": labs[0].read_bytes()}))
    run(*blocks("Marking", "sh"), monkeypatch)
    assert summary(Path("week-3/marks.csv")) == [("ada", "marked", "0"), ("bo", "missing", "")]
    assert summary(Path("downloads/marks.csv")) == [("ada", "renamed", "0"), ("bo", "missing", "")]


def test_launching(labs, monkeypatch):
    run(*blocks("Launching a notebook", "sh"), monkeypatch)
    assert labs == [Path("my-course/00_start_here.ipynb")] and labs[0].is_file()


def test_writing_a_sheet(monkeypatch):
    copy, hand_out = blocks("Writing a sheet", "sh")
    checks, first, second = blocks("Writing a sheet", "python")
    (task,) = blocks("Writing a sheet", "markdown")
    checks_file, notebook_file = re.findall(r"`(my-course/\S+)`", SECTIONS["Writing a sheet"])
    run(copy, monkeypatch)
    Path(checks_file).write_text(checks, encoding="utf-8")
    cells = [new_code_cell(first), new_markdown_cell(task), new_code_cell(second)]
    nbformat.write(new_notebook(cells=cells), notebook_file)
    run(hand_out, monkeypatch)

    sheet = Path("exam/bo/exercises/21_ties.ipynb")
    cover = int(rows(Path("exam/answers.csv"))[1]["given"].split()[-1])
    with editing(sheet) as cells:
        cells[0].source = re.sub(r"sheet\s*$", "print(sheet)", cells[0].source)  # as Jupyter shows the last line
    solve(sheet, depth=cover + 5)
    assert f"{cover}  mm" in nbformat.read(sheet, 4).cells[0].outputs[0].text
    assert summary(mark("exam")) == [("ada", "missing", ""), ("bo", "marked", "1")]


def test_a_sheet_goes_through_nbgrader_from_release_to_autograde(monkeypatch):
    api = pytest.importorskip("nbgrader.api")
    week, name = Path("course").resolve(), "02_cracking_coefficients"
    release, grade = blocks("nbgrader", "sh")
    run(release, monkeypatch)
    config = PyFileConfigLoader(str(week / "nbgrader_config.py")).load_config()
    assert pytest.importorskip("nbgrader.preprocessors").Execute(config=config).timeout == 900
    assert re.search(r"`(c\.Execute.*?)`", PAGE)[1] in (week / "nbgrader_config.py").read_text()

    released = "".join(each.read_text() for each in (week / "release").rglob("*") if each.is_file())
    answers = [row["answer"][:7] for row in rows(week / "answers.csv") if row["tolerance"]]
    assert not [each for each in [*answers, "assert_right", "**Answer", "k_shrinkage=0.13)"] if each in released]

    # Bo gives the model solution, but for one wrong answer.
    submitted = shutil.copytree(week / "release" / name, week / "submitted" / "bo" / name) / f"{name}.ipynb"
    source = json.loads((week / "source" / name / f"{name}.ipynb").read_text())
    notebook = nbformat.read(submitted, 4)
    for cell, solved in zip(notebook.cells, source["cells"], strict=True):
        if cell.metadata.nbgrader.solution:
            cell.source = solved["source"].replace('"ada"', '"Bo"').replace("proposal.gamma", "design.gamma")
    nbformat.write(notebook, submitted)
    run(grade, monkeypatch)
    with api.Gradebook(f"sqlite:///{week / 'gradebook.db'}") as book:
        grades = book.find_submission_notebook(name, name, "bo").grades
        scores = {grade.name: grade.auto_score for grade in grades if grade.name.startswith("task")}
        assert scores == {"task-2-2": 1, "task-2-3": 1, "task-2-4": 0, "task-2-6": 1}
        assert sum(grade.needs_manual_grade for grade in grades) == 2
