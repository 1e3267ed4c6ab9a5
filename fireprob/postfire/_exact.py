"""The forward model through the real heat solver: fire, highest temperatures, residual strength and capacity."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from .._core import checks
from .._core.checks import Array
from .._core.runtime import Outputs, Values, map_samples, sample_count, take
from .._core.warning import warn
from ..distributions._internal import Inputs, Sampler, nominal
from ..fires import Compartment
from ..fires._internal import Parametric
from ..heat import InShape
from ..heat._internal import Field, Solid, Spalling
from ..materials import PropertyModel
from ..materials._internal import Property, as_property
from ..members import Beam, Column, ConcreteMember, Member
from ..members._internal import Resistance
from ..sections import Section
from ._kernel import PEAK, isotherms

RESIDUAL_STEEL = "kodur2016.residual_yield_strength"
_LINE = np.linspace(0, 1, 257)  # the points along a core
DISCOLOURATION = 300.0  # °C, at which concrete turns pink
_BARE_BAR_ERROR = 10.0  # K
_CHUNK = 32  # samples whose fields are read at once


class Core(NamedTuple):
    """It shows the depth in mm at which ``level`` °C was passed; a probe shows the highest °C at ``level`` mm."""

    level: float
    face: str
    is_probe: bool = False


class CoreLine(NamedTuple):
    """Where a core runs. Its points are fractions of the section's width and height, over (1, point)."""

    across: Array
    up: Array
    is_vertical: bool
    share: float  # its length over the size of the section in its direction


def _core_lines(section: Section) -> dict[str, CoreLine]:
    """By each side of its box from whose middle a drill first meets a heated edge.

    A core ends where it gets no further from the outline, as it does at half the smaller side of a rectangle.
    """
    box = section.box
    sides = np.array([box.width, box.height])
    found = {}
    for face, start in {"left": (0, 0.5), "right": (1, 0.5), "bottom": (0.5, 0), "top": (0.5, 1)}.items():
        inward = 1 - 2 * np.array(start)
        drill = shapely.LineString([box.middle - inward * sides / 2, box.middle + inward * sides / 2])
        met = shapely.get_coordinates(drill & section.outline)
        entry = met[(met @ inward).argmin()]
        if section.heated.distance(shapely.Point(entry)) > 0.01:
            continue
        depths = np.linspace(0, abs(inward @ sides), 2001)
        clearance = shapely.distance(section.outline.boundary, shapely.points(entry + depths[:, None] * inward))
        length = depths[np.argmax(np.diff(clearance) < 1e-6)]
        across, up = ((entry + length * _LINE[:, None] * inward - section.outline.bounds[:2]) / sides).T
        found[face] = CoreLine(across[None], up[None], bool(inward[1]), length / abs(inward @ sides))
    return found


def residual_moment(resistance: Resistance, values: Values, peaks: Field) -> Array:
    """The capacity of each sample, from its highest temperatures. A column's is a force."""
    heating = resistance.member.heating
    assert isinstance(heating, Solid)
    return resistance(values, heating.read(values, peaks), np.zeros(1))["resistance"][:, 0]


class ExactModel:
    """What an inspection would find of a member after the fire of a compartment, by the real heat solver."""

    def __init__(self, compartment: Compartment, member: Member, residual_steel: Property) -> None:
        checks.instance("compartment", compartment, Compartment, "a postfire.Compartment")
        checks.instance("member", member, ConcreteMember, "a members.Slab, Beam or Column")
        steel = as_property("residual_steel", residual_steel, "retention")
        checks.instance("residual_steel", steel, PropertyModel, "a retention model, its name or a function of °C")
        assert isinstance(compartment.fire, Parametric) and isinstance(member, ConcreteMember)
        section: Any = getattr(member, "section", None)
        if section is not None and section.area("steel"):
            raise ValueError(
                "A post-fire assessment cannot take a section with structural steel: it knows the residual strength "
                "of bars only. Use reliability.burnout for the member during the fire."
            )
        self.fire = compartment.fire
        self.member = replace(member, steel_retention=steel, cooled=True)
        assert isinstance(self.member.heating, Solid)
        if isinstance(self.member.heating, Spalling) or member.spalling_probability is not None:
            raise ValueError(
                "A post-fire assessment takes only even spalling of a slab or a rectangle, with no time and no "
                "probability. For any other loss, draw what is left as a sections.Section."
            )
        self.heating = self.member.heating
        self.resistance = Resistance(self.member)
        self.inputs = self.member.inputs_in(self.fire)
        self.sampler = Sampler(self.inputs)
        self.has_section = isinstance(member, Beam | Column)
        self._shape_lines = _core_lines(section) if isinstance(self.heating, InShape) else {}
        if isinstance(self.heating, InShape) and not self._shape_lines:
            raise ValueError("A post-fire assessment needs a heated edge in the middle of a side, to take a core from.")
        self.faces = tuple(self._shape_lines or getattr(self.heating, "exposed", ("bottom",)))
        self.bars: list[str] = member.coordinates().get("bar", ["bar"])
        if nominal(self.inputs.get("spalling", 0)) > 0:
            self._check_bare_bars()

    def _check_bare_bars(self) -> None:
        """Bars are read from the field of the concrete, but the member itself heats one that lies bare as steel."""
        typical = {name: nominal(each) for name, each in self.inputs.items()}
        fire = replace(self.fire, **{name: typical[name] for name in self.fire.named_inputs()})
        solver = self.heating.solver(fire, Inputs(typical), np.array([fire.burnout_time()]), False)
        own = solver(typical, np.zeros(1, int))["steel"]
        in_concrete = Field.own(self._fields(typical)["max_temperature"]).at(*self.bar_points(typical))
        if (too_cool := np.max(own.ravel() - in_concrete.ravel())) > _BARE_BAR_ERROR:
            warn(
                f"spalling = {typical['spalling']:g} mm lays a bar bare. The assessment takes it to be as hot as the "
                f"nearest concrete, which is about {too_cool:.0f} K too cool, so its residual strength is too high."
            )

    def face(self, face: str | None) -> str:
        """The face that a core is taken from: by default the bottom, if that was heated."""
        default = "bottom" if "bottom" in self.faces else self.faces[0]
        return default if face is None else checks.choice("face (it must be a heated one)", face, self.faces)

    def sizes(self, values: Values) -> tuple[Array, Array]:
        """The heated width and height of each sample; a slab's width is 1."""
        width, height = [1.0, *self.heating.size(values).values()][-2:]
        samples = sample_count(values)
        return np.broadcast_to(width, samples), np.broadcast_to(height, samples)

    def core_line(self, face: str) -> CoreLine:
        """From the middle of a face straight inward."""
        if self._shape_lines:
            return self._shape_lines[face]
        is_vertical = face in ("bottom", "top")
        share = 1.0
        if self.has_section:
            # Deeper than half its smaller side a beam is evenly hot, and an isotherm has no definite depth.
            width, height = np.concatenate(self.sizes(self.sampler.typical()))
            share = 0.5 * min(width, height) / (height if is_vertical else width)
        inward = share * _LINE[None]
        if face in ("top", "right"):
            inward = 1 - inward
        middle = np.full_like(inward, 0.5)
        if is_vertical:
            return CoreLine(middle, inward, is_vertical, share)
        return CoreLine(inward, middle, is_vertical, share)

    def core_length(self, line: CoreLine, values: Values) -> Array:
        """In mm, for each sample."""
        width, height = self.sizes(values)
        return line.share * (height if line.is_vertical else width)

    def bar_points(self, values: Values) -> tuple[Array, Array]:
        """The bars as fractions (across, up), over (sample, bar)."""
        found = self.heating.fractions(values)["steel"]
        found = found.reshape(*found.shape[:2], -1)
        up = found[-1]
        across = found[0] if self.has_section else np.zeros_like(up)
        return across, up

    def _fields(self, values: Values) -> Outputs:
        return self.heating.fields(self.fire, self.inputs, values, np.array([self.fire.burnout_time()]))

    def fields(self, values: Values) -> Array:
        """The highest temperatures over (sample, 1, row, column), once the member has cooled."""
        return map_samples(self._fields, values, 16 if self.has_section else 128, "Heat transfer")["max_temperature"]

    def _observe(self, cores: list[Core], values: Values, fields: Array) -> Outputs:
        peaks = Field.own(fields)
        steel = peaks.at(*self.bar_points(values))[:, 0]
        retention = self.resistance.properties["steel_retention"](values, steel)
        depths = np.empty((len(fields), len(cores)))
        for index, core in enumerate(cores):
            line = self.core_line(core.face)
            profiles = peaks.at(line.across, line.up)[:, 0].copy()
            lengths = self.core_length(line, values)
            if core.is_probe:
                shares = core.level / lengths
                depths[:, index] = [np.interp(share, _LINE, each) for share, each in zip(shares, profiles, strict=True)]
            else:
                depths[:, index] = isotherms(profiles, core.level) * lengths
        return {
            "peak_temperature": np.broadcast_to(self.fire.shape(values)[:, PEAK], len(fields)),
            "steel_temperature": steel,
            "residual_yield": np.reshape(values["yield_strength"], (-1, 1)) * retention,
            "isotherm_depth": depths,
            "residual_moment": residual_moment(self.resistance, values, peaks),
        }

    def observe(self, values: Values, cores: list[Core], fields: Array | None = None) -> dict[str, Any]:
        """What an inspection without error would find, and the residual capacity."""
        if fields is None:
            fields = self.fields(values)
        chunks = [slice(start, start + _CHUNK) for start in range(0, len(fields), _CHUNK)]
        parts = [self._observe(cores, take(values, rows), fields[rows]) for rows in chunks]
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
