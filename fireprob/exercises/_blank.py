"""Make the student's sheet from its solution."""

from __future__ import annotations

import copy
import json
import re
from typing import Any

Notebook = dict[str, Any]  # the JSON of its file

SOLUTION_BLOCK = re.compile(r"^# Solution: (?P<names>[\w, ]+)\n(?P<code>.*?)^# End of solution", re.S | re.M)
STUDENT_LINE = re.compile(r"^STUDENT = .*$", re.MULTILINE)
ROOM_TO_EXPLAIN = "*Your explanation:*"
SAYS_SOLUTION = re.compile("(?<!re)solution", re.IGNORECASE)
_MARKER = re.compile(r"#\s*(solution\s*:|end of solution|begin solution)", re.IGNORECASE)


def is_solution(cell: dict[str, Any]) -> bool:
    return any(map(SAYS_SOLUTION.search, cell.get("metadata", {}).get("tags", [])))


def has_solution(notebook: Notebook) -> bool:
    """By a tag, or by a marker in its code."""
    cells = notebook.get("cells", [])
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    return any(map(is_solution, cells)) or bool(_MARKER.search(code))


def student_line(student: str) -> str:
    return f"STUDENT = {json.dumps(student, ensure_ascii=False)}"


def _unanswered(block: re.Match[str]) -> str:
    return "\n".join(f"{name.strip()} = None  # your answer" for name in block["names"].split(","))


def blank(solution: Notebook, student: str | None = None) -> Notebook:
    r"""The student's sheet for a solution notebook.

    Lines from ``# Solution: a, b`` to ``# End of solution`` become those names, set to None. A code cell with
    ``solution`` in a tag, in capitals or not, goes. Such a text cell leaves room for the student's words.

    Parameters
    ----------
    solution
        The notebook, as the JSON of its file. It is not changed.
    student
        The name to put in the line ``STUDENT = ...``. With None, the default, that line stays.

    Returns
    -------
    dict
        The sheet, as the JSON of its file, with no outputs.

    Examples
    --------
    >>> source = "# Solution: depth\ndepth = 25 + 10 / 2\n# End of solution"
    >>> solution = {"metadata": {}, "cells": [{"cell_type": "code", "metadata": {}, "source": source}]}
    >>> print(blank(solution)["cells"][0]["source"])
    depth = None  # your answer
    """
    cells = []
    for cell in copy.deepcopy(solution["cells"]):
        source = "".join(cell["source"])
        if is_solution(cell):
            if cell["cell_type"] != "markdown":
                continue
            source = ROOM_TO_EXPLAIN
            cell["metadata"] = {}
            cell.pop("attachments", None)
        elif cell["cell_type"] == "code":
            source = SOLUTION_BLOCK.sub(_unanswered, source)
            if _MARKER.search(source):
                raise ValueError(f"A solution is not marked in full, so it would be handed out:\n{source}")
            if student is not None:
                source = STUDENT_LINE.sub(lambda _: student_line(student), source)
            cell.update(outputs=[], execution_count=None)
        cells.append({**cell, "source": source})
    metadata = {key: value for key, value in solution["metadata"].items() if key != "widgets"}
    return {**solution, "metadata": copy.deepcopy(metadata), "cells": cells}
