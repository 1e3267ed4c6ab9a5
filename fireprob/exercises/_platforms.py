"""What Moodle, Canvas and Blackboard write before the name of a student's file."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

_LAYOUTS = [
    # Moodle: Ada Lovelace_1234_assignsubmission_file, as a folder or before the name
    re.compile(r"(?P<name>.+?)_\d+_assignsubmission_[a-z]+_?(?P<file>.*)"),
    # Blackboard: Week 3_alovelace_attempt_2025-03-03-17-00-00_sheet.ipynb. The name is a title and then a username.
    re.compile(r"(?P<name>.+?)_attempt_(?P<attempt>\d{4}(?:-\d\d){5})_?(?P<file>.*)"),
    # Canvas: lovelaceada_LATE_101_5001_sheet.ipynb, with the student's id and then the file's
    re.compile(r"(?P<name>[^_]+)_(?:LATE_|late_)?(?P<id>\d+)_\d{3,}_(?P<file>.+)"),
]


class Sender(NamedTuple):
    """Who uploaded a file."""

    names: list[str]  # what the roster may call them, the likeliest first
    attempt: str  # its time, which sorts as text
    file: str  # the name that they gave it

    @property
    def is_receipt(self) -> bool:
        """Blackboard adds a text file to each attempt."""
        return bool(self.attempt) and self.file == ".txt"


def sender(part: str) -> Sender | None:
    """From the name of a file or a folder."""
    found = next(filter(None, (layout.fullmatch(part[:300]) for layout in _LAYOUTS)), None)
    if found is None:
        return None
    fields = found.groupdict()
    names = [fields["name"], *filter(None, [fields.get("id")])]
    if "attempt" in fields:  # both the title and the username may have underscores
        words = fields["name"].split("_")
        names = ["_".join(words[start:]) for start in range(1, len(words))] or names
    return Sender(names, fields.get("attempt", ""), fields["file"])


def letters(name: str) -> str:
    """A name as a platform may write it, with no capitals, accents, spaces or signs."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def spellings(student: str) -> set[str]:
    """Its ``letters`` from each of its words on, since the family name may come first or last."""
    words = student.replace(",", " ").split()
    return {letters("".join(words[start:] + words[:start])) for start in range(len(words))}
