"""The layouts that announce their maker."""

from __future__ import annotations

import re
from dataclasses import replace

from ._cells import Grid
from ._clocks import DAY, day_number, moment
from ._columns import Layout, cell_at, make_columns, stacked
from ._numbers import Cell, as_text, folded, is_missing, is_number, is_numeric, to_number

_STATISTIC = re.compile(r"(.+) (Ave\.|Last|Min\.|Max\.)", re.IGNORECASE)


def _find(grid: Grid, first: str, within: int) -> int | None:
    return next((at for at, row in enumerate(grid.rows[:within]) if folded(row[0]) == first), None)


def _below(name: str, grid: Grid, start: int, names: int, units: int, others: list[list[Cell]]) -> Layout:
    """The data from row ``start`` on, without the header where appending a second file has repeated it."""
    if len(grid.rows) <= start:
        raise ValueError(f"The {name} file ends before its first row of data.")
    header = [row for row in grid.rows[:start] if not is_numeric(row[0])]
    kept = [at for at in range(start, len(grid.rows)) if is_numeric(grid.rows[at][0]) or grid.rows[at] not in header]
    if wide := next((at for at in kept if len(grid.rows[at]) > len(grid.rows[names])), None):
        raise ValueError(f"Row {grid.row_numbers[wide]} has more cells than the header of this {name} file.")
    columns = make_columns(grid.rows[names], grid.rows[units], [grid.rows[at] for at in kept], others)
    return Layout(name, columns, [grid.row_numbers[at] for at in kept])


def _campbell(grid: Grid) -> Layout | None:
    """Four rows: the logger, the names, the units and the processing."""
    if (at := _find(grid, "toa5", 10)) is None:
        return None
    has_processing = len(grid.rows) > at + 3 and not any(map(is_numeric, grid.rows[at + 3]))
    layout = _below("Campbell TOA5", grid, at + 3 + has_processing, at + 1, at + 2, [])
    columns = [  # the logger appends the processing to a name
        replace(each, name=each.header, aliases=(re.sub(r"_(Avg|Smp)\b", "", each.header),)) for each in layout.columns
    ]
    return replace(layout, columns=columns)


def _cfast(grid: Grid) -> Layout | None:
    """Four rows: short names, long names, the room or device, and the units."""
    if not (at := _find(grid, "simulation time", 10)) or folded(grid.rows[at - 1][0]) != "time":
        return None
    return _below("CFAST", grid, at + 3, at - 1, at + 2, grid.rows[at : at + 2])


def _with_milliseconds(stamp: Cell, milliseconds: Cell) -> Cell:
    count = re.fullmatch(r"([0-9]{1,3})(\.0*)?", as_text(milliseconds))
    return f"{stamp}.{int(count[1]):03}" if count and re.search(r":\d\d:\d\d$", str(stamp)) else stamp


def _graphtec(grid: Grid) -> Layout | None:
    """Settings, which name each channel's signal; the word Data; names; units. Milliseconds have a column."""
    if not any("graphtec" in folded(cell) for row in grid.rows[:10] for cell in row[:2]):
        return None
    if (at := _find(grid, "data", 1000)) is None:
        return None
    signals = {row[0]: as_text(cell_at(row, 1)).strip('" ') for row in grid.rows[:at]}
    aliases: list[Cell] = [signals.get(name, "") for row in grid.rows[at + 1 : at + 2] for name in row]
    layout = _below("Graphtec", grid, at + 3, at + 1, at + 2, [aliases])
    columns = [each for each in layout.columns if not folded(each.header).startswith("alarm")]
    stamp, fraction = (next((c for c in columns if folded(c.header) == name), None) for name in ("date&time", "ms"))
    if stamp and fraction:
        cells = [_with_milliseconds(*each) for each in zip(stamp.cells, fraction.cells, strict=True)]
        columns = [replace(c, cells=cells, unit="") if c is stamp else c for c in columns if c is not fraction]
    return replace(layout, columns=columns)


def _labview(grid: Grid) -> Layout | None:
    """Tagged rows, then segments that may each have a header. There is one X column, one a channel, or none."""
    if _find(grid, "labview measurement", 10) is None:
        return None
    tags: dict[str, list[Cell]] = {}
    rows: list[list[Cell]] = []
    numbers = []
    count = 0
    shift = 0.0
    latest = -float("inf")
    origin = None
    in_special = False

    def tag(name: str, default: Cell = "") -> Cell:
        return cell_at(tags.get(name, []), 1) or default

    def number(cell: Cell) -> float:  # LabVIEW writes no thousands marks
        return to_number(cell.replace(",", ".") if isinstance(cell, str) else cell, ".")

    for at, row in zip(grid.row_numbers, grid.rows, strict=True):
        first = folded(row[0])
        if in_special or first == "***start_special***":
            in_special = first != "***end_special***"
        elif "x_value" not in tags or not (is_missing(first) or first[0] in "+-.0123456789"):
            if first == "x_value" and tags.get(first, row) != row:
                raise ValueError(f"The channels of this LabVIEW file change at row {at}. Split the file there.")
            tags[first] = row
            count = 0
        else:
            if folded(tag("x_columns")) == "no":
                if not is_number(tag("delta_x")):
                    raise ValueError("The LabVIEW file has neither an X column nor Delta_X, so it gives no times.")
                row = [number(tag("x0", 0.0)) + count * number(tag("delta_x")), *row[1:]]
            if count == 0 and is_number(row[0]) and (when := moment(f"{tag('date')} {tag('time')}")):
                seconds = 60 * ((day_number(when.date, "ymd") or 0) * DAY + when.minutes) if when.date else 0
                origin = seconds if origin is None else origin
                if number(row[0]) + shift <= latest:  # this segment counts from its own time
                    shift = round(seconds - origin, 6)
            if is_number(row[0]):
                latest = number(row[0]) + shift
            is_x = [shift != 0 and folded(name) == "x_value" for name in tags["x_value"]]
            rows.append([number(c) + shift if x and is_number(c) else c for c, x in zip(row, is_x, strict=False)])
            numbers.append(at)
            count += 1
    if not rows:
        raise ValueError("The LabVIEW file has no X_Value row with data below it.")
    names = [name for name in tags["x_value"] if folded(name) != "comment"]
    keys = [index for index, name in enumerate(names) if folded(name) == "x_value"]
    time_unit = tag("x_unit_label", "s" if folded(tag("x_dimension", "time")) == "time" else "")
    units = [time_unit if at in keys else cell_at(tags.get("y_unit_label", []), at) for at in range(len(names))]
    columns = make_columns(names, units, rows)
    layout = stacked("LabVIEW", columns, numbers, keys) if keys[1:] else Layout("LabVIEW", columns, numbers, columns[0])
    return replace(layout, decimal="," if any("," in str(cell) for row in rows for cell in row[: len(names)]) else ".")


def picolog(layout: Layout) -> Layout:
    """A plain table whose first column has no name, and whose channels each have up to four statistics."""
    first, *channels = layout.columns
    parts = [part for each in channels if (part := _STATISTIC.fullmatch(each.name))]
    if first.header or not parts or len(parts) < len(channels):
        return layout
    best = {part[1]: part[2] for part in sorted(parts, key=lambda part: part[2], reverse=True)}  # Ave., else Last
    columns = [
        replace(each, name=part[1], aliases=(part[0],)) if best[part[1]] == part[2] else replace(each, is_spare=True)
        for each, part in zip(channels, parts, strict=True)
    ]
    time = replace(first, header="time", name="time", aliases=("",))
    return replace(layout, name="PicoLog", columns=[time, *columns], key=time)


LOGGERS = (_campbell, _cfast, _graphtec, _labview)
