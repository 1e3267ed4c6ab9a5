"""Who was given which sheets, and whose a returned file is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ._key import Answer
from ._platforms import letters, spellings
from ._returned import Returned
from ._roster import WHOLE_CLASS, folded, identity

_NO_NAME = ("", "your name", WHOLE_CLASS)


def _look_up(name: str, students: dict[str, str]) -> str:
    """A spreadsheet that saves ``answers.csv`` again drops the leading zeros of an id. A folder 01 is a week's."""
    is_id = name.isdigit() and len(name) > 2
    return students.get(name) or (students.get(name.lstrip("0"), "") if is_id else "")


class Class:
    """The students of a hand-out. With no roster, those who have handed something in."""

    def __init__(self, key: Sequence[Answer]) -> None:
        self.answers: dict[tuple[str, str], list[Answer]] = defaultdict(list)
        for each in key:
            self.answers[each.student, each.sheet].append(each)
        self.sheets = list(dict.fromkeys(each.sheet for each in key))
        self.by_name = {identity(each.student): each.student for each in key}
        self.has_roster = list(self.by_name) != [WHOLE_CLASS]
        self.by_folder = {folded(each.folder): each.student for each in key} if self.has_roster else {}
        self.by_spelling: dict[str, list[str]] = defaultdict(list)
        for student in self.by_name.values():
            for spelling in spellings(student):
                self.by_spelling[spelling].append(student)

    def sheet_of(self, returned: Returned) -> str:
        """By what it holds, or else by its file's name."""
        return returned.sheet or next((sheet for sheet in self.sheets if sheet in returned.name), "")

    def named_in(self, returned: Returned) -> str:
        """The student of the roster whom the notebook names, or ``""``."""
        name = identity(returned.student)
        return self.by_name.get(name) or _look_up(name.zfill(3), self.by_name)

    def uploader(self, returned: Returned) -> str:
        """As the roster has them, or else as the platform does. With no platform, ``""``."""
        names = [name for sender in returned.senders for name in sender.names]
        for name in names if self.has_roster else []:
            alike = self.by_spelling.get(letters(name), [])
            if student := _look_up(identity(name), self.by_name) or (alike[0] if len(alike) == 1 else ""):
                return student
        return returned.senders[-1].names[0] if names else ""

    def student_of(self, returned: Returned) -> str:
        """Who uploaded it, or else the owner of its folder, or else the student that it names. With none, ``""``."""
        if self.has_roster:
            uploader = self.by_name.get(identity(self.uploader(returned)))
            owners = (_look_up(folded(part), self.by_folder) for part in returned.place.parts[:-1])
            return uploader or next(filter(None, owners), "") or self.named_in(returned)
        name = returned.student.strip()
        if identity(name) in _NO_NAME:
            return self.uploader(returned)
        return self.by_name.setdefault(identity(name), name)

    def answers_for(self, student: str, sheet: str) -> list[Answer]:
        return self.answers.get((student if self.has_roster else WHOLE_CLASS, sheet), [])

    def expected(self) -> list[tuple[str, str]]:
        """The students and sheets that should have come back."""
        if self.has_roster:
            return list(self.answers)
        students = [student for name, student in self.by_name.items() if name != WHOLE_CLASS]
        return [(student, sheet) for student in students for sheet in self.sheets]
