import base64
import io
import re
import runpy
import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from nbformat import from_dict
from PIL import Image

from fireprob.exercises import blank
from fireprob.widgets._notes import collected_warnings

FOLDER = Path(__file__).parents[2] / "notebooks"
NOTEBOOKS = sorted([*FOLDER.glob("*.ipynb"), *FOLDER.glob("exercises/*.ipynb")])
LESSONS = [path for path in sorted(FOLDER.glob("*.ipynb")) if path.stem != "glossary"]
REFRESH = runpy.run_path(str(FOLDER / "_refresh.py"))
SELFCHECK = runpy.run_path(str(FOLDER / "exercises" / "selfcheck.py"))


def printed(notebook):
    return "".join(output.get("text", "") for cell in notebook.cells for output in cell.get("outputs", []))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_notebook_is_committed_executed_clean_and_small(path):
    # nbval passes an unexecuted notebook without comparing anything.
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert not [
        out for cell in cells for out in cell.outputs if out.output_type == "error" or out.get("name") == "stderr"
    ]
    assert path.stat().st_size < 1_000_000


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)
def test_links_stay_inside_the_folder_that_a_student_gets(path):
    prose = "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")
    targets = {(FOLDER / link).resolve() for link in re.findall(r"\]\((?!https://)([^)]+)\)", prose)}
    assert not [target for target in targets if not (target.is_file() and target.is_relative_to(FOLDER.resolve()))]
    if path.stem != "glossary":
        assert (FOLDER / "glossary.ipynb").resolve() in targets
    if path.stem == "00_start_here":
        assert {each.resolve() for each in LESSONS if each != path} <= targets


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_explorers_come_last_with_things_to_try_and_a_stored_picture(path):
    cells = nbformat.read(path, 4).cells
    code = [index for index, cell in enumerate(cells) if cell.cell_type == "code"]
    explorers = [index for index in code if "fp.widgets." in cells[index].source]
    assert explorers == code[len(code) - len(explorers) :], "A later cell would hold the kernel, and the sliders."
    assert explorers or path.stem.startswith("primer")
    for index in explorers:
        assert "\n2. " in cells[index - 1].source
        stored = {kind for output in cells[index].outputs for kind in output.get("data", {})}
        assert "image/png" in stored and REFRESH["LIVE_VIEW"] not in stored


@pytest.mark.parametrize("path", sorted(FOLDER.glob("exercises/*_solution.ipynb")), ids=lambda path: path.stem)
def test_a_sheet_is_its_solution_with_the_answers_taken_out(path):
    solution, sheet = nbformat.read(path, 4), nbformat.read(REFRESH["sheet_path"](path), 4)
    assert [cell.source for cell in sheet.cells] == [cell.source for cell in from_dict(blank(solution)).cells]
    solved = printed(solution).count(": correct.") + printed(solution).count(": noted.")
    assert solved == printed(solution).count("Task ") - printed(solution).count("will tell")
    assert solved == printed(sheet).count("not answered yet") >= 4 and "does not hold" not in printed(solution)


def test_a_notebook_or_a_sheet_can_be_refreshed_alone():
    chosen = [path.name for path in REFRESH["select"](["02", "exercises/01"])]
    assert chosen == ["02_cracking_coefficients.ipynb", "01_thermal_properties_solution.ipynb"]
    with pytest.raises(SystemExit, match="99"):
        REFRESH["select"](["99"])


@pytest.mark.parametrize("number", [number for number, task in SELFCHECK["TASKS"].items() if task.mistake])
def test_a_saved_sheet_still_gets_the_hint_for_a_likely_mistake(number, capsys):
    compute, hint = SELFCHECK["TASKS"][number].mistake
    with collected_warnings():  # a mistake may well cause one
        SELFCHECK["check"](number, compute())
    assert hint in capsys.readouterr().out


@pytest.mark.parametrize(("answer", "reply"), [(99, "too high"), ([1, 2], "one number"), ("hot", "one number")])
def test_any_other_wrong_answer_gets_a_reply(answer, reply, capsys):
    SELFCHECK["check"]("1.1", answer)
    assert reply in capsys.readouterr().out


PROGRESS = """import os
from unittest import mock
from fireprob._core.runtime import progress
with mock.patch.dict(os.environ, FIREPROB_PROGRESS="1"), progress("Waiting", 2) as advance:
    import time; time.sleep(2.1)
    advance(1)"""


@pytest.fixture(scope="module")
def executed():
    """A notebook with a panel and a progress bar."""
    cells = map(nbformat.v4.new_code_cell, ["import fireprob as fp\nfp.widgets.cracking_explorer()", PROGRESS])
    return NotebookClient(nbformat.v4.new_notebook(cells=list(cells)), store_widget_state=False).execute()


def test_a_notebook_stores_a_picture_of_a_panel(executed):
    line, picture, live = (output.data for output in executed.cells[0].outputs)
    assert "Run All Cells" in line["text/html"] and live["text/plain"].startswith("<Panel: beta")
    pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(picture["image/png"]))).convert("L"))
    assert pixels.shape[0] > 400 and all(part.min() < 50 for part in (pixels[:60], pixels[100:-30], pixels[-20:]))


def test_a_notebook_stores_nothing_of_a_progress_bar(executed):
    assert [(output.output_type, output.data) for output in executed.cells[1].outputs] == [("display_data", {})]


def test_strict_nbval_passes_a_panel_and_a_progress_bar_but_not_a_changed_coefficient(executed, tmp_path):
    lesson = nbformat.read(FOLDER / "02_cracking_coefficients.ipynb", 4)
    change = "fp.cracking.partial_coefficient.__kwdefaults__['cov_temperature'] = 0.081"
    example = next(cell for cell in lesson.cells if "example =" in cell.source)
    lesson.cells = [*executed.cells, nbformat.v4.new_code_cell(change), example]
    nbformat.write(lesson, tmp_path / "changed.ipynb")
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "changed.ipynb"], cwd=tmp_path, capture_output=True, text=True
    )
    assert "1 failed, 3 passed" in run.stdout and "Cell 3: Cell outputs differ" in run.stdout
