"""Sixteen numbers at a time, as the processor's vector instructions take them.

In a kernel, lanes are 32-bit integers, 32-bit floats or truth values, and the usual operators work
on them, also against a plain number. With the JIT off they are NumPy arrays. Loops that are left to
the compiler to vectorise spend most of their time on set-up when there are only a hundred places.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

LANES = 16
Lanes = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])


class _LanesType(types.Type):
    def __init__(self, scalar: Any, element: Any) -> None:
        self.scalar, self.vector = scalar, ir.VectorType(element, LANES)
        super().__init__(f"lanes({scalar})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, kind.vector)  # type: ignore[no-untyped-call]


_INTS = _LanesType(types.int32, ir.IntType(32))
_FLOATS = _LanesType(types.float32, ir.FloatType())
_TRUTHS = _LanesType(types.boolean, ir.IntType(1))


def _emits(typer: Callable[..., Any], emit: Callable[..., Any], *kinds: Any) -> Callable[[F], F]:
    """Have kernels run `emit(context, builder, signature, values)` in place of a function."""

    def register(function: F) -> F:
        type_callable(function)(lambda _: typer)
        lower_builtin(function, *kinds)(emit)
        return function

    return register


def _common(one: Any, other: Any) -> _LanesType | None:
    """The lanes that two operands make, if they are alike or one is a plain number."""
    kinds = {each for each in (one, other) if not isinstance(each, types.Number)}
    kind = kinds.pop() if len(kinds) == 1 else None
    return kind if isinstance(kind, _LanesType) else None


def _spread(context: Any, builder: Any, value: Any, kind: Any, lanes: _LanesType) -> Any:
    if kind == lanes:
        return value
    value = context.cast(builder, value, kind, lanes.scalar)
    first = builder.insert_element(lanes.vector(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _INTS.vector(None))


def _pairwise(emit: Callable[..., Any], result: _LanesType | None = None) -> Callable[[F], F]:
    """`emit(builder, is_float, one, other)` gets two vectors."""

    def typer(one: Any, other: Any) -> Any:
        lanes = _common(one, other)
        return lanes and (result or lanes)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _common(*signature.args)
        assert lanes
        operands = zip(values, signature.args, strict=True)
        vectors = [_spread(context, builder, value, kind, lanes) for value, kind in operands]
        return emit(builder, lanes == _FLOATS, *vectors)

    def register(function: F) -> F:
        lower_builtin(function, types.Number, _LanesType)(lower)
        lower_builtin(function, _LanesType, types.Number)(lower)
        return _emits(typer, lower, _LanesType, _LanesType)(function)

    return register


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, is_float, a, b: getattr(builder, "f" * is_float + name)(a, b)


def _comparison(sign: str) -> Callable[..., Any]:
    def emit(builder: Any, is_float: bool, one: Any, other: Any) -> Any:
        return (builder.fcmp_ordered if is_float else builder.icmp_signed)(sign, one, other)

    return emit


def _choice(sign: str) -> Callable[..., Any]:
    compare = _comparison(sign)
    return lambda builder, is_float, a, b: builder.select(compare(builder, is_float, a, b), a, b)


_pairwise(_arithmetic("add"))(operator.add)
_pairwise(_arithmetic("sub"))(operator.sub)
_pairwise(_arithmetic("mul"))(operator.mul)
_pairwise(_arithmetic("and_"))(operator.and_)
_pairwise(_arithmetic("shl"))(operator.lshift)
_pairwise(_arithmetic("ashr"))(operator.rshift)
_pairwise(_comparison("<"), _TRUTHS)(operator.lt)
_pairwise(_comparison("<="), _TRUTHS)(operator.le)


@_pairwise(_choice("<"))
def lower(one: Lanes, other: Any) -> Lanes:
    return np.asarray(np.minimum(one, other))


@_pairwise(_choice(">"))
def higher(one: Lanes, other: Any) -> Lanes:
    return np.asarray(np.maximum(one, other))


def _emit_where(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    operands = zip(values[1:], signature.args[1:], strict=True)
    vectors = [_spread(context, builder, *each, signature.return_type) for each in operands]
    return builder.select(values[0], *vectors)


@_emits(lambda truths, one, other: _common(one, other), _emit_where, _TRUTHS, types.Any, types.Any)
def where(truths: Lanes, one: Any, other: Any) -> Lanes:
    return np.asarray(np.where(truths, one, other))


def _lanes_for(scalar: Any) -> _LanesType:
    return _FLOATS if isinstance(scalar, types.Float) else _INTS


def _emit_spread(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _spread(context, builder, values[0], signature.args[0], signature.return_type)


@_emits(_lanes_for, _emit_spread, types.Number)
def spread(scalar: float) -> Lanes:
    return np.full(LANES, scalar, np.float32 if isinstance(scalar, float) else np.int32)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    first = context.cast(builder, values[1], signature.args[1], types.intp)
    vector = ir.VectorType(context.get_data_type(signature.args[0].dtype), LANES)
    return builder.bitcast(builder.gep(data, [first]), vector.as_pointer())


def _emit_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values), align=4)


@_emits(lambda array, first: _lanes_for(array.dtype), _emit_load, types.Array, types.Integer)
def load(array: NDArray[Any], first: int) -> Lanes:
    """From an array of 32-bit numbers."""
    return array[first : first + LANES].copy()


def _emit_store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _address(context, builder, signature, values), align=4)
    return context.get_dummy_value()


@_emits(lambda array, first, lanes: types.none, _emit_store, types.Array, types.Integer, _LanesType)
def store(array: NDArray[Any], first: int, lanes: Lanes) -> None:
    array[first : first + LANES] = lanes


def _emit_as_floats(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.sitofp(values[0], _FLOATS.vector)


@_emits(lambda lanes: _FLOATS, _emit_as_floats, _INTS)
def as_floats(lanes: Lanes) -> Lanes:
    return lanes.astype(np.float32)


def _emit_bits(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.zext(builder.bitcast(values[0], ir.IntType(LANES)), ir.IntType(64))


@_emits(lambda truths: types.int64, _emit_bits, _TRUTHS)
def bits(truths: Lanes) -> int:
    """Bit k is set if lane k is true."""
    return sum(1 << int(lane) for lane in np.flatnonzero(truths))


def _emit_highest(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = ir.FunctionType(ir.FloatType(), [_FLOATS.vector])
    name = f"llvm.vector.reduce.fmax.v{LANES}f32"
    return builder.call(
        get_or_insert_function(builder.module, kind, name), values, fastmath=["nnan"]
    )


@_emits(lambda lanes: types.float32, _emit_highest, _FLOATS)
def highest(lanes: Lanes) -> float:
    return float(lanes.max())


def _emit_lowest_bit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.cttz(values[0], ir.IntType(1)(0))


@_emits(lambda number: types.int64, _emit_lowest_bit, types.int64)
def lowest_bit(number: int) -> int:
    return (int(number) & -int(number)).bit_length() - 1
