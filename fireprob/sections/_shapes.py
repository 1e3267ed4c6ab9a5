"""The usual sections, from a few dimensions. Those are fixed numbers in mm: a section's shape cannot be random."""

from __future__ import annotations

from typing import Any, Protocol

import shapely
from shapely import Polygon

from .._core import checks
from .._core.quantities import length
from ..distributions._internal import is_random
from ._section import Section

_CHORDS = 16  # to a quarter of a circle, whose area is then 0.16 % short
_FILLET_CHORDS = 6


class Profile(Protocol):
    """A ``members.ISection``."""

    @property
    def height(self) -> Any: ...
    @property
    def width(self) -> Any: ...
    @property
    def web(self) -> Any: ...
    @property
    def flange(self) -> Any: ...
    @property
    def root(self) -> Any: ...


def _size(name: str, value: Any, least: float = 10) -> float:
    if is_random(value):
        raise ValueError(f"{name} is a distribution, but the shape of a section cannot be random. Pass a number in mm.")
    return checks.number(name, value, length(name, least, 10_000))


def _disc(diameter: float) -> Polygon:
    return shapely.Point(0, 0).buffer(diameter / 2, quad_segs=_CHORDS)


def _centred_box(width: float, height: float) -> Polygon:
    return shapely.box(-width / 2, -height / 2, width / 2, height / 2)


def circle(diameter: float) -> Section:
    """A round section of concrete, centred on (0, 0) and heated all round.

    Parameters
    ----------
    diameter
        From 10 to 10,000 mm.

    Returns
    -------
    Section
        A polygon of 64 sides.

    Examples
    --------
    >>> round(circle(diameter=300).area(), -3)
    71000.0
    """
    return Section([(_disc(_size("diameter", diameter)), "concrete")])


def filled_tube(diameter: float, wall: float) -> Section:
    """A round steel tube filled with concrete, centred on (0, 0) and heated all round.

    Parameters
    ----------
    diameter
        Of the outside, from 10 to 10,000 mm.
    wall
        The steel's thickness, from 0.5 mm.

    Returns
    -------
    Section
        A member takes the tube's strength as ``profile_strength``.

    Examples
    --------
    >>> round(filled_tube(diameter=273, wall=6.3).area("steel"), -2)
    5300.0
    """
    diameter = _size("diameter", diameter)
    wall = _size("wall", wall, 0.5)
    if 2 * wall + 5 > diameter:
        raise ValueError(f"wall = {wall:g} mm leaves no room for concrete in diameter = {diameter:g} mm.")
    return Section([(_disc(diameter), "steel"), (_disc(diameter - 2 * wall), "concrete")])


def tee(width: float, height: float, web: float, flange: float) -> Section:
    """A T-beam of concrete, heated from below. (0, 0) is the lower left of its box, so its web is about width / 2.

    The fire does not reach its top, nor the ends of its flange, where the slab goes on.

    Parameters
    ----------
    width
        Of the flange, from 10 to 10,000 mm. All of it carries load, so give the effective width.
    height
        Overall, in mm.
    web
        Its width in mm.
    flange
        Its thickness in mm.

    Returns
    -------
    Section
        Symmetric about x = ``width`` / 2.

    Examples
    --------
    >>> tee(width=1000, height=550, web=250, flange=120).heated.length
    1860.0
    """
    width = _size("width", width)
    height = _size("height", height)
    web = _size("web", web)
    flange = _size("flange", flange)
    if web >= width or flange >= height:
        raise ValueError(
            f"web = {web:g} mm must be less than width = {width:g} mm, and flange = {flange:g} mm less than "
            f"height = {height:g} mm."
        )
    soffit = height - flange
    left = (width - web) / 2
    right = (width + web) / 2
    below = [(width, soffit), (right, soffit), (right, 0), (left, 0), (left, soffit), (0, soffit)]
    above = [(0, soffit), (0, height), (width, height), (width, soffit)]
    return Section([(Polygon(below + above[1:-1]), "concrete")], unexposed=shapely.LineString(above))


def _steel(profile: Profile) -> Polygon:
    """With its web upright, centred on (0, 0)."""
    if not all(hasattr(profile, name) for name in ("height", "width", "web", "flange", "root")):
        raise ValueError(f'profile = {profile!r:.60} is not accepted; pass members.ISection.named("HEB200") or such.')
    height = _size("The profile's height", profile.height)
    width = _size("The profile's width", profile.width)
    web = _size("The profile's web", profile.web, 1)
    flange = _size("The profile's flange", profile.flange, 1)
    root = _size("The profile's root", profile.root, 0)
    # The space beside the web, with the fillets as its rounded corners.
    gap = shapely.box(web / 2 + root, flange + root - height / 2, width + root, height / 2 - flange - root)
    gap = gap.buffer(root, quad_segs=_FILLET_CHORDS)
    return _centred_box(width, height) - gap - shapely.transform(gap, lambda corners: corners * [-1, 1])


def _under_a_slab(parts: list[tuple[Polygon, str]], sides: int) -> Section:
    if sides not in (3, 4):
        raise ValueError(f"sides = {sides!r} must be 4, or 3 for a beam under a slab.")
    left, _, right, top = parts[0][0].bounds
    return Section(parts, shapely.LineString([(left, top), (right, top)]) if sides == 3 else None)


def encased(profile: Profile, width: float, height: float, sides: int = 4) -> Section:
    """A steel I-section in the middle of a rectangle of concrete, centred on (0, 0) with its web upright.

    Parameters
    ----------
    profile
        A ``members.ISection`` with fixed dimensions.
    width, height
        Of the concrete, in mm. Each must exceed the profile's.
    sides
        How many are heated: 4, or 3 for a beam under a slab. That slab carries no load.

    Returns
    -------
    Section
        A member takes the steel's strength as ``profile_strength``.

    Examples
    --------
    >>> import fireprob as fp
    >>> round(encased(fp.members.ISection.named("HEB200"), width=300, height=300).area("steel"), -2)
    7800.0
    """
    steel = _steel(profile)
    concrete = _centred_box(_size("width", width), _size("height", height))
    if not concrete.contains_properly(steel):
        raise ValueError(
            f"width = {width:g} and height = {height:g} mm must exceed the profile's {profile.width:g} and "
            f"{profile.height:g} mm. For bare flanges, use partly_encased."
        )
    return _under_a_slab([(concrete, "concrete"), (steel, "steel")], sides)


def partly_encased(profile: Profile, sides: int = 4) -> Section:
    """A steel I-section with concrete between its flanges, centred on (0, 0) with its web upright.

    Parameters
    ----------
    profile
        A ``members.ISection`` with fixed dimensions. The outer faces of its flanges stay bare.
    sides
        How many are heated: 4, or 3 for a beam under a slab. That slab carries no load.

    Returns
    -------
    Section
        A member takes the steel's strength as ``profile_strength``.

    Examples
    --------
    >>> import fireprob as fp
    >>> round(partly_encased(fp.members.ISection.named("HEB200")).area("concrete"), -2)
    32200.0
    """
    steel = _steel(profile)
    return _under_a_slab([(steel.envelope, "concrete"), (steel, "steel")], sides)
