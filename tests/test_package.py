import re
import subprocess
import sys
import textwrap
from operator import attrgetter
from pathlib import Path

import pytest

import fireprob as fp
from tests.released_api import current, released

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("docs/methods/*.md"))]


def snippets(page):
    found = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    return [textwrap.dedent(each) for each in found]


def test_importing_loads_no_heavy_library_and_a_unit_of_ours_needs_no_pint():
    script = (
        "import sys, fireprob as fp\n"
        "print({'pymc', 'matplotlib', 'ipywidgets', 'dask', 'pint'} & set(sys.modules))\n"
        "fp.io.read_measurements(b'T,k (W/mK)\\n20,2\\n400,1')\n"
        "print('pint' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["set()", "False"]


def test_no_released_name_argument_or_default_has_gone_moved_or_changed():
    now = current()
    for name, arguments in released().items():
        assert name in now
        positional = [each for each in arguments if not each.startswith("*")]
        for old, new in zip(positional, now[name], strict=False):
            assert new == old or new.startswith(f"{old}="), name  # an argument may gain a default
        kept = {form for each in now[name] for form in (each.lstrip("*"), each.lstrip("*").partition("=")[0])}
        assert {each.lstrip("*") for each in arguments} <= kept, name
        # A new argument needs a default, or old calls would lack it.
        known = {each.lstrip("*").partition("=")[0] for each in arguments}
        assert {each.lstrip("*") for each in now[name] if "=" not in each} <= known, name


def test_the_readme_examples_print_what_the_readme_says(capsys):
    examples, names = snippets(ROOT / "README.md"), {}
    assert examples
    for example in examples:
        exec(example, names)
        assert capsys.readouterr().out.strip() == example.rsplit("# ", 1)[1].strip()


# The README has its own test, and so has teaching.md, whose snippets are the files of a course.
@pytest.mark.filterwarnings("ignore:Creating scratch directories|Port 8787 is already")  # Dask, on a busy machine
@pytest.mark.parametrize(
    "page", [page for page in PAGES[1:] if snippets(page) and page.name != "teaching.md"], ids=attrgetter("name")
)
def test_a_pages_snippets_run_when_pasted_in_order_in_an_empty_folder(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for snippet in snippets(page):
        exec(snippet.replace("samples=1_000_000", "samples=2_000"), names)  # the cluster's million takes a minute


def test_the_api_page_names_only_what_exists():
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    names = re.findall(rf"`(?:fp\.)?((?:{'|'.join(fp.__all__)})\.[\w.]+)`", text)
    assert len(names) > 50 and all(attrgetter(*names)(fp))


def test_every_public_name_is_recorded_as_released():
    assert current() == released(), "Run python -m tests.released_api"


@pytest.mark.parametrize("page", PAGES, ids=attrgetter("name"))
def test_links_in_the_docs_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [each for each in targets if not (page.parent / each).exists()] == []
