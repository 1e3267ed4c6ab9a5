"""Fitting a model to an uploaded file."""

from __future__ import annotations

import base64
import tempfile
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from .. import io, materials, plot
from ..io._internal import SIZE_LIMIT
from ._code import call, script
from ._controls import dropdown
from ._explorer import Explorer
from ._panel import Frame
from ._upload import Upload

_FROM_FILE = "as in the file"
_BOOTSTRAP = 100


def _download_link(fit: materials.Fit) -> str:
    with tempfile.TemporaryDirectory() as folder:
        io.save(fit.model, Path(folder, "model.nc"))
        content = base64.b64encode(Path(folder, "model.nc").read_bytes()).decode()
    target = f'download="model.nc" href="data:application/x-netcdf;base64,{content}"'
    link = f'<a {target} style="text-decoration:underline">Download the model</a>'
    return f"{link}, and open it with <code>fp.io.load(&quot;model.nc&quot;)</code>."


def _options(choices: dict[str, str]) -> dict[str, Any]:
    options: dict[str, Any] = {name: value for name, value in choices.items() if value.strip() and value != _FROM_FILE}
    if "column" in options:
        options["column"] = [name.strip() for name in options["column"].split(";")]
    if "where" in options:
        pairs = (each.partition("=") for each in options["where"].split(";"))
        options["where"] = {name.strip(): value.strip() for name, _, value in pairs}
    return options


def _code(file: tuple[Any, ...], method: str, **choices: str) -> str:
    if not file:
        return ""
    name = file[-1]["name"]
    options = [f"{key}={value!r}" for key, value in _options(choices).items()]
    return script(
        call("data = fp.io.read_measurements", repr(name), *options),
        call("result = fp.materials.fit", "data", repr(method), f"name={name!r}", f"bootstrap={_BOOTSTRAP}", "seed=1"),
        "fp.plot.fit(result)",
    )


class _FitPanel(Explorer):
    def __init__(self) -> None:
        def text(description: str, hint: str) -> widgets.Text:
            return widgets.Text(description=description, placeholder=hint, continuous_update=False)

        controls = {
            "file": Upload(accept=".csv,.tsv,.txt,.xlsx", description="Upload test results", limit=SIZE_LIMIT),
            "method": dropdown("method", ["moments", "parameters"]),
            "column": text("column", "optional; separate several by ;"),
            "temperature_column": text("temperature_column", "optional"),
            "temperature_unit": dropdown("temperature_unit", [_FROM_FILE, "°C", "K", "°F"]),
            "decimal": dropdown("decimal", [_FROM_FILE, ".", ","]),
            "sheet": text("sheet", "optional"),
            "where": text("where", "optional, as mix=A; age=28"),
        }
        self._link = widgets.HTML()
        super().__init__(self._fitted, _code, controls)
        self.children += (self._link,)

    @property
    def fit(self) -> materials.Fit | None:
        return self.result

    def _fitted(self, sketch: bool, file: tuple[Any, ...], method: str, **choices: str) -> Frame:
        self._link.value = ""
        if not file:
            return Frame(None, "Upload a CSV, TSV or xlsx file with a temperature column and the results beside it.")
        name = file[-1]["name"]
        if "error" in file[-1]:
            raise ValueError(file[-1]["error"])
        if "content" not in file[-1]:
            return Frame(None, f"Receiving {name} …")
        if sketch:  # the old fit goes at once, since a large file takes a while
            return Frame(None, f"Reading and fitting {name} …", provisional=True)
        data = io.read_measurements(file[-1], **_options(choices))
        fit = materials.fit(data, method, name=name, bootstrap=_BOOTSTRAP, seed=1)
        figure, (left, right) = plot.subplots(1, 2)
        plot.fit(fit, ax=left)
        plot.ranking(fit, ax=right)
        right.tick_params(axis="y", labelsize="x-small")
        self._link.value = _download_link(fit)
        lines = [f"{data.sizes['point']:,} results from {name}.", data.reading, *fit.notes]
        return Frame(figure, "\n".join(lines), fit)


def fit_upload() -> Explorer:
    """Upload test results, see what was read, the fit and the ranking, and download the model.

    A file is a CSV, TSV or xlsx of up to 50 MB. The other controls are the arguments of ``io.read_measurements`` of
    the same names, and the ``method`` of ``materials.fit``.

    Returns
    -------
    Panel
        Its ``fit``, which is also its ``result``, is the ``Fit`` on show, or None while there is none.

    Examples
    --------
    >>> fit_upload().fit is None
    True
    """
    return _FitPanel()
