"""What every member is: a heating and a resistance function."""

from __future__ import annotations

from typing import Any

import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks, sketches
from .._core.docstrings import SAMPLING, documented
from .._core.labels import label
from .._core.recipes import repeatable
from .._core.runtime import Client
from .._core.units import readable
from .._core.views import View
from ..distributions._internal import Correlation, Input, Sampler, field_rows, nominal, part_view
from ..fires import Fire
from ..heat import InShape, Material, Surface
from ..heat._internal import Solid
from ..materials._internal import Property
from ._design import DESIGN, design_value
from ._hints import warn_if_no_factor, warn_of_misread_retention
from ._model import Model
from ._modelled import Modelled, member_notes


class Member(Modelled):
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

    def __post_init__(self) -> None:
        super().__post_init__()
        for each in self._declared_fields():
            if each.is_given and getattr(each.rule, "kind", None) == "retention":
                warn_of_misread_retention(each.name, each.value)
            elif each.name == "model_uncertainty":
                warn_if_no_factor(each.name, each.value)

    def description(self) -> dict[str, Any]:
        return super().description() | {f"{name}_note": note for name, note in member_notes(self).items()}

    def view(self) -> View:
        """What a notebook shows of it.

        :meta private:
        """
        title = f"{type(self).__name__}: {self.long_name} in {readable(self.units)}"
        return part_view(title, field_rows(self), self._picture(), *self._remarks())

    def _remarks(self) -> list[str]:
        """What its view says below the table."""
        return list(member_notes(self).values())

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
