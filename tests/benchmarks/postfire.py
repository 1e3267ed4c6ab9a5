"""The paper's assessment on one CPU, and the surrogate's error; then the checks that are too long for the tests."""

import fireprob as fp
from tests.benchmarks.timing import alone, seconds, timed
from tests.postfire.test_assess import assert_calibrated, assert_reproduced

if __name__ == "__main__":
    for method in ("pymc", "pymc", "metropolis"):  # the first run warms PyTensor's cache
        print(
            "{} in a new process: {:.0f} s, {:.0f} MB".format(
                method, *alone(f"fp.papers.postfire_example(method='{method}', seed=1)", 1)
            )
        )
    room, slab = fp.papers.postfire_inputs()
    for member in (slab, fp.papers.beam_inputs()[0]):

        def assess(member=member):
            return fp.postfire.assess(room, member, fp.papers.postfire_evidence()["all"], method="weights", seed=1)

        first, result = timed(assess)
        error = {name: round(value.item(), 2) for name, value in result["surrogate"].data_vars.items()}
        print(f"{type(member).__name__}: first run {first:.1f} s, then weights {seconds(assess):.2f} s; error {error}")
    for method, case in ("pymc", "bars"), ("pymc", "all 50"), ("metropolis", "all 5"):
        assert_reproduced(method, case)
    assert_calibrated(300)
    print("The samplers reproduce the check table, and 90 % intervals hold the truth over 300 fires.")
