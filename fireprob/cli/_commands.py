"""The words that ``fireprob`` takes, and what each prints."""

from __future__ import annotations

import argparse
import codecs
import csv
import io
import sys
import textwrap
import unicodedata
import warnings
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from .. import exercises, papers
from .._core.version import __version__
from ..exercises._internal import WHOLE_CLASS, copy_course, hand_out_at, read_roster, write_hand_out
from ..papers._internal import PAPERS
from ._lab import open_lab

_LEFT_LISTED = 40
_SIGNS = {"°": "deg", "−": "-", "–": "-", "×": "x", "±": "+/-", "≥": ">=", "≤": "<=", "½": "0.5", "Ø": "dia. "}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """For a stream that lacks a character, as a Windows pipe lacks β: its name, or else the nearest in ASCII."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    name = unicodedata.name(character, "")
    greek = name.split()[-1].lower() if name.startswith("GREEK") else ""
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SIGNS.get(character) or greek or bare or ascii(character)[1:-1], error.start + 1


codecs.register_error("fireprob.spelled", _spell_out)


def _encodable(text: str, encoding: str) -> str:
    return text.encode(encoding, "fireprob.spelled").decode(encoding)


def _reproduce(paper: str | None, as_csv: bool) -> None:
    encoding = codecs.lookup(sys.stdout.encoding or "utf-8").name
    if as_csv:
        # Outside Unicode, only ASCII is read alike by a console, a spreadsheet and pandas.
        text = papers.scoreboard(paper).to_csv(index=False, lineterminator="\n")
        print(text if encoding.startswith("utf") else _encodable(text, "ascii"), end="")
        return
    for name in [paper] if paper else PAPERS:
        board = papers.scoreboard(name)
        notes = list(dict.fromkeys(filter(None, board.note)))
        print(f"{name:<58}{'published':>10}{'computed':>11}  status")
        for row in board.itertuples():
            footnote = f" [{notes.index(row.note) + 1}]" if row.note else ""
            quantity = _encodable(row.quantity, encoding)
            print(f"  {quantity:<56}{row.published:>10.4g}{row.computed:>11.4g}  {row.status}{footnote}")
        for number, note in enumerate(notes, 1):
            print(textwrap.fill(note, 118, initial_indent=f"  [{number}] ", subsequent_indent="      "))
        print(flush=True)


def _prepare_lab(folder: Path) -> tuple[Path, Path | None]:
    """The folder to open, and the notebook to show first. The course has the solutions, so no hand-out gets it."""
    if hand_out := hand_out_at(folder):
        print(f"{hand_out} holds a hand-out, so nothing was copied. For the course, name another folder.", flush=True)
        sheets = (Path("exercises", f"{each.stem}.ipynb") for each in sorted(hand_out.glob("exercises/checks/*.json")))
        return hand_out, next((sheet for sheet in sheets if (hand_out / sheet).is_file()), None)
    copied, kept = copy_course(folder)
    print(f"Copied {copied} files to {folder}.", *(f"Kept your own {file}." for file in kept), sep="\n", flush=True)
    return folder, Path("00_start_here.ipynb")


def _hand_out(given: argparse.Namespace) -> None:
    has_names = bool(given.roster or given.students)
    students = list(given.students) if has_names else [WHOLE_CLASS]
    if given.roster:
        listed = read_roster(given.roster, given.column)
        print(f"{given.roster} lists {len(listed)}: {'; '.join(listed[:3])}{'; ...' * (len(listed) > 3)}")
        students += listed
    kind = "practice" if given.practice else "nbgrader" if given.nbgrader else "marked"
    with warnings.catch_warnings(record=True, action="default") as cautions:
        answers, added, left = write_hand_out(given.folder, students, given.sheets, given.source, kind)
    for caution in cautions:
        print(f"Warning: {caution.message}", file=sys.stderr)
    if added:
        print("Handed out beside the course's own files:", *(f"  {file}" for file in added), sep="\n")
    if left:
        print("Not handed out:", *(f"  {file}" for file in left[:_LEFT_LISTED]), sep="\n")
    if len(left) > _LEFT_LISTED:  # as when an earlier hand-out lies in the source
        print(f"  and {len(left) - _LEFT_LISTED} more")
    folder = answers.parent
    if given.nbgrader:
        print(f"{folder} is an nbgrader course. Run nbgrader generate_assignment there, for each folder in source.")
        return
    whom = f"each student their own folder in {folder}" if has_names else f"every student {folder / WHOLE_CLASS}"
    print(f"Give {whom}, and keep {answers.name} to yourself.")
    if not given.practice:
        print("The sheets record answers for fireprob mark, and give no hints. For hints, add --practice.")


def _mark(folder: Path, answers: Path | None) -> None:
    table = exercises.mark(folder, answers)
    csv.field_size_limit(2**31 - 1)  # an explanation can hold a pasted picture
    with table.open(newline="", encoding="utf-8-sig") as file:
        lines = list(csv.DictReader(file))
    for line in lines:
        if line["status"] != "marked" or line["note"]:
            which = ", ".join(filter(None, [line["student"], line["file"] or line["sheet"]]))
            print(f"{which}: {line['status']}. {line['note']}".rstrip())
    counts = Counter(line["status"] for line in lines)
    summary = ", ".join(f"{count} {status}" for status, count in counts.items()) or "No sheet has come back"
    print(f"{summary}. The marks are in {table}, and easier to read in {table.stem}.html, with the reason for each 0.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fireprob", description="Reliability of structures in fire.")
    parser.add_argument("--version", action="version", version=f"fireprob {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    reproduce = commands.add_parser("reproduce", help="compute each published number afresh and give its status")
    reproduce.add_argument("--paper", choices=list(PAPERS), help="only this paper")
    reproduce.add_argument("--csv", action="store_true", help="print CSV")

    lab = commands.add_parser(
        "lab",
        help="copy the notebooks to a folder and open them, or open a hand-out as it is",
        epilog="Other options go to JupyterLab; write them as --port=8899.",
        allow_abbrev=False,
    )
    lab.add_argument("folder", nargs="?", default="fireprob-notebooks", type=Path, help="default: %(default)s")
    lab.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    lab.add_argument("--no-precompile", action="store_true", help="do not compile the solvers in the background")

    handout = commands.add_parser("handout", help="write exercise sheets without solutions, a folder for each student")
    handout.add_argument("folder", type=Path, help="a new or empty folder")
    handout.add_argument("students", nargs="*", help="names or numbers; with none, one folder for the whole class")
    handout.add_argument("--roster", type=Path, help="a file with one student a line, or a platform's table as CSV")
    handout.add_argument("--column", nargs="+", help="the roster's column with the students, or several to join")
    handout.add_argument("--sheets", nargs="+", help="only these, such as 01 04")
    handout.add_argument("--source", type=Path, help="your own edited copy of the notebooks")
    kind = handout.add_mutually_exclusive_group()
    kind.add_argument("--practice", action="store_true", help="give instant hints; by default the sheets are marked")
    kind.add_argument("--nbgrader", action="store_true", help="write a course folder for nbgrader")

    mark = commands.add_parser("mark", help="mark the returned sheets, without running them")
    mark.add_argument("folder", type=Path, help="a folder or a zip with the returned notebooks, at any depth")
    mark.add_argument("--answers", type=Path, help="the hand-out's answers.csv; by default the one in the folder")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, as ``fireprob`` does in a shell.

    Parameters
    ----------
    arguments
        The words after ``fireprob``. With None, the default, those of the command line.

    Returns
    -------
    int
        The exit status: 0 when done, 1 for bad input or a file that cannot be used, and 130 when interrupted.

    Examples
    --------
    >>> from fireprob.cli import main
    >>> main(["mark", "no such folder"])
    1
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fireprob.spelled")
    parser = _parser()
    given, others = parser.parse_known_args(arguments)
    if others and (given.command != "lab" or given.copy_only):
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    try:
        if given.command == "reproduce":
            _reproduce(given.paper, given.csv)
            return 0
        if given.command == "handout":
            _hand_out(given)
            return 0
        if given.command == "mark":
            _mark(given.folder, given.answers)
            return 0
        folder, first = _prepare_lab(given.folder.expanduser())
        return 0 if given.copy_only else open_lab(folder, first, others, not given.no_precompile)
    except KeyboardInterrupt:
        return 130
    except (OSError, ValueError) as error:
        print(f"fireprob: {error}", file=sys.stderr)
        return 1
