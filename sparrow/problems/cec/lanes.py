"""A Numba type that holds 16 doubles and does arithmetic on all of them at once.

LLVM maps it to whatever the CPU has: two AVX-512 registers, four of AVX2, eight of NEON. Spelling
the vectors out fixes the order of every sum, so a value cannot depend on how a loop was unrolled.
Scalars mix with lanes as they do with NumPy arrays. All of this works in compiled code only.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import (
    lower_builtin,
    models,
    register_model,
    type_callable,
)

WIDTH = 16

Lanes: TypeAlias = Any

# Numba's own annotation does not say that callers leave out the first parameter.
intrinsic: Callable[[Callable], Callable[..., Any]] = extending.intrinsic

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)
_BITS = ir.VectorType(ir.IntType(1), WIDTH)
_INT32 = ir.IntType(32)


class _Vector(types.Type):
    """Lanes of numbers, or the flags that come of comparing them."""


_lanes = _Vector("Lanes")
_flags = _Vector("LaneFlags")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, _DOUBLES if kind == _lanes else _BITS)


def _shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    indices = ir.Constant(ir.VectorType(_INT32, len(order)), order)
    return builder.shuffle_vector(vector, vector, indices)


def _repeat(builder: Any, scalar: Any) -> Any:
    empty = ir.Constant(ir.VectorType(scalar.type, WIDTH), ir.Undefined)
    return _shuffle(builder, builder.insert_element(empty, scalar, _INT32(0)), [0] * WIDTH)


def _call(builder: Any, name: str, *args: Any) -> Any:
    kind = ir.FunctionType(_DOUBLES, [arg.type for arg in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)


def _lowering(emit: Callable) -> Callable:
    """Turn `emit(builder, *vectors)` into a Numba lowering that broadcasts scalar arguments."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vectors = [
            arg
            if isinstance(kind, _Vector)
            else _repeat(builder, context.cast(builder, arg, kind, types.float64))
            for arg, kind in zip(args, signature.args, strict=True)
        ]
        return emit(builder, *vectors)

    return lower


def _define_operator(function: Callable, result: _Vector, emit: Callable) -> None:
    def typer(left: Any, right: Any) -> _Vector | None:
        numeric = all(kind == _lanes or isinstance(kind, types.Number) for kind in (left, right))
        return result if numeric and _lanes in (left, right) else None

    type_callable(function)(lambda context: typer)
    for pair in (_Vector, _Vector), (_Vector, types.Number), (types.Number, _Vector):
        lower_builtin(function, *pair)(_lowering(emit))


def _comparison(symbol: str) -> Callable:
    return lambda builder, left, right: builder.fcmp_ordered(symbol, left, right)


for _function, _emit in {
    operator.add: ir.IRBuilder.fadd,
    operator.iadd: ir.IRBuilder.fadd,
    operator.sub: ir.IRBuilder.fsub,
    operator.mul: ir.IRBuilder.fmul,
    operator.imul: ir.IRBuilder.fmul,
    operator.truediv: ir.IRBuilder.fdiv,
}.items():
    _define_operator(_function, _lanes, _emit)

for _compare, _symbol in {
    operator.lt: "<",
    operator.le: "<=",
    operator.gt: ">",
    operator.ge: ">=",
    operator.eq: "==",
}.items():
    _define_operator(_compare, _flags, _comparison(_symbol))


def _elementwise(name: str) -> Callable[[Lanes], Lanes]:
    lower = _lowering(lambda builder, x: _call(builder, f"llvm.{name}.v{WIDTH}f64", x))
    return intrinsic(lambda context, x: (_lanes(x), lower))


absolute = _elementwise("fabs")
floor = _elementwise("floor")
nearest = _elementwise("rint")
sqrt = _elementwise("sqrt")


def _reduction(combine: Callable) -> Callable[[Lanes], float]:
    def emit(builder: Any, x: Any) -> Any:
        while (half := x.type.count // 2) > 0:
            low, high = list(range(half)), list(range(half, 2 * half))
            x = combine(builder, _shuffle(builder, x, low), _shuffle(builder, x, high))
        return builder.extract_element(x, _INT32(0))

    return intrinsic(lambda context, x: (types.float64(x), _lowering(emit)))


total = _reduction(ir.IRBuilder.fadd)
product = _reduction(ir.IRBuilder.fmul)


@intrinsic
def full(context: Any, value: Any) -> Any:
    """The same number in every lane."""
    return _lanes(value), _lowering(lambda builder, x: x)


@intrinsic
def index(context: Any, start: Any) -> Any:
    """start, start + 1, start + 2, ..."""
    offsets = _DOUBLES([float(i) for i in range(WIDTH)])
    return _lanes(start), _lowering(lambda builder, x: builder.fadd(x, offsets))


@intrinsic
def where(context: Any, flags: Any, yes: Any, no: Any) -> Any:
    return _lanes(flags, yes, no), _lowering(ir.IRBuilder.select)


def _muladd(builder: Any, a: Any, b: Any, c: Any) -> Any:
    return _call(builder, f"llvm.fmuladd.v{WIDTH}f64", a, b, c)


@intrinsic
def muladd(context: Any, a: Any, b: Any, c: Any) -> Any:
    """a b + c, in one instruction where the CPU has it."""
    return _lanes(a, b, c), _lowering(_muladd)


@intrinsic
def polynomial(context: Any, x: Any, coefficients: Any) -> Any:
    """A tuple of coefficients, lowest power first, at x."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        terms = [_repeat(builder, term) for term in cgutils.unpack_tuple(builder, args[1])]
        square = builder.fmul(args[0], args[0])
        # Even and odd powers form two chains of Horner's rule, which the CPU runs side by side.
        for i in reversed(range(1, len(terms) - 2)):
            terms[i] = _muladd(builder, terms[i + 2], square, terms[i])
        rest = _muladd(builder, terms[2], args[0], terms[1])
        return _muladd(builder, rest, args[0], terms[0])

    return _lanes(x, coefficients), lower


@intrinsic
def power_of_two(context: Any, k: Any) -> Any:
    """2^k for whole k from -1022 to 1023."""

    def emit(builder: Any, k: Any) -> Any:
        biased = builder.bitcast(builder.fadd(k, _DOUBLES(2.0**52 + 1023)), _INTEGERS)
        return builder.bitcast(builder.shl(biased, _INTEGERS(52)), _DOUBLES)

    return _lanes(k), _lowering(emit)


@intrinsic
def exponent(context: Any, x: Any) -> Any:
    """The k of a positive normal number m 2^k, where 1 <= m < 2."""

    def emit(builder: Any, x: Any) -> Any:
        biased = builder.lshr(builder.bitcast(x, _INTEGERS), _INTEGERS(52))
        shifted = builder.or_(biased, builder.bitcast(_DOUBLES(2.0**52), _INTEGERS))
        return builder.fsub(builder.bitcast(shifted, _DOUBLES), _DOUBLES(2.0**52 + 1023))

    return _lanes(x), _lowering(emit)


@intrinsic
def mantissa(context: Any, x: Any) -> Any:
    """The m of a normal number +-m 2^k, where 1 <= m < 2."""

    def emit(builder: Any, x: Any) -> Any:
        fraction = builder.and_(builder.bitcast(x, _INTEGERS), _INTEGERS(2**52 - 1))
        return builder.bitcast(builder.or_(fraction, _INTEGERS(1023 << 52)), _DOUBLES)

    return _lanes(x), _lowering(emit)


def _is_row(kind: Any) -> bool:
    return (kind.dtype, kind.ndim, kind.layout) == (types.float64, 1, "C")


def _locate(context: Any, builder: Any, signature: Any, args: Any) -> tuple[Any, Any]:
    """The address of row[start], and the number of elements from there on."""
    row = context.make_array(signature.args[0])(context, builder, args[0])
    address = builder.bitcast(builder.gep(row.data, [args[1]]), _DOUBLES.as_pointer())
    return address, builder.sub(builder.extract_value(row.shape, 0), args[1])


@intrinsic
def load(context: Any, row: Any, start: Any) -> Any:
    """row[start : start + WIDTH], with zeros past the end of the row."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address, left = _locate(context, builder, signature, args)
        offsets = ir.VectorType(_INT32, WIDTH)([_INT32(i) for i in range(WIDTH)])
        inside = builder.icmp_signed("<", offsets, _repeat(builder, builder.trunc(left, _INT32)))
        name = f"llvm.masked.load.v{WIDTH}f64.p0"
        return _call(builder, name, address, _INT32(8), inside, _DOUBLES(0.0))

    return (_lanes(row, types.intp), lower) if _is_row(row) else None


@intrinsic
def load_padded(context: Any, row: Any, start: Any) -> Any:
    """row[start : start + WIDTH], all of which must exist."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_locate(context, builder, signature, args)[0], align=8)

    return (_lanes(row, types.intp), lower) if _is_row(row) else None


@intrinsic
def store_padded(context: Any, row: Any, start: Any, x: Any) -> Any:
    """Set row[start : start + WIDTH], all of which must exist."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _locate(context, builder, signature, args)[0], align=8)
        return context.get_dummy_value()

    return (types.none(row, types.intp, _lanes), lower) if _is_row(row) else None
