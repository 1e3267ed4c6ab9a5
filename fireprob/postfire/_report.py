"""One self-contained HTML page for an assessment."""

from __future__ import annotations

import base64
import json
import os
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import numpy as np
import xarray as xr

from .._core.docstrings import documented
from .._core.files import replacing
from .._core.units import readable
from ..distributions._internal import Input, familiar
from ..members import Load
from ._arguments import SHARED
from ._decision import decide
from ._result import Assessment, as_result, is_reliable, unknowns

_STYLE = (
    "body{font:16px/1.45 system-ui,sans-serif;max-width:60rem;margin:2rem auto;padding:0 1rem;color:#222}"
    "table{border-collapse:collapse;margin:.6rem 0}td,th{border-bottom:1px solid #ccc;padding:.25rem .8rem;"
    "text-align:left}img{max-width:100%}.warning{border-left:4px solid #D55E00;padding-left:.8rem}"
)
_NOTATION = (
    "A distribution is given by its mean and standard deviation, then any bounds; a uniform one by its bounds. "
    "jcss_opening_factor is its scale times 1 − ξ, with ξ lognormal(0.2, 0.2) cut off at 1."
)
_ASSUMPTIONS = (
    "The fire was an EN 1991-1-2 Annex A parametric fire, uniform in the compartment and left to burn out.",
    "Temperatures are the highest reached at each point, up to the time at which the member has cooled.",
    "The concrete keeps the strength it had at its highest temperature. Further loss on cooling is not modelled.",
    "Errors of the measurements are unbiased, normal and independent. All bars share one yield strength.",
    "The capacity is that of the member's own model. Shear, bond and residual deformation are not checked.",
)


def _table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    def line(cells: Sequence[Any], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    return "<table>" + line(header, "th") + "".join(line(row, "td") for row in rows) + "</table>"


def _items(texts: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(text)}</li>" for text in texts) + "</ul>"


def _image(figure: Any, description: str) -> str:
    return f'<img alt="{description}" src="data:image/png;base64,{base64.b64encode(figure._repr_png_()).decode()}">'


def _summary(result: xr.DataTree) -> str:
    def cells(name: str) -> list[str]:
        before, after = (result[stage][name].data for stage in ("prior", "posterior"))
        digits = 4 if name == "opening_factor" else 1 if name.startswith("residual") else 0
        low, high = np.quantile(after, [0.05, 0.95])
        spreads = [f"{each.mean():.{digits}f} ± {each.std():.{digits}f}" for each in (before, after)]
        attributes = result["posterior"][name].attrs
        return [
            attributes["long_name"],
            readable(attributes["units"]),
            *spreads,
            f"{low:.{digits}f} to {high:.{digits}f}",
        ]

    header = ["Quantity", "Unit", "Prior (mean ± std)", "Posterior (mean ± std)", "90 % interval"]
    return _table(header, map(cells, (*unknowns(result["prior"])[::-1], "peak_temperature", "isotherm_depth")))


def _decision(result: xr.DataTree, load: Load | Input, target: float) -> str:
    decision = decide(result, load, target)
    rows = []
    for stage in decision.stage.values:
        at = decision.sel(stage=stage)
        beta = (
            f"{'above' if at.beta > 0 else 'below'} {at.beta:.2f}"
            if at.is_bound
            else f"{at.beta:.2f} ({at.beta_low:.2f} to {at.beta_high:.2f})"
        )
        rows.append(
            [stage, f"{at.characteristic_resistance:.1f}", beta, "met" if at.meets_target else "not shown to be met"]
        )
    header = [
        "Stage",
        f"5 % fractile of the capacity ({readable(decision.mean_resistance.units)})",
        "β (95 % interval)",
        f"Target of {target:g}",
    ]
    loads = json.loads(decision.attrs["settings"])["load"]
    return (
        "<h2>Decision</h2>"
        + _table(header, rows)
        + _items(decision.attrs[name] for name in ("model_uncertainty", "note") if name in decision.attrs)
        + _table(["Load", "Value"], ((familiar(k).long_name, v) for k, v in loads.items()))
    )


def _diagnostics(result: xr.DataTree) -> str:
    from ._figures import trace

    found = result["diagnostics"].to_dataset()
    errors = result["surrogate"].to_dataset()
    if "effective_draws" in found:
        sampling = f"<p>The weights leave {found.effective_draws:,.0f} effective draws.</p>"
    else:
        rows = zip(
            found["variable"].values,
            map("{:.3f}".format, found.r_hat.values),
            *(map("{:,.0f}".format, found[k].values) for k in ("ess_bulk", "ess_tail")),
            strict=True,
        )
        sampling = _table(["Variable", "R-hat", "Bulk ESS", "Tail ESS"], rows) + _image(
            trace(result), "Traces of the chains"
        )
    where = {
        "prior": f"99 % of {errors.attrs['unseen_points']} unseen prior draws",
        "posterior": "largest at posterior draws",
    }
    rows_of_errors = (
        [each.long_name, readable(each.units), *(f"{v:.2g}" for v in each.values)] for each in errors.data_vars.values()
    )
    return sampling + _table(
        ["Against the real solver", "Unit", *(where[each] for each in errors.over.values)], rows_of_errors
    )


@documented(SHARED)
def report(
    result: Assessment,
    path: str | os.PathLike[str] | None = None,
    *,
    title: str = "Post-fire assessment",
    load: Load | Input | None = None,
    target: float = 3.8,
) -> str:
    """The result, evidence, inputs, assumptions and diagnostics as one self-contained HTML page.

    Parameters
    ----------
    path
        A file to write the page to, replacing any that is there. By default none is written.
    title
        The page's heading; by default "Post-fire assessment".
    load
        As for ``decide``, whose verdict the page then includes. By default it has no verdict.

    Returns
    -------
    str
        The page.

    Examples
    --------
    >>> import fireprob as fp
    >>> result = fp.papers.postfire_example(method="weights", seed=1)
    >>> "<h1>Bay 4</h1>" in report(result, title="Bay 4")
    True
    """
    from ._figures import posterior

    result = as_result(result)
    settings = json.loads(result.attrs["settings"])
    shares = {stage: result[stage].attrs.get("share_outside_annex_a") for stage in ("prior", "posterior")}
    outside = " and ".join(
        f"{100 * share:.0f} % of the {stage}" for stage, share in shares.items() if share is not None
    )
    assumptions = [
        *_ASSUMPTIONS,
        f"The steel's residual strength follows {settings['residual_steel']}.",
        f"{outside} lie outside Annex A's range, where its formula is still used.",
    ]
    inputs = []
    for name, value in settings["inputs"].items():
        spec = familiar(name)
        inputs.append((spec.long_name, "–" if spec.units == "1" else spec.units, value))
    described = settings["member"].pop("material") | settings["member"]
    described.pop("surface", None)
    seed = result.attrs.get("seed", "not recorded")
    member = {name: value for name, value in described.items() if value is not None and name not in settings["inputs"]}
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        f"<title>{escape(str(title))}</title><style>{_STYLE}</style></head><body><h1>{escape(str(title))}</h1>",
        ""
        if is_reliable(result["diagnostics"].to_dataset()).all()
        else '<p class="warning">Do not rely on this result: its diagnostics are poor.</p>',
        "<h2>Result</h2>" + _summary(result) + _image(posterior(result), "Prior and posterior densities"),
        "" if load is None else _decision(result, load, target),
        "<h2>Evidence</h2>" + _items(settings["evidence"] or ["None"]),
        f"<h2>Inputs</h2><p>{_NOTATION}</p>"
        + _table(["Input", "Unit", "Value or prior"], inputs)
        + _table(["Member", ""], member.items()),
        "<h2>Assumptions</h2>" + _items(assumptions),
        "<h2>Diagnostics</h2>" + _diagnostics(result),
        "<p>"
        + escape(f"fireprob {result.attrs['fireprob_version']}, method {settings['method']}, seed {seed}.")
        + "</p>",
        "</body></html>",
    ]
    page = "\n".join(parts)
    if path is not None:
        with replacing(path) as temporary:
            temporary.write_text(page, encoding="utf-8")
    return page
