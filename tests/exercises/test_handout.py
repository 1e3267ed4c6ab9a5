"""What a hand-out holds, what is refused, and who is on it."""

import shutil
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from fireprob.cli import main
from fireprob.exercises import hand_out, mark
from fireprob.exercises._internal import read_roster
from tests.exercises.course import SHEET, SOLUTION, editing, files_of, solve, summary, write_course, zipped

CHECKS = Path("exercises", "checks", "01_span.py")


@pytest.fixture
def course(tmp_path):
    return write_course(tmp_path / "course")


def notebook(path, *cells):
    nbformat.write(new_notebook(cells=list(cells)), path)


def test_only_what_belongs_to_the_course_goes_and_the_rest_is_listed(course, tmp_path, capsys):
    (course / "data").mkdir()
    (course / "data" / "exam.csv").write_text("SECRET")
    (course / "data" / "SOURCES.txt").write_text("One of the course's files")
    notebook(course / "exam answers.ipynb", new_markdown_cell("SECRET"))
    shutil.copy(course / SOLUTION, course / "01_span_solution-Copy1.ipynb")
    with editing(course / SOLUTION) as cells:
        cells[0].source += " [A worked example](../01_span_solution-Copy1.ipynb)"
        cells[-1].update(metadata={"tags": ["Solution"]}, source="SECRET: see [the exam](<../exam answers.ipynb>)")
        cells.append(new_code_cell("'SECRET'", metadata={"tags": ["hide-solutions"]}))
    assert main(["handout", str(tmp_path / "week"), "Ada", "--source", str(course)]) == 0

    files = files_of(tmp_path / "week" / "Ada")
    sheet = {"exercises/01_span.ipynb", "exercises/checks/01_span.json"}
    assert set(files) == {"01_span.ipynb", "README.txt", "data/SOURCES.txt", *sheet}
    assert not [name for name, content in files.items() if b"SECRET" in content]
    added, left = capsys.readouterr().out.split("Not handed out:")
    assert str(SHEET) in added and all(name in left for name in ("exam answers.ipynb", "Copy1.ipynb", "exam.csv"))


def test_a_lesson_that_holds_a_solution_is_refused(course, tmp_path):
    shutil.copy(course / SOLUTION, course / "01_span.ipynb")
    with pytest.raises(ValueError, match=r"01_span\.ipynb would go to every student"):
        hand_out(tmp_path / "week", ["Ada"], source=course)


@pytest.mark.parametrize("nbgrader", [False, True])
def test_the_files_that_a_sheet_names_travel_with_it(nbgrader, course, tmp_path):
    named = ["tie.png", "loads.csv", "factor.txt", "runs.npz"]
    for name in *named, "unused.csv":
        (course / "exercises" / name).write_text("7.25")
    (course / "exercises" / "runs.npz").write_bytes(zipped({"packed": b""}))
    with editing(course / SOLUTION) as cells:
        cells[0].source += " ![A tie](tie.png) [Loads](loads.csv) [Notes](notes.pdf) [Checks](checks/01_span.py)"
        cells[0].source += " and `runs.npz`"
        cells[1].source += '\n%matplotlib inline\nfrom pathlib import Path\nfactor = Path("factor.txt").read_text()'
        cells += [new_code_cell("%%html\n<hr>"), new_code_cell("1 / 0", metadata={"tags": ["raises-exception"]})]
        cells[5].source = cells[5].source.replace("# End", "Path('result.txt').write_text(str(a))\n# End")
    with pytest.warns(UserWarning, match="which is not handed out") as caught:
        hand_out(tmp_path / "week", ["Ada"], source=course, nbgrader=nbgrader)
    assert [str(each.message).split()[3] for each in caught] == ["notes.pdf,", "checks/01_span.py,"]
    folder = tmp_path / "week" / ("source/01_span" if nbgrader else "Ada/exercises")
    assert set(files_of(folder)) == {"01_span.ipynb", "checks/01_span.json", *named}
    assert "![A tie](tie.png) [Loads](loads.csv) Notes Checks" in (folder / "01_span.ipynb").read_text()
    if not nbgrader:
        with editing(folder / "01_span.ipynb") as cells:
            cells[1].source = cells[1].source.replace("%matplotlib inline", "")
            del cells[-2:]
        solve(folder / "01_span.ipynb")
        assert summary(mark(tmp_path / "week")) == [("Ada", "marked", "2")]


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        (SOLUTION, 'Sheet("01_span"', 'Sheet("04_beam"', 'opens Sheet("04_beam", ...), which must be "01_span"'),
        (SOLUTION, 'sheet.check("1.3", b)', "", "Task 1.3 cannot be earned"),
        (SOLUTION, 'sheet.check("1.3", b)', 'sheet.check("1.4", b)', "number = '1.4' is unknown"),
        (SOLUTION, 'STUDENT = "', 'STUDENT="', 'needs the line STUDENT = "your name"'),
        (SOLUTION, "import Sheet", "import Shet", "Code cell 1 raises ImportError"),
        (SOLUTION, "* 7.25", "* 7.52", "The solution does not earn task 1.2"),
        (SOLUTION, "* 7.25", "* float(open('own.txt').read())", "A file goes only if the sheet links to it"),
        (SOLUTION, 'sheet.check("1.3", b)', 'sheet.check("1.3", -sheet.given.span / 1e9)', "already answers task 1.3"),
        (SOLUTION, "## Task 1.4: explain", "## Solution\nIt is so.", "is not tagged"),
        (SOLUTION, "# Solution: b\n", "### BEGIN SOLUTION\n", "not marked in full"),
        (SOLUTION, "import Sheet", "import Sheet, _key; _key.Path('own.txt').write_text('')", "writes exercises"),
        (CHECKS, "given.span * FACTOR", "given.spam * FACTOR", "line 7, fails for Ada. AttributeError"),
        (CHECKS, "def tasks(given):", "def tasks(given)", "SyntaxError: expected ':' (01_span.py, line 4)"),
        (CHECKS, 'lambda: "rises"', 'lambda: "rise"', "'rise', is not one of its options"),
    ],
)
def test_a_faulty_sheet_is_refused_with_its_cause(file, old, new, cause, course, tmp_path, capsys):
    (course / "exercises" / "own.txt").write_text("7.25")
    if file == CHECKS:
        (course / file).write_text((course / file).read_text().replace(old, new))
    else:
        with editing(course / file) as cells:
            for cell in cells:
                cell.source = cell.source.replace(old, new)
    assert main(["handout", str(tmp_path / "week"), "Ada", "--source", str(course)]) == 1
    assert cause in capsys.readouterr().err and not (tmp_path / "week").exists()


def test_a_number_that_two_sheets_share_is_refused(course, tmp_path):
    shutil.copy(course / SOLUTION, course / "exercises" / "01_ties_solution.ipynb")
    with pytest.raises(ValueError, match="could be 01_span or 01_ties"):
        hand_out(tmp_path / "week", ["Ada"], ["01"], course)
    with pytest.raises(ValueError, match="has no checks"):
        hand_out(tmp_path / "week", ["Ada"], ["01_ties"], course)


@pytest.mark.parametrize("opened", ["Ada", "Ada/exercises", "Ada/fireprob-notebooks", "."])
@pytest.mark.parametrize("made_by", ["1_0", "1_1", "marked", "practice"])
def test_the_lab_adds_nothing_to_a_hand_out(made_by, opened, course, tmp_path, capsys):
    week = tmp_path / "week"
    if made_by in ("marked", "practice"):
        hand_out(week, ["Ada"], source=course, practice=made_by == "practice")
        assert "fireprob lab ." in (week / "Ada" / "README.txt").read_text()
    else:
        shutil.unpack_archive(Path(__file__).parent / f"handout_{made_by}.zip", week)
    before = files_of(week)
    assert main(["lab", str(week / opened), "--copy-only"]) == 0
    assert files_of(week) == before and "nothing was copied" in capsys.readouterr().out


CANVAS = 'Student,ID,Login,Section\n,,,Manual Posting\n    Points Possible,,,\n"a, student",101,student_a,one\n'
BLACKBOARD = '"Last Name"\t"First Name"\t"Username"\t"Student ID"\r\n"Ng"\t"Zoë"\t"zng"\t"007"\r\n'


@pytest.mark.parametrize(
    ("content", "columns", "students"),
    [
        (b"Lovelace, Ada\n\nKing, Martin, Jr.\nBo\n", None, ["Lovelace, Ada", "King, Martin, Jr.", "Bo"]),
        (b'Name\n"Lovelace, Ada"\nBo,,\n', None, ["Lovelace, Ada", "Bo"]),
        (CANVAS.encode(), None, ["a, student"]),
        (CANVAS.encode(), ["login"], ["student_a"]),
        (BLACKBOARD.encode("utf-16"), None, ["zng"]),
        (BLACKBOARD.replace("\t", ",").encode("utf-8-sig"), ["Student ID"], ["007"]),
        (b'"First name",Surname,"ID number","Email address"\nAda,Lovelace,,a@example.com\n', None, ["Ada Lovelace"]),
        (b'Identifier,"Full name",Status\n"Participant 5","Ada Lovelace",Submitted\n', None, ["Ada Lovelace"]),
        (b"Kurs 3\nVorname;Nachname;ID\nAda;Lovelace;1\n", ["Vorname", "Nachname"], ["Ada Lovelace"]),
    ],
)
def test_a_roster_is_a_list_or_a_platforms_table(content, columns, students, tmp_path):
    (tmp_path / "class.csv").write_bytes(content)
    assert read_roster(tmp_path / "class.csv", columns) == students


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("Vorname,Nachname\nAda,Lovelace\n", None, "Say which column.*Vorname,Nachname"),
        ("101\tAda\n102\tBo\n", None, "Say which column"),
        (CANVAS, ["Email"], "Say which column"),
        ("Name,ID\nAda,1\nBo,\n", ["ID"], "no student in the line 'Bo, '"),
    ],
)
def test_a_table_that_is_not_understood_asks_for_its_column(text, columns, message, tmp_path):
    (tmp_path / "class.csv").write_text(text)
    with pytest.raises(ValueError, match=message):
        read_roster(tmp_path / "class.csv", columns)
