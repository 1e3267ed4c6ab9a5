"""Where the notebooks are, and how a user gets a copy."""

from __future__ import annotations

import os
from pathlib import Path


def course_folder() -> Path:
    """Inside an installed package, or beside a checked-out one."""
    package = Path(__file__).parents[1]
    return package / "_notebooks" if (package / "_notebooks").is_dir() else package.parent / "notebooks"


def course_files(source: Path) -> list[Path]:
    files = (each.relative_to(source) for each in sorted(source.rglob("*")) if each.is_file())
    return [file for file in files if not any(part.startswith((".", "_")) for part in file.parts)]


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
