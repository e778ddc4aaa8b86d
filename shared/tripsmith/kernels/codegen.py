"""Numba's types for kernels' annotations, and its code for `lanes`, `structs` and `links`."""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, get_args, get_origin

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core.cgutils import get_or_insert_function, get_record_member, memset, raw_memmove
from numba.core.typing.templates import ConcreteTemplate
from numba.extending import lower_builtin, models, register_model, type_callable, typeof_impl

from tripsmith.kernels import lanes as operations
from tripsmith.kernels import links, structs
from tripsmith.kernels.lanes import LANES
from tripsmith.kernels.marks import Kernel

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
_pairwise(_arithmetic("or_"))(operator.or_)
_pairwise(_arithmetic("shl"))(operator.lshift)
_pairwise(_arithmetic("ashr"))(operator.rshift)
_pairwise(_comparison("<"), _TRUTHS)(operator.lt)
_pairwise(_comparison("<="), _TRUTHS)(operator.le)
_pairwise(_comparison(">"), _TRUTHS)(operator.gt)
_pairwise(_comparison(">="), _TRUTHS)(operator.ge)
_pairwise(_choice("<"))(operations.lower)
_pairwise(_choice(">"))(operations.higher)


def _emit_where(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    operands = zip(values[1:], signature.args[1:], strict=True)
    vectors = [_spread(context, builder, *each, signature.return_type) for each in operands]
    return builder.select(values[0], *vectors)


_emits(lambda truths, one, other: _common(one, other), _emit_where, _TRUTHS, types.Any, types.Any)(
    operations.where
)


def _lanes_for(scalar: Any) -> _LanesType:
    return _FLOATS if isinstance(scalar, types.Float) else _INTS


def _emit_spread(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _spread(context, builder, values[0], signature.args[0], signature.return_type)


_emits(_lanes_for, _emit_spread, types.Number)(operations.spread)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    first = context.cast(builder, values[1], signature.args[1], types.intp)
    vector = ir.VectorType(context.get_data_type(signature.args[0].dtype), LANES)
    return builder.bitcast(builder.gep(data, [first]), vector.as_pointer())


def _emit_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values), align=4)


_emits(lambda array, first: _lanes_for(array.dtype), _emit_load, types.Array, types.Integer)(
    operations.load
)


def _emit_store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _address(context, builder, signature, values), align=4)
    return context.get_dummy_value()


_emits(lambda array, first, lanes: types.none, _emit_store, types.Array, types.Integer, _LanesType)(
    operations.store
)


def _emit_as_floats(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.sitofp(values[0], _FLOATS.vector)


_emits(lambda lanes: _FLOATS, _emit_as_floats, _INTS)(operations.as_floats)


def _emit_bits(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.zext(builder.bitcast(values[0], ir.IntType(LANES)), ir.IntType(64))


_emits(lambda truths: types.int64, _emit_bits, _TRUTHS)(operations.bits)


def _emit_highest(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = ir.FunctionType(ir.FloatType(), [_FLOATS.vector])
    name = f"llvm.vector.reduce.fmax.v{LANES}f32"
    return builder.call(
        get_or_insert_function(builder.module, kind, name), values, fastmath=["nnan"]
    )


_emits(lambda lanes: types.float32, _emit_highest, _FLOATS)(operations.highest)


def _emit_lowest_bit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.cttz(values[0], ir.IntType(1)(0))


_emits(lambda number: types.int64, _emit_lowest_bit, types.int64)(operations.lowest_bit)


def _emit_zero(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    memset(builder, values[0], ir.IntType(64)(signature.args[0].size), 0)
    return context.get_dummy_value()


def _emit_assign(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    raw_memmove(builder, values[0], values[1], ir.IntType(64)(1), signature.args[0].size)
    return context.get_dummy_value()


def _emit_accumulate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    for field in signature.args[0].fields.values():
        kind = context.get_data_type(getattr(field.type, "dtype", field.type))
        if isinstance(field.type, types.NestedArray):
            kind = ir.VectorType(kind, field.type.nitems)
        target, source = (get_record_member(builder, each, field.offset, kind) for each in values)
        add = builder.fadd if isinstance(field.type, types.Float) else builder.add
        total = add(builder.load(target, align=1), builder.load(source, align=1))
        builder.store(total, target, align=1)
    return context.get_dummy_value()


def _of_one_kind(target: Any, source: Any) -> Any:
    return types.none if target == source else None


_emits(lambda target: types.none, _emit_zero, types.Record)(structs.zero)
_emits(_of_one_kind, _emit_assign, types.Record, types.Record)(structs.assign)
_emits(_of_one_kind, _emit_accumulate, types.Record, types.Record)(structs.accumulate)


def _target(builder: Any, link: Any, kind: Any) -> Any:
    return builder.load(builder.bitcast(link, kind.as_pointer()))


def _emit_call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    operands = zip(values[1:], signature.args[1:], strict=True)
    numbers = [context.cast(builder, *each, types.int64) for each in operands]
    kind = ir.FunctionType(ir.VoidType(), [each.type for each in numbers])
    builder.call(_target(builder, values[0], kind.as_pointer()), numbers)
    return context.get_dummy_value()


_emits(lambda link, a, b, c, d: types.none, _emit_call, types.Record, *[types.Integer] * 4)(
    links.call
)


def _function_type(name: str, signature: Any, emit: Callable[..., Any]) -> Any:
    lower_builtin(name, *signature.args)(emit)
    return types.Function(type(name, (ConcreteTemplate,), {"key": name, "cases": [signature]}))


@cache
def _follower_type(kind: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return _target(builder, values[0], context.get_value_type(_type_of(kind)))

    return _function_type(f"follow {kind.__name__}", _type_of(kind)(_type_of(links.Link)), emit)


typeof_impl.register(links.Follower)(lambda follower, _: _follower_type(follower.kind))

_PLAIN_TYPES = {
    None: types.none,
    operations.Lanes: _INTS,
    operations.FloatLanes: _FLOATS,
    operations.Truths: _TRUTHS,
}


@cache
def _type_of(hint: Any) -> Any:
    if hint in _PLAIN_TYPES:
        return _PLAIN_TYPES[hint]
    if hasattr(hint, "_fields"):
        return types.BaseTuple.from_types(list(map(_type_of, hint.__annotations__.values())), hint)
    if get_origin(hint) is tuple:
        return types.BaseTuple.from_types(list(map(_type_of, get_args(hint))))
    if get_origin(hint) is None:
        return _type_of_field(structs.dtype_of(hint))
    return _type_of(structs.element_of(hint))[::1]


class _StructType(types.Record):
    def __repr__(self) -> str:
        """Numba spells out every field, before each of its passes."""
        return f"struct of {self.size} bytes"


register_model(_StructType)(models.RecordModel)


@cache
def _type_of_field(dtype: np.dtype[Any]) -> Any:
    if dtype.shape:
        return types.NestedArray(_type_of_field(dtype.base), dtype.shape)
    if not dtype.fields:
        return from_dtype(dtype)
    fields: Any = [
        (name, {"type": _type_of_field(kind), "offset": offset})
        for name, (kind, offset, *_) in dtype.fields.items()
    ]
    return _StructType(fields, dtype.itemsize, aligned=True)


def signature_of(kernel: Kernel) -> Any:
    *taken, given = map(_type_of, kernel.function.__annotations__.values())
    return given(*taken)


@cache
def _callee_type(callee: Kernel) -> Any:
    """One kernel calls another by its symbol, as it would a C function."""
    signature = signature_of(callee)

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        given = context.get_value_type(signature.return_type)
        kind = ir.FunctionType(given, [each.type for each in values])
        return builder.call(get_or_insert_function(builder.module, kind, callee.symbol), values)

    return _function_type(callee.symbol, signature, emit)


typeof_impl.register(Kernel)(lambda callee, _: _callee_type(callee))
