"""The public names, methods, arguments and defaults. ``python -m tests.released_api`` records new ones."""

import inspect
import json
from functools import cached_property
from pathlib import Path

import fireprob as fp

RECORD = Path(__file__).with_suffix(".json")
PLUMBING = ":meta private:"  # in the docstring of a released method that stays out of the reference


def _default(value):
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:.12g}"
    text = repr(value)
    return type(value).__name__ if " at 0x" in text else text


def _arguments(item):
    """A keyword-only one starts with a star."""
    found = []
    for each in inspect.signature(item).parameters.values() if callable(item) else ():
        if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL) and not each.name.startswith(("_", "self")):
            star = "*" if each.kind == each.KEYWORD_ONLY else ""
            found.append(star + each.name + ("" if each.default is each.empty else f"={_default(each.default)}"))
    return found


def current():
    found = {}
    for package in fp.__all__[1:]:
        for name in getattr(fp, package).__all__:
            item = getattr(getattr(fp, package), name)
            found[f"{package}.{name}"] = _arguments(item)
            ours = [base for base in getattr(item, "__mro__", ()) if base.__module__.startswith("fireprob")]
            for member in {each for base in ours for each in vars(base) if not each.startswith("_")}:
                if member not in getattr(item, "__dataclass_fields__", ()):
                    value = getattr(item, member)
                    found[f"{package}.{name}.{member}"] = _arguments(value) if inspect.isroutine(value) else []
    return found


def methods(kind):
    """The public methods and properties that the reference lists for a class, each with the class that defines it."""
    for name in dir(kind):
        owner = next((base for base in kind.__mro__ if name in vars(base)), object)
        if name.startswith("_") or not owner.__module__.startswith("fireprob"):
            continue
        item = getattr(kind, name)
        is_method = inspect.isroutine(vars(owner)[name]) or isinstance(item, property | cached_property)
        if is_method and PLUMBING not in (inspect.getdoc(item) or ""):
            yield name, owner


def reference(packages):
    """Each function, class, method and property that the reference lists, with its path."""
    seen = set()
    for package in packages:
        module = getattr(fp, package)
        for name in module.__all__:
            item, path = getattr(module, name), f"fireprob.{package}.{name}"
            if callable(item):
                yield path, item
            for method, owner in methods(item) if inspect.isclass(item) else ():
                if (owner, method) not in seen:
                    seen.add((owner, method))
                    yield f"{path}.{method}", getattr(item, method)


def released():
    return json.loads(RECORD.read_text(encoding="utf-8"))


def write(api):
    lines = (f"  {json.dumps(name)}: {json.dumps(api[name], ensure_ascii=False)}" for name in sorted(api))
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    from tests.test_package import test_no_released_name_argument_or_default_has_gone_moved_or_changed as guard

    guard()  # so that a break is never recorded as the new state
    write(current())
