"""From the cells of one row to a member: which columns each kind of member takes, and where its bars go."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from numbers import Real
from typing import Any, NamedTuple, cast

import numpy as np

from ...._core import checks
from ...._core.quantities import Quantity, length
from ....distributions._internal import Rule, familiar
from ....members import Bar, Beam, Column, Member, SteelMember, bar_row

TEXT = Quantity("text", "text")
FLAG = Quantity("yes or no", "flag")
OWN = Quantity("a number in the package's units, or text", "own")  # an argument of a user's function

_COUNT = Quantity("number of bars", "1", 1, 1000)
_BARS = {"bars": _COUNT, "bar_diameter": familiar("bar_diameter"), "cover": length("cover to the bars", 1, 500)}


class Maker(NamedTuple):
    """What makes a member of a row."""

    make: Callable[..., Member]
    takes: dict[str, Quantity]
    needs: list[str]


def _axis_distance(cover: float, diameter: float) -> float:
    return checks.number("cover", cover, _BARS["cover"]) + checks.number("bar_diameter", diameter) / 2


def _bars_along_faces(count: int, over_width: float | None) -> tuple[int, int]:
    """How many stand in a row over the width, and how many over the height. A corner bar is in both."""
    if over_width is None:
        if count % 4:
            raise ValueError(
                f"bars = {count} cannot be shared evenly by four faces. Say how many stand in a row over the width, "
                "in a column 'bars over width'."
            )
        return count // 4 + 1, count // 4 + 1
    across = checks.count("bars_over_width", over_width, low=2)
    if count % 2 or count < 2 * across:
        raise ValueError(f"bars = {count} do not make a ring with bars_over_width = {across} on each of two faces.")
    return across, count // 2 - across + 2


def _column(
    *, bars: float, bar_diameter: float, cover: float, bars_over_width: float | None = None, **rest: Any
) -> Any:
    """With one ring of bars."""
    across, up = _bars_along_faces(checks.count("bars", bars, low=4), bars_over_width)
    axis = _axis_distance(cover, bar_diameter)
    right = checks.number("width", rest["width"], familiar("width")) - axis
    top = checks.number("height", rest["height"], familiar("height")) - axis
    ring: list[Bar] = []
    for row, y in enumerate(np.linspace(axis, top, up)):
        ring += bar_row(across if row in (0, up - 1) else 2, bar_diameter, y, axis, right)
    return Column(bars=ring, **rest)


def _beam(*, bars: float, bar_diameter: float, cover: float, side_cover: float | None = None, **rest: Any) -> Any:
    """With one row of bars, on the side that is in tension."""
    axis = _axis_distance(cover, bar_diameter)
    side = axis if side_cover is None else _axis_distance(side_cover, bar_diameter)
    right = checks.number("width", rest["width"], familiar("width")) - side
    height = checks.number("height", rest["height"], familiar("height"))
    y = height - axis if rest.get("bending") == "hogging" else axis
    return Beam(bars=bar_row(checks.count("bars", bars), bar_diameter, y, side, right), **rest)


def _field_quantities(kind: Any) -> dict[str, Quantity]:
    """The fields that one cell can give."""
    takes = {}
    for each in fields(kind):
        rule = each.metadata.get("rule")
        if type(rule) is Rule or "quantity" in each.metadata:
            takes[each.name] = rule.quantity if rule else each.metadata["quantity"]
        elif isinstance(each.default, bool):
            takes[each.name] = FLAG
        elif isinstance(each.default, int):
            takes[each.name] = Quantity(each.name)
        elif isinstance(each.default, str | tuple) or (each.name == "section" and issubclass(kind, SteelMember)):
            takes[each.name] = TEXT
    return takes


def maker(member: Callable[..., Member], shared: Mapping[str, object]) -> Maker:
    """``shared`` holds the arguments that no column has to give."""
    if isinstance(member, Member) or not callable(member):
        raise ValueError(
            f"member = {member!r:.60} is not accepted; pass a class such as members.Column, or a function that makes "
            "a member of a row."
        )
    parameters = inspect.signature(member).parameters
    names = [name for name, each in parameters.items() if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    needs = [name for name in names if parameters[name].default is inspect.Parameter.empty]
    if not (isinstance(member, type) and is_dataclass(member)):
        made = Maker(member, dict.fromkeys(names, OWN), needs)
    elif member not in (Beam, Column) or not isinstance(shared.get("bars", 0), Real):
        made = Maker(cast(Any, member), _field_quantities(member), needs)
    else:
        takes = _field_quantities(member) | _BARS
        needs = list(dict.fromkeys([*needs, "width", "height", "yield_strength", *_BARS]))
        is_column = member is Column
        made = Maker(_column, takes | {"bars_over_width": _COUNT}, needs) if is_column else Maker(_beam, takes, needs)
    if not any(each.kind is each.VAR_KEYWORD for each in parameters.values()):
        for name in shared:
            checks.choice("shared", name, dict.fromkeys([*names, *made.takes]))
    for name in set(made.needs) - {*made.takes, *shared}:
        raise ValueError(f"No cell can give the member's {name}. Give it in shared, or pass a function as member.")
    return made
