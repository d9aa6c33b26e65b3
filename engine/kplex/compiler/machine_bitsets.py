"""The bitsets of `bitsets.py`, as machine code.

`len(C - N[v])` builds no temporary: the operators only compose a formula in the value's numba
type, and whatever consumes it (`len`, `for`, `assign`) emits one loop over the words. Where the
number of words is a constant, LLVM unrolls that loop into a few instructions.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import RefType, iternext_impl
from numba.core.typing import templates
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

_WORD = ir.IntType(64)


class _BitsType(types.IterableType):  # type: ignore[misc]
    """numba's type for a bitset, or for an expression over bitsets.

    `formula` is in postfix, with an x for each stored operand: "xx-x&" is (a - b) & c.
    """

    def __init__(self, formula: str) -> None:
        self.formula = formula
        super().__init__(f"Bits({formula})")

    @property
    def iterator_type(self) -> "_IteratorType":
        return _IteratorType(self)


class _IteratorType(types.SimpleIteratorType):  # type: ignore[misc]
    """numba's type for a loop over a bitset."""

    def __init__(self, bits: _BitsType) -> None:
        self.bits = bits
        super().__init__(f"iter({bits})", types.int64)


class _BitMatrixType(types.Type):  # type: ignore[misc]
    """numba's type for a `BitMatrix`."""

    formula = "x"


_STORED, _ROWS = _BitsType("x"), _BitMatrixType("Rows")


class _BitsModel(models.StructModel):  # type: ignore[misc]
    """A bitset's layout in machine code: its width, and a pointer to each operand."""

    def __init__(self, manager: Any, kind: Any) -> None:
        operands = types.UniTuple(types.CPointer(types.uint64), kind.formula.count("x"))
        super().__init__(manager, kind, [("words", types.int64), ("operands", operands)])


class _IteratorModel(models.StructModel):  # type: ignore[misc]
    """A loop's layout in machine code: the bitset, a word's index, and its bits still to come."""

    def __init__(self, manager: Any, kind: Any) -> None:
        cell = types.EphemeralPointer(types.int64)
        super().__init__(manager, kind, [("bits", kind.bits), ("index", cell), ("word", cell)])


register_model(_BitsType)(_BitsModel)
register_model(_BitMatrixType)(_BitsModel)
register_model(_IteratorType)(_IteratorModel)


class _BitsEmitter:
    """Emits the instructions for one bitset value."""

    def __init__(self, builder: Any, kind: Any, value: Any) -> None:
        self.builder, self.formula = builder, kind.formula
        self.words = builder.extract_value(value, 0)
        self.operands = cgutils.unpack_tuple(builder, builder.extract_value(value, 1))

    def address(self, index: Any) -> Any:
        return self.builder.gep(self.operands[0], [index])

    def word(self, index: Any) -> Any:
        builder, operands, stack = self.builder, iter(self.operands), []
        for symbol in self.formula:
            if symbol == "x":
                stack.append(builder.load(builder.gep(next(operands), [index])))
            else:
                right = builder.not_(stack.pop()) if symbol == "-" else stack.pop()
                stack.append((builder.or_ if symbol == "|" else builder.and_)(stack.pop(), right))
        return stack[0]

    def locate(self, element: Any) -> tuple[Any, Any]:
        """The index of an element's word, and its mask there."""
        shift = self.builder.and_(element, _WORD(63))
        return self.builder.lshr(element, _WORD(6)), self.builder.shl(_WORD(1), shift)

    def each_word(self, body: Callable[[Any], object]) -> None:
        builder = self.builder
        before, loop, after = builder.block, *(builder.append_basic_block() for _ in range(2))
        builder.branch(loop)
        builder.position_at_end(loop)
        index = builder.phi(_WORD)
        body(index)
        following = builder.add(index, _WORD(1), flags=["nsw", "nuw"])
        index.add_incoming(_WORD(0), before)
        index.add_incoming(following, builder.block)
        latch = builder.cbranch(builder.icmp_signed("<", following, self.words), loop, after)
        latch.set_metadata("llvm.loop", _plain_loop(builder.module))
        builder.position_at_end(after)


def _plain_loop(module: Any) -> Any:
    """A loop's id with hints against vector and remainder code, which sets are too short for."""
    hints = [
        module.add_metadata(["llvm.loop.vectorize.width", ir.IntType(32)(1)]),
        module.add_metadata(["llvm.loop.interleave.count", ir.IntType(32)(1)]),
        module.add_metadata(["llvm.loop.unroll.runtime.disable"]),
    ]
    loop = ir.values.MDValue(module, [], name=str(len(module.metadata)))
    loop.operands = (loop, *hints)
    return loop


def _pack(context: Any, builder: Any, kind: Any, words: Any, operands: list[Any]) -> Any:
    value = cgutils.create_struct_proxy(kind)(context, builder)
    value.words, value.operands = words, cgutils.pack_array(builder, operands)
    return value._getvalue()


def _rows_at(typing: Any, array: Any, start: Any, words: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(array)(context, builder, args[0]).data
        return _pack(context, builder, _ROWS, args[2], [builder.gep(data, [args[1]])])

    return _ROWS(array, types.int64, types.int64), emit


rows_at = intrinsic(_rows_at)


def _define_operator(function: Any, symbol: str) -> None:
    @type_callable(function)  # type: ignore[untyped-decorator]
    def _(context: Any) -> Any:
        def typer(left: Any, right: Any) -> Any:
            both = isinstance(left, _BitsType) and isinstance(right, _BitsType)
            return _BitsType(left.formula + right.formula + symbol) if both else None

        return typer

    @lower_builtin(function, _BitsType, _BitsType)  # type: ignore[untyped-decorator]
    def _(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        left, right = (
            _BitsEmitter(builder, *pair) for pair in zip(signature.args, args, strict=True)
        )
        operands = left.operands + right.operands
        return _pack(context, builder, signature.return_type, left.words, operands)


def _operation(function: Any, result: Any, *parameters: type) -> Callable[[Any], None]:
    """Define a built-in, or the method with a given name, by a function over emitters and ints."""

    def define(emit: Any) -> None:
        def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            values = [
                context.cast(builder, value, kind, types.int64)
                if isinstance(kind, types.Integer)
                else _BitsEmitter(builder, kind, value)
                for kind, value in zip(signature.args, args, strict=True)
            ]
            emitted = emit(context, builder, *values)
            return context.get_dummy_value() if result is types.none else emitted

        class Typing(templates.AbstractTemplate):  # type: ignore[misc]
            key = function

            def generic(self, args: Any, keywords: Any) -> Any:
                if isinstance(function, str):
                    return templates.signature(result, *args, recvr=self.this)
                fits = len(args) == len(parameters) and all(map(isinstance, args, parameters))
                return templates.signature(result, *args) if fits else None

        lower_builtin(function, *parameters)(lower)
        if isinstance(function, str):
            _BitsMethods.templates[function.removeprefix("bits.")] = Typing
        else:
            templates.infer_global(function)(Typing)

    return define


class _BitsMethods(templates.AttributeTemplate):  # type: ignore[misc]
    """Tells numba the methods of a stored bitset."""

    key = _BitsType
    templates: dict[str, Any] = {}  # noqa: RUF012

    def generic_resolve(self, kind: Any, name: str) -> Any:
        known = kind == _STORED and name in self.templates
        return types.BoundFunction(self.templates[name], kind) if known else None


templates.infer_getattr(_BitsMethods)
_define_operator(operator.and_, "&")
_define_operator(operator.or_, "|")
_define_operator(operator.sub, "-")


@_operation(operator.getitem, _STORED, _BitMatrixType, types.Integer)
def _row(context: Any, builder: Any, rows: _BitsEmitter, row: Any) -> Any:
    start = rows.address(builder.mul(row, rows.words))
    return _pack(context, builder, _STORED, rows.words, [start])


@_operation(len, types.int64, _BitsType)
def _count(context: Any, builder: Any, bits: _BitsEmitter) -> Any:
    total = cgutils.alloca_once_value(builder, _WORD(0))
    bits.each_word(
        lambda i: builder.store(
            builder.add(builder.load(total), builder.ctpop(bits.word(i))), total
        )
    )
    return builder.load(total)


@_operation(operator.contains, types.boolean, _BitsType, types.Integer)
def _contains(context: Any, builder: Any, bits: _BitsEmitter, element: Any) -> Any:
    index, mask = bits.locate(element)
    return cgutils.is_not_null(builder, builder.and_(bits.word(index), mask))


@_operation("bits.add", types.none, _BitsType, types.Integer)
def _add(context: Any, builder: Any, bits: _BitsEmitter, element: Any) -> None:
    index, mask = bits.locate(element)
    builder.store(builder.or_(bits.word(index), mask), bits.address(index))


@_operation("bits.discard", types.none, _BitsType, types.Integer)
def _discard(context: Any, builder: Any, bits: _BitsEmitter, element: Any) -> None:
    index, mask = bits.locate(element)
    builder.store(builder.and_(bits.word(index), builder.not_(mask)), bits.address(index))


@_operation("bits.discard_first", types.none, _BitsType, types.Integer)
def _discard_first(context: Any, builder: Any, bits: _BitsEmitter, count: Any) -> None:
    to_go, word = cgutils.alloca_once_value(builder, count), cgutils.alloca_once(builder, _WORD)

    def in_word(index: Any) -> None:
        whole, wanted = bits.word(index), builder.load(to_go)
        size = builder.ctpop(whole)
        all_go = builder.icmp_signed(">=", wanted, size)
        builder.store(builder.select(all_go, _WORD(0), whole), word)
        with cgutils.for_range(builder, builder.select(all_go, _WORD(0), wanted)):
            builder.store(_without_lowest(builder, builder.load(word)), word)
        builder.store(builder.load(word), bits.address(index))
        builder.store(builder.sub(wanted, size), to_go)

    bits.each_word(in_word)


def _without_lowest(builder: Any, word: Any) -> Any:
    return builder.and_(word, builder.sub(word, _WORD(1)))


@_operation("bits.assign", types.none, _BitsType, _BitsType)
def _assign(context: Any, builder: Any, bits: _BitsEmitter, other: _BitsEmitter) -> None:
    bits.each_word(lambda i: builder.store(other.word(i), bits.address(i)))


@_operation("bits.clear", types.none, _BitsType)
def _clear(context: Any, builder: Any, bits: _BitsEmitter) -> None:
    bits.each_word(lambda i: builder.store(_WORD(0), bits.address(i)))


def _start_iterating(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    state = context.make_helper(builder, signature.return_type)
    state.bits = args[0]
    state.index = cgutils.alloca_once_value(builder, _WORD(0))
    first = _BitsEmitter(builder, signature.args[0], args[0]).word(_WORD(0))
    state.word = cgutils.alloca_once_value(builder, first)
    return state._getvalue()


def _next_element(context: Any, builder: Any, signature: Any, args: Any, result: Any) -> None:
    state = context.make_helper(builder, signature.args[0], args[0])
    bits = _BitsEmitter(builder, signature.args[0].bits, state.bits)
    test, empty, refill, found, done = (builder.append_basic_block() for _ in range(5))
    result.set_exhausted()
    builder.branch(test)

    builder.position_at_end(test)
    word, index = builder.load(state.word), builder.load(state.index)
    builder.cbranch(cgutils.is_null(builder, word), empty, found)

    builder.position_at_end(empty)
    following = builder.add(index, _WORD(1), flags=["nsw", "nuw"])
    builder.cbranch(builder.icmp_signed("<", following, bits.words), refill, done)

    builder.position_at_end(refill)
    builder.store(following, state.index)
    builder.store(bits.word(following), state.word)
    builder.branch(test)

    builder.position_at_end(found)
    builder.store(_without_lowest(builder, word), state.word)
    result.set_valid()
    result.yield_(builder.or_(builder.shl(index, _WORD(6)), builder.cttz(word, cgutils.true_bit)))
    builder.branch(done)
    builder.position_at_end(done)


lower_builtin("getiter", _BitsType)(_start_iterating)
lower_builtin("iternext", _IteratorType)(iternext_impl(RefType.UNTRACKED)(_next_element))
