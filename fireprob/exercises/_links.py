"""The files that a notebook's cells refer to."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from urllib.parse import unquote

from ._blank import Notebook

# To a file: not to an address, an attachment or a heading of the same page.
_LINK = r"!?\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]\((?!\w+:)(?P<file><[^>\n]+>|[^)#\s]+)[^)]*\)"
_CODE_OR_MATH = r"```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$"
_LINK_IN_PROSE = re.compile(f"{_CODE_OR_MATH}|{_LINK}", re.DOTALL)
_QUOTED = re.compile(r"""(?<=["'`])[^"'`\n]+\.\w+(?=["'`])""")


def _text_cells(notebook: Notebook) -> list[dict]:
    return [cell for cell in notebook.get("cells", []) if cell["cell_type"] == "markdown"]


def _target(link: re.Match[str]) -> str:
    return unquote(link["file"].strip("<>"))


def linked(notebook: Notebook) -> Iterator[str]:
    """What its text links to or shows as a picture."""
    for cell in _text_cells(notebook):
        yield from (_target(link) for link in _LINK_IN_PROSE.finditer("".join(cell["source"])) if link["file"])


def quoted(notebook: Notebook) -> Iterator[str]:
    """What may name a file, as in ``read_csv("loads.csv")`` or ``<img src="tie.png">``."""
    for cell in notebook.get("cells", []):
        yield from _QUOTED.findall("".join(cell["source"]))


def drop_dead_links(notebook: Notebook, is_alive: Callable[[str], bool]) -> None:
    """Leave only the words of a link to a file that is not handed out."""

    def kept(link: re.Match[str]) -> str:
        return link[0] if link["file"] is None or is_alive(_target(link)) else link["text"]

    for cell in _text_cells(notebook):
        cell["source"] = _LINK_IN_PROSE.sub(kept, "".join(cell["source"]))
