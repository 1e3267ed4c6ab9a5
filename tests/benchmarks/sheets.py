"""Solve the sheets for several students: python -m tests.benchmarks.sheets [STUDENTS [SHEET ...]].

Each solution runs with each student's numbers, and must pass its own checks when rounded as each task says. For each
task it also prints the largest share of the students for whom one and the same answer is right.
"""

import contextlib
import io
import re
import sys
import time
from collections import defaultdict

import numpy as np

from fireprob.exercises import Task
from fireprob.exercises._judges import Computed
from fireprob.exercises._tasks import read_checks
from tests.exercises.test_sheets import CHECKS, faults, solution_of, stated_decimals


def solve(path, student):
    code = "\n".join(cell.source for cell in solution_of(path).cells if cell.cell_type == "code")
    for task, decimals in stated_decimals(path).items():
        code = re.sub(rf'(check\("{re.escape(task)}", )(\w+)', rf"\1round(np.asarray(\2).item(), {decimals})", code)
    with contextlib.chdir(path.parents[1]), contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(re.sub(r"(?m)^STUDENT = .*$", f"STUDENT = {student!r}", code), {})
    lines = printed.getvalue().splitlines()
    return [line for line in lines if re.match(r"Task \S+: (?!correct|noted)|.*does not hold", line)]


def shared(path, students):
    """For each marked task, the largest share of the students for whom one answer is right."""
    answers = defaultdict(list)
    for student in students:
        for number, task in read_checks(path, student, marked=True).tasks.items():
            if isinstance(task, Task):
                answers[number].append(Computed(task).answer() / (2 * task.tolerance))
    gaps = {number: np.subtract.outer(each, each) for number, each in answers.items()}
    return {number: ((gap >= 0) & (gap <= 1)).mean(axis=0).max() for number, gap in gaps.items()}


if __name__ == "__main__":
    count, names = int(sys.argv[1]) if sys.argv[1:] else 1, tuple(sys.argv[2:]) or ("",)
    for path in (each for each in CHECKS if each.name.startswith(names)):
        start, wrong = time.process_time(), 0
        for student in map(str, range(count)):
            if found := [*solve(path, student), *faults(path, student)]:
                wrong += 1
                print(f"  student {student}: {found}")
        print(f"{path.stem:30} {wrong} of {count} with a fault, {(time.process_time() - start) / count:.1f} s each")
        shares = shared(path, map(str, range(count)))
        print("  one answer suits", ", ".join(f"{share:.0%} in {task}" for task, share in shares.items()), flush=True)
