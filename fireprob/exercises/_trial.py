"""Try a sheet in a student's folder before anyone gets it: blank, and then with the teacher's solution."""

from __future__ import annotations

import contextlib
import io
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ._blank import STUDENT_LINE, Notebook, student_line
from ._files import Place
from ._key import Answer
from ._outcomes import outcome
from ._returned import Cell, Returned, code_cell
from ._roster import WHOLE_CLASS
from ._sheet import Sheet

# Jupyter's magics, and what would wait for a window to be closed.
_NOT_RUN = re.compile(r"\A%%(?!time|capture)(?s:.*)|^( *)(?:%%?[a-z]|![a-z]|plt\.show\().*", re.MULTILINE)
_SOLUTION_HEADING = re.compile(r"^(#+ *|\*\*)(model |worked )?solution\b", re.IGNORECASE | re.MULTILINE)


@contextlib.contextmanager
def _as_a_kernel_in(folder: Path) -> Iterator[None]:
    sys.path.insert(0, str(folder))
    try:
        with contextlib.chdir(folder), warnings.catch_warnings(action="ignore"):
            yield
    finally:
        sys.path.remove(str(folder))


def _run(notebook: Notebook, folder: Path, student: str) -> tuple[list[Cell], bool]:
    """Its code cells as Jupyter would store them, and whether it opened a sheet. This is the teacher's own code."""
    scope: dict[str, Any] = {"__name__": "__main__", "display": print}
    cells = []
    with _as_a_kernel_in(folder):
        for number, cell in enumerate((each for each in notebook["cells"] if each["cell_type"] == "code"), 1):
            code = STUDENT_LINE.sub(lambda _: student_line(student), "".join(cell["source"]))
            errors = []
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                try:
                    exec(_NOT_RUN.sub(r"\1pass", code.replace("%time ", "")), scope)
                except Exception as error:
                    if "raises-exception" not in cell.get("metadata", {}).get("tags", []):  # Jupyter's own tag
                        errors.append({"ename": type(error).__name__, "evalue": str(error)})
            outputs = [{"name": "stdout", "text": printed.getvalue()}, *errors]
            cells.append(code_cell(number, {"source": code, "execution_count": number, "outputs": outputs}))
    return cells, any(isinstance(value, Sheet) for value in scope.values())


def _faults(solution: Notebook, sheet: Notebook, folder: Path, answers: Sequence[Answer]) -> Iterator[str]:
    student, name = answers[0].student, answers[0].sheet
    code = "\n".join(cell["source"] for cell in sheet["cells"] if cell["cell_type"] == "code")
    if not STUDENT_LINE.search(code) and (student != WHOLE_CLASS or "STUDENT" in code):
        yield 'It needs the line STUDENT = "your name", unindented and with those spaces.'
    for opened in re.findall(r"""\bSheet\(\s*["']([^"']*)""", code):
        if opened != name:
            yield f'It opens Sheet("{opened}", ...), which must be "{name}".'
    for cell in sheet["cells"]:
        if cell["cell_type"] != "code" and _SOLUTION_HEADING.search(cell["source"]):
            yield f"A text cell looks like a solution, but is not tagged as one: {cell['source'][:60]!r}."

    blank_cells, opens = _run(sheet, folder, student)
    if not opens:
        errors = [f" Code cell {cell.number} raises {cell.error}." for cell in blank_cells if cell.error]
        yield f'The blank sheet does not get to sheet = Sheet("{name}", STUDENT).' + "".join(errors[:1])
    solved_cells, _ = _run(solution, folder, student)
    for cell in solved_cells:
        if cell.error:
            advice = " A file goes only if the sheet links to it or names it." * ("NotFound" in cell.error)
            yield f"In a student's folder, code cell {cell.number} raises {cell.error}.{advice}"

    for right in (each for each in answers if each.tolerance is not None):
        unsolved, solved = (outcome(right, Returned(Place(()), cells=each)) for each in (blank_cells, solved_cells))
        if not unsolved.code and not unsolved.given:
            yield f'Task {right.task} cannot be earned: the sheet never calls sheet.check("{right.task}", ...).'
        if unsolved.mark:
            yield f"The blank sheet already answers task {right.task}. Put its answer between # Solution: and its end."
        if not solved.mark and (solved.given or solved.doubt):
            yield f"The solution does not earn task {right.task} with the numbers of {student}. {solved.reason}"


def try_sheet(solution: Notebook, sheet: Notebook, folder: Path, answers: Sequence[Answer]) -> None:
    """Raise at the first fault. ``answers`` are one student's, and ``folder`` a copy of their ``exercises``."""
    if fault := next(_faults(solution, sheet, folder, answers), None):
        raise ValueError(f"{answers[0].sheet}_solution.ipynb cannot be handed out. {fault}")
