"""The docs site: the README, these pages, the notebooks as committed, and an API reference from the docstrings."""

import inspect
import json
import os
import re
import shutil
from importlib import import_module
from pathlib import Path
from urllib.parse import unquote

from sphinx.application import Sphinx

import fireprob

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
# OWNER/REPOSITORY on GitHub, for the links to Binder. GitHub Actions sets the second.
REPOSITORY = os.environ.get("FIREPROB_REPOSITORY") or os.environ.get("GITHUB_REPOSITORY")
PLUMBING = ":meta private:"  # in the docstring of what stays out of the reference

project = "fireprob"
release = fireprob.__version__
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx.ext.viewcode",
    "sphinx_copybutton",
    "sphinx-mathjax-offline",  # so that equations need no network
]

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True  # Jupyter displays $$ math within a paragraph too
myst_heading_anchors = 4
nb_execution_mode = "off"  # nbval checks the stored outputs
nb_mime_priority_overrides = [("html", "application/vnd.jupyter.widget-view+json", None)]  # a panel needs a kernel

autodoc_member_order = "bysource"
autodoc_typehints = "none"  # autodoc would spell out each alias; _as_help_shows_it puts the types in
python_maximum_signature_line_length = 100  # a longer one gets a line for each argument
toc_object_entries_show_parents = "hide"
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_param = napoleon_attr_annotations = False

copybutton_exclude = ".linenos, .gp, .go"  # an example is copied without its prompts and its output
copybutton_selector = "div.highlight pre:not(.cell_output pre)"

html_theme = "furo"
html_title = f"fireprob {release}"
html_show_copyright = False
html_show_sourcelink = html_copy_source = False
html_static_path = ["_static"]
html_css_files = ["site.css"]


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def _on_site(path: Path) -> Path:
    if path == ROOT / "README.md":
        return HERE / "index.md"
    return HERE / path.relative_to(ROOT) if path.suffix == ".ipynb" and HERE not in path.parents else path


def _relinked(text: str, written_in: Path, shown_in: Path) -> str:
    """Links are written for the repository. A file that is not a page becomes a download."""

    def moved(link: re.Match[str]) -> str:
        if link["file"] is None:
            return link[0]
        file = Path(os.path.relpath(_on_site((written_in / link["file"]).resolve()), shown_in)).as_posix()
        # Jupyter keeps a heading's capitals and punctuation in its anchor, and the site does not.
        anchor = re.sub(r"[^\w#-]", "", unquote(link["anchor"] or "")).lower()
        return f"]({file}{anchor})"

    code_or_math = r"```.*?```|`[^`\n]*`|\$\$.*?\$\$"
    return re.sub(code_or_math + r"|\]\((?P<file>[\w./-]+)(?P<anchor>#[^)\s]*)?\)", moved, text, flags=re.DOTALL)


def _ways_to_run(path: Path) -> str:
    """A line of links. With no repository to name, the launch link leads to the instructions."""
    folder = _on_site(path).parent
    download = f"{{download}}`Download this notebook <{Path(os.path.relpath(path, folder)).as_posix()}>`"
    if REPOSITORY:
        address = f"https://mybinder.org/v2/gh/{REPOSITORY}/HEAD?labpath={path.relative_to(ROOT).as_posix()}"
        launch = f"[Launch it on Binder]({address})"
    else:
        teaching = Path(os.path.relpath(HERE / "teaching.md", folder)).as_posix()
        launch = f"[Launch it in JupyterLab]({teaching}#launching-a-notebook)"
    return f"```{{container}} ways-to-run\n{download} {launch}\n```"


def _stage_notebooks() -> None:
    """Sphinx reads only below this folder. Solutions stay off the site."""
    for path in [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/exercises/*.ipynb")]:
        if path.stem.endswith("_solution"):
            continue
        notebook = json.loads(path.read_text(encoding="utf-8"))
        texts = [cell for cell in notebook["cells"] if cell["cell_type"] == "markdown"]
        for cell in texts:
            cell["source"] = _relinked("".join(cell["source"]), path.parent, _on_site(path).parent)
        title, _, rest = texts[0]["source"].partition("\n")
        texts[0]["source"] = f"{title}\n\n{_ways_to_run(path)}\n\n{rest}"
        _write(_on_site(path), json.dumps(notebook))


def _is_plumbing(item: object) -> bool:
    return PLUMBING in (inspect.getdoc(item) or "")


def _directive(name: str, item: object, documented: list[object]) -> str:
    if not inspect.isclass(item):
        return f".. autofunction:: {name}\n" if callable(item) else f".. data:: {name}\n\n   ``{item!r}``\n"
    # A class lists what it inherits only from those of ours that have no entry of their own.
    public = [base.__name__ for base in item.__mro__[1:] if base in documented]
    foreign = [base.__name__ for base in item.__mro__ if not base.__module__.startswith("fireprob")]
    options = f"   :members:\n   :inherited-members: {', '.join([*public, *foreign, 'Part'])}\n"
    links = ", ".join(f":class:`{base}`" for base in public)
    return f".. autoclass:: {name}\n{options}" + (f"\n   It also has the methods of {links}.\n" if public else "")


def _stage_reference() -> None:
    seen: list[object] = []  # a class that two packages offer is indexed under the first
    for package in (name for name in fireprob.__all__ if inspect.ismodule(getattr(fireprob, name))):
        module = import_module(f"fireprob.{package}")
        items = {name: getattr(module, name) for name in module.__all__}
        items = {name: item for name, item in items.items() if not _is_plumbing(item)}
        summaries = {name: inspect.getdoc(item).split("\n\n")[0] for name, item in items.items() if callable(item)}
        rows = "".join(f"   * - :obj:`{name}`\n     - {' '.join(text.split())}\n" for name, text in summaries.items())
        parts = [
            f"{package}\n{'=' * len(package)}\n",
            f".. automodule:: {module.__name__}\n",
            f".. list-table::\n\n{rows}",
        ]
        for name, item in items.items():
            first, _, rest = _directive(name, item, list(items.values())).partition("\n")
            parts.append(first + "\n   :no-index:" * any(item is each for each in seen) + f"\n{rest}")
        seen += items.values()
        _write(HERE / "reference" / f"{package}.rst", "\n".join(parts))


def _read_page(app: Sphinx, page: str, source: list[str]) -> None:
    if page == "index":
        readme = (ROOT / "README.md").read_text(encoding="utf-8")
        source[0] = _relinked(readme, ROOT, HERE) + source[0]
    elif (HERE / f"{page}.md").is_file():
        folder = (HERE / page).parent
        source[0] = _relinked(source[0], folder, folder)
    if page == "api":  # its names lead to the reference
        source[0] = re.sub(rf"`((?:{'|'.join(fireprob.__all__)})\.\w+)`", r"{py:obj}`\1 <fireprob.\1>`", source[0])
    if page == "methods":
        source[0] += "\n```{toctree}\n:glob:\n:hidden:\n\nmethods/*\n```\n"


def _skip_plumbing(app: Sphinx, kind: str, name: str, item: object, skip: bool, options: object) -> bool | None:
    """autodoc's own test needs the mark in a paragraph of its own."""
    return True if _is_plumbing(item) else None


def _as_help_shows_it(
    app: Sphinx, kind: str, name: str, item: object, options: object, signature: str | None, returns: str | None
) -> tuple[str | None, str | None]:
    """With the types as written. A default that prints as ``<factory>`` is named in its parameter's own line."""
    if not signature or not callable(item):
        return signature, returns
    written = inspect.signature(item)
    arguments = inspect.Signature([each for each in written.parameters.values() if each.name != "self"])
    has_result = kind != "class" and written.return_annotation is not written.empty
    return re.sub(r"= ?<[^<>]*>", "= ...", str(arguments)), str(written.return_annotation) if has_result else None


def setup(app: Sphinx) -> None:
    for folder in ("notebooks", "reference"):
        shutil.rmtree(HERE / folder, ignore_errors=True)
    _stage_notebooks()
    _stage_reference()
    app.connect("source-read", _read_page)
    app.connect("autodoc-skip-member", _skip_plumbing)
    app.connect("autodoc-process-signature", _as_help_shows_it)
