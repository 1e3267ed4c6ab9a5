"""Every file that came back, also those in zips. A zip is read in memory, and its names are only ever shown."""

from __future__ import annotations

import io
import time
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

LARGEST_FILE = 100_000_000  # bytes, also of all that a zip within a zip holds
LARGEST_ZIP = 4_000_000_000  # bytes unpacked, with the zips within it
MOST_FILES = 100_000  # in one zip, with the zips within it
DEEPEST_ZIP = 3  # the platform's, the student's, and one more
_ZIP_START = b"PK\x03\x04"
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError)
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}  # a Word file or a spreadsheet is a zip too


class Place(NamedTuple):
    """Where a file was found, and when it was saved."""

    parts: tuple[str, ...]  # its folders, its zips and its name
    saved: float = 0
    in_zip: bool = False

    def __str__(self) -> str:
        return "/".join(self.parts)

    @property
    def is_hidden(self) -> bool:
        """Such as Jupyter's checkpoints, and what macOS and Windows leave in a folder."""
        litter = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")
        return any(part in litter or (part.startswith(".") and part != "..") for part in self.parts)


class File(NamedTuple):
    place: Place
    content: bytes = b""
    fault: str = ""


@dataclass
class _Room:
    """What may still be unpacked from one zip on the disk."""

    size: int
    files: int

    def take(self, entries: list[zipfile.ZipInfo], depth: int) -> str:
        """The reason, if there is no room. zipfile unpacks no more than an entry declares."""
        size = sum(entry.file_size for entry in entries)
        if depth > DEEPEST_ZIP:
            return f"It lies within {DEEPEST_ZIP} other zips."
        if depth > 1 and size > LARGEST_FILE:
            return f"It unpacks to more than {LARGEST_FILE / 1e6:g} MB."
        if size > self.size or len(entries) > self.files:
            return f"A zip may unpack to {LARGEST_ZIP / 1e6:g} MB and {MOST_FILES:,} files in all."
        self.size -= size
        self.files -= len(entries)
        return ""


def _too_large(place: Place) -> File:
    return File(place, fault=f"It is larger than {LARGEST_FILE / 1e6:g} MB.")


def _place_in(archive: Place, entry: zipfile.ZipInfo) -> Place:
    name = entry.filename
    with suppress(UnicodeError):  # macOS and some platforms write UTF-8 without saying so
        name = name.encode("cp437").decode()
    parts = [part for part in name.replace("\\", "/").split("/") if part not in ("", ".")]
    return Place((*archive.parts, *parts), time.mktime((*entry.date_time, 0, 0, -1)), in_zip=True)


def _entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, place: Place) -> File:
    if place.is_hidden:
        return File(place)
    if entry.file_size > LARGEST_FILE:
        return _too_large(place)
    if entry.flag_bits & 1:
        return File(place, fault="It needs a password.")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others cannot be read in steps
        return File(place, fault="Its zip has an unusual compression. Unpack it yourself.")
    try:
        with archive.open(entry) as file:
            return File(place, file.read(entry.file_size + 1))
    except _ZIP_FAULTS:
        return File(place, fault="It is damaged in its zip.")


def _unpacked(source: Path | io.BytesIO, place: Place, room: _Room, depth: int) -> Iterator[File]:
    try:
        archive = zipfile.ZipFile(source)
    except _ZIP_FAULTS:
        yield File(place, fault="It is a zip that is damaged or cut short.")
        return
    with archive:
        entries = [entry for entry in archive.infolist() if not entry.filename.endswith(("/", "\\"))]
        if not entries or _OFFICE_PARTS & set(archive.namelist()):
            yield File(place)
        elif fault := room.take(entries, depth):
            yield File(place, fault=fault)
        else:
            for entry in entries:
                file = _entry(archive, entry, _place_in(place, entry))
                if file.content.startswith(_ZIP_START):
                    yield from _unpacked(io.BytesIO(file.content), file.place, room, depth + 1)
                else:
                    yield file


def _on_disk(path: Path, parts: tuple[str, ...]) -> Iterator[File]:
    place = Place(parts)
    try:
        if place.is_hidden:
            yield File(place)
        elif path.is_dir() and not (parts and path.is_symlink()):
            for each in sorted(path.iterdir()):
                yield from _on_disk(each, (*parts, each.name))
        elif not path.is_file():
            yield File(place, fault="It is a link, or else not a file.")
        else:
            place = Place(parts, path.stat().st_mtime)
            with path.open("rb") as file:
                is_zip = file.read(len(_ZIP_START)) == _ZIP_START
            if is_zip:
                yield from _unpacked(path, place, _Room(LARGEST_ZIP, MOST_FILES), depth=1)
            else:
                yield _too_large(place) if path.stat().st_size > LARGEST_FILE else File(place, path.read_bytes())
    except OSError as error:
        yield File(place, fault=f"It cannot be opened: {error.strerror}.")


def files_in(path: Path) -> Iterator[File]:
    """Of a folder or a zip, one at a time. One that cannot be read has a ``fault``, and a hidden one no content."""
    return _on_disk(path, () if path.is_dir() else (path.name,))
