"""What every member is: a heating and a resistance function."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks, sketches
from .._core.checks import Array
from .._core.docstrings import SAMPLING, documented
from .._core.labels import label
from .._core.quantities import Quantity
from .._core.recipes import repeatable
from .._core.runtime import Client
from .._core.units import readable
from .._core.views import View
from ..distributions._internal import Correlation, Input, Inputs, Part, Sampler, field_rows, nominal, part_view
from ..fires import Fire
from ..fires._internal import check_fire
from ..heat import InShape, Material, Surface
from ..heat._internal import Heating, Solid
from ..materials._internal import Property, Tabulated
from ._design import DESIGN, design_value
from ._model import Model

_LADDER = np.r_[0, np.geomspace(1, 1500, 54)]  # min, 15 % apart


class Member(Part):
    """A heating and a resistance function. ``Custom`` makes one of your own in a single call.

    The built-in members are subclasses that give the same three attributes, as yours may. Declare its numbers and
    distributions with ``distributions.input_field``.

    Parameters
    ----------
    yield_strength, concrete_strength, material, surface, steel, aggregate, steel_retention, concrete_retention
        As for ``ConcreteMember``. A plain ``Member`` only keeps them as attributes.
    model_uncertainty, spalling, characteristic_yield, characteristic_concrete
        The same.

    Attributes
    ----------
    heating
        A ``heat.InSlab``, ``heat.InSection`` or ``heat.InSteel``.
    resistance
        The function, called as for ``Custom``.
    units
        Of the resistance, and so of the load.

    Examples
    --------
    >>> import fireprob as fp
    >>> class Tie(Member):
    ...     heating = fp.heat.InSlab(thickness=200, points={"bar": 40})
    ...     units = "kN"
    ...     def resistance(self, bar):
    ...         return 400 - 0.4 * (bar - 20)
    >>> Tie().capacity(fp.fires.iso834(), time=[0, 120]).resistance.values.round(-1)
    array([400., 230.])
    """

    heating: Heating
    resistance: Callable[..., Any]
    units: str

    long_name: ClassVar[str] = "resistance"
    alias: ClassVar[str] = ""  # a second name for ``resistance`` in results
    # A function may return a dict with "resistance" and more. These are the quantities of the rest.
    reports: ClassVar[Mapping[str, Quantity]] = {}
    # False promises that the resistance falls as the member heats and as any retention factor falls.
    may_recover: ClassVar[bool] = True
    # A correlation matrix runs over the inputs in order, so a released order must stay.
    first_inputs: ClassVar[tuple[str, ...]] = ()

    def __init__(
        self,
        *,
        yield_strength: Input | None = None,
        concrete_strength: Input | None = None,
        material: Material | None = None,
        surface: Surface | None = None,
        steel: str | None = None,
        aggregate: str | None = None,
        steel_retention: Property | None = None,
        concrete_retention: Property | None = None,
        model_uncertainty: Input | None = None,
        spalling: Input | None = None,
        characteristic_yield: float | None = None,
        characteristic_concrete: float | None = None,
    ) -> None:
        # Released programs may pass the inputs of a ConcreteMember here; they are only kept.
        vars(self).update({name: each for name, each in locals().items() if each is not None and each is not self})

    def properties(self) -> dict[str, Tabulated]:
        """What the resistance function gets as functions of °C.

        :meta private:
        """
        return {}

    def coordinates(self) -> dict[str, list[str]]:
        """The last dimension of any output over more than sample and time.

        :meta private:
        """
        return {}

    def earlier_times(self, fire: Fire, end: float) -> Array:
        """Where a resistance that may recover is looked at, to find its lowest value before ``end`` min.

        :meta private:
        """
        return _LADDER[end > _LADDER]

    def offers(self) -> list[str]:
        """The names that the resistance function may ask for.

        :meta private:
        """
        inputs = [name for name in self.heating.named_inputs() | self.named_inputs() if not name.endswith("_score")]
        return list(dict.fromkeys([*self.heating.offers(), *self.properties(), *inputs, "time"]))

    def quantity_of(self, output: str) -> Quantity:
        """The long name and units of one of its outputs.

        :meta private:
        """
        if output == "resistance":
            return Quantity(self.long_name, self.units)
        text = output.replace("_", " ")
        usual = Quantity(f"highest {text}", "°C") if output.endswith("_temperature") else Quantity(text)
        return self.reports.get(output, usual)

    @property
    def usual_samples(self) -> int:
        """The default size of a plain sample, where one heat solve serves many.

        :meta private:
        """
        return 10_000

    def view(self) -> View:
        """What a notebook shows of it.

        :meta private:
        """
        title = f"{type(self).__name__}: {self.long_name} in {readable(self.units)}"
        return part_view(title, field_rows(self), self._picture())

    def _picture(self) -> str:
        """The heated body, with the named points."""
        heating = self.heating
        if not isinstance(heating, Solid):
            return ""
        inputs = heating.named_inputs() | self.named_inputs()
        size = list(heating.typical_size(inputs).values())
        width = size[0] if len(size) == 2 else None  # a slab has none
        height = size[-1]
        shares = heating.fractions({name: nominal(value) for name, value in inputs.items()})
        points = {name: each.ravel() * size for name, each in shares.items() if each.size == len(size)}
        dots = [(at[0] if width else height, at[-1], 0.0, name) for name, at in points.items()]
        if isinstance(heating, InShape):
            left, bottom = heating.origin
            return heating.section.picture([(left + x, bottom + y, 0.0, name) for x, y, _, name in dots])
        return sketches.section(width, height, getattr(heating, "exposed", ["bottom"]), dots)

    def inputs_in(self, fire: Fire) -> Inputs:
        """Every input in this fire: the member's own, the fire's, then the heating's.

        :meta private:
        """
        check_fire(fire)
        own = self.named_inputs()
        heating = self.heating.named_inputs()
        names = [name for name in self.first_inputs if name in own] + [name for name in own if name not in heating]
        rest = heating | own | self.heating.surface.inputs_in(fire)
        first = Inputs({name: rest.pop(name) for name in dict.fromkeys(names)}, rest.quantities)
        return first.joined(fire.named_inputs()).joined(rest)

    @repeatable
    @documented(SAMPLING)
    def capacity(
        self,
        fire: Fire,
        time: ArrayLike,
        *,
        samples: int = 1000,
        seed: int | None = None,
        method: str = "lhs",
        correlation: Correlation = None,
        client: Client | None = None,
    ) -> xr.Dataset:
        """The member's resistance over time, for a sample of its inputs and the fire's.

        Parameters
        ----------
        fire
            Any fire of ``fires``.
        time
            In min from the start of the fire: a number or a list.
        samples
            How many to draw, if anything is random.
        method
            ``"lhs"`` for a Latin hypercube, or ``"mc"`` for plain Monte Carlo.

        Returns
        -------
        xarray.Dataset
            ``resistance`` in the member's units, over ``time``, and over ``sample`` where anything is random. It is
            the value at that time, not the lowest so far. Beside it stand each point's highest temperature so far in
            °C, as ``steel_temperature`` and the like, and the sampled inputs. Slabs and beams give the resistance as
            ``moment`` too.

        Examples
        --------
        >>> import fireprob as fp
        >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(35, 5), bar_diameter=10,
        ...                        steel_area=785, yield_strength=500, concrete_strength=30)
        >>> slab.capacity(fp.fires.iso834(), time=[0, 180], seed=1).moment.median("sample").values.round()
        array([60., 37.])
        """
        model = Model(self, fire, checks.vector("time", time))
        seed = checks.seed(seed)
        sampler = Sampler(model.inputs, correlation)
        scores = sampler.draw(checks.count("samples", samples), method, seed)
        data = model.run(sampler, scores, client)
        settings = {"member": self.description(), "fire": fire, "inputs": sampler.description()}
        if not sampler.names:
            return label(data.isel(sample=0), None, None, **settings)
        return label(data, seed, None, method=method, correlation=repr(correlation), **settings)

    @documented(DESIGN)
    def design_resistance(self, fire: Fire, time: ArrayLike) -> xr.DataArray:
        """The resistance with every input of the member at its mean, and every property model at its median.

        Returns
        -------
        xarray.DataArray
            In the member's units, over ``time``. Its attribute ``note`` says what was taken.

        Examples
        --------
        >>> import fireprob as fp
        >>> wall = fp.members.Insulation(thickness=fp.distributions.normal(100, 10))
        >>> wall.design_resistance(fp.fires.iso834(), time=0).note
        'These are at their means: thickness.'
        """
        return design_value(self, self, fire, time, {})
