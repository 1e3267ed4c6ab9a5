"""However the work comes back, it is marked or named."""

import html
import os
import re
import shutil
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fireprob.cli import main
from fireprob.exercises import _files, hand_out, mark
from tests.exercises.course import SHEET, SOLUTION, files_of, rows, solve, summary, write_course, zipped

STUDENTS = ["Ada Lovelace", "Ng, Zoë", "b_o"]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """A hand-out, and each student's sheet by the marks that it earns."""
    folder = tmp_path_factory.mktemp("made")
    hand_out(folder / "week", STUDENTS, source=write_course(folder / "course"))
    work = {}
    for student in STUDENTS:
        path = folder / "week" / student / SHEET
        unsolved = path.read_bytes()
        for marks, answers in {1: {"words": "Because.", "a": "1"}, 2: {}}.items():
            solve(path, **answers)
            work[student, marks] = path.read_bytes()
            path.write_bytes(unsolved)
    return folder, work


@pytest.fixture
def week(made, tmp_path):
    return shutil.copytree(made[0] / "week", tmp_path / "week")


@pytest.fixture
def work(made):
    return made[1]


def listed(table):
    page = table.with_suffix(".html").read_text(encoding="utf-8")
    return sorted(map(html.unescape, re.findall("<li>(.*)</li>", page)))


LAYOUTS = {
    "Moodle": [
        "Ada Lovelace_71_assignsubmission_file/",
        "Zoë Ng_72_assignsubmission_file/",
        "b o_7_assignsubmission_file_/",
    ],
    "Moodle, flat": [f"{name}_7_assignsubmission_file_" for name in ("Ada Lovelace", "Zoë Ng", "b o")],
    "Canvas": ["lovelaceada_101_5001_", "ngzoë_LATE_102_5002_", "bo_103_5003_"],
    "Blackboard": [f"Week_3_{name}_attempt_2025-03-03-11-00-00_" for name in ("ada.lovelace", "zoe_ng", "b_o")],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_platforms_zip_is_marked_for_those_who_uploaded(layout, week, work, tmp_path):
    ada, zoe, bo = LAYOUTS[layout]
    folder = {f"Ng, Zoë/{name}": content for name, content in files_of(week / "Ng, Zoë").items()}
    files = {
        f"{ada}01_span.ipynb": work["Ada Lovelace", 1],
        f"{zoe}work.zip": zipped(folder | {f"Ng, Zoë/{SHEET.as_posix()}": work["Ng, Zoë", 2]}),
        f"{bo}01_span.ipynb": work["Ada Lovelace", 2],
        f"{bo}scan.pdf": b"%PDF",
    }
    download = tmp_path / "gradebook_4711_2025_week.zip"  # by chance like the name of a file from Canvas
    download.write_bytes(zipped(files))
    assert main(["mark", str(download), "--answers", str(week / "answers.csv")]) == 0
    assert summary(tmp_path / "marks.csv") == [
        ("Ada Lovelace", "marked", "1"),
        ("Ng, Zoë", "marked", "2"),
        ("b_o", "marked", "0"),
        ("b_o", "not read", ""),
    ]
    notes = [line["note"] for line in rows(tmp_path / "marks.csv")]
    assert notes[:2] == ["", ""] and "It names 'Ada Lovelace'" in notes[2]


def test_uploaders_who_are_not_on_the_roster_are_named_when_they_share_a_sheet(week, work):
    files = {f"Participant {n}_{n}_assignsubmission_file/01_span.ipynb": work["b_o", 2] for n in (1, 2)}
    (week / "download.zip").write_bytes(zipped(files))
    assert "came from Participant 1 and Participant 2" in rows(mark(week))[2]["note"]


def test_every_file_is_accounted_for_and_no_solution_is_marked(made, week, work):
    ada, zoe, bo = (week / student for student in STUDENTS)
    (ada / "work.zip").write_bytes(zipped({"01_span.ipynb": work["Ada Lovelace", 2], "__MACOSX/._01_span.ipynb": b""}))
    (zoe / "01_span.json").write_bytes(work["Ng, Zoë", 1])
    (zoe / "report.docx").write_bytes(zipped({"[Content_Types].xml": b"", "word/document.xml": b""}))
    shutil.copy(made[0] / "course" / SOLUTION, bo / SOLUTION)
    (bo / "work.zip").write_bytes(zipped({"01_span.ipynb": work["b_o", 2]})[:-30])
    shutil.copy(bo / "01_span.ipynb", week / "bo_103_5003_01_span.ipynb")
    (week / "Week_b_o_attempt_2025-03-03-11-00-00.txt").write_text("Name: Bo (b_o)")
    on_disk = set(files_of(week)) - {"Ada Lovelace/work.zip", "answers.csv"}

    table = mark(week)
    assert [(line["status"], line["marks"], line["file"]) for line in rows(table)] == [
        ("marked", "2", "Ada Lovelace/work.zip/01_span.ipynb"),
        ("marked", "1", "Ng, Zoë/01_span.json"),
        ("not read", "", "Ng, Zoë/report.docx"),
        ("missing", "", ""),
        ("solution", "", "b_o/exercises/01_span_solution.ipynb"),
        ("broken", "", "b_o/work.zip"),
        ("not a sheet", "", "bo_103_5003_01_span.ipynb"),
    ]
    in_zip = {"Ada Lovelace/work.zip/01_span.ipynb", "Ada Lovelace/work.zip/__MACOSX/._01_span.ipynb"}
    assert listed(table) == sorted(on_disk | in_zip)


def test_a_blank_that_was_handed_in_is_not_missing(week):
    (week / "bo_103_5003_01_span.ipynb").write_bytes((week / "b_o" / SHEET).read_bytes())
    assert [status for _, status, _ in summary(mark(week))] == ["missing", "missing", "no answers"]


@pytest.mark.parametrize(("first", "last"), [(1, 2), (2, 1)])
@pytest.mark.parametrize(
    "names",
    [
        [f"W_b_o_attempt_2025-03-03-{hour}-00-00_01_span.ipynb" for hour in (11, 17)],
        ["bo_103_998_01_span.ipynb", "bo_103_1002_01_span.ipynb"],
        ["01_span.ipynb", "01_span (2).ipynb"],
        None,
    ],
)
def test_the_last_copy_counts_and_the_others_mark_is_shown(names, first, last, week, work):
    if names:
        (week / "download.zip").write_bytes(zipped({names[0]: work["b_o", first], names[1]: work["b_o", last]}))
    else:
        (week / "a.ipynb").write_bytes(work["b_o", last])
        (week / "b.ipynb").write_bytes(work["b_o", first])
        os.utime(week / "b.ipynb", (1e9, 1e9))
    counted, other = rows(mark(week))[2:]
    assert counted["marks"] == str(last) and ("would earn 2" in counted["note"]) == (first > last)
    assert other["status"] == "second copy" and f"It would earn {first} of 2" in other["note"]


def test_no_name_in_a_zip_becomes_a_path(week, work, tmp_path):
    names = ["../01_span.ipynb", f"{tmp_path}/out/01_span.ipynb", "..\\<b>\\01_span.ipynb"]
    (week / "all.zip").write_bytes(zipped({name: work[each, 2] for name, each in zip(names, STUDENTS, strict=True)}))
    before = set(files_of(tmp_path))
    assert summary(mark(week)) == [(student, "marked", "2") for student in STUDENTS]
    assert set(files_of(tmp_path)) - before == {"week/marks.csv", "week/marks.html"}
    assert "<b>" not in (week / "marks.html").read_text(encoding="utf-8")


def nested(depth):
    return zipped({"in.zip": nested(depth - 1)} if depth > 1 else {"a.txt": b""})


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (zipped({"a.ipynb": bytes(20_001)}), "larger than 0.02 MB"),
        (zipped({"in.zip": zipped({"a": bytes(15_000), "b": bytes(15_000)})}), "unpacks to more than 0.02 MB"),
        (zipped({name: bytes(15_000) for name in "abcd"}), "may unpack to 0.05 MB"),
        (zipped({name: b"" for name in "abcdefghijk"}), "10 files"),
        (nested(4), "within 3 other zips"),
        (zipped({"a.ipynb": b"{}"}, zipfile.ZIP_BZIP2), "unusual compression"),
        (zipped({"a.ipynb": b"{ }"}, zipfile.ZIP_STORED).replace(b"{ }", b"{x}"), "damaged in its zip"),
    ],
    ids=range(7),
)
def test_a_zip_beyond_the_limits_is_named_and_stops_no_other(content, fault, week, work, monkeypatch):
    for name, limit in {"LARGEST_FILE": 20_000, "LARGEST_ZIP": 50_000, "MOST_FILES": 10}.items():
        monkeypatch.setattr(_files, name, limit)
    (week / "b_o" / "a.zip").write_bytes(content)
    (week / "b_o" / "b.zip").write_bytes(zipped({"01_span.ipynb": work["b_o", 2]}))
    marked, broken = rows(mark(week))[2:]
    assert marked["marks"] == "2" and broken["status"] == "broken" and fault in broken["note"]


@given(st.data())
def test_a_zip_with_any_byte_changed_is_marked_rightly_or_named(made, data):
    folder, work = made
    content = bytearray(zipped({"01_span.ipynb": work["b_o", 2]}))
    place = data.draw(st.integers(0, 60) | st.integers(len(content) - 90, len(content) - 1))
    content[place] ^= data.draw(st.integers(1, 255))
    shutil.rmtree(folder / "back", ignore_errors=True)
    (folder / "back").mkdir()
    (folder / "back" / "work.zip").write_bytes(content)
    table = mark(folder / "back", folder / "week" / "answers.csv")
    assert {line["marks"] for line in rows(table)} <= {"", "2"} and listed(table)[0].startswith("work.zip")
