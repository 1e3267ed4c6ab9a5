"""Reading a table of tested members, a row each."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .... import fires as nominal_fires
from ...._core import checks
from ...._core.docstrings import documented
from ...._core.quantities import Quantity, quantity
from ...._core.units import readable
from ....fires import Fire
from ....members import Member
from ..._store._encoding import NOMINAL_FIRES
from .._results._measurements import refuse_summaries
from .._tables._cells import read_grid
from .._tables._columns import Column, listed, select
from .._tables._numbers import Cell, as_text, folded, is_missing
from .._tables._options import TABLE, Missing, Source, Where
from .._tables._table import Table
from ._headers import Renamed, factor, hint, layout_of_tests, other_units_in, roles, usual_unit
from ._specimens import FLAG, OWN, TEXT, Maker, maker

_YES = ("yes", "y", "true", "1", "x")
_NO = ("no", "n", "false", "0")
_STOOD = ("stopped", "survived", "no failure", "not failed", "did not fail", "terminated")
_FELL = ("failed", "failure", "collapsed", "collapse")
_LONGER = re.compile(r"(?:>=?|≥)\s*(.+)|(.*\d)\s*\+")  # a time such as >120 or 120+


class _Tests(dict[str, tuple[Any, ...]]):
    reading: str


class _Rows:
    """The table's columns by what they give, each as one value a row; None for an empty cell."""

    def __init__(self, table: Table, columns: dict[str, Column]) -> None:
        self.table = table
        self.columns = columns
        self._other_units = other_units_in(table.titles)

    def _texts(self, column: Column) -> list[str | None]:
        return [None if is_missing(cell) or cell in self.table.missing else as_text(cell) for cell in column.cells]

    def texts(self, role: str) -> list[Any]:
        self.table.reading.column(_title(role), self.columns[role], "as text")
        return self._texts(self.columns[role])

    def choices(self, role: str, meanings: Mapping[str | None, Any]) -> list[Any]:
        """By each cell's text, in any letter case and with or without its spaces and hyphens."""
        known = {text and re.sub(r"[\s_-]", "", folded(text)): meaning for text, meaning in meanings.items()}
        found = []
        for index, text in enumerate(self.texts(role)):
            key = text and re.sub(r"[\s_-]", "", folded(text))
            if key not in known:
                place = self.table.place(self.columns[role], index)
                raise ValueError(f"{place}: {text or ''!r:.60} is not one of {listed(filter(None, meanings))}.")
            found.append(known[key])
        return found

    def _factor(self, role: str, units: str) -> float:
        column = self.columns[role]
        if column.unit in ("", "1", "-"):
            if text := self._other_units.get(units):
                raise ValueError(
                    f"Column {column.header!r} has no unit, and the file says {text!r:.100}. State it in the header, "
                    f"or as in columns={{{column.header!r}: '{role} ({units})'}}."
                )
            taken = "a number" if units == "1" else f"with no unit, taken as {units}"
            self.table.reading.column(_title(role), column, taken)
            return 1.0
        found = factor(column.unit, units)
        if found is None:
            wanted = "a plain number" if units == "1" else f"in {units}, or a unit of the same thing"
            raise ValueError(f"Column {column.header!r} is in {column.unit!r}, but the {role} must be {wanted}.")
        self.table.reading.column(_title(role), column, f"in {column.unit}")
        return found

    def numbers(self, role: str, units: str) -> list[Any]:
        values = self.table.values(self.columns[role]) * self._factor(role, readable(units))
        return [None if np.isnan(each) else float(f"{each:.12g}") for each in values]

    def of(self, role: str, spec: Quantity) -> list[Any]:
        column = self.columns[role]
        if spec is FLAG:
            return self.choices(role, {None: None} | dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False))
        if spec is TEXT:
            return [text and _option(role, text) for text in self.texts(role)]
        if spec is not OWN:
            return self.numbers(role, spec.units)
        if not column.is_numeric:
            return self.texts(role)
        if column.unit in ("", "1", "-") and self._other_units:
            return self.numbers(role, next(iter(self._other_units)))  # which asks for the unit
        return self.numbers(role, usual_unit(column.unit) or "1")

    def required(self, role: str, values: list[Any]) -> list[Any]:
        if None in values:
            raise ValueError(
                f"{self.table.place(self.columns[role], values.index(None))} is empty. Every test needs it."
            )
        return values


def _title(role: str) -> str:
    return "Buckling length" if role == "length" else role.replace("_", " ").capitalize()


def _option(name: str, text: str) -> Any:
    """As the member's field spells it."""
    if name == "exposed":
        return tuple(re.split(r"[\s,;+/]+", folded(text)))
    return text if name == "section" else re.sub(r"[\s-]+", "_", folded(text))


def _by_role(table: Table, made: Maker, renamed: Renamed, where: Where) -> dict[str, Column]:
    found: dict[str, Column] = {}
    chosen_by = [select("where", name, table.columns)[0].header for name in where]
    for column, role in roles(table.columns, made.takes, renamed).items():
        if role is None and column.header in chosen_by:
            table.reading.column("Not read", column, "but to choose rows")
        elif role is None:
            table.reading.warn(
                f"Column {column.header!r} was not read.{hint(column.header, made.takes)} Say what it gives with "
                f"columns, or leave it out with columns={{{column.header!r}: None}}."
            )
        elif role in ("", "remarks"):
            if column.filled:
                table.reading.column("Not read", column, "as remarks" if role else "as asked")
        elif role in found:
            raise ValueError(
                f"Columns {listed([found[role], column])} both give the {role}. Leave one out, as with "
                f"columns={{{column.header!r}: None}}."
            )
        else:
            found[role] = column
    return found


def _split_longer(cell: Cell) -> tuple[Cell, bool]:
    found = _LONGER.fullmatch(cell) if isinstance(cell, str) else None
    return (found[1] or found[2], True) if found else (cell, False)


def _times_and_stops(rows: _Rows) -> tuple[list[float], list[bool]]:
    column = rows.columns["time"]
    cells, is_longer = zip(*map(_split_longer, column.cells), strict=True)
    rows.columns["time"] = replace(column, cells=list(cells))
    times = rows.required("time", rows.numbers("time", "min"))
    meanings: dict[str, dict[str | None, bool | None]] = {
        "stopped": {None: None, **dict.fromkeys(_YES + _STOOD, True), **dict.fromkeys(_NO + _FELL, False)},
        "failed": {**dict.fromkeys(_YES + _FELL, False), **dict.fromkeys(_NO + _STOOD, True)},
        "outcome": {**dict.fromkeys(_FELL, False), **dict.fromkeys(_STOOD, True)},
    }
    marks = [rows.choices(role, each) for role, each in meanings.items() if role in rows.columns]
    stops = []
    for number, longer, *marked in zip(rows.table.row_numbers, is_longer, *marks, strict=True):
        said = {longer or None, *marked} - {None}
        if len(said) > 1:
            raise ValueError(f"Row {number} says both that the member failed and that the test was stopped.")
        stops.append(True in said)
    return times, stops


def _members(rows: _Rows, made: Maker, shared: Mapping[str, Any]) -> list[Member]:
    given = [name for name in made.takes if name in rows.columns]
    for name in set(given) & shared.keys():
        raise ValueError(f"shared has {name!r}, and so has column {rows.columns[name].header!r}. Give only one.")
    if lacking := [name for name in made.needs if name not in (*given, *shared)]:
        raise ValueError(
            f"No column gives {listed(lacking)}; the table has {listed(rows.table.columns)}. Say which does with "
            "columns, or give one value for all with shared."
        )
    values = {name: rows.of(name, made.takes[name]) for name in given}
    for name, each in values.items():
        if name in made.needs:
            rows.required(name, each)
        elif None in each:
            rows.table.reading.note(
                f"{each.count(None)} cells of {rows.columns[name].header!r} are empty: the default holds."
            )
    members = []
    for index, number in enumerate(rows.table.row_numbers):
        own = {name: each[index] for name, each in values.items() if each[index] is not None}
        try:
            member = made.make(**shared, **own)
            checks.instance("The function's result", member, Member, "a function that returns a member")
        except ValueError as error:
            raise ValueError(f"Row {number}: {error}") from None
        members.append(member)
    return members


def _loads(rows: _Rows, members: list[Member]) -> list[float]:
    units = {member.units for member in members}
    if len(units) > 1:
        raise ValueError(
            f"The members' resistances are in {listed(sorted(units))}, which one column cannot be. Use where."
        )
    return rows.required("load", rows.numbers("load", units.pop()))


def _names(rows: _Rows) -> list[str]:
    numbers = rows.table.row_numbers
    given = rows.texts("test") if "test" in rows.columns else [None] * len(numbers)
    names = [name or f"row {number}" for name, number in zip(given, numbers, strict=True)]
    first_rows: dict[str, int] = {}
    for name, number in zip(names, numbers, strict=True):
        if first_rows.setdefault(name, number) != number:
            raise ValueError(
                f"Rows {first_rows[name]} and {number} are both called {name!r}. Give each test its own name."
            )
    return names


def _own_fires(rows: _Rows, fires: Mapping[str, Fire]) -> list[Fire | None]:
    if "fire" not in rows.columns:
        if fires:
            raise ValueError("fires is given, but the table has no column 'fire' to name them.")
        return [None] * len(rows.table.row_numbers)
    standard = {name: getattr(nominal_fires, name)() for name in NOMINAL_FIRES}
    try:
        known: dict[Any, Any] = {**standard, **fires}
        return rows.choices("fire", {None: None} | known)
    except ValueError as error:
        raise ValueError(f"{error} Pass your own by name in fires.") from None


def _kept(table: Table, where: Where | None) -> None:
    """``Table.keep`` fills a label in for the empty cells below it, which here mean "no" or "the default"."""
    before = table.columns
    numbers = table.row_numbers
    table.keep(where)
    kept = np.flatnonzero(np.isin(numbers, table.row_numbers))
    table.columns = [replace(each, cells=[each.cells[index] for index in kept]) for each in before]


@documented(TABLE)
def read_tests(
    source: Source,
    member: Callable[..., Member],
    *,
    columns: Mapping[str, str | None] | None = None,
    shared: Mapping[str, object] | None = None,
    fires: Mapping[str, Fire] | None = None,
    decimal: str | None = None,
    missing: Missing = (),
    sheet: str | None = None,
    encoding: str | None = None,
    where: Where | None = None,
) -> dict[str, tuple[Any, ...]]:
    r"""Tested members from a table with a row each, ready for ``furnace.model_error``.

    The header names a ``load``, a ``time`` and the member's arguments, such as ``concrete strength (MPa)``. A unit that
    it states is converted, and with none the package's own is taken. A column ``test`` names the rows, and a column
    ``fire`` their fires, such as ISO 834. A test that ended before failure has a time such as ``>120``, or a yes in a
    column ``stopped``. A column that is not understood gives a warning.

    A ``Column`` or a ``Beam`` takes the number of its ``bars``, their ``bar diameter``, and the ``cover`` to their
    surface. A beam's make one row. A column's make a ring, with as many on each face unless ``bars over width`` says
    how many stand in a row over the width. Its ``length`` is the buckling length.

    Parameters
    ----------
    member
        The class of the members, such as ``members.Column``. Or a function that makes one, and whose arguments name
        the columns. It gets numbers in mm, MPa, kN and min.
    columns
        What columns of other names give, as ``{"P": "load", "L": "length (m)"}``. None leaves a column out.
    shared
        Arguments that all the members have, as ``{"aggregate": "calcareous"}``, in the package's units.
    fires
        Your own fires, by the names that the column ``fire`` has for them.

    Returns
    -------
    dict
        By name: ``(member, load, minutes)``, followed by ``"stopped"`` and by its own fire where the row says so.
        ``io.reading`` shows what was read.

    Raises
    ------
    ValueError
        If the file could be read in two ways or not at all, or a row makes no member. It names the row.

    Examples
    --------
    >>> import fireprob as fp
    >>> table = b'''test,thickness (cm),cover (mm),steel area (mm2/m),load (kNm/m),time (min)
    ... A,20,25,785,40,105
    ... B,18,35,785,25,>120'''
    >>> shared = {"bar_diameter": 10, "yield_strength": 500, "concrete_strength": 30}
    >>> slab, *rest = read_tests(table, fp.members.Slab, shared=shared)["B"]
    >>> slab.thickness, rest
    (180.0, [25.0, 120.0, 'stopped'])
    """
    for name, given in {"columns": columns, "shared": shared, "fires": fires}.items():
        checks.instance(name, given, (Mapping, type(None)), "a dict by name")
    for name, each in (fires or {}).items():
        checks.instance(f"fires[{name!r}]", each, Fire, "a fire, such as io.read_fire gives")
    for name, new in (columns or {}).items():
        checks.instance(f"columns[{name!r}]", new, (str, type(None)), "a name such as 'load (kN)', or None")
    made = maker(member, shared or {})
    grid = read_grid(source, sheet, encoding)
    layout = layout_of_tests(grid, made.takes, columns or {})
    table = Table(grid, layout, decimal, missing)
    if text_rows := layout.skipped["text"]:
        table.reading.warn(f"Row {', '.join(map(str, text_rows[:20]))} holds text and no test, and was skipped.")
    _kept(table, where)
    refuse_summaries(table)
    rows = _Rows(table, _by_role(table, made, columns or {}, where or {}))

    names = _names(rows)
    members = _members(rows, made, shared or {})
    loads = _loads(rows, members)
    times, stops = _times_and_stops(rows)
    tests = _Tests()
    for index, (name, fire) in enumerate(zip(names, _own_fires(rows, fires or {}), strict=True)):
        checks.number(f"Row {table.row_numbers[index]}: the time", times[index], quantity("time"))
        checks.number(f"Row {table.row_numbers[index]}: the load", loads[index], Quantity("load", low=0))
        extras = ("stopped" if stops[index] else None, fire)
        tests[name] = (members[index], loads[index], times[index], *(each for each in extras if each is not None))
    tests.reading = table.reading.finish(table.row_numbers)
    return tests
