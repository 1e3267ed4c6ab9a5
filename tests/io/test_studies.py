"""Parts are saved and come back, and a saved result can be run again."""

import dataclasses
import json
import pickle
from pathlib import Path

import h5netcdf
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import stats

import fireprob as fp
from fireprob import fires, heat, members, reliability, risk
from fireprob._core.recipes import QUESTIONS, RECIPE
from fireprob.distributions import beta, gamma, gumbel, lognormal, normal, uniform
from fireprob.io._store._encoding import encode
from tests.io.parts import parts

HERE = Path(__file__).parent
SLAB, ISO, LOAD = fp.papers.slab_inputs("eurocode")
ROOM = fires.parametric(0.04, gumbel(780, 234), 1500, 100, 340)
FEW = {"method": "lhs", "samples": 200}
pytestmark = pytest.mark.filterwarnings("error:The result given differs|This result is of")


@pytest.mark.parametrize("name", parts())
def test_a_part_comes_back_the_same(name, sent):
    part = parts()[name]
    loaded = sent(part)
    assert type(loaded) is type(part) and encode(loaded, "") == encode(part, "")
    if isinstance(part, fires.Fire):
        xr.testing.assert_equal(*(each.temperature([5, 20], samples=5, seed=1) for each in (loaded, part)))
    assert getattr(loaded, "units", None) == getattr(part, "units", None)
    if hasattr(part, "description"):
        assert loaded.description() == part.description()


def test_every_public_class_of_part_is_among_the_samples():
    held = json.dumps(encode(parts(), ""))
    public = {f"{each.__name__[9:]}.{name}": getattr(each, name) for each in (members, heat) for name in each.__all__}
    wanted = {name for name, each in public.items() if dataclasses.is_dataclass(each)}
    assert {name for name in wanted if f'"{name}"' not in held} == {
        "members.ConcreteMember",
        "members.SteelMember",
        "members.Custom",
    }


@pytest.mark.parametrize(
    "variable",
    [
        *(normal(5, 1), lognormal(5, 1) + 2, -gamma(5, 1), gumbel(5, 1), beta(5, 1, 0, 9), uniform(1, 2)),
        *(stats.weibull_min(2, scale=3), stats.truncnorm(-1, 2, 30, 5), stats.poisson(3)),
        stats.rv_histogram(([1, 3, 2], [0, 1, 2, 4]), density=False),
        stats.rv_histogram(([1, 3, 2], [0, 1, 2, 4]), density=True)(loc=2),
        stats.rv_discrete(values=([1, 2], [0.3, 0.7])),
        *(stats.Normal(), stats.Uniform(a=1, b=2), 3 * stats.Normal(mu=1, sigma=2) + 1),
        stats.truncate(stats.Normal(mu=30, sigma=5), 20, 45),
        stats.Mixture([stats.Normal(mu=1, sigma=1), stats.Normal(mu=5, sigma=1)], weights=[0.2, 0.8]),
    ],
    ids=lambda _: "",
)
def test_a_distribution_gives_the_same_draws_after_a_round_trip(variable, sent):
    xr.testing.assert_equal(*(fp.distributions.sample({"x": each}, 9, seed=1) for each in (sent(variable), variable)))


def test_every_catalogue_model_comes_back_also_when_it_was_changed(sent):
    models = [fp.materials.get(name) for name in fp.materials.catalogue().name]
    changed = [dataclasses.replace(each, source="mine") for each in models]
    assert all(loaded is model for loaded, model in zip(sent(models), models, strict=True))
    for loaded, model in zip(sent(changed), changed, strict=True):
        assert loaded.source == "mine" and loaded.parameters == model.parameters


def sampled_fires():
    return risk.equivalent_time(SLAB, ROOM, samples=60)


CALLS = {
    "members.Member.capacity": lambda: SLAB.capacity(ROOM, range(0, 90, 30), samples=20),
    "reliability.analyse": lambda: reliability.analyse(
        SLAB, ISO, LOAD, np.array([60, 120]), samples=200, correlation={("cover", "steel_area"): 0.3}
    ),
    "reliability.burnout": lambda: reliability.burnout(SLAB, ROOM, 35, **FEW),
    "reliability.design_check": lambda: reliability.design_check(SLAB, ISO, 20, pd.Series([120]), **FEW),
    "reliability.fire_resistance": lambda: reliability.fire_resistance(SLAB, ISO, [20, 30]),
    "reliability.required_value": lambda: reliability.required_value(SLAB, ISO, 30, 120, "cover", 1, (22, 45), **FEW),
    "reliability.sobol": lambda: reliability.sobol(SLAB, ISO, LOAD, 60, samples=16),
    "reliability.sweep": lambda: reliability.sweep(SLAB, ISO, LOAD, 180, "cover", (30, 40), **FEW),
    "reliability.time_to_beta": lambda: reliability.time_to_beta(SLAB, ISO, LOAD, 1, **FEW),
    "risk.equivalent_time": sampled_fires,
    "risk.fire_rate": lambda: risk.fire_rate(200, "office"),
    "risk.fragility": lambda: risk.fragility(SLAB, ROOM, 35, "fire_load", [600, 1200], **FEW),
    "risk.least_cost": lambda: risk.least_cost(
        SLAB,
        ISO,
        30,
        "cover",
        [25, 35, 45],
        cost=1,
        failure_cost=1e5,
        rate=risk.fire_rate(200, "office"),
        discount=0.02,
        time=120,
        **FEW,
    ),
    "reliability.failure_time": lambda: reliability.failure_time(SLAB, ISO, LOAD, **FEW),
    "reliability.burnout_resistance": lambda: reliability.burnout_resistance(SLAB, LOAD, samples=10),
    "risk.required_rating": lambda: risk.required_rating(sampled_fires(), risk.target_beta(0.001)),
    "risk.target_beta": lambda: risk.target_beta(risk.fire_rate(2000, "office")),
    "risk.yearly": lambda: risk.yearly(reliability.analyse(SLAB, ISO, 35, [90, 180], **FEW).isel(time=1), 1e-4),
}


def test_every_question_records_its_call():
    public = {f"{each.__name__[9:]}.{name}" for each in (reliability, risk) for name in each.__all__ if name.islower()}
    assert public | {"members.Member.capacity"} == {*CALLS, "reliability.failure_probability"} <= QUESTIONS.keys()


@pytest.mark.parametrize("question", CALLS)
@pytest.mark.filterwarnings("ignore::UserWarning", "error:The result given differs")
def test_a_saved_result_with_a_drawn_seed_runs_again_to_the_same_numbers(question, sent):
    result = CALLS[question]()
    assert json.loads(result.encoding[RECIPE])["question"] == question
    loaded = sent(result)
    xr.testing.assert_identical(loaded, result)
    xr.testing.assert_identical(fp.io.rerun(loaded), result)


def test_a_study_of_a_logged_fire_and_a_fitted_model_runs_again_and_shows_neither(sent):
    minutes = np.linspace(0, 60, 2000)
    fire = fp.io.read_fire(pd.DataFrame({"time (min)": minutes, "gas": ISO.temperature(minutes).values}))
    fit = fp.materials.fit(fp.io.read_measurements(HERE / "files" / "results_btu.csv"), bootstrap=20, seed=1)
    slab = dataclasses.replace(SLAB, material=heat.Concrete(conductivity=fit))
    result = reliability.analyse(slab, fire, LOAD, 10, method="lhs", samples=10)
    xr.testing.assert_identical(fp.io.rerun(sent(result)), result)
    assert len(result.encoding[RECIPE]) > 30_000 > 5 * len(str(result.attrs))


def test_a_users_function_is_asked_for_by_its_place(sent):
    def margin(r, s):
        return r - s

    result = sent(reliability.failure_probability(margin, {"r": stats.norm(5, 1), "s": normal(3, 1)}, samples=500))
    with pytest.raises(ValueError, match=r"function margin.*functions=\{'limit_state': \.\.\.\}"):
        fp.io.rerun(result)
    xr.testing.assert_identical(fp.io.rerun(result, {"limit_state": margin}), result)
    with pytest.warns(UserWarning, match="differs.*pf.*functions given"):
        fp.io.rerun(result, {"limit_state": lambda r, s: r - s - 1})
    with pytest.raises(ValueError, match="does not need"):
        fp.io.rerun(result, {"limit_state": margin, "cost": margin})


class Steady(fires.Fire):
    def gas(self, values, time):
        return 500 + 0 * time


def test_a_users_member_curve_and_subclass_are_asked_for_and_the_rest_is_held(sent):
    own = {"member.resistance": lambda bar, strength: strength - bar / 10, "fire": Steady()}
    own["member.heating.material.conductivity"] = lambda t: 1.5 - t / 2000
    heating = heat.InSlab(200, {"bar": 30}, material=heat.Concrete(own["member.heating.material.conductivity"]))
    member = members.Custom(own["member.resistance"], heating, {"strength": normal(100, 5)}, "kN")
    result = reliability.analyse(member, own["fire"], 80, 30, **FEW)
    for each in (sent(result), pickle.loads(pickle.dumps(result))):
        with pytest.raises(ValueError, match="a Steady as fire"):
            fp.io.rerun(each)
        xr.testing.assert_identical(fp.io.rerun(each, own), result)
    with pytest.raises(ValueError, match=r"Custom\.resistance is the function"):
        sent(member)


@pytest.mark.parametrize(
    "change", [lambda r: r.isel(time=0), lambda r: r.isel(sample=slice(5)), lambda r: r.assign(pf=r.pf * 1.001)]
)
def test_a_changed_result_does_not_pass_as_the_original(change, sent):
    result = reliability.analyse(SLAB, ISO, 30, [120, 180], **FEW)
    with pytest.warns(UserWarning, match="sliced or edited") as caught:
        xr.testing.assert_identical(fp.io.rerun(sent(change(result))), result)
    assert caught[0].filename == __file__


def test_another_version_is_named():
    with pytest.warns(UserWarning, match=f"fireprob 0.9, and is run again on {fp.__version__}"):
        fp.io.rerun(risk.fire_rate(200, "office").assign_attrs(fireprob_version="0.9"))


def test_a_result_that_holds_too_little_says_so():
    for result in (fp.io.load(HERE / "format_1" / "slab.nc"), risk.target_beta(0.01).beta):
        with pytest.raises(ValueError, match=r"too little.*earlier release"):
            fp.io.rerun(result)


def test_a_client_is_used_but_not_stored():
    from concurrent.futures import ThreadPoolExecutor

    class Client:
        uses = 0

        def nthreads(self):
            return {"worker": 1}

        def get_executor(self, **options):
            self.uses += 1
            return ThreadPoolExecutor(1)

    result = reliability.analyse(SLAB, ISO, 30, 120, client=Client(), **FEW)
    xr.testing.assert_identical(fp.io.rerun(result), result)
    xr.testing.assert_identical(fp.io.rerun(result, client=(client := Client())), result)
    assert client.uses


def test_a_warning_from_within_a_question_points_at_the_users_line():
    with pytest.warns(UserWarning) as caught:
        reliability.burnout(SLAB, fires.measured([0, 30], [20, 900]), 30, **FEW)
    assert {each.filename for each in caught} == {__file__}


@pytest.mark.parametrize(
    "content",
    [
        {"make": "builtins.print", "with": {}},
        {"make": "reliability.analyse", "with": {}},
        {
            "make": "scipy.family",
            "with": {"name": "bootstrap", "args": [], "kwds": {"make": "dict", "with": {"items": []}}},
        },
        {"make": "distributions.normal", "with": {"mean": 1, "std": -1}},
        {"make": "members.Load", "with": {"permanent": -5}},
        {"own": "x", "what": "y"},
    ],
)
def test_a_file_can_call_nothing_outside_the_table_and_skips_no_check(content, tmp_path):
    fp.io.save(ISO, tmp_path / "edited.nc")
    with h5netcdf.File(tmp_path / "edited.nc", "a") as file:
        file.attrs["fireprob_content"] = json.dumps(content)
    with pytest.raises(ValueError, match="damaged, or cannot be read"):
        fp.io.load(tmp_path / "edited.nc", edited=True)


def test_a_recipe_can_call_nothing_but_a_question():
    result = risk.fire_rate(200, "office")
    result.encoding[RECIPE] = json.dumps({"question": "io.save", "arguments": {}})
    with pytest.raises(ValueError, match="unknown"):
        fp.io.rerun(result)


def test_names_and_attributes_that_netcdf_would_refuse_or_alter(sent):
    result = fp.distributions.sample({"w/c": normal(0.5, 0.05), "a b": normal(1, 1), ".": normal(1, 1)}, 5)
    odd = xr.Dataset(
        {3: ("x/y", [1.0, -9.0], {"scale_factor": 2, "_FillValue": -9.0, "pair": (1, 2), "one": np.array([1])})},
        {"a name": ("x/y", ["é", ""]), "day": pd.to_datetime(["2024-01-31"])},
        {"coordinates": "none", "fireprob_kind": "x", "keys": {("a", "b"): 0.5}},
    )
    for each in (result, result["w/c"], odd):
        xr.testing.assert_identical(sent(each), each)


def test_a_full_disk_raises_and_leaves_the_old_file_whole(tmp_path):
    resource = pytest.importorskip("resource")
    fp.io.save(ISO, tmp_path / "run.nc")
    before = (tmp_path / "run.nc").read_bytes()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            fp.io.save(xr.Dataset({"a": ("x", np.arange(1e5))}), tmp_path / "run.nc")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [("run.nc", before)]


def test_results_within_a_dict_or_a_list_stay_whole(sent):
    result = SLAB.capacity(ISO, 60, samples=5)
    tree = xr.DataTree.from_dict({"/": xr.Dataset(attrs={"by": "A"}), "slab": result}, name="runs")
    loaded = sent({"result": result, "trees": [tree]})
    assert fp.io.rerun(loaded["result"]).identical(result)
    assert loaded["trees"][0].identical(tree)


def test_a_table_keeps_the_order_of_its_categories(sent):
    frame = pd.DataFrame({"damage": pd.Categorical(["slight", "heavy"], ["slight", "fair", "heavy"], ordered=True)})
    pd.testing.assert_frame_equal(sent(frame), frame)


def edited(saved, path, attribute, old, new):
    fp.io.save(saved, path)
    with h5netcdf.File(path, "a") as file:
        assert old in file.attrs[attribute]
        file.attrs[attribute] = file.attrs[attribute].replace(old, new)
    return path


REPEATED_LIST = json.dumps({"make": "scipy.moved", "with": {"base": [0], "factor": 10**6, "shift": []}})


@pytest.mark.parametrize(
    ("saved", "attribute", "old", "new"),
    [
        (fires.measured([0, 10, 20], [20, 500, 900]), "fireprob_content", "10.0", "70.0"),
        (fires.measured([0, 10, 20], [20, 500, 900]), "fireprob_content", "500.0", "5000.0"),
        (np.array([1, 2]), "fireprob_content", "[1, 2]", "[1, 1e999]"),
        (np.array(["a"]), "fireprob_content", "<U1", "S1000000"),
        (pd.DataFrame({"a": [1.0]}), "layout", "float64", "S1000000"),
        (None, "fireprob_content", "null", REPEATED_LIST),
    ],
)
def test_damaged_numbers_and_sizes_are_refused(saved, attribute, old, new, tmp_path):
    with pytest.raises(ValueError, match="damaged, or cannot be read"):
        fp.io.load(edited(saved, tmp_path / "edited.nc", attribute, old, new), edited=True)


def test_a_small_file_cannot_claim_much_memory(tmp_path):
    path = edited(np.array(["ab", "c"]), tmp_path / "edited.nc", "fireprob_content", "<U2", "<U1000000")
    assert fp.io.load(path, edited=True).dtype == "<U2"
    with h5netcdf.File(path, "a") as file:
        group = file.create_group("within")
        group.dimensions["n"] = 10**7
        group.create_variable("n", ("n",), float, chunks=(1000,))
    with pytest.raises(ValueError, match="declares 80 MB"):
        fp.io.load(path, edited=True)
