"""Models from the literature, other than the library of Karaki and Naser."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from scipy import special

from .._core.caching import cached_on_values
from .._core.checks import Array
from ._curves import Curve, Polynomial, Table
from ._eurocode import CONCRETE_STRENGTH, STEEL_YIELD
from ._model import PropertyModel

_JOVANOVIC = "Jovanović et al. 2020, doi 10.14264/363ff91"
_KHORASANI = "Elhami Khorasani, Gardoni and Garlock 2015 (read second-hand, in two implementations)"
_VAN_COILE = "Van Coile et al. 2011, section 1.2"
_UNCONFIRMED = "Unconfirmed"  # begins the source of a model whose coefficients were seen nowhere
_AMBIENT_SCATTER = "Includes the scatter at 20 °C, so use it with a fixed yield strength."
# k_y = 1.7 expit(logit(k_Eurocode / 1.7) + 0.412 − 0.81e-3 T + 0.58e-6 T^1.9 + 0.43 e), with e standard normal
_LOGIT_STD = 0.43
_LOGIT_UPPER = 1.7


def _logit_mean(temperature: Array) -> Array:
    ratio = (STEEL_YIELD["hot_rolled"](temperature) + 1e-6) / _LOGIT_UPPER
    return special.logit(ratio) + 0.412 - 0.81e-3 * temperature + 0.58e-6 * np.maximum(temperature, 0) ** 1.9


@cached_on_values(4)  # every analysis takes the model's fingerprint, and an explorer does so in each frame
def _logistic_moment(temperature: Array, power: int) -> Array:
    nodes, weights = np.polynomial.hermite_e.hermegauss(24)
    factor = _LOGIT_UPPER * special.expit(_logit_mean(temperature)[..., None] + _LOGIT_STD * nodes)
    return factor**power @ weights / weights.sum()


def _logistic_mean(temperature: Array) -> Array:
    return _logistic_moment(temperature, 1)


def _logistic_std(temperature: Array) -> Array:
    return np.sqrt(_logistic_moment(temperature, 2) - _logistic_mean(temperature) ** 2)


def _spray_log_density(temperature: Array) -> Array:
    return -2.028 + 7.83 * temperature**-0.0065


_SPRAY: dict[str, tuple[str, dict[str, Curve | float]]] = {
    "conductivity": ("lognormal", {"mu": Polynomial((-2.72, 1.89e-3, -0.195e-6)), "sigma": 0.209}),
    "specific_heat": (
        "reflected_lognormal",
        {"mu": Polynomial((6.81, -1.61e-3, 0.44e-6)), "sigma": 0.213, "upper": 1700},
    ),
    "density": ("lognormal", {"mu": _spray_log_density, "sigma": 0.122}),
}

MODELS = [
    PropertyModel(
        "jovanovic2020.conductivity",
        "gamma",
        {"mean": Polynomial((1.772, -1.458e-3, 6.627e-7)), "std": Polynomial((0.434, -0.691e-3, 3.139e-7))},
        kind="conductivity",
        source=f"{_JOVANOVIC}, Eqs. 6 and 7",
        caveats="Normal-strength concrete. Fitted to data up to 800 °C.",
    ),
    PropertyModel(
        "jovanovic2020.specific_heat",
        "gamma",
        {"mean": Polynomial((872, 6.498e-1, -2.953e-4)), "std": Polynomial((42, 7.7e-1, -3.5e-4))},
        kind="specific_heat",
        source=f"{_JOVANOVIC}, Eqs. 8 and 9",
        caveats="Printed in kJ/kgK. Dry normal-strength concrete. Fitted to data up to 700 °C.",
    ),
    PropertyModel(
        "khorasani2015.yield_strength",
        "logitnormal",
        {"mu": _logit_mean, "sigma": _LOGIT_STD, "upper": _LOGIT_UPPER},
        kind="retention",
        source=_KHORASANI,
        caveats=_AMBIENT_SCATTER,
    ),
    PropertyModel(
        "khorasani2015.yield_strength.lognormal_stand_in",
        "lognormal",
        {"mean": _logistic_mean, "std": _logistic_std},
        kind="retention",
        source=f"Not published: the lognormal with the mean and standard deviation of {_KHORASANI}",
        caveats=f"Stands in for Qureshi et al. 2020, whose coefficients were not available. {_AMBIENT_SCATTER}",
    ),
    PropertyModel(
        "qureshi2020.yield_strength.unconfirmed",  # lists, legends and a result's settings show only the name
        "lognormal",
        {"mu": Polynomial((0.148, -8.39e-5, 1.84e-6, -6.89e-9)), "sigma": Polynomial((0.0977, 1.07e-4, 2.41e-7))},
        kind="retention",
        source=f"{_UNCONFIRMED}: recalled as the lognormal model of Qureshi et al. 2020, and not seen in any source",
        caveats=f"Do not cite these coefficients as published. Their range is not known either. {_AMBIENT_SCATTER}",
    ),
    *(
        PropertyModel(
            f"khorasani2015.spray.{kind}",
            family,
            parameters,
            kind=kind,
            source="Elhami Khorasani, Gardoni and Garlock 2015 (read second-hand, in magnelPy 0.3.4, which cites "
            "Gernay, Elhami Khorasani and Garlock 2016)",
            caveats="Sprayed fire protection in general, not one product. The coefficients were seen in one source.",
        )
        for kind, (family, parameters) in _SPRAY.items()
    ),
    *(
        PropertyModel(
            f"vancoile2011.compressive_strength{suffix}",
            "normal",
            {"mean": CONCRETE_STRENGTH[aggregate], "std": Table((20, 700), (0, 0.045))},
            kind="retention",
            source=_VAN_COILE,
            caveats=f"Around the Eurocode's {aggregate} curve. The scatter is held above 700 °C; cut off at zero.",
        )
        for suffix, aggregate in (("", "siliceous"), (".calcareous", "calcareous"))
    ),
    *(
        PropertyModel(
            f"vancoile2011.yield_strength{suffix}",
            "normal",
            {"mean": STEEL_YIELD[steel], "std": Table((20, 600), (0, 0.065))},
            kind="retention",
            source=_VAN_COILE,
            caveats=f"Around the Eurocode's {steel} curve. The scatter is held above 600 °C; cut off at zero.",
        )
        for suffix, steel in (("", "hot_rolled"), (".cold_worked", "cold_worked"))
    ),
    PropertyModel(
        "kodur2016.residual_yield_strength",
        "deterministic",
        {"value": Table((500, 1500), (1, 0))},
        kind="retention",
        temperature_range=(20, 1500),
        source="Kodur and Agrawal 2016, as Eq. 1 of Jovanović et al., post-fire assessment",
        caveats="After cooling, as a function of the highest temperature reached.",
    ),
]


def unconfirmed_note(properties: Iterable[object]) -> str:
    """A sentence for a result that rests on an unconfirmed model, or on one of its curves; otherwise ""."""
    models = [each for each in properties if isinstance(each, PropertyModel)]
    names = dict.fromkeys(model.name for model in models if model.source.startswith(_UNCONFIRMED))
    return " ".join(f"The coefficients of {name} were recalled, and not seen in any source." for name in names)
