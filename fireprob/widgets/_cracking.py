"""The explorer of thermal cracking."""

from __future__ import annotations

import numpy as np

from .. import cracking
from .._core.figures import COLOURS, label_of
from ._canvas import Canvas
from ._code import call, keywords, script
from ._controls import slider
from ._explorer import Explorer
from ._panel import Frame

_SHARES = {"resistance": "alpha_r", "thermal strain": "alpha_T", "shrinkage": "alpha_sh"}


def _arguments(k: float, **others: float) -> dict[str, float]:
    return others | {"k_temperature": k, "k_shrinkage": k}


def cracking_explorer() -> Explorer:
    """The partial coefficient against the shrinkage ratio, and what drives it.

    The controls are the target ``beta``, the ``shrinkage_ratio``, the coefficients of variation ``cov_strain`` and
    ``cov_method``, and ``k``, which is the fractile factor of both the thermal strain and the shrinkage.

    Returns
    -------
    Panel
        Its ``result`` is the Dataset of ``cracking.partial_coefficient``.

    Examples
    --------
    >>> print(f"{cracking_explorer().result.gamma:.1f}")
    1.1
    """
    canvas = Canvas()

    def draw(sketch: bool, **values: float) -> Frame:
        given = _arguments(**values)
        here = cracking.partial_coefficient(**given)
        curve = cracking.partial_coefficient(**given | {"shrinkage_ratio": np.linspace(0, 2, 41)}).gamma
        (ratio,) = curve.coords.values()
        left, right = canvas.cleared()
        left.plot(ratio.values, curve.values)
        left.plot(given["shrinkage_ratio"], here.gamma.item(), "o", color=COLOURS[1], clip_on=False)
        left.update_datalim([(0, 1)])
        left.set(xlabel=label_of(ratio), ylabel=label_of(curve))
        right.bar(list(_SHARES), [here[name].item() ** 2 for name in _SHARES.values()])
        right.set(ylabel="share of the uncertainty, α²", xlim=(-0.6, 2.6), ylim=(0, 1))
        return Frame(canvas, f"γ = {here.gamma:.3f}, with Z = {here.Z:.3f} and ψ1 = {here.psi_1:.3f}.", here)

    def code(**values: float) -> str:
        return script(call("result = fp.cracking.partial_coefficient", *keywords(_arguments(**values))))

    controls = {
        "beta": slider("Target β", 3.72, 2, 6, 0.01),
        "shrinkage_ratio": slider("Shrinkage ratio ν_sh", 0.5, 0, 2, 0.01),
        "cov_strain": slider("V of the ultimate strain", 0.05, 0, 0.25, 0.01),
        "cov_method": slider("V of the method", 0.05, 0, 0.25, 0.01),
        "k": slider("Fractile factor of loads", 1.65, 0, 2, 0.01),
    }
    return Explorer(draw, code, controls)
