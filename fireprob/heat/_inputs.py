"""What a body is made of, and how its faces exchange heat."""

from __future__ import annotations

from dataclasses import dataclass

from .._core.docstrings import documented
from .._core.quantities import COLDEST, HOTTEST, Quantity
from .._core.warning import warn
from ..distributions._internal import Input, Inputs, Part, declared, nominal
from ..fires import Fire
from ..fires._internal import CONVECTION
from ..materials._internal import Property, declared_property

PROPERTIES = ("conductivity", "specific_heat", "density")
_CONCRETE_HEAT = Quantity("specific heat", "J/kgK", 100, 10_000, "It is in J/kgK, not kJ/kgK.")
_FRACTIONS = (0.005, 0.1)  # a moisture content in this range is a fraction given for a percentage
_ROOM_KELVIN = (273, 299)

SURFACE = """
convection
    On heated faces, in W/m²K. With None it is the fire's own: 25 (ISO 834, ASTM E119, external, measured),
    35 (parametric, travelling) or 50 (hydrocarbon, RWS).
emissivity
    The resultant of the fire's and the heated face's, from 0 to 1. The default of 0.7 is that of concrete and of
    carbon steel.
unexposed
    The heat transfer coefficient of the other faces, in W/m²K with radiation included; 0 insulates them.
initial
    The temperature in °C of the member at time 0, and of the air at its unexposed faces. It does not move the fire.
"""


@documented()
@dataclass(frozen=True)
class Material(Part):
    """Any material. Each property is a number, a distribution, a function of °C, a model or a model's name.

    Parameters
    ----------
    conductivity
        In W/mK.
    specific_heat
        In J/kgK. Latent heat goes in as a peak.
    density
        In kg/m³.

    Examples
    --------
    >>> board = Material(conductivity=0.12, specific_heat=1100, density=550)
    >>> warming = Material(lambda temperature: 0.1 + temperature / 5000, 1100, 550)
    """

    conductivity: Property = declared_property("conductivity")
    specific_heat: Property = declared_property("specific_heat")
    density: Property = declared_property("density")


@documented()
@dataclass(frozen=True)
class Concrete(Material):
    """Concrete with the moisture peak and density law of EN 1992-1-2.

    Each property is a number, a distribution, a function of °C, a model or a model's name.

    Parameters
    ----------
    conductivity
        In W/mK. The default is the Eurocode's lower limit; ``"en1992.conductivity.upper"`` heats the bars faster.
    specific_heat
        Of the dry concrete, in J/kgK.
    density
        At 20 °C, in kg/m³. A function or model is taken as it is, without the Eurocode's law.
    moisture
        In % by weight. The Eurocode's excess over its dry curve is added to the specific heat. The
        Eurocode stops at 3 %; beyond that the peak grows linearly. Drier concrete heats faster.

    References
    ----------
    EN 1992-1-2:2004, for the thermal properties of normal-weight concrete.

    Examples
    --------
    >>> indoors = Concrete(moisture=1.5)
    >>> conductive = Concrete(conductivity="en1992.conductivity.upper", density=2300)
    """

    conductivity: Property = declared_property("conductivity", "en1992.conductivity.lower")
    specific_heat: Property = declared_property("specific_heat", "en1992.specific_heat", _CONCRETE_HEAT)
    density: Property = declared_property("density", 2400, Quantity("density", "kg/m³", 200, 7000, "It is in kg/m³."))
    moisture: Input = declared(Quantity("moisture content by weight", "%", 0, 10), 3)

    def __post_init__(self) -> None:
        super().__post_init__()
        if _FRACTIONS[0] <= (moisture := nominal(self.moisture)) < _FRACTIONS[1]:
            warn(
                f"moisture = {moisture:g} % is all but dry. It is in %, not a fraction: for {100 * moisture:g} %, pass "
                f"{100 * moisture:g}."
            )


@documented(SURFACE)
@dataclass(frozen=True)
class Surface(Part):
    r"""Heat exchange at a member's faces. Each input is a number or a distribution.

    A heated face takes, with temperatures in K,

    .. math:: \dot h_{net} = \alpha_c (T_g - T) + \varepsilon \sigma (T_g^4 - T^4)

    References
    ----------
    EN 1991-1-2:2002, Eqs. 3.1 to 3.3.

    Examples
    --------
    >>> insulated_back = Surface(unexposed=0)
    """

    convection: Input | None = declared(CONVECTION, None)
    emissivity: Input = declared(Quantity("emissivity", "1", 0, 1), 0.7)
    unexposed: Input = declared(CONVECTION._replace(long_name="heat transfer coefficient of unexposed faces"), 9)
    initial: Input = declared(Quantity("initial and ambient temperature", "°C", COLDEST, HOTTEST), 20)

    def __post_init__(self) -> None:
        super().__post_init__()
        if _ROOM_KELVIN[0] <= (initial := nominal(self.initial)) <= _ROOM_KELVIN[1]:
            warn(f"initial = {initial:g} °C is a room's temperature in kelvin. It is in °C, not K.")

    def inputs_in(self, fire: Fire) -> Inputs:
        """Its inputs, with the fire's convection unless it has its own.

        :meta private:
        """
        return Inputs({"convection": fire.convection}, {"convection": CONVECTION}) | self.named_inputs()
