"""The links in a notebook's text, where only some of the course is handed out."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from ._blank import Notebook

# To a file: not to an address, an attachment or a heading of the same page.
_LINK = re.compile(r"!?\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]\((?!\w+:)(?P<file>[^)#\s]+)[^)]*\)")
_CODE_OR_MATH = r"```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$"
_LINK_IN_PROSE = re.compile(f"{_CODE_OR_MATH}|{_LINK.pattern}", re.DOTALL)


def _text_cells(notebook: Notebook) -> list[dict]:
    return [cell for cell in notebook.get("cells", []) if cell["cell_type"] == "markdown"]


def pictures(notebook: Notebook) -> Iterator[str]:
    """The files that its text shows as images."""
    for cell in _text_cells(notebook):
        for link in _LINK.finditer("".join(cell["source"])):
            if link[0].startswith("!"):
                yield unquote(link["file"])


def drop_dead_links(notebook: Notebook, folder: Path, files: set[Path]) -> None:
    """Leave only the words of a link that leads from ``folder`` to none of ``files``, nor to a folder of theirs."""
    targets = {each.resolve() for file in files for each in (file, file.parent)}

    def kept(link: re.Match[str]) -> str:
        alive = link["file"] is None or (folder / unquote(link["file"])).resolve() in targets
        return link[0] if alive else link["text"]

    for cell in _text_cells(notebook):
        cell["source"] = _LINK_IN_PROSE.sub(kept, "".join(cell["source"]))
