"""The functions of ``simd`` for numba: a type that LLVM maps onto whatever vector unit the CPU has."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.types.containers import UniTuple
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from ._simd_plain import LANES

_TILE = 8  # rows that are transposed in registers
_INT = ir.IntType(32)


class _Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        super().__init__(name=f"Lanes({dtype})")
        self.dtype = dtype


def _vector(dtype: Any, width: int = LANES) -> Any:
    return ir.VectorType(ir.FloatType() if dtype == types.float32 else ir.DoubleType(), width)


def _pick(builder: Any, first: Any, second: Any, places: Iterable[int]) -> Any:
    """A vector of these places in two vectors laid end to end."""
    mask = list(places)
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(_INT, len(mask)), mask))


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _vector(numba_type.dtype))


def _widen(context: Any, builder: Any, value: Any, kind: Any, dtype: Any) -> Any:
    if isinstance(kind, _Lanes):
        return value
    scalar = context.cast(builder, value, kind, dtype)
    first = builder.insert_element(ir.Constant(_vector(dtype), ir.Undefined), scalar, _INT(0))
    return _pick(builder, first, first, [0] * LANES)


def _result_of(left: Any, right: Any) -> Any:
    """The type of an operation on lanes, of which either operand may be a scalar. None for any other operands."""
    return next((each for each in (left, right) if isinstance(each, _Lanes)), None)


def _generator(emit: Callable[..., Any]) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pairs = zip(args, signature.args, strict=True)
        return emit(builder, *(_widen(context, builder, *pair, signature.return_type.dtype) for pair in pairs))

    return generate


def _elementwise(emit: Callable[..., Any]) -> Any:
    @intrinsic
    def operation(typing: Any, left: Any, right: Any) -> Any:
        return _result_of(left, right)(left, right), _generator(emit)

    return operation


def _define(operators: tuple[Any, ...], emit: Callable[..., Any]) -> None:
    """Each use becomes one instruction. An ``overload`` would compile a function for each pair of types."""
    for each in operators:
        type_callable(each)(lambda context: _result_of)
        for operands in ((_Lanes, _Lanes), (_Lanes, types.Any), (types.Any, _Lanes)):
            lower_builtin(each, *operands)(_generator(emit))


# No fast-math flags, not even ``contract``. Fresh code and cached code run different copies of a helper, in which
# LLVM would fuse different products with sums: a seed's first run would then differ from its later ones.
_define((operator.add, operator.iadd), lambda builder, a, b: builder.fadd(a, b))
_define((operator.sub, operator.isub), lambda builder, a, b: builder.fsub(a, b))
_define((operator.mul, operator.imul), lambda builder, a, b: builder.fmul(a, b))
_define((operator.truediv,), lambda builder, a, b: builder.fdiv(a, b))


def _select(comparison: str) -> Callable[..., Any]:
    """The second operand where the first is NaN, which keeps table indices in bounds."""
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(comparison, a, b), a, b)


def _compare(comparison: str) -> Callable[..., Any]:
    """1 where it holds, else 0."""
    return lambda builder, a, b: builder.uitofp(builder.fcmp_ordered(comparison, a, b), a.type)


def _llvm(name: str) -> Callable[..., Any]:
    """One of LLVM's own functions of a vector."""

    def emit(builder: Any, a: Any) -> Any:
        bits = 32 if a.type.element == ir.FloatType() else 64
        kind = ir.FunctionType(a.type, [a.type])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f{bits}"), [a])

    return emit


def _sign(builder: Any, a: Any) -> Any:
    zero = ir.Constant(a.type, None)
    return builder.fsub(_compare(">")(builder, a, zero), _compare("<")(builder, a, zero))


def _define_unary(function: Any, emit: Callable[..., Any]) -> None:
    type_callable(function)(lambda context: lambda value: value if isinstance(value, _Lanes) else None)
    lower_builtin(function, _Lanes)(_generator(emit))


# With these, an equation that is written for NumPy's arrays serves lanes as well.
_define((np.maximum,), _select(">"))
_define((np.minimum,), _select("<"))
_define((operator.gt,), _compare(">"))
_define((operator.ge,), _compare(">="))
_define((operator.lt,), _compare("<"))
_define_unary(np.sqrt, _llvm("sqrt"))
_define_unary(np.abs, _llvm("fabs"))
_define_unary(np.sign, _sign)

larger = _elementwise(_select(">"))
smaller = _elementwise(_select("<"))
exceeds = _elementwise(_compare(">"))


@intrinsic
def spread(typing: Any, value: Any) -> Any:
    """One number in every lane."""
    dtype = value if value == types.float32 else types.float64
    return _Lanes(dtype)(value), lambda context, builder, _, args: _widen(context, builder, args[0], value, dtype)


@intrinsic
def whole_part(typing: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.sitofp(builder.fptosi(args[0], ir.VectorType(_INT, LANES)), args[0].type)

    return value(value), generate


@intrinsic
def square_root(typing: Any, value: Any) -> Any:
    return value(value), _generator(_llvm("sqrt"))


@intrinsic
def total(typing: Any, value: Any) -> Any:
    """The sum over the lanes."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        partial, width = args[0], LANES
        while width > 1:
            width //= 2
            partial = builder.fadd(*(_pick(builder, partial, partial, range(at, at + width)) for at in (0, width)))
        return builder.extract_element(partial, _INT(0))

    return value.dtype(value), generate


def _is_plain(array: Any) -> bool:
    return isinstance(array, types.Array) and isinstance(array.dtype, types.Float) and array.layout == "C"


class _Memory:
    """Runs of numbers in a flattened array."""

    def __init__(self, context: Any, builder: Any, kind: Any, array: Any) -> None:
        self.builder = builder
        self.dtype = kind.dtype
        self.data = context.make_array(kind)(context, builder, array).data

    def _address(self, index: Any, stride: int, offset: int, vector: Any) -> Any:
        start = self.builder.gep(self.data, [self.builder.mul(index, cgutils.intp_t(stride))])
        return self.builder.bitcast(self.builder.gep(start, [cgutils.intp_t(offset)]), vector.as_pointer())

    def load(self, index: Any, stride: int = LANES, offset: int = 0, width: int = LANES) -> Any:
        vector = _vector(self.dtype, width)
        return self.builder.load(self._address(index, stride, offset, vector), align=4, typ=vector)

    def store(self, value: Any, row: Any, offset: int = 0) -> None:
        self.builder.store(value, self._address(row, LANES, offset, value.type), align=4)


@intrinsic
def load(typing: Any, array: Any, row: Any) -> Any:
    """The ``row``-th group of ``LANES`` numbers in the flattened array."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _Memory(context, builder, array, args[0]).load(args[1])

    return (_Lanes(array.dtype)(array, types.intp), generate) if _is_plain(array) else None


@intrinsic
def store(typing: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        _Memory(context, builder, array, args[0]).store(args[2], args[1])
        return context.get_dummy_value()

    return (types.none(array, types.intp, _Lanes(array.dtype)), generate) if _is_plain(array) else None


@intrinsic
def gather(typing: Any, array: Any, index: Any) -> Any:
    """For each lane, the entry at ``index`` in the flattened array and the one after it."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        memory, indices = _Memory(context, builder, array, args[0]), builder.fptosi(args[1], ir.VectorType(_INT, LANES))
        # Neighbours come in one load a lane, which beats two hardware gathers.
        starts = (builder.zext(builder.extract_element(indices, _INT(lane)), cgutils.intp_t) for lane in range(LANES))
        parts = [memory.load(start, stride=1, width=2) for start in starts]
        while len(parts) > 1:
            parts = [
                _pick(builder, a, b, range(2 * a.type.count)) for a, b in zip(parts[::2], parts[1::2], strict=True)
            ]
        picks = [_pick(builder, parts[0], parts[0], range(at, 2 * LANES, 2)) for at in (0, 1)]
        return context.make_tuple(builder, signature.return_type, picks)

    return (UniTuple(_Lanes(array.dtype), 2)(array, index), generate) if _is_plain(array) else None


@intrinsic
def transpose(typing: Any, source: Any, source_row: Any, target: Any, target_row: Any) -> Any:
    """Copy ``LANES`` groups from ``source_row`` on to ``target_row`` on, with rows and lanes swapped."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        old, new = _Memory(context, builder, source, args[0]), _Memory(context, builder, target, args[2])
        for down, along in product(range(0, LANES, _TILE), repeat=2):
            rows = [old.load(args[1], offset=(down + row) * LANES + along, width=_TILE) for row in range(_TILE)]
            for bit in (4, 2, 1):  # swap this bit of the row's number with that of the lane's
                masks = [[(lane & ~bit) + own + _TILE * bool(lane & bit) for lane in range(_TILE)] for own in (0, bit)]
                rows = [_pick(builder, rows[i & ~bit], rows[i | bit], masks[bool(i & bit)]) for i in range(_TILE)]
            for row, value in enumerate(rows):
                new.store(value, args[3], (along + row) * LANES + down)
        return context.get_dummy_value()

    return (types.none(source, types.intp, source, types.intp), generate) if _is_plain(source) else None
