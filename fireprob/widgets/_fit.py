"""Fitting a model to an uploaded file."""

from __future__ import annotations

import ast
import base64
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from .. import io, materials, plot
from ..io._internal import SIZE_LIMIT
from ._code import call, script
from ._controls import dropdown
from ._explorer import Explorer
from ._given import lend, own_name, pasted_into
from ._panel import Frame
from ._upload import Upload

_FROM_FILE = "as in the file"
_BY_METHOD = "as the method has it"
_BOOTSTRAP = 100
_LARGEST_IN_CODE = 50_000  # bytes
_WORDING = {
    r"where=\{(['\"])([^;=]*?)\1: (['\"])([^;]*?)\3\}": r"“\2 = \4” in the box where",
    r"where=(\{.*\})": r"\1 in the box where",
    r"Choose one with where": "Choose one in the box where, as “column's name = value”",
    r"or a list of": "or several names parted by ; for",
    r"pass it as missing": "type it into the box missing",
    r"min_count= or ": "",  # a fit lowers it by itself, as far as is wise
    r"Look at plot\.fit": "Look at the figure",
}


def _download_link(fit: materials.Fit) -> str:
    with tempfile.TemporaryDirectory() as folder:
        io.save(fit.model, Path(folder, "model.nc"))
        content = base64.b64encode(Path(folder, "model.nc").read_bytes()).decode()
    target = f'download="model.nc" href="data:application/x-netcdf;base64,{content}"'
    link = f'<a {target} style="text-decoration:underline">Download the model</a>'
    return f"{link}, and open it with <code>fp.io.load(&quot;model.nc&quot;)</code>."


def _typed(text: str, kind: type) -> Any:
    """What a box holds, if it is written as a Python list or dict; else None."""
    with suppress(ValueError, SyntaxError, TypeError):
        if isinstance(value := ast.literal_eval(text.strip()), kind):
            return value
    return None


def _conditions(text: str) -> dict[str, str]:
    pairs = [each.partition("=") for each in text.split(";") if each.strip()]
    if not all(sign for _, sign, _ in pairs):
        raise ValueError(f"where holds {text!r:.60}. Write a column's name and its value, as in mix = A; age = 28.")
    return {name.strip(): value.strip() for name, _, value in pairs}


def _reading_options(choices: dict[str, str]) -> dict[str, Any]:
    options: dict[str, Any] = {name: value for name, value in choices.items() if value.strip() and value != _FROM_FILE}
    for name in [each for each in ("column", "missing") if each in options]:
        options[name] = _typed(options[name], list) or [each.strip() for each in options[name].split(";")]
    if "where" in options:
        options["where"] = _typed(options["where"], dict) or _conditions(options["where"])
    return options


def _fit_options(name: str, degree: str, tolerance: float) -> dict[str, Any]:
    degrees = {} if degree == _BY_METHOD else {"degree": int(degree)}
    return {"name": name, **degrees, "tolerance": tolerance, "bootstrap": _BOOTSTRAP, "seed": 1}


def _content_in_code(content: bytes, variable: str) -> str:
    """Python that sets ``content``, since an uploaded file is on no disk that the kernel sees."""
    if len(content) > _LARGEST_IN_CODE:
        comment = lend(variable, content, pasted_into() or vars(sys.modules["__main__"]))
        return f"{comment}\ncontent = {variable}  # or the path of the file"
    if b"\0" in content:  # a workbook
        start, pieces = "base64.b64decode(", base64.encodebytes(content).split()
    else:
        start, pieces = "(", content.splitlines(keepends=True) or [b""]
    lines = [f"    {each!r}" for each in pieces]
    return script(f"content = {start}  # the uploaded file; its path would do too", *lines, ")")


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
            "where": text("where", "optional, as mix = A; age = 28"),
            "missing": text("missing", "optional, as n.m.; -999"),
            "encoding": text("encoding", "optional, as cp1252"),
            "degree": dropdown("degree", [_BY_METHOD, *"01234"]),
            "tolerance": widgets.BoundedFloatText(5, min=0, max=200, description="tolerance (K)"),
        }
        self._link = widgets.HTML()
        self._variable = own_name("file")
        super().__init__(self._fitted, self._code, controls, wording=_WORDING)
        self.children += (self._link,)

    @property
    def fit(self) -> materials.Fit | None:
        return self.result

    def _code(self, file: tuple[Any, ...], method: str, degree: str, tolerance: float, **choices: str) -> str:
        self._link.value = ""  # here, since a wrong entry may end a frame before it is drawn
        if not file or "content" not in file[-1]:
            return ""
        reading = [f"{key}={value!r}" for key, value in _reading_options(choices).items()]
        fitting = [f"{key}={value!r}" for key, value in _fit_options(file[-1]["name"], degree, tolerance).items()]
        return script(
            _content_in_code(bytes(file[-1]["content"]), self._variable),
            call("data = fp.io.read_measurements", "content", *reading),
            call("result = fp.materials.fit", "data", repr(method), *fitting),
            "fp.plot.fit(result)",
        )

    def _fitted(
        self, sketch: bool, file: tuple[Any, ...], method: str, degree: str, tolerance: float, **choices: str
    ) -> Frame:
        if not file:
            return Frame(None, "Upload a CSV, TSV or xlsx file with a temperature column and the results beside it.")
        name = file[-1]["name"]
        if "error" in file[-1]:
            raise ValueError(file[-1]["error"])
        if "content" not in file[-1]:
            return Frame(None, f"Receiving {name} …")
        if sketch:  # the old fit goes at once, since a large file takes a while
            return Frame(None, f"Reading and fitting {name} …", provisional=True)
        data = io.read_measurements(file[-1], **_reading_options(choices))
        fit = materials.fit(data, method, **_fit_options(name, degree, tolerance))
        figure, (left, right) = plot.subplots(1, 2)
        plot.fit(fit, ax=left)
        plot.ranking(fit, ax=right)
        right.tick_params(axis="y", labelsize="x-small")
        self._link.value = _download_link(fit)
        lines = [f"{data.sizes['point']:,} results from {name}.", data.reading, *map(self._worded, fit.notes)]
        return Frame(figure, "\n".join(lines), fit)


def fit_upload() -> Explorer:
    """Upload test results, see what was read, the fit and the ranking, and download the model.

    A file is a CSV, TSV or xlsx of up to 50 MB. The other controls are the arguments of ``io.read_measurements`` of
    the same names, and the ``method``, ``degree`` and ``tolerance`` of ``materials.fit``. The copied
    Python holds the file itself, up to 50 kB.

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
