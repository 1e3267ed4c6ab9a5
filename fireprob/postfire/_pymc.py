"""The assessment as a PyMC model."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._core.bayes import Op, pm, pt, sample_options, sampling
from .._core.checks import Array
from ._evidence import Evidence, Observation, PeakTemperature
from ._forward import SurrogateModel
from ._kernel import predict


class _Predict(Op):
    """The compiled forward model. It holds arrays only, so it can be sent to other processes."""

    itypes = (pt.dvector,)
    otypes = (pt.dvector,)

    def __init__(self, arguments: tuple[Any, ...]) -> None:
        self.arguments = arguments

    def perform(self, node: Any, inputs: list[Array], outputs: list[Any]) -> None:
        outputs[0][0] = predict(np.array(inputs[0], ndmin=2), *self.arguments)[0][0]


class _Capacity(Op):
    itypes = (pt.dvector,)
    otypes = (pt.dscalar,)

    def __init__(self, case: SurrogateModel) -> None:
        self.capacity = case.portable([], capacity=True)

    def perform(self, node: Any, inputs: list[Array], outputs: list[Any]) -> None:
        outputs[0][0] = np.asarray(self.capacity({"scores": inputs[0][None]})["residual_moment"][0])


class _Observe(Op):
    """An observation's function, of a row of the forward model's predictions."""

    itypes = (pt.dvector,)
    otypes = (pt.dscalar,)

    def __init__(self, piece: Observation, places: dict[str, int], constants: dict[str, float]) -> None:
        self.piece = piece
        self.places = places
        self.constants = {name: np.full(1, each) for name, each in constants.items()}

    def perform(self, node: Any, inputs: list[Array], outputs: list[Any]) -> None:
        given = {name: inputs[0][at : at + 1] for name, at in self.places.items()}
        outputs[0][0] = np.asarray(self.piece.expected(given | self.constants)[0])


def _expected(case: SurrogateModel, piece: Evidence, table: Any, cores: list[Any]) -> Any:
    places = {name: case.place_of(key, cores) for name, key in case.keys(piece).items()}
    if isinstance(piece, Observation):
        return _Observe(piece, places, case.constants(piece))(table)
    return table[places["value"]]


def build(case: SurrogateModel, evidence: list[Evidence], named: bool = True) -> Any:
    """``named`` adds every physical quantity, which a run of our own computes afterwards and faster."""
    cores = case.cores_for(evidence)
    with pm.Model(coords={"input": case.sampler.names, "bar": case.bars}) as model:
        scores = pm.Normal("scores", dims="input")
        table = _Predict(case.arguments(cores))(scores)
        if named:
            places = case.layout(cores)
            places["isotherm_depth"] = places["isotherm_depth"].start
            for name, place in places.items():
                per_bar = isinstance(place, slice)
                value = table[place] if case.has_section or not per_bar else table[place.start]
                pm.Deterministic(name, value, dims="bar" if per_bar and case.has_section else None)
            capacity = _Capacity(case)(scores)
            for name in filter(None, ("resistance", case.member.alias)):
                pm.Deterministic(f"residual_{name}", capacity.copy())
        ranges = [piece.ends for piece in evidence if isinstance(piece, PeakTemperature)]
        if ranges:
            peak = table[case.place_of(PeakTemperature.key, cores)]
            lows, highs = zip(*ranges, strict=True)
            inside = (peak >= max(lows)) & (peak <= min(highs))
            pm.Potential("peak_in_range", pt.switch(inside, 0.0, -np.inf))
        tests = [piece for piece in evidence if not isinstance(piece, PeakTemperature)]
        if tests:
            predicted = pt.stack([_expected(case, piece, table, cores) for piece in tests])
            errors = np.array([piece.error for piece in tests])
            values = np.array([piece.value for piece in tests])
            pm.Normal("measurements", predicted, errors, observed=values)
    return model


def sample(model: Any, method: str, starts: Array, draws: int, seed: int, cores: int) -> Array:
    """Scores over (chain, draw, input). ``starts``, over (chain, particle, input), satisfy every peak range."""
    options = sample_options(len(starts), seed, cores)
    with sampling(model) as callback:
        if method == "pymc":
            start = [{"scores": each} for each in starts]
            trace = pm.sample_smc(draws, start=start, correlation_threshold=0.01, **options)
        else:
            initial = [{"scores": each[0]} for each in starts]
            trace = pm.sample(draws, tune=1000, step=pm.Metropolis(), initvals=initial, callback=callback, **options)
    return np.asarray(trace["posterior"]["scores"])


def attach(model: Any, constants: dict[str, Array]) -> Any:
    """Every trace of the model will carry these."""
    for name, values in constants.items():
        pm.Data(name, values, model=model)
    return model
