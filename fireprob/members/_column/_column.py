"""A column of any section under an eccentric force."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import documented
from ..._core.labels import label
from ..._core.quantities import Quantity, length
from ..._core.runtime import Outputs, Values, progress
from ...distributions._internal import Input, Inputs, declared, nominal
from ...fires import Fire
from ...heat._internal import FACES
from .._hints import warn_if_in_metres
from .._modelled import LOWEST
from .._section import Heated
from .._sectioned import Sectioned
from .._tables import column_class
from ._cells import Fibres, merge_cells
from ._fibres import Bars, Columns, Loadings, concrete_strains
from ._imperfection import is_over_width
from ._resistance import peak_loads
from ._standing import standing_loads

_ECCENTRICITY = Quantity("eccentricity of the force", "mm", -100_000, 100_000)
_DIAGRAM = {"eccentricity": _ECCENTRICITY, "force": Quantity("axial force", "kN"), "moment": Quantity("moment", "kNm")}
_LARGEST_DIAGRAM = 100_000  # points
# How far a load path is followed down from a peak. Steel that the fire reaches makes valleys down to about 0.8.
_DEEP_VALLEY = 0.75
_SHALLOW_VALLEY = 0.95
# In min: the earlier times at which the lowest resistance is sought.
_EVEN_LADDER = np.r_[0, 10, 30, 90]
_LADDER = np.r_[0, np.geomspace(3, 1500, 32)]
_RUNGS = np.delete(_LADDER, [1, 2, 4, 5])  # for a load that is followed through the fire: little happens at first


@documented()
@dataclass(frozen=True, kw_only=True)
class Column(Sectioned):
    r"""A column of any section. Its resistance, in kN, is the highest load under which it can stand between pins.

    The fibres follow the Eurocode's hot stress-strain laws and thermal strains, and the column is free to expand.
    It bends about both axes at once, with second-order effects: along its length, and about each axis,

    .. math:: \sum \sigma A = P, \qquad \sum \sigma A y = P\,(e + e_i + w), \qquad w'' = -\kappa

    with the eccentricity e, the imperfection e_i and the deflection w. In a result, ``governing_axis`` names the side
    over which the imperfection does most harm. Each physical input is a number or a distribution.

    A column with structural steel can collapse on its way to a state that would bear its load, while the hot steel
    carries that load without the core. So β, failure times and design values follow each load from the start of the
    fire, and may rest on less than the ``resistance`` of any one time.

    Parameters
    ----------
    width, height
        Of a rectangle. In a sample of another size the bars follow the faces and keep their covers.
    cover
        To the surface of the bars. With None they are as drawn. In a rectangle it is of every face that ``top_cover``
        and ``side_cover`` leave: the outer bars move to it, and those between them in proportion. In any other section
        it counts from the nearest heated edge, which may be the outside of a tube, and each bar moves by as much from
        the heated edges that it lies behind.
    top_cover, side_cover
        In place of ``cover``, in a rectangle: on the top face, and on the left and right faces.
    exposed
        A rectangle's heated faces. Heating on fewer than four makes the column bow.
    length
        The buckling length in fire, about both axes.
    eccentricity
        Of the force at both ends, over the height: positive towards the top face. It counts from the centroid of the
        area of concrete and structural steel, which is the middle of a symmetric section.
    side_eccentricity
        The same over the width: positive towards the right face.
    imperfection
        A further eccentricity, in whichever direction is worst. With None it is length/400.

    References
    ----------
    EN 1992-1-2:2004, 3.2.2 and 3.2.3 (stresses), 3.3.1 and 3.4 (thermal strains).

    Examples
    --------
    >>> import fireprob as fp
    >>> bars = [*fp.members.bar_row(2, 20, 45, 45, 255), *fp.members.bar_row(2, 20, 255, 45, 255)]
    >>> column = Column(width=300, height=300, length=3000, eccentricity=15, imperfection=0, bars=bars,
    ...                 yield_strength=500, concrete_strength=30)
    >>> column.capacity(fp.fires.iso834(), time=[0, 90]).resistance.values.round(-2)
    array([2600.,  900.])
    >>> tube = fp.sections.filled_tube(diameter=273, wall=6.3)
    >>> column = Column(section=tube, length=3000, eccentricity=10, concrete_strength=30, profile_strength=355)
    >>> column.capacity(fp.fires.iso834(), time=[0, 60]).resistance.values.round(-2)
    array([2600.,  200.])
    """

    length: Input = declared(length("buckling length", 50, 100_000))
    eccentricity: Input = declared(_ECCENTRICITY, 0)
    imperfection: Input | None = declared(Quantity("imperfection", "mm", -1000, 1000), None)
    side_eccentricity: Input = declared(_ECCENTRICITY._replace(long_name="eccentricity over the width"), 0)
    exposed: str | Iterable[str] | None = FACES

    units = "kN"
    long_name = "axial resistance"
    reports = {"governing_axis": Quantity("side over which the column bends when it fails")}  # noqa: RUF012
    may_recover = True  # the thermal stresses and the bow ease as the core catches up

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("eccentricity", "side_eccentricity", "imperfection"):
            warn_if_in_metres(name, getattr(self, name))

    def named_inputs(self) -> Inputs:
        inputs = super().named_inputs()
        for name in ("top_cover", "side_cover"):
            if name in inputs and getattr(self, name) is None and self.cover is not None:
                inputs[name] = nominal(self.cover)  # it follows ``cover`` until it is given itself
        if "cover" in inputs and self.cover is None:
            inputs["cover"] = min(
                drawn for name, drawn in self._hot.drawn_covers.items() if getattr(self, name) is None
            )
        return inputs

    @property
    def usual_samples(self) -> int:
        """Structural steel makes a sample several times as costly.

        :meta private:
        """
        return super().usual_samples if self._hot.profile is None else 2500

    def _remembers(self) -> bool:
        return self._hot.profile is not None and not self.cooled

    def earlier_times(self, fire: Fire, end: float) -> Array:
        if self._remembers():
            return _RUNGS[end > _RUNGS]
        # Bars that lie bare make a deep dip early on.
        is_gentle = fire.is_nominal and self._hot.heats_evenly and not self._loses_concrete
        ladder = _EVEN_LADDER if is_gentle else _LADDER
        return ladder[ladder < end]

    def tabulated_resistance(self, utilisation: float = 0.7) -> int:
        """The fire resistance class from the Eurocode's table, for the mean column.

        Widths between the table's are interpolated. The axis distance is that of the bar nearest a heated face.
        High-strength concrete and spalling lie outside the table, and give a warning.

        Parameters
        ----------
        utilisation
            μ_fi, the load in fire over the cold design resistance, from 0 to 0.7. It is rounded up to 0.2, 0.5 or 0.7.

        Returns
        -------
        int
            In min, from 30 to 240; 0 if the column meets no class.

        Raises
        ------
        ValueError
            Outside the table's limits: a buckling length of 3 m, an eccentricity of 0.15 times the side, 4 % of steel.

        References
        ----------
        EN 1992-1-2:2004, Table 5.2a.

        Examples
        --------
        >>> import fireprob as fp
        >>> bars = [*fp.members.bar_row(2, 20, 45, 45, 255), *fp.members.bar_row(2, 20, 255, 45, 255)]
        >>> column = Column(width=300, height=300, length=3000, bars=bars, yield_strength=500, concrete_strength=30)
        >>> column.tabulated_resistance(utilisation=0.5)
        90
        """
        utilisation = checks.number("utilisation", utilisation, Quantity("utilisation", "1", 0, 0.7))
        faces = self._rectangle("5.2a").faces
        width = self._hot.box.width
        height = self._hot.box.height
        bars = self._hot.in_box(self.placed_bars())
        _check_table_limit("length", nominal(self.length), 3000, "mm")
        _check_table_limit("eccentricity", abs(nominal(self.eccentricity)), 0.15 * height, "mm")
        _check_table_limit("side_eccentricity", abs(nominal(self.side_eccentricity)), 0.15 * width, "mm")
        _check_table_limit("reinforcement ratio", 25 * np.pi * np.sum(bars.diameter**2) / (width * height), 4, "%")
        self._warn_beyond_table("5.2a")
        distances = bars.distances(width, height)
        nearest = min(distances[face].min() for face in faces)
        return column_class(min(width, height), nearest, len(bars.x), utilisation, len(faces) == 1)

    def _bars(self, heated: Heated) -> Bars:
        width, height = self._hot.heated_size(heated.given)
        steel = heated.all_steel()
        return Bars(
            x=2 * steel.x / width - 1,
            y=2 * steel.y / height - 1,
            area=steel.area,
            temperature=steel.temperature,
            expansion=self._hot.steel.expansion(steel.temperature) * (not self.cooled),  # a cooled one has shrunk back
            steel=steel.law,
            displacing=self._hot.drawing.x.size,
        )

    def _loadings(self, given: Values, bars: Bars) -> Loadings:
        width, height = (each.ravel() for each in self._hot.heated_size(given))
        centroid_x, centroid_y = self._hot.centroid(given)
        mirrors_left = self._hot.mirrors.left & _is_mirrored(bars, -bars.x, bars.y)
        mirrors_bottom = self._hot.mirrors.bottom & _is_mirrored(bars, bars.x, -bars.y)
        turns = self._hot.mirrors.diagonal & np.isclose(width, height, rtol=1e-9) & _is_mirrored(bars, bars.y, bars.x)
        return Loadings(
            width=width,
            height=height,
            length=given["length"].ravel(),
            eccentricity=(given["eccentricity"] + centroid_y).ravel(),
            side_eccentricity=(given["side_eccentricity"] + centroid_x).ravel(),
            imperfection=np.abs(given.get("imperfection", given["length"] / 400)).ravel(),
            mirrors_left=mirrors_left,
            mirrors_bottom=mirrors_bottom,
            mirrors_diagonal=mirrors_left & mirrors_bottom & turns,
        )

    def _fibres(self, heated: Heated) -> Fibres:
        return merge_cells(heated.field, self._hot.merging(*heated.field.modes.shape[2:]))

    def _columns(self, heated: Heated, fibres: Fibres) -> Columns:
        bars = self._bars(heated)
        strains = concrete_strains(self.aggregate, self.cooled)
        valley = _DEEP_VALLEY if self._hot.profile is not None or self._loses_concrete else _SHALLOW_VALLEY
        return Columns(fibres, heated.concrete(), strains, bars, self._loadings(heated.given, bars), valley)

    def _capacity(self, heated: Heated) -> Outputs:
        given = heated.given
        columns = self._columns(heated, self._fibres(heated))
        between = np.array(given["between"])
        follows_loads = self._remembers() and np.all(given["so_far"])
        times = np.flatnonzero(~between) if follows_loads else np.arange(between.size)
        loads, directions = _checked_peaks(columns, times, between)
        found = {"resistance": loads / 1e3, "governing_axis": np.where(is_over_width(directions), "width", "height")}
        if follows_loads:
            rungs = np.flatnonzero(np.isin(given["time"][0], _RUNGS))
            found[LOWEST] = given["model_uncertainty"] * standing_loads(columns, loads, directions, times, rungs) / 1e3
        return found

    def interaction(self, fire: Fire, time: ArrayLike, eccentricity: ArrayLike | None = None) -> xr.Dataset:
        """The N-M diagram of the mean section, for a force that moves over its height.

        It has no buckling, imperfection, ``side_eccentricity`` or ``model_uncertainty``.

        Parameters
        ----------
        fire
            Any fire of ``fires``. Its random inputs are at their means.
        time
            In min: a number or a list.
        eccentricity
            In mm. By default 41 values, from pure bending one way through pure compression to pure bending the other.

        Returns
        -------
        xarray.Dataset
            ``force`` in kN and ``moment`` in kNm, over ``time`` and ``eccentricity``.

        Examples
        --------
        >>> import fireprob as fp
        >>> bars = [*fp.members.bar_row(2, 20, 45, 45, 255), *fp.members.bar_row(2, 20, 255, 45, 255)]
        >>> column = Column(width=300, height=300, length=3000, bars=bars, yield_strength=500, concrete_strength=30)
        >>> column.interaction(fp.fires.iso834(), time=0, eccentricity=[0]).force.values.round(-2)
        array([[3300.]])
        """
        times = checks.vector("time", time)
        usual = 0.25 * self._hot.box.height * np.tan(np.linspace(-1.55, 1.55, 41))
        arms = usual if eccentricity is None else checks.vector("eccentricity", eccentricity, _ECCENTRICITY)
        if times.size * arms.size > _LARGEST_DIAGRAM:
            raise ValueError(
                f"{times.size:,} times and {arms.size:,} eccentricities make too large a diagram: it takes at most "
                f"{_LARGEST_DIAGRAM:,} points. Ask for fewer."
            )
        heated = self._heated(fire, times)
        fibres = self._fibres(heated)
        force = np.empty((times.size, arms.size))
        with progress("Interaction diagram", arms.size) as advance:
            for index, arm in enumerate(arms):
                stub = {"length": 1.0, "imperfection": 0.0, "eccentricity": arm, "side_eccentricity": 0.0}
                given = {**heated.given, **{name: np.full((1, 1), value) for name, value in stub.items()}}
                columns = self._columns(heated._replace(given=given), fibres)
                force[:, index] = _checked_peaks(columns, np.arange(times.size), np.zeros(times.size, bool))[0] / 1e3
                advance(1)
        variables = {"force": force, "moment": force * arms / 1e3}
        data = xr.Dataset({name: (("time", "eccentricity"), each) for name, each in variables.items()})
        data = data.assign_coords(time=times, eccentricity=arms)
        return label(data, None, _DIAGRAM, member=self.description(), fire=fire)


def _checked_peaks(columns: Columns, times: Array, between: Array) -> tuple[Array, Array]:
    loads, directions = peak_loads(columns, times, between)
    if not np.isfinite(loads).all():
        raise RuntimeError("The column's equilibrium was lost before its peak, so it has no capacity to report.")
    return loads, directions


def _check_table_limit(what: str, value: float, most: float, units: str) -> None:
    if value > most * (1 + 1e-9):
        raise ValueError(f"Table 5.2a does not cover this column: its {what} is {value:g} {units}, over {most:g}.")


def _is_mirrored(bars: Bars, x: Array, y: Array) -> Array:
    """For each sample, whether moving its bars to these places leaves the same layout."""

    def signature(x: Array, y: Array) -> Array:
        # Any function with no symmetry of its own will do.
        terms = bars.area * np.exp(0.7 * x + 1.3 * y + 0.4 * x * y + 0.9 * x**2)
        return terms[:, : bars.displacing].sum(axis=1)  # the section itself vouches for its structural steel

    return np.isclose(signature(bars.x, bars.y), signature(x, y), rtol=1e-9, atol=0)
