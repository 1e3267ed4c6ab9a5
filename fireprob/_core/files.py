"""Writing a file so that a failure leaves the old one whole."""

from __future__ import annotations

import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil


def _is_abandoned(temporary: Path) -> bool:
    """Whether its writer is gone. A process of that number which began later is another one."""
    try:
        began = psutil.Process(int(temporary.name.split("-")[1])).create_time()
    except psutil.NoSuchProcess:
        return True
    return began > temporary.stat().st_mtime + 2  # s: some disks round their times


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path, which takes the place of ``path`` once it is written in full.

    What a killed write of the same file has left is cleared.
    """
    target = Path(path).expanduser().resolve()
    if target.is_dir() or not target.parent.is_dir():
        raise ValueError(
            f"path = {str(path)!r} {'is a folder' if target.is_dir() else 'is in a folder that does not exist'}."
        )
    # Not the name itself, which may be as long as the system allows.
    stem = hashlib.sha256(os.fsencode(target.name)).hexdigest()[:16]
    for left in target.parent.glob(f".{stem}-*-*.tmp"):
        with suppress(OSError, ValueError, psutil.Error):  # another user's, or cleared meanwhile
            if _is_abandoned(left):
                left.unlink()
    temporary = target.with_name(f".{stem}-{os.getpid()}-{uuid.uuid4().hex}.tmp")
    try:
        yield temporary
        with temporary.open("r+b") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
