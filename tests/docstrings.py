"""Validate the reference with numpydoc: ``python -m tests.docstrings [package ...]``.

It reads the docstrings as ``help()`` shows them, since shared parameters are filled in on import.
"""

import inspect
import sys

from numpydoc.validate import validate

import fireprob as fp
from tests.released_api import PLUMBING, reference

# A docstring, with a summary; known sections in order; each argument described; what comes back; an example.
CHECKS = {"GL06", "GL07", "GL08", "SS01", "PR01", "PR02", "PR03", "PR07", "RT01", "RT03", "EX01"}


def faults(path, item):
    checks = CHECKS if callable(item) else {"GL08", "SS01"}
    if PLUMBING in (item.__doc__ or ""):
        return
    if inspect.getdoc(item) and not item.__doc__:  # an override, which help() describes in its base's words
        return
    yield from (f"{code} {text}" for code, text in validate(path)["errors"] if code in checks)


if __name__ == "__main__":
    found = [
        f"{path}: {text}" for path, item in reference(sys.argv[1:] or fp.__all__[1:]) for text in faults(path, item)
    ]
    print("\n".join(found) or "The reference is complete.")
    sys.exit(bool(found))
