# mypy: allow-untyped-defs, allow-untyped-decorators
"""Vectors of 128 bytes for kernels: 16 doubles or 32 singles, in whatever registers the CPU has.

numba's own vectoriser cannot keep a sum in registers across an inner loop, and checks for overlap
before each loop, which costs more than a short loop does. Nothing here checks bounds.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import DTypeLike, NDArray

VECTOR_BYTES = 128


def aligned(size: int, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """An empty array that starts on a vector's boundary."""
    memory = np.empty(size + VECTOR_BYTES, dtype)
    first = -memory.ctypes.data % VECTOR_BYTES // memory.itemsize
    return memory[first : first + size]


class _Vector(types.Type):
    def __init__(self, dtype):
        self.dtype = dtype
        self.size = VECTOR_BYTES * 8 // dtype.bitwidth
        super().__init__(f"Vector({dtype})")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager, vector):
        element = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.size))


def _element(context, builder, signature, arguments):
    array, index = signature.args[:2]
    data = context.make_array(array)(context, builder, arguments[0]).data
    return builder.gep(data, [context.cast(builder, arguments[1], index, types.intp)])


def _address(context, builder, signature, arguments):
    pointer = context.get_value_type(_Vector(signature.args[0].dtype)).as_pointer()
    return builder.bitcast(_element(context, builder, signature, arguments), pointer)


def _spread(context, builder, vector, element):
    blank = ir.Constant(context.get_value_type(vector), ir.Undefined)
    first = builder.insert_element(blank, element, ir.IntType(32)(0))
    return _shuffle(builder, first, first, [0] * vector.size)


def _shuffle(builder, a, b, places):
    mask = ir.Constant(ir.VectorType(ir.IntType(32), len(places)), list(places))
    return builder.shuffle_vector(a, b, mask)


@intrinsic
def load(_, array, index):
    """The vector that starts at `array[index]`."""

    def generate(context, builder, signature, arguments):
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return _Vector(array.dtype)(array, index), generate


@intrinsic
def store(_, array, index, vector):
    def generate(context, builder, signature, arguments):
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return types.void(array, index, _Vector(array.dtype)), generate


@intrinsic
def repeat(_, like, value):
    """A vector of one value, with the element type of the array `like`."""
    vector = _Vector(like.dtype)

    def generate(context, builder, _, arguments):
        return _spread(
            context, builder, vector, context.cast(builder, arguments[1], value, like.dtype)
        )

    return vector(like, value), generate


@intrinsic
def load_one(_, array, index):
    """A vector of copies of `array[index]`."""
    vector = _Vector(array.dtype)

    def generate(context, builder, signature, arguments):
        element = builder.load(_element(context, builder, signature, arguments))
        return _spread(context, builder, vector, element)

    return vector(array, index), generate


@intrinsic
def transpose_block(_, source, first, stride, target, place, step):
    """Copy 4 × 4 entries, transposed. The source's rows are `stride` apart, the target's `step`."""

    def generate(context, builder, _, arguments):
        row = ir.VectorType(context.get_value_type(source.dtype), 4).as_pointer()

        def rows(array, index, values):
            corner, gap = _element(context, builder, types.void(array, index), values), values[2]
            starts = (builder.gep(corner, [builder.mul(gap, gap.type(k))]) for k in range(4))
            return [builder.bitcast(start, row) for start in starts]

        a, b, c, d = (builder.load(at, align=4) for at in rows(source, first, arguments[:3]))
        upper, lower = _shuffle(builder, a, b, range(8)), _shuffle(builder, c, d, range(8))
        for k, at in enumerate(rows(target, place, arguments[3:])):
            builder.store(_shuffle(builder, upper, lower, range(k, 16, 4)), at, align=4)

    return types.void(source, first, stride, target, place, step), generate


@intrinsic
def multiply_add(_, a, b, c):
    """a * b + c, fused where the CPU can."""

    def generate(_, builder, __, arguments):
        kind = ir.FunctionType(arguments[0].type, [arguments[0].type] * 3)
        name = f"llvm.fmuladd.v{a.size}f{a.dtype.bitwidth}"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

    return a(a, b, c), generate


@intrinsic
def where_greater(_, a, b, then, otherwise):
    def generate(_, builder, __, arguments):
        return builder.select(builder.fcmp_ordered(">", *arguments[:2]), *arguments[2:])

    return then(a, b, then, otherwise), generate


@intrinsic
def total(_, vector):
    def generate(_, builder, __, arguments):
        sums, size = arguments[0], vector.size
        while size > 1:
            size //= 2
            low, high = (_shuffle(builder, sums, sums, range(k, k + size)) for k in (0, size))
            sums = builder.fadd(low, high)
        return builder.extract_element(sums, ir.IntType(32)(0))

    return vector.dtype(vector), generate


@intrinsic
def _multiply(_, a, b):
    return a(a, b), lambda _, builder, __, arguments: builder.fmul(*arguments)


@overload(operator.mul)
def _overload_multiply(a, b):
    if isinstance(a, _Vector) and a == b:
        return lambda a, b: _multiply(a, b)
    return None
