"""What a hand-out may hold beside its sheets. A teacher's folder also has notes, exams and copies of solutions.

A file goes only if it is one of the course's lessons or data, the lesson of a chosen sheet, or named by a notebook
that goes.
"""

from __future__ import annotations

import json
import os
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from .._core.warning import warn
from ._blank import SAYS_SOLUTION, Notebook, has_solution
from ._course import course_files, course_reading
from ._links import drop_dead_links, linked, quoted
from ._roster import TEACHERS_FILE

Files = dict[Path, bytes]  # by their place in a student's folder


def read_notebook(path: Path) -> Notebook:
    try:
        notebook = json.loads(path.read_bytes())
        has_solution(notebook)  # which reads every cell
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise ValueError(f"{path} is not a notebook: {error}") from None
    return notebook


def as_bytes(content: Mapping[str, object]) -> bytes:
    return json.dumps(content, indent=1).encode()


def _beside(notebook: Path, name: str) -> Path:
    return Path(os.path.normpath(notebook.parent / name))


def _is_secret(file: Path) -> bool:
    """It stays, even if a notebook names it. A notebook among the sheets is a solution, or a sheet not chosen."""
    is_sheet = file.parts[0] == "exercises" and file.suffix == ".ipynb"
    is_named_so = SAYS_SOLUTION.search(str(file)) or TEACHERS_FILE.fullmatch(file.name.casefold())
    return is_sheet or "checks" in file.parts or bool(is_named_so)


def named_files(place: Path, notebook: Notebook) -> Iterator[Path]:
    """A notebook must be linked, and any other file may just be quoted."""
    names = [*linked(notebook), *(name for name in quoted(notebook) if not name.endswith(".ipynb"))]
    return (_beside(place, name) for name in names)


def keep_links_to(files: Collection[Path], place: Path, notebook: Notebook) -> None:
    """Other links become plain words. That is expected of those to a sheet or a lesson that is not handed out."""
    targets = {*files, *(folder for file in files for folder in file.parents)}
    for name in linked(notebook):
        if _beside(place, name) not in targets and not name.endswith(".ipynb"):
            warn(f"{place.name} links to {name}, which is not handed out: it is missing, elsewhere, or a solution.")
    drop_dead_links(notebook, lambda name: _beside(place, name) in targets)


def reading(source: Path, sheets: Mapping[Path, Notebook], with_lessons: bool) -> Files:
    """What goes with these blank sheets."""
    allowed = {
        file for file in course_files(source) if not _is_secret(file) and (with_lessons or file.suffix != ".ipynb")
    }
    wanted = [*course_reading(), *(Path(place.name) for place in sheets)]
    wanted += [file for place, sheet in sheets.items() for file in named_files(place, sheet)]
    files: Files = {}
    lessons = {}
    while wanted:
        file = wanted.pop()
        if file in files or file not in allowed:
            continue
        files[file] = (source / file).read_bytes()
        if file.suffix == ".ipynb":
            lessons[file] = read_notebook(source / file)
            wanted += named_files(file, lessons[file])
    for file, lesson in lessons.items():
        if has_solution(lesson):
            raise ValueError(f"{source / file} would go to every student, but a cell in it is marked as a solution.")
        keep_links_to([*files, *sheets], file, lesson)
        files[file] = as_bytes(lesson)
    return files
