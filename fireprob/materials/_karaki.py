"""The 20 models of Karaki and Naser 2022, Tables 3 to 10, as functions of the standardised temperature."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ._curves import Polynomial
from ._families import FAMILIES
from ._model import PropertyModel


class _Exponential(NamedTuple):
    """A row printed as a + b e^(T_std) + c T_std + …, which must be read with e^(−T_std)."""

    constant: float
    exponential: float
    rest: tuple[float, ...]


_Formula = tuple[float, ...] | _Exponential  # a plain tuple holds the coefficients of 1, T_std, T_std² …


class _Row(NamedTuple):
    """A model as printed. ``first`` and ``second`` give its family's parameters, in the order of ``FAMILIES``."""

    table: int
    family: str
    first: _Formula
    second: _Formula


# fmt: off
_ROWS: dict[str, _Row] = {
    "nsc.compressive_strength": _Row(3, "lognormal", (0.0262, -0.5103, 1.3704, -2.7088), (0.0650, -0.1172, 0.6207)),
    "hsc.compressive_strength": _Row(3, "weibull", (1.000, 0.0789, -1.4130, 0.4507), (13.0241, -29.5246, 18.7818)),
    "hpc.compressive_strength": _Row(3, "lognormal", (-0.0846, 0.3258, -1.8333), (0.0931, 0.2613, 0.4448)),
    "nsc.elastic_modulus": _Row(4, "weibull", (1.0464, -0.4376, -1.6226, 1.1464),
                                (9.2155, 12.0703, -57.4990, 38.0620)),
    "hsc.elastic_modulus": _Row(4, "lognormal", (-0.0235, -0.2987, -2.5918, 0.7048), (0.1624, 0.3306, 0.2889)),
    "hpc.elastic_modulus": _Row(4, "weibull", (1.0726, -0.8216, -0.1858), (10.2334, -17.9296, 8.6871)),
    "nsc.conductivity": _Row(5, "weibull", (1.7106, -1.5246, 0.5222), (4.8809, 3.6512, -6.8362)),
    "hsc.conductivity": _Row(5, "normal", (2.9885, -6.5231, 9.5980, -5.3069), (0.3689, -0.5716, 0.4185)),
    "nsc.specific_heat": _Row(6, "lognormal", (6.0345, 1.1756, -0.2906), (0.3894, 0.5245, -0.6485)),
    "hsc.specific_heat": _Row(6, "lognormal", (3.4580, -15.7711, 25.9841, -13.1054), (0.1087, -0.3441, 0.5616)),
    "ms.yield_strength": _Row(7, "weibull", _Exponential(-313.6871, 314.7100, (313.7510, -151.1840, 35.4004)),
                              (28.8804, -65.9409, 40.8658)),
    "hss.yield_strength": _Row(7, "weibull", _Exponential(-261.9452, 262.9604, (262.4889, -127.8017, 30.5845)),
                               (27.2539, -85.5850, 93.7015, -33.0861)),
    "cfs.yield_strength": _Row(7, "weibull", _Exponential(-83.0998, 84.0975, (84.2817, -43.8306, 11.7404)),
                               _Exponential(-6.7527e3, 6.8234e3, (6.4732e3, -2.7265e3, 498.9117))),
    "ms.elastic_modulus": _Row(8, "birnbaum_saunders",
                               _Exponential(-152.3789, 153.3916, (152.8007, -74.4257, 17.6276)),
                               (0.0116, -0.0527, 0.9434)),
    "hss.elastic_modulus": _Row(8, "weibull", _Exponential(-127.4544, 128.4695, (128.3550, -63.9892, 15.8965)),
                                (36.8780, -132.8149, 161.8747, -61.2240)),
    "cfs.elastic_modulus": _Row(8, "lognormal", _Exponential(3.6773, -3.6953, (-2.9402, -3.7561, 0.9260)),
                                (0.0225, 0.2367, 0.3619)),
    "ms.conductivity": _Row(9, "lognormal", (3.9373, -0.6906, 0.1568), (0.0408, 0.1664, -0.0182)),
    "hss.conductivity": _Row(9, "normal", (34.5748, -1.9970, -0.8403), (3.0993, 0.3630)),
    "ms.specific_heat": _Row(10, "lognormal", (6.1412, 0.0199, 3.1816, -2.9890), (0.0602, 0.0336, 0.4454, -0.4799)),
    "hss.specific_heat": _Row(10, "lognormal", (5.9713, 1.9821, -8.9057, 16.5952, -8.7918),
                              (0.0713, 0.1769, -0.1645)),
}
# fmt: on

_CAVEATS = {
    "nsc.specific_heat": "Starts at 418 J/kgK, half the Eurocode value, and never shows the fall that the text "
    "describes.",
    "hsc.specific_heat": "No unit is stated and no sensible reading was found: the median runs from 31.8 to "
    "1.5 over the first half of the range. It is given as printed and refused in heat calculations.",
}
_SPAN_IS_KNOWN = ("nsc.compressive_strength", "ms.yield_strength", "hss.yield_strength", "cfs.yield_strength")
PREFIX = "karaki2022."


def _curve(formula: _Formula, low: float, high: float) -> Polynomial:
    if isinstance(formula, _Exponential):
        return Polynomial((formula.constant, *formula.rest), low, high - low, formula.exponential)
    return Polynomial(formula, low, high - low)


def _usable_end(family: str, first: Polynomial, second: Polynomial, low: float, high: float) -> float:
    """The last whole degree before a parameter first turns invalid."""
    degrees = np.append(np.arange(np.ceil(low), high), high)
    valid = (second(degrees) > 0) & ((first(degrees) > 0) | (not FAMILIES[family].has_scale))
    return float(high if valid.all() else degrees[np.argmin(valid) - 1])


def model(name: str, span: tuple[float, float] | None = None) -> PropertyModel:
    """One model, with T_std running from 0 to 1 over ``span`` in °C."""
    key = name.removeprefix(PREFIX)
    row = _ROWS[key]
    family = row.family
    material, quantity = key.split(".")
    low, high = span or (25.0, 800.0 if material in ("nsc", "hsc", "hpc") else 1000.0)
    first = _curve(row.first, low, high)
    second = _curve(row.second, low, high)
    end = _usable_end(family, first, second, low, high)
    origin = "set by the user" if span else "known" if key in _SPAN_IS_KNOWN else "inferred"
    caveats = [
        _CAVEATS.get(key, ""),
        "The printed e^(T_std) is read as e^(−T_std)." if first.exponential else "",
        f"T_std spans {low:g} to {high:g} °C ({origin}).",
        f"A parameter turns invalid above {end:g} °C." if end < high else "",
    ]
    doubtful = key == "hsc.specific_heat"
    return PropertyModel(
        name,
        family,
        dict(zip(FAMILIES[family].parameters, (first, second), strict=True)),
        kind=quantity if quantity in ("conductivity", "specific_heat") else "retention",
        temperature_range=(low, end),
        units="unstated" if doubtful else None,
        source=f"Karaki and Naser 2022, doi 10.1002/fam.3116, Table {row.table}",
        caveats=" ".join(filter(None, caveats)),
        usable=not doubtful,
    )


MODELS = [model(PREFIX + key) for key in _ROWS]
