"""Where the notebooks are, and how a user gets a copy."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from pathlib import Path

INSTRUCTIONS = "README.txt"  # in a hand-out


def course_folder() -> Path:
    """Inside an installed package, or beside a checked-out one."""
    package = Path(__file__).parents[1]
    return package / "_notebooks" if (package / "_notebooks").is_dir() else package.parent / "notebooks"


def course_files(source: Path) -> list[Path]:
    files = (each.relative_to(source) for each in sorted(source.rglob("*")) if each.is_file())
    return [file for file in files if not any(part.startswith((".", "_")) for part in file.parts)]


def course_reading() -> list[Path]:
    """The package's lessons and their data."""
    return [file for file in course_files(course_folder()) if file.parts[0] != "exercises"]


def _has_sheets(folder: Path, below: str = "") -> bool:
    """Whether it has a hand-out's file of checks, as every release and nbgrader's assignments have."""
    for path in (each for place in ("exercises/", "") for each in folder.glob(f"{below}{place}checks/*.json")):
        with suppress(OSError, ValueError, TypeError):
            if "tasks" in json.loads(path.read_bytes()):
                return True
    return False


def hand_out_at(folder: Path) -> Path | None:
    """The hand-out that a folder is or lies in. Or else the folder itself, if it was unzipped around one."""
    folder = folder.resolve()
    if around := [each for each in (folder, *folder.parents) if _has_sheets(each)][:2]:
        return around[-1] if around[0].name == "exercises" else around[0]
    is_course = any(folder.glob("exercises/checks/*.py"))
    return folder if not is_course and (_has_sheets(folder, "*/") or _has_sheets(folder, "*/*/")) else None


def copy_course(folder: Path) -> tuple[int, list[Path]]:
    """Return how many files were copied, and which differ from ours. A file that is already there is never touched."""
    source = course_folder()
    copied = 0
    kept = []
    for file in course_files(source):
        target = folder / file
        content = (source / file).read_bytes()
        if os.path.lexists(target):
            if not target.is_file() or target.read_bytes() != content:
                kept.append(file)
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("xb") as copy:  # not copied with its mode, which a read-only install would pass on
            copy.write(content)
        copied += 1
    return copied, kept
