"""From a path, bytes or a DataFrame to rows of cells. This is the one place that decodes a file."""

from __future__ import annotations

import codecs
import csv
import datetime
import io
import os
import re
import statistics
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...._core import checks
from ._numbers import Cell, is_number, is_numeric
from ._options import Source

SIZE_LIMIT = 50_000_000  # bytes; a workbook may unpack to twice that
_CELL_LIMIT = 10_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Grid(NamedTuple):
    rows: list[list[Cell]]  # none is blank
    row_numbers: list[int]  # of each row in the file
    comments: list[str]  # the lines that start with #, and the name of a workbook's sheet
    delimiter: str = ""


class _TooLarge(ValueError):
    pass


def _too_large(size: float) -> ValueError:
    return _TooLarge(
        f"The file holds over {size / 1e6:,.0f} MB; the limit is {SIZE_LIMIT / 1e6:g} MB. "
        "Keep only the columns you need."
    )


def _content(source: Any) -> bytes:
    if isinstance(source, Mapping) and "content" in source:  # an entry of a FileUpload widget
        source = source["content"]
    if isinstance(source, str | os.PathLike):
        with Path(source).expanduser().open("rb") as file:
            if (size := os.fstat(file.fileno()).st_size) > SIZE_LIMIT:
                raise _too_large(size)
            source = file.read(SIZE_LIMIT + 1)
    elif hasattr(source, "read"):
        source = source.read(SIZE_LIMIT + 1)
        source = source.encode() if isinstance(source, str) else source
    checks.instance("source", source, (bytes, bytearray, memoryview), "a path, the bytes of an upload or a DataFrame")
    if len(source) > SIZE_LIMIT:
        raise _too_large(len(source))
    return bytes(source)


def _decode(content: bytes, encoding: str | None) -> str:
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    start = content[:2000]
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except (UnicodeDecodeError, LookupError) as error:
        if encoding:
            raise ValueError(f"The file cannot be read as {encoding} ({error}). Pass encoding.") from None
        # Digits and the degree sign are the same in every Windows code page, so only names can come out wrong.
        text = content.decode("cp1252", errors="replace")
    text = text.rstrip("\x00\x1a").replace("\ufeff", "").replace("\u200b", "")
    if "\x00" in text:
        raise ValueError("The file is not text. Save it as CSV, TSV or xlsx.")
    return text


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if value is None or pd.isna(value):
        return ""
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return float(value) if isinstance(value, int | float | np.number) and not isinstance(value, bool) else str(value)


def _grid(rows: Iterable[tuple[int, Iterable[Any]]], delimiter: str = "") -> Grid:
    grid = Grid([], [], [], delimiter)
    cells = 0
    for number, values in rows:
        row = [_cell(value) for value in values]
        cells += len(row) + 1
        if cells > _CELL_LIMIT:
            raise _TooLarge(
                f"The table has more than the limit of {_CELL_LIMIT:,} cells. Keep only the columns you need."
            )
        while row and row[-1] == "":
            row.pop()
        if len(row) == 1 and str(row[0]).startswith("#"):
            grid.comments.append(str(row[0]))
        elif row:
            grid.rows.append(row)
            grid.row_numbers.append(number)
    return grid


def _split(lines: Iterable[str], delimiter: str) -> Iterable[tuple[int, list[str]]]:
    reader = csv.reader(
        (" ".join(line.split()) if delimiter == " " else line for line in lines),
        delimiter=delimiter,
        skipinitialspace=True,
    )
    try:
        for row in reader:
            if delimiter != " " and any("\n" in cell and cell.count("\n") > 3 for cell in row):
                raise csv.Error("a quote is not closed")
            yield reader.line_num, row
    except csv.Error as error:
        raise ValueError(f"The file is not a valid table near row {reader.line_num}: {error}.") from None


def _from_text(text: str) -> Grid:
    lines = io.StringIO(text, newline=None).readlines()
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE)):
        return _grid(_split(["", *lines[1:]], declared[1]), declared[1])
    filled = [line for line in lines if line.strip()]
    sample = [re.sub(r'"|(?<=\d) ?(°[CF]|K|s|min|h)\b', "", line) for line in filled[:: max(1, len(filled) // 60)]]

    def numeric_share(delimiter: str) -> float:
        split = (line.split(delimiter.strip(" ") or None) for line in sample)
        rows = [[cell.strip() for cell in row if cell.strip()] for row in split]
        return sum(sum(is_numeric(c) and c[-1] != "," for c in row) / len(row) for row in rows if len(row) > 1)

    delimiter = max("\t;,| ", key=lambda each: numeric_share(each) * (0.7 if each == " " else 1))
    grid = _grid(_split(lines, delimiter), delimiter)
    _respace(grid, lines)
    return grid


def _respace(grid: Grid, lines: list[str]) -> None:
    """Split again each row that is spaced unlike the others, where that gives it their number of cells.

    Such a row is one of numbers that was typed in, or a header whose names hold spaces and stand further apart.
    """
    of_numbers = [row for row in grid.rows[:: max(1, len(grid.rows) // 60)] if len(row) > 1 and is_numeric(row[-1])]
    if not of_numbers:
        return
    width = statistics.mode(map(len, of_numbers))
    # Where 1 200 is one number, a space separates nothing.
    is_grouped = any(" " in str(cell) and is_number(cell) for row in of_numbers if len(row) == width for cell in row)
    for row, number in zip(grid.rows, grid.row_numbers, strict=True):
        if len(row) == width:
            continue
        line = lines[number - 1].strip()
        numbers = re.split(r"\s*[;|]\s*|,?\s+", line)
        names = re.split(r"\s{2,}|\t", line)
        if len(row) < width == len(numbers) and all(map(is_number, numbers)) and not is_grouped:
            row[:] = numbers
        elif grid.delimiter == " " and len(names) == width and not is_numeric(row[0]):
            row[:] = [name.strip('"') for name in names]


@contextmanager
def _reading_workbook() -> Iterator[None]:
    """openpyxl and zipfile answer a damaged file with errors of every kind."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles
            yield
    except _TooLarge:
        raise
    except Exception as error:
        raise ValueError(f"The file is not a readable xlsx workbook ({error!s:.80}). Save it as xlsx or CSV.") from None


def _from_workbook(content: bytes, sheet: str | None) -> Grid:
    import openpyxl

    with _reading_workbook():
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > 2 * SIZE_LIMIT:
            raise _too_large(unpacked)
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        pages = {page.title: page for page in book.worksheets}
    if not pages:
        raise ValueError("The xlsx workbook has no sheet of cells.")
    grids = {}
    for name in pages if sheet is None else [checks.choice("sheet", sheet, pages)]:
        with _reading_workbook():
            pages[name].reset_dimensions()  # some programs write a wrong size, which would cut the table
            grids[name] = _grid(enumerate(pages[name].iter_rows(values_only=True), 1))
        grids[name].comments.append(name)
    tables = [name for name, grid in grids.items() if sum(sum(map(is_numeric, row)) > 1 for row in grid.rows[:200]) > 1]
    if len(tables) > 1:
        raise ValueError(f"The workbook has tables on several sheets: {', '.join(map(repr, tables))}. Pass sheet.")
    return grids[tables[0] if tables else next(iter(grids))]


def read_grid(source: Source, sheet: str | None, encoding: str | None) -> Grid:
    if isinstance(source, pd.DataFrame):
        frame = source.reset_index() if any(source.index.names) else source
        header = list(zip(*frame.columns, strict=True)) if frame.columns.nlevels > 1 else [frame.columns]
        header = [["" if str(name).startswith("Unnamed: ") else name for name in row] for row in header]
        return _grid(enumerate([*header, *frame.itertuples(index=False)], 1))
    content = _content(source)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("The file is an old xls workbook, or is locked by a password. Save it as xlsx or CSV.")
    return (
        _from_workbook(content, sheet) if content.startswith(b"PK\x03\x04") else _from_text(_decode(content, encoding))
    )
