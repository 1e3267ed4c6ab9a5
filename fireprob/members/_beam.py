"""A beam of any section, with any layout of bars."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.labels import label
from .._core.quantities import Quantity
from .._core.runtime import Outputs, require_memory
from .._core.warning import warn
from ..distributions._internal import nominal
from ..equations import concrete_stress, steel_law, steel_stress
from ..equations._internal import LIMITING_STRAIN
from ..fires import Fire
from ..heat._internal import centres
from ..materials._internal import PEAK_STRAIN, ULTIMATE_STRAIN
from ._concrete import InBending
from ._fibres import Beams, Bending, bend
from ._laws import concrete_integrals
from ._section import Heated, Polygon, concrete_share
from ._sectioned import Sectioned
from ._tables import beam_class

_CURVES = {
    "curvature": Quantity("curvature", "1/m", 0, 100),
    "moment": Quantity("bending moment", "kNm"),
    "peak_moment": Quantity("moment capacity", "kNm"),
    "peak_curvature": Quantity("curvature at the peak", "1/m"),
    "neutral_axis": Quantity("depth of the neutral axis", "mm"),
    "strain": Quantity("strain"),
    "concrete_stress": Quantity("concrete stress", "MPa"),
    "steel_strain": Quantity("strain of the bar"),
    "steel_stress": Quantity("stress in the bar", "MPa"),
    "steel_temperature": Quantity("highest steel temperature", "°C"),
    "bar_y": Quantity("height of the bar", "mm"),
}
_integrals = cache(concrete_integrals)


@documented()
@dataclass(frozen=True, kw_only=True)
class Beam(Sectioned, InBending):
    r"""A beam of any section. Its capacity, in kNm, is the peak of the moment-curvature curve of 5 mm fibres.

    .. math:: M_R = \max_\kappa \sum \sigma A\,(x - z), \qquad \sum \sigma A = 0, \qquad \varepsilon = \kappa\,(x - z)

    with the curvature κ, the depth x of the neutral axis, and a fibre's depth z. Each physical input is a number or a
    distribution.

    Parameters
    ----------
    width, height
        Of a rectangle. In a sample of another width the bars keep their spacing and stay centred, unless
        ``side_cover`` is given.
    cover
        To the surface of the nearest bar. With None the bars are as drawn. In a rectangle it is of the bottom face
        alone: the bars of the lower half move together, and keep their cover to the sides. In any other section it
        counts from the nearest heated edge, and each bar moves by as much from the heated edges that it lies behind.
    top_cover
        The same for a rectangle's top face and the bars of the upper half, which carry a hogging moment.
    side_cover
        In a rectangle, the outer bars of both sides move in or out so that the one nearest a side has this cover, and
        the bars between them in proportion. With None they are as drawn.
    exposed
        A rectangle's heated faces: any of ``"bottom"``, ``"top"``, ``"left"`` and ``"right"``.
    bending
        ``"sagging"`` or ``"hogging"``. The capacity is positive in both.
    held_sideways
        The beam bends about its horizontal axis only, as if a slab held it. A free beam with bars off its centre,
        or with a lopsided section, is weaker, and gives a warning unless this is true.

    References
    ----------
    Van Coile et al. 2011, with the laws of EN 1992-1-2:2004, 3.2.2 and 3.2.3.

    Examples
    --------
    >>> import fireprob as fp
    >>> bars = fp.members.bar_row(5, diameter=20, y=40, left=50, right=250)
    >>> beam = Beam(width=300, height=600, bars=bars, yield_strength=500, concrete_strength=40)
    >>> beam.capacity(fp.fires.iso834(), time=[0, 120]).moment.values.round(-1)
    array([410., 250.])
    >>> tee = fp.sections.tee(width=1000, height=550, web=250, flange=120)
    >>> beam = Beam(section=tee, bars=fp.members.bar_row(3, 25, 50, 420, 580), yield_strength=500, concrete_strength=30)
    >>> beam.capacity(fp.fires.iso834(), time=[0, 90]).moment.values.round(-1)
    array([360., 290.])
    """

    bending: str = "sagging"
    held_sideways: bool = False

    units = "kNm"
    _bends_in_a_plane = True

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.choice("bending", self.bending, ("sagging", "hogging"))
        checks.instance("held_sideways", self.held_sideways, (bool, np.bool_), "True or False")
        if not self.held_sideways and isinstance(self._hot, Polygon) and not self._hot.section.is_upright:
            warn(
                "The section is not the same on its left and its right. The capacity is that of a beam held against "
                "sideways bending, and a free one carries less. If it is held, pass held_sideways=True."
            )
        elif not self.held_sideways and self.bars and (loss := self._sideways_loss()) > 0.015:
            warn(
                "The bars in tension are off-centre. The capacity is that of a beam held against sideways bending; "
                f"a free one may carry about {100 * loss:.0f} % less. If it is held, pass held_sideways=True."
            )

    def tabulated_resistance(self) -> int:
        """The fire resistance class of a simply supported beam from the Eurocode's table, whatever its load.

        Widths between the table's are interpolated. Corner bars in a single layer need the same axis distance to the
        side, and in a narrow beam 10 mm more. No bar may have less than R30 needs, or half the mean axis distance.
        High-strength concrete and spalling lie outside the table, and give a warning.

        Returns
        -------
        int
            In min, from 30 to 240; 0 if the beam meets no class.

        References
        ----------
        EN 1992-1-2:2004, Table 5.5.

        Examples
        --------
        >>> import fireprob as fp
        >>> bars = fp.members.bar_row(5, diameter=20, y=40, left=50, right=250)
        >>> Beam(width=300, height=600, bars=bars, yield_strength=500, concrete_strength=40).tabulated_resistance()
        90
        """
        faces = self._rectangle("5.5").faces
        lower = [bar for bar in self.placed_bars() if bar.y - self._hot.box.bottom < self._hot.box.height / 2]
        if self.bending != "sagging" or "top" in faces or not lower:
            raise ValueError("Table 5.5 covers only sagging beams with bottom bars and an unheated top face.")
        self._warn_beyond_table("5.5")
        width = self._hot.box.width
        bars = self._hot.in_box(lower)
        to_side = np.minimum(bars.x, width - bars.x)
        axis_distance = np.minimum(bars.y, to_side)
        is_one_layer = np.ptp(bars.y) < bars.diameter.min()
        mean = float(np.average(axis_distance, weights=bars.diameter**2))
        return beam_class(width, mean, axis_distance.min(), to_side.min() if is_one_layer else np.inf)

    def _depth(self, y: Array, height: Any) -> Array:
        """From the compressed face."""
        return height - y if self.bending == "sagging" else y

    def _sideways_loss(self) -> float:
        """Roughly, the share of the lever arm that is lost if the compression block must stand over the bars."""
        width = self._hot.box.width
        height = self._hot.box.height
        bars = self._hot.in_box(self.placed_bars())
        depth = self._depth(bars.y, height)
        areas = np.pi / 4 * bars.diameter**2 * (depth >= min(height / 2, depth.max()))
        offset = abs(np.average(bars.x, weights=areas) / width - 0.5)
        yield_strength: Any = self.yield_strength
        block = min(areas.sum() * nominal(yield_strength) / nominal(self.concrete_strength) / width, depth.max())
        centroid = 0.5 + 6 * offset**2 if offset < 1 / 6 else 2 / 9 / (0.5 - offset)  # of a trapezium or a triangle
        return min((centroid - 0.5) * block / (np.average(depth, weights=areas) - block / 2 + 1e-9), 0.5)

    def _from_compressed_face(self, cells: Array) -> Array:
        """Over (…, row, column). Where the section is symmetric, half of each row has its mean."""
        cells = cells[:, :, ::-1] if self.bending == "sagging" else cells
        return np.ascontiguousarray(cells[..., : cells.shape[3] // 2] if self._hot.mirrors.left else cells)

    def _bend(self, heated: Heated, curvatures: Array) -> Bending:
        """In N and mm."""
        field = heated.field
        width, height = self._hot.heated_size(heated.given)
        steel = heated.all_steel()
        beams = Beams(
            modes=self._from_compressed_face(field.modes),
            share=self._from_compressed_face(concrete_share(field)),
            terms=field.index,
            weights=field.weights,
            width=width.ravel(),
            height=height.ravel(),
            bar_depth=self._depth(steel.y, height),
            bar_area=steel.area,
        )
        found = bend(beams, heated.concrete(), steel.law, _integrals(), curvatures)
        if not np.isfinite(found.moment).all():
            raise RuntimeError("No equilibrium was found in the beam's section, so it has no capacity to report.")
        return found

    def _capacity(self, heated: Heated) -> Outputs:
        return {"resistance": self._bend(heated, np.empty(0)).moment / 1e6}

    def moment_curvature(self, fire: Fire, time: ArrayLike, curvature: ArrayLike | None = None) -> xr.Dataset:
        """The moment-curvature curves of the mean beam, and its strains and stresses at their peaks.

        Compression is positive, and ``x`` and ``y`` count from the faces that spalling leaves, or are a ``section``'s
        own. Strains are those that cause stress, without thermal expansion. ``model_uncertainty`` is not applied.

        Parameters
        ----------
        fire
            Any fire of ``fires``. Its random inputs are at their means.
        time
            In min: a number or a list.
        curvature
            In 1/m; by default 200 values up to where a bar could break. Beyond that the moment is NaN.

        Returns
        -------
        xarray.Dataset
            ``moment`` over ``time`` and ``curvature``. At each peak: ``peak_moment``, ``peak_curvature`` and
            ``neutral_axis``; ``strain`` over ``y``; ``concrete_stress`` and ``max_temperature`` over ``y`` and ``x``,
            NaN where there is no concrete; ``steel_strain``, ``steel_stress`` and ``steel_temperature`` over ``bar``.

        Examples
        --------
        >>> import fireprob as fp
        >>> bars = fp.members.bar_row(5, diameter=20, y=40, left=50, right=250)
        >>> beam = Beam(width=300, height=600, bars=bars, yield_strength=500, concrete_strength=40)
        >>> beam.moment_curvature(fp.fires.iso834(), time=[0, 120]).peak_moment.values.round(-1)
        array([410., 250.])
        """
        times = checks.vector("time", time)
        heated = self._heated(fire, times)
        given = heated.given
        width, height = (each.item() for each in self._hot.heated_size(given))
        usual = 1e3 * LIMITING_STRAIN / height * np.linspace(0, 1, 200) ** 2
        curvatures = usual if curvature is None else checks.vector("curvature", curvature, _CURVES["curvature"])
        require_memory(3 * times.size * curvatures.size, f"{curvatures.size:,} curvatures at {times.size:,} times")
        found = self._bend(heated, curvatures / 1e3)

        def strain_at_peak(y: Array) -> Array:
            return found.curvature[0, :, None] * (found.neutral_axis[0, :, None] - self._depth(y, height))

        field = heated.field
        temperature = heated.cell_temperatures()[0]
        y = height * centres(temperature.shape[1])
        x = width * centres(temperature.shape[2])
        law_strain = strain_at_peak(y)[..., None] * self._hot.strain_scale(given).item()
        strength = given["concrete_strength"] * heated.retentions.concrete(temperature[None])[0]
        only_concrete = np.where(concrete_share(field)[0] > 0, 1.0, np.nan)
        stress = concrete_stress(law_strain, strength, PEAK_STRAIN(temperature), ULTIMATE_STRAIN(temperature))
        variables = {
            "moment": (("time", "curvature"), found.curve[0] / 1e6),
            "peak_moment": ("time", found.moment[0] / 1e6),
            "peak_curvature": ("time", 1e3 * found.curvature[0]),
            "neutral_axis": ("time", found.neutral_axis[0]),
            "strain": (("time", "y"), strain_at_peak(y)),
            "concrete_stress": (("time", "y", "x"), only_concrete * stress),
            "max_temperature": (("time", "y", "x"), only_concrete * temperature),
        }
        axes: dict[str, Any] = {
            "time": times,
            "curvature": curvatures,
            "y": y + self._hot.box.bottom,
            "x": x + self._hot.box.left,
        }
        if self.bars:
            bars = heated.bars()
            bar_strain = strain_at_peak(bars.y[0])
            variables["steel_strain"] = (("time", "bar"), bar_strain)
            variables["steel_stress"] = (("time", "bar"), steel_stress(bar_strain[None], steel_law(*bars.law))[0])
            variables["steel_temperature"] = (("time", "bar"), heated.steel[0])
            axes["bar_y"] = ("bar", bars.y[0] + self._hot.box.bottom)
        data = xr.Dataset(variables, axes | self.coordinates())
        return label(data, None, _CURVES, member=self.description(), fire=fire)
