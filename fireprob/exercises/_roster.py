"""Students' names, and the folders that are named after them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

WHOLE_CLASS = "class"  # the one "student" of a hand-out with no roster, whose sheets take any name

_NOT_IN_A_FOLDER = re.compile(r'[<>:"/\\|?*]')
TEACHERS_FILE = re.compile(r"(answers|marks(-\d+)?)\.(csv|html)")
# Windows' devices, with any extension, and the teacher's own files beside the folders.
_RESERVED = re.compile(rf"(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\..*)?|{TEACHERS_FILE.pattern}")
_FOLDER_CHARACTERS = 80
_FOLDER_BYTES = 200


def folded(text: str) -> str:
    """The same, however it was capitalised, spaced or composed."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def identity(student: str) -> str:
    """Equal for two spellings of one name. The full stop of "Jr." does not count."""
    return folded(student).rstrip(". ")


def _checked_name(student: object) -> str:
    name = " ".join(str(student).split()).rstrip(". ")
    has_letter = any(character.isalnum() for character in name)
    has_control = any(unicodedata.category(character) in ("Cc", "Cs") for character in name)
    if not has_letter or has_control:
        raise ValueError(f"The student {name!r} is not a name. It needs a letter or a digit, and no control character.")
    if folded(name).startswith(tuple("=+-@./\\")):
        raise ValueError(f"The student {name!r} starts like a formula or a path. Take out its first character.")
    return name


def _safe_folder(name: str) -> str:
    folder = _NOT_IN_A_FOLDER.sub("_", name)[:_FOLDER_CHARACTERS]
    folder = folder.encode()[:_FOLDER_BYTES].decode(errors="ignore").rstrip(". ")
    return f"student {folder}" if _RESERVED.fullmatch(folded(folder)) else folder


def student_folders(students: Iterable[str | int]) -> dict[str, str]:
    """For each name, a folder of its own that Windows, macOS and Linux all accept."""
    folders: dict[str, str] = {}
    listed: set[str] = set()
    taken: set[str] = set()
    for student in [students] if isinstance(students, str) else students:
        name = _checked_name(student)
        if identity(name) in listed:
            raise ValueError(
                f"The student {name!r} is listed twice. Add an initial, or list them by a login or number."
            )
        listed.add(identity(name))
        folder = _safe_folder(name)
        copies = 1
        while folded(folder) in taken:
            copies += 1
            folder = f"{_safe_folder(name)} ({copies})"
        taken.add(folded(folder))
        folders[name] = folder
    if not folders:
        raise ValueError("students is empty. Give at least one name.")
    return folders
