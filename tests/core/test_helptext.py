import inspect
import pydoc
import re
import typing

import pytest
from IPython.core.oinspect import Inspector
from numpy.typing import ArrayLike

import fireprob as fp
from tests.released_api import reference

CALLABLES = {path: item for path, item in reference(fp.__all__[1:]) if callable(item)}


def annotations():
    for path, item in CALLABLES.items():
        signature = inspect.signature(item)
        for each in signature.parameters.values():
            if each.name != "self":
                yield f"{path}({each.name})", each.annotation
        if signature.return_annotation is not signature.empty:
            yield path, signature.return_annotation


def test_every_public_type_reads_as_it_was_written():
    shown = {place: inspect.formatannotation(annotation) for place, annotation in annotations()}
    assert len(shown) > 900
    unreadable = re.compile(r"^['\"]|\b_\w|ForwardRef|\b(fireprob|numpy|typing|collections)\.|.{90}")
    assert {place: text for place, text in shown.items() if unreadable.search(text)} == {}


def test_no_public_argument_is_typed_any():
    assert [place for place, each in annotations() if place.endswith(")") and re.search(r"\bAny\b", str(each))] == []


@pytest.mark.parametrize(
    ("item", "text"),
    [
        (fp.reliability.analyse, "time: ArrayLike"),  # wrapped, to record its call
        (fp.papers.slab_example, "seed: int | None = None"),  # passes its options on
        (fp.members.Slab, "thickness: Input"),
        (fp.members.Slab.capacity, "fire: Fire"),
        (fp.members.Load.from_characteristic, "-> Self"),
    ],
)
def test_help_and_shift_tab_show_it(item, text):
    assert text in pydoc.render_doc(item, renderer=pydoc.plaintext)
    shift_tab = Inspector(theme_name="nocolor").info(item)
    assert text in (shift_tab["init_definition"] or shift_tab["definition"])


def test_a_tool_can_still_resolve_the_types():
    assert typing.get_type_hints(fp.fires.Fire.temperature)["time"] == ArrayLike


def test_an_example_imports_the_names_that_it_uses_bare():
    assert ">>> from fireprob.distributions import normal\n>>> " in inspect.getdoc(fp.distributions.normal)
