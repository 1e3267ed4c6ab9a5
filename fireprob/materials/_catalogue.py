"""The built-in models by name."""

from __future__ import annotations

import pandas as pd

from .._core import checks
from .._core.quantities import quantity
from . import _eurocode, _karaki, _literature
from ._model import PropertyModel

MODELS = {model.name: model for model in (*_eurocode.MODELS, *_literature.MODELS, *_karaki.MODELS)}


def get(name: str, *, span: tuple[float, float] | None = None) -> PropertyModel:
    """A built-in property model; ``catalogue()`` lists them.

    Parameters
    ----------
    name
        Its source, then its property, as in ``"en1992.conductivity.lower"``. An unknown name is met with the closest
        ones. ``carbonate`` is taken as ``calcareous``.
    span
        For ``karaki2022`` models only: (low, high), the temperatures in °C at which T_std is 0 and 1, at least 50 K
        apart. The paper leaves most of them unstated; by default 25 to 800 for concrete and 25 to 1000 for steel.

    Returns
    -------
    PropertyModel
        Its ``source`` and ``caveats`` say where it comes from and what to beware of.

    Examples
    --------
    >>> get("jovanovic2020.conductivity").quantile([0.05, 0.95], temperature=500).values.round(3)
    array([[0.948],
           [1.496]])
    """
    if isinstance(name, str):
        name = name.replace(".carbonate", ".calcareous")
    model = MODELS[checks.choice("model name", name, MODELS)]
    if span is None:
        return model
    if not name.startswith(_karaki.PREFIX):
        raise ValueError(f"span applies only to the karaki2022 models, not to {name!r}.")
    ends = checks.vector("span", span, quantity("temperature"))
    if ends.size != 2 or ends[1] - ends[0] < 50:
        raise ValueError(f"span = {span} must be (low, high) in °C, at least 50 K apart.")
    return _karaki.model(name, (float(ends[0]), float(ends[1])))


def catalogue() -> pd.DataFrame:
    """The built-in property models, one a row.

    Returns
    -------
    pandas.DataFrame
        ``name``, ``kind``, ``family``, ``units``, the usable range as ``min_temperature`` and ``max_temperature`` in
        °C, ``source`` and ``caveats``. A name that ends in ``.unconfirmed`` marks coefficients that no source was
        found for.

    Examples
    --------
    >>> catalogue().query("kind == 'density'").name.tolist()
    ['khorasani2015.spray.density']
    """
    return pd.DataFrame(
        {
            "name": model.name,
            "kind": model.kind,
            "family": model.family,
            "units": model.units,
            "min_temperature": model.temperature_range[0],
            "max_temperature": model.temperature_range[1],
            "source": model.source,
            "caveats": model.caveats,
        }
        for model in MODELS.values()
    )
