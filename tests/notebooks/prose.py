"""What a notebook's words tell a reader to paste or to try. ``problems`` runs in its kernel, after its last cell."""

import gc
import re
from pathlib import Path
from unittest import mock

import nbformat
import numpy as np

import fireprob as fp
from tests.notebooks.suggestions import SUGGESTIONS
from tests.widgets.agreement import text_of

SOURCE = " ".join(path.read_text(encoding="utf-8") for path in Path(fp.__file__).parent.rglob("*.py"))
NOT_PYTHON = {"[*]", "|", "-", "fireprob reproduce", "with model:", ".values", ".item()", ".dims"}
OF_OTHER_PACKAGES = {"nu"}


def _snippet_problem(snippet, folder, known_words, variables):
    """A lone word or setting must be one that the reader can meet. Anything longer must run."""
    if snippet in NOT_PYTHON or snippet in set(fp.materials.catalogue().name):
        return None
    if snippet.startswith("data/"):
        return None if (folder / snippet).is_file() else "there is no such file"
    if word := re.fullmatch(r"(\w+)(=\S*)?", snippet):
        return None if word[1] in known_words else "it is in neither the notebook's code nor fireprob"
    try:
        exec(snippet, dict(variables, help=lambda topic: None))
    except Exception as error:
        return repr(error)
    return None


def _number_in(text, words):
    found = re.search(re.escape(words).replace(r"\#", r"([−-]?\d+(?:\.\d+)?)"), text)
    return float(found[1].replace("−", "-")) if found else np.nan


def _helpers(cells, variables):
    panels = [each for each in gc.get_objects() if _is_live_panel(each)]
    starts = {panel: {name: control.value for name, control in panel.controls.items()} for panel in panels}

    def moved(**settings):
        panel = next(each for each in panels if settings.keys() <= each.controls.keys())
        wanted = starts[panel] | settings
        if any(panel.controls[name].value != value for name, value in wanted.items()):
            with mock.patch("fireprob.widgets._follow.Follower.settle"):  # so that only the last position is drawn
                for name, value in wanted.items():
                    panel.controls[name].value = value
        assert panel.result is not None, panel.error
        assert all(panel.controls[name].value == value for name, value in settings.items()), "beyond a slider's end"
        return panel

    def beta(**settings):
        panel = moved(**settings)
        return panel.result.beta.sel(time=panel.controls["time"].value)

    def edited(old, new, cell_with=None):
        after = dict(variables)
        exec(next(cell for cell in cells if (cell_with or old) in cell).replace(old, new), after)
        return after

    def said(words, **settings):
        return _number_in(text_of(moved(**settings)), words)

    def passes(temperature, history):
        return np.interp(temperature, history, history.time)

    return {each.__name__: each for each in (moved, beta, edited, said, passes)}


def _is_live_panel(item):
    return issubclass(type(item), fp.widgets.Panel) and item.comm is not None


def problems(path, variables):
    path = Path(path)
    cells = nbformat.read(path, 4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    known_words = set(re.findall(r"\w+", " ".join([*code, SOURCE, *OF_OTHER_PACKAGES])))
    found = []
    for snippet in dict.fromkeys(re.findall(r"`([^`]+)`", prose)):
        if problem := _snippet_problem(snippet, path.parent, known_words, variables):
            found.append(f"`{snippet}`: {problem}")
    suggestions = next((each for start, each in SUGGESTIONS.items() if path.name.startswith(start)), [])
    names = variables | _helpers(code, variables)
    for words, expression, within in suggestions:
        promised, given = _number_in(prose, words), float(eval(expression, names))
        if not abs(promised - given) <= within:
            found.append(f"“{words}” promises {promised:g}, and {expression} gives {given:.4g}")
    return found
