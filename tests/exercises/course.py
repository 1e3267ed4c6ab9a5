"""A course of one small sheet, and a student who solves it."""

import contextlib
import csv
import io
import re
import zipfile
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

CHECKS = """
from fireprob.exercises import Given, Prediction, Task
GIVEN = {"span": Given(range(1000, 9000), "mm", "Span")}
def tasks(given):
    return {
        "1.1": Prediction(lambda: "rises", ("rises", "falls"), settled_by="1.2"),
        "1.2": Task(lambda: given.span * FACTOR, 0.5, "Multiply.", {"That is the span.": lambda: given.span}),
        "1.3": Task(lambda: -given.span / 1e9, 1e-10, "Divide."),
    }
FACTOR = 7.25
"""
SETUP = 'from fireprob.exercises import Sheet\nSTUDENT = "your name"\nsheet = Sheet("01_span", STUDENT)'
RIGHT = {"guess": "'falls'", "a": "sheet.given.span * 7.25 + 0.4", "b": "-sheet.given.span / 1e9"}
SHEET = Path("exercises", "01_span.ipynb")
SOLUTION = Path("exercises", "01_span_solution.ipynb")


def write_course(folder):
    (folder / "exercises" / "checks").mkdir(parents=True)
    (folder / "exercises" / "checks" / "01_span.py").write_text(CHECKS)
    cells = [new_markdown_cell("# Spans"), new_code_cell(SETUP)]
    for task, (name, value) in enumerate(RIGHT.items(), 1):
        solution = f'# Solution: {name}\n{name} = {value}\n# End of solution\nsheet.check("1.{task}", {name})'
        cells += [new_markdown_cell(f"## Task 1.{task}: do it"), new_code_cell(solution)]
    cells += [new_markdown_cell("## Task 1.4: explain"), new_markdown_cell("SECRET", metadata={"tags": ["solution"]})]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), folder / SOLUTION)
    nbformat.write(new_notebook(cells=[new_markdown_cell("Reading")]), folder / "01_span.ipynb")
    return folder


def solve(path, words="", name=None, **answers):
    """Fill in a sheet and store its outputs, as Jupyter would."""
    notebook = nbformat.read(path, 4)
    scope = {}
    for count, cell in enumerate(notebook.cells, 1):
        if cell.source == "*Your explanation:*":
            cell.source += f" {words}"
        if cell.cell_type == "code":
            for variable, value in (RIGHT | answers).items():
                cell.source = re.sub(f"(?m)^{variable} = None", f"{variable} = {value}", cell.source)
            cell.source = cell.source.replace("your name", name or "your name")
            with contextlib.chdir(path.parent), contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(cell.source, scope)
            cell.update(execution_count=count, outputs=[new_output("stream", name="stdout", text=printed.getvalue())])
    nbformat.write(notebook, path)


def rows(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def summary(path):
    return [(row["student"], row["status"], row["marks"]) for row in rows(path)]


@contextlib.contextmanager
def editing(path):
    """Gives a notebook's cells, and saves them."""
    notebook = nbformat.read(path, 4)
    yield notebook.cells
    nbformat.write(notebook, path)


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    """All with one file time, as a platform gives them."""
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name, (2025, 3, 4, 9, 0, 0)), data, compression)
    return content.getvalue()


def files_of(folder):
    return {each.relative_to(folder).as_posix(): each.read_bytes() for each in folder.rglob("*") if each.is_file()}
