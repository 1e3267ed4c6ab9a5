"""Nilsson and Elfgren: partial coefficients for thermal cracking."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy import special

from .._core.labels import label
from ..cracking import partial_coefficient
from ..cracking._internal import CRACK_SAFETY
from ._row import Row, printed

_SAFETY_CLASSES = {1e-4: "3.72", 1e-5: "4.26", 1e-6: "4.75"}
_EXAMPLE = {
    "Table 5": {"cov_resistance": "0.071", "characteristic_ratio": "0.915"},
    "Table 6": {
        "alpha_sh": "-0.017",
        "alpha_T": "-0.682",
        "alpha_r": "0.731",
        "psi_1": "1.213",
        "N": "0.117",
        "Z": "1.470",
    },
    "Eq. 26": {"gamma": "1.174"},
}
_SHRINKAGE_RATIOS = [0.01, 0.2, 0.5, 1, 2]  # Table 3
_COV_STRAIN = [0.05, 0.1, 0.15]
_FRACTILES = [1.65, 0.13]
_CLASS_FACTORS = {"A3": "1.07", "A4": "1.14"}
# Table 9, in the order of _FRACTILES: its printed labels are the other way round. The A2 rows are Table 7.
_FINAL = {
    "A2": [["1.15", "1.29", "1.48"], ["1.36", "1.52", "1.75"]],
    "A3": [["1.23", "1.38", "1.58"], ["1.45", "1.62", "1.87"]],
    "A4": [["1.32", "1.48", "1.70"], ["1.56", "1.74", "2.00"]],
}


def cracking_tables() -> xr.Dataset:
    """Tables 1 and 7 to 9 of Nilsson and Elfgren, computed afresh beside the printed values.

    Returns
    -------
    xarray.Dataset
        ``code`` is Table 1, over ``environment`` and ``cov_strain``. ``class_factor`` is our Table 8, over
        ``environment``. ``computed`` and ``published`` are Table 9, whose A2 rows are Table 7; they are also over
        ``k``, the fractile factor of the load strains. All are plain numbers.

    Examples
    --------
    >>> cracking_tables().computed.sel(environment="A2", k=0.13).values.round(2)
    array([1.36, 1.52, 1.75])
    """
    k = xr.DataArray(_FRACTILES, {"k": ("k", _FRACTILES, {"long_name": "fractile factor of the load strains"})})
    gamma = partial_coefficient(3.72, _SHRINKAGE_RATIOS, _COV_STRAIN, 0.05, k_temperature=k, k_shrinkage=k).gamma
    code = xr.DataArray(
        list(CRACK_SAFETY.values()), {"environment": list(CRACK_SAFETY), "cov_strain": gamma.cov_strain}
    )
    factor = (code / code.sel(environment="A2", drop=True)).mean("cov_strain")
    computed = (factor * gamma.mean("shrinkage_ratio")).transpose("environment", "k", "cov_strain")
    published = computed.copy(data=np.array(list(_FINAL.values()), float))
    return label(xr.Dataset({"code": code, "class_factor": factor, "computed": computed, "published": published}))


def rows() -> Iterator[Row]:
    for pf, value in _SAFETY_CLASSES.items():
        yield printed(f"Table 2, β at pf = {pf:.0e}", value, -special.ndtri(pf))
    example = partial_coefficient(3.72, 0.01, 0.05, 0.05)
    for place, values in _EXAMPLE.items():
        for name, value in values.items():
            yield printed(f"{place}, {name}", value, example[name])
    # With the other factor's k set to 0, the characteristic ratio is that of one factor alone.
    for name, value, other in (("C", "0.921", "k_strain"), ("ε", "0.994", "k_method")):
        alone = partial_coefficient(3.72, 0.01, 0.05, 0.05, **{other: 0}).characteristic_ratio
        yield printed(f"Table 5, characteristic over mean {name}", value, alone)
    tables = cracking_tables()
    for name, value in _CLASS_FACTORS.items():
        yield printed(f"Table 8, γ_n for {name}", value, tables.class_factor.sel(environment=name))
    for name, by_fractile in _FINAL.items():
        reading = "The mean over Table 3's five ν_sh" + ("." if name == "A2" else "; fractile labels swapped back.")
        for k, texts in zip(_FRACTILES, by_fractile, strict=True):
            for cov, value in zip(_COV_STRAIN, texts, strict=True):
                ours = tables.computed.sel(environment=name, k=k, cov_strain=cov)
                yield printed(f"Table {7 if name == 'A2' else 9}, {name}, k = {k}, V_ε = {cov}", value, ours, reading)
