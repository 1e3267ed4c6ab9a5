"""Karaki and Naser 2022: the material model library."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..materials import get
from ..materials._internal import akaike_weights
from ._row import Row, printed

_FAMILIES = ("normal", "lognormal", "logistic", "loglogistic", "weibull", "birnbaum_saunders")
_RANKINGS = {
    "Table 1": (
        (-207.91, -209.83, -206.28, -208.89, -205.18, -209.66),
        ("0.12", "0.31", "0.05", "0.20", "0.03", "0.29"),
    ),
    "Table 2": (
        (-165.87, -167.93, -161.49, -163.75, -171.02, -169.74),
        ("0.03", "0.09", "0.01", "0.01", "0.54", "0.28"),
    ),
}
_MEDIANS = {"ms": ("0.91", "0.48", "0.08"), "hss": ("0.90", "0.42", "0.06"), "cfs": ("0.85", "0.34", "0.06")}


def rows() -> Iterator[Row]:
    for table, (criteria, weights) in _RANKINGS.items():
        for family, value, ours in zip(_FAMILIES, weights, akaike_weights(np.array(criteria)), strict=True):
            yield printed(
                f"{table}, Akaike weight of {family}",
                value,
                ours,
                note="From the printed AICc; the data are not published.",
            )
    for steel, values in _MEDIANS.items():
        for temperature, value in zip((300, 600, 800), values, strict=True):
            ours = get(f"karaki2022.{steel}.yield_strength").quantile(0.5, temperature).item()
            reading = "e^(T_std) read as e^(−T_std), over 25 to 1000 °C."
            yield printed(f"median yield retention, {steel.upper()}, {temperature} °C", value, ours, reading)
