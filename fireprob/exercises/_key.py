"""The teacher's ``answers.csv``: written with a hand-out, and read to mark it."""

from __future__ import annotations

import csv
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from .._core.warning import warn

KEY_FILE = "answers.csv"
_CLASS_TO_JUDGE_BY = 8  # in a smaller class, answers may agree by chance


class Answer(NamedTuple):
    """One row. A prediction's answer is a word, and has no tolerance."""

    student: str
    sheet: str
    task: str
    answer: float | str
    tolerance: float | None
    given: str
    folder: str
    kind: str  # "marked" or "practice"

    @property
    def shown(self) -> str:
        """With two digits more than its tolerance."""
        if self.tolerance is None:
            return str(self.answer)
        decimals = 2 - math.floor(math.log10(self.tolerance or 1e-9))
        return f"{round(float(self.answer), decimals):.12g} ± {self.tolerance:g}"


def write_key(path: Path, answers: Iterable[Answer]) -> None:
    with path.open("w", newline="", encoding="utf-8-sig") as file:
        csv.writer(file).writerows([Answer._fields, *answers])


def _read_row(row: dict[str, str]) -> Answer:
    tolerance = float(row["tolerance"]) if row["tolerance"] else None
    answer = row["answer"] if tolerance is None else float(row["answer"])
    if tolerance is not None and not (math.isfinite(float(answer) + tolerance) and tolerance >= 0):
        raise ValueError
    # A file with only the first six columns is from a hand-out with hints, and with folders named as the students.
    folder = row.get("folder") or row["student"]
    kind = row.get("kind") or "practice"
    return Answer(row["student"], row["sheet"], row["task"], answer, tolerance, row["given"], folder, kind)


def read_key(path: Path) -> list[Answer]:
    if not path.is_file():
        raise ValueError(f"There is no {path}. Put the hand-out's {KEY_FILE} there, or name it with --answers.")
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            lines = (line for line in file if line.strip(", \t\r\n"))
            answers = [_read_row(row) for row in csv.DictReader(lines, restval="")]
    except (KeyError, ValueError, csv.Error):
        answers = []
    if not answers:
        raise ValueError(f"{path} is not a hand-out's {KEY_FILE}. If you edit one, save it as UTF-8 with commas.")
    for (student, sheet, task), count in Counter(each[:3] for each in answers).items():
        if count > 1 or re.fullmatch(r"\d\.\d+E\+\d+", student):  # as 1.10 becomes 1.1, and a long id is rounded
            raise ValueError(
                f"{path} has {count} of task {task} of {sheet} for {student!r}, as if a spreadsheet had changed its "
                "numbers. Make the same hand-out again in a new folder, and use its file."
            )
    return answers


def warn_of_shared_answers(answers: Iterable[Answer]) -> None:
    """A task for which one number would earn every student the mark can be copied."""
    accepted = defaultdict(list)
    for each in answers:
        if each.tolerance is not None:
            middle = float(each.answer)
            accepted[each.sheet, each.task].append((middle - each.tolerance, middle + each.tolerance))
    for (sheet, task), ranges in accepted.items():
        lows, highs = zip(*ranges, strict=True)
        if len(ranges) >= _CLASS_TO_JUDGE_BY and max(lows) <= min(highs):
            warn(f"One answer to task {task} of {sheet} is right for every student. Let it depend more on GIVEN.")
