"""The one module that imports numba. It makes the functions of `kernels` compilable."""

import gzip
import hashlib
import importlib
import inspect
import pickle
import pkgutil
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps
from numba.extending import lower_builtin, overload_method, register_jitable, type_callable

from holobij import kernels
from holobij._base.files import replacing
from holobij.kernels import primitives
from holobij.kernels.stream import Stream

# Without reference counting (_nrt) the helpers inline into loops as tight as C's.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_HELPER = {"forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
_I64, _I32, _I8 = ir.IntType(64), ir.IntType(32), ir.IntType(8)


class _Cache(FunctionCache):  # type: ignore[misc]
    """numba's disk cache, except that a full disk or a damaged file only costs a compilation.

    numba's index can be left pointing at other code, and its files have no checksum. Here each
    signature is one file, which holds its own key and gzip's checksum.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        key = self._index_key(signature, context.codegen())
        with suppress(Exception):
            own_key, data = pickle.loads(gzip.decompress(self._path(key).read_bytes()))
            if own_key == key:
                return self._impl.rebuild(context, data)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        key = self._index_key(signature, result.codegen)
        with suppress(Exception):
            if self._impl.check_cachable(result):
                data = gzip.compress(dumps((key, self._impl.reduce(result))), compresslevel=1)
                self._impl.locator.ensure_cache_path()
                with replacing(self._path(key)) as file:
                    file.write(data)

    def _path(self, key: Any) -> Path:
        digest = hashlib.sha256(repr((numba.__version__, key)).encode()).hexdigest()[:16]
        return Path(self.cache_path, f"{self._impl.filename_base}.{digest}.nbc")


def compile_kernel(kernel: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Compile a kernel for such arguments, to release the GIL. With numba off, return None."""
    if numba.config.DISABLE_JIT:
        return None
    entry = FunctionType(kernel.__code__, kernel.__globals__, kernel.__name__)
    # numba's cache misses an edit to a helper in another file, but not a change of name.
    entry.__qualname__ = f"{kernel.__name__}_{_SOURCE_DIGEST}"
    compiled = numba.njit(entry, nogil=True, **_OPTIONS)
    with suppress(RuntimeError):  # no folder can hold the cache
        compiled._cache = _Cache(entry)
    compiled.compile(tuple(map(numba.typeof, arguments)))
    return compiled


def _primitive(
    function: Callable[..., Any], *parameters: Any, result: Any = types.int64
) -> Callable[[Any], None]:
    """Register how to emit a primitive. Integer arguments arrive widened to 64 bits."""

    def register(emit: Callable[..., Any]) -> None:
        @wraps(function)
        def typer(*_: Any) -> Any:
            return result

        type_callable(function)(lambda _: typer)

        @lower_builtin(function, *parameters)
        def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            def operand(kind: Any, value: Any) -> Any:
                if isinstance(kind, types.Array):
                    return context.make_array(kind)(context, builder, value).data
                return context.cast(builder, value, kind, types.int64)

            return emit(builder, *map(operand, signature.args, arguments))

    return register


@_primitive(primitives.call, types.Integer, types.Integer)
def _call(builder: Any, address: Any, argument: Any) -> Any:
    pointer = builder.inttoptr(address, ir.FunctionType(_I64, [_I64]).as_pointer())
    return builder.call(pointer, [argument])


@_primitive(primitives.widen, types.Any)
def _widen(builder: Any, value: Any) -> Any:
    return value


@_primitive(primitives.unsigned, types.Integer, result=types.uint64)
def _unsigned(builder: Any, index: Any) -> Any:
    return index


@_primitive(primitives.bit_length, types.Integer)
def _bit_length(builder: Any, value: Any) -> Any:
    return builder.sub(_I64(64), builder.ctlz(value, ir.IntType(1)(0)))


@_primitive(primitives.bit_count, types.Integer)
def _bit_count(builder: Any, value: Any) -> Any:
    return builder.ctpop(value)


@_primitive(primitives.either, types.Boolean, types.Integer, types.Integer)
def _either(builder: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    choice = builder.select(builder.icmp_signed("!=", condition, _I64(0)), if_true, if_false)
    choice.set_metadata("unpredictable", builder.module.add_metadata([]))
    return choice


@_primitive(primitives.rarely, types.Boolean, result=types.boolean)
def _rarely(builder: Any, condition: Any) -> Any:
    chance = ir.DoubleType()(0.9)  # that it is false
    kind = ir.FunctionType(_I64, [_I64, _I64, chance.type])
    expect = builder.module.declare_intrinsic("llvm.expect.with.probability.i64", fnty=kind)
    return builder.icmp_signed("!=", builder.call(expect, [condition, _I64(0), chance]), _I64(0))


@_primitive(primitives.quotient, types.Integer, types.Integer)
def _quotient(builder: Any, dividend: Any, divisor: Any) -> Any:
    return builder.udiv(dividend, divisor)


def _gathered(builder: Any, vector: Any, sources: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(_I32, len(sources))(sources))


def _in_every_lane(builder: Any, data: Any, value: Any) -> Any:
    entry = builder.trunc(value, data.type.pointee)
    alone = builder.bitcast(entry, ir.VectorType(entry.type, 1))
    return _gathered(builder, alone, [0] * primitives.LANES)


def _lanes_at(builder: Any, data: Any, start: Any) -> Any:
    kind = ir.VectorType(data.type.pointee, primitives.LANES)
    return builder.bitcast(builder.gep(data, [start]), kind.as_pointer())


def _are_below(builder: Any, data: Any, start: Any, bound: Any) -> Any:
    entries = builder.load(_lanes_at(builder, data, start), align=1)
    return builder.icmp_unsigned("<", entries, _in_every_lane(builder, data, bound))


def _little_endian(builder: Any, value: Any) -> Any:
    return value if sys.byteorder == "little" else builder.bswap(value)


@_primitive(primitives.write_bytes, types.Array, types.Integer, types.Integer)
def _write_bytes(builder: Any, data: Any, start: Any, value: Any) -> Any:
    target = builder.bitcast(builder.gep(data, [start]), _I64.as_pointer())
    builder.store(_little_endian(builder, value), target, align=1)
    return _I64(0)


@_primitive(primitives.spread_bits, types.Array, *[types.Integer] * 4)
def _spread_bits(builder: Any, data: Any, start: Any, bits: Any, *choices: Any) -> Any:
    """Test the bits in lanes of a byte. From a plain loop, LLVM makes lanes of eight bytes."""
    lanes = range(primitives.LANES)
    octets = builder.bitcast(_little_endian(builder, bits), ir.VectorType(_I8, 8))
    octets = _gathered(builder, octets, [lane // 8 for lane in lanes])
    masks = octets.type([1 << lane % 8 for lane in lanes])
    is_clear = builder.icmp_unsigned("!=", builder.and_(octets, masks), masks)
    entries = builder.select(is_clear, *(_in_every_lane(builder, data, c) for c in choices))
    builder.store(entries, _lanes_at(builder, data, start), align=1)
    return _I64(0)


@_primitive(primitives.bits_below, types.Array, types.Integer, types.Integer)
def _bits_below(builder: Any, data: Any, start: Any, bound: Any) -> Any:
    flags = _are_below(builder, data, start, bound)
    if sys.byteorder == "big":
        flags = _gathered(builder, flags, list(reversed(range(primitives.LANES))))
    return builder.zext(builder.bitcast(flags, ir.IntType(primitives.LANES)), _I64)


@_primitive(primitives.paint_below, types.Array, types.Array, *[types.Integer] * 3)
def _paint_below(builder: Any, data: Any, keys: Any, start: Any, bound: Any, value: Any) -> Any:
    flags, target = _are_below(builder, keys, start, bound), _lanes_at(builder, data, start)
    kept = builder.load(target, align=1)
    builder.store(
        builder.select(flags, _in_every_lane(builder, data, value), kept), target, align=1
    )
    return _I64(0)


@_primitive(primitives.lane_total, types.Array, types.Integer)
def _lane_total(builder: Any, data: Any, start: Any) -> Any:
    """LLVM adds eight bytes in one instruction only if it is asked in this form."""
    lanes = primitives.LANES
    entries = builder.load(_lanes_at(builder, data, start), align=1)
    entries = builder.zext(entries, ir.VectorType(_I32, lanes))
    kind = ir.FunctionType(_I32, [entries.type])
    total = builder.module.declare_intrinsic(f"llvm.vector.reduce.add.v{lanes}i32", fnty=kind)
    return builder.zext(builder.call(total, [entries]), _I64)


@dataclass
class _Doubles:
    """A vector, whose operators emit instructions that are never fused."""

    builder: Any
    value: Any

    def __add__(self, other: "_Doubles") -> "_Doubles":
        return _Doubles(self.builder, self.builder.fadd(self.value, other.value))

    def __sub__(self, other: "_Doubles") -> "_Doubles":
        return _Doubles(self.builder, self.builder.fsub(self.value, other.value))

    def __mul__(self, other: "_Doubles") -> "_Doubles":
        return _Doubles(self.builder, self.builder.fmul(self.value, other.value))

    def picked(self, more: "_Doubles", lanes: list[int]) -> "_Doubles":
        mask = ir.VectorType(_I32, len(lanes))(lanes)
        return _Doubles(self.builder, self.builder.shuffle_vector(self.value, more.value, mask))


@_primitive(primitives.butterflies, *[types.Array] * 4, *[types.Integer] * 3, types.Boolean)
def _butterflies(builder: Any, *arguments: Any) -> Any:
    """From plain loops, LLVM makes no vectors, since the halves might overlap."""
    real, imaginary, cosines, sines, low, root, half, is_back = arguments
    lanes = primitives.BUTTERFLIES

    def address(data: Any, index: Any) -> Any:
        kind = ir.VectorType(data.type.pointee, lanes).as_pointer()
        return builder.bitcast(builder.gep(data, [index]), kind)

    def load(data: Any, index: Any) -> _Doubles:
        return _Doubles(builder, builder.load(address(data, index), align=8))

    def emit(run: int, goes_back: bool) -> None:
        """Of the two vectors that are loaded, x and y take turns in runs of this length."""
        high = builder.add(low, half if run == lanes else _I64(lanes))
        of_x = [step + (step & -run) for step in range(lanes)]
        of_y = [lane + run for lane in of_x]
        loaded = [(load(data, low), load(data, high)) for data in (real, imaginary)]
        a, b, c, d = (one.picked(two, own) for own in (of_x, of_y) for one, two in loaded)
        roots = load(cosines, root), load(sines, root)
        cosine, sine = (r.picked(r, [step // run for step in range(lanes)]) for r in roots)
        a, b, c, d = primitives.butterfly(a, b, c, d, cosine, sine, goes_back)
        back = [(of_x + of_y).index(lane) for lane in range(2 * lanes)]
        for data, x, y in (real, a, c), (imaginary, b, d):
            for index, own in (low, back[:lanes]), (high, back[lanes:]):
                builder.store(x.picked(y, own).value, address(data, index), align=8)

    for run in (1 << level for level in range(lanes.bit_length())):
        for goes_back in False, True:
            has_run = builder.icmp_signed(">=" if run == lanes else "==", half, _I64(run))
            has_way = builder.icmp_signed("==", is_back, _I64(int(goes_back)))
            with builder.if_then(builder.and_(has_run, has_way)):
                emit(run, goes_back)
    return _I64(0)


@_primitive(primitives.prefetch, types.Array, types.Integer)
def _prefetch(builder: Any, data: Any, index: Any) -> Any:
    pointer = builder.bitcast(builder.gep(data, [index]), _I8.as_pointer())
    kind = ir.FunctionType(ir.VoidType(), [pointer.type, _I32, _I32, _I32])
    hint = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind)
    builder.call(hint, [pointer, _I32(0), _I32(3), _I32(1)])  # read, keep close, data
    return _I64(0)


def _register_method(name: str, method: Callable[..., Any]) -> None:
    @wraps(method)
    def select(self: Any, *_: Any) -> Any:
        return method if self.instance_class is Stream else None

    overload_method(types.BaseNamedTuple, name, strict=False, jit_options=_HELPER)(select)


def _register_kernels() -> str:
    """Let every kernel call every other, and return a digest of their sources and this one."""
    digest = hashlib.sha256(inspect.getsource(sys.modules[__name__]).encode())
    for found in pkgutil.iter_modules(kernels.__path__):
        module = importlib.import_module(f"{kernels.__name__}.{found.name}")
        digest.update(inspect.getsource(module).encode())
        if module is not primitives:
            for function in vars(module).values():
                if inspect.isfunction(function) and function.__module__ == module.__name__:
                    is_apart = function in primitives.KEPT_APART
                    register_jitable(**_OPTIONS if is_apart else _HELPER)(function)
    for name, method in vars(Stream).items():
        if inspect.isfunction(method) and not name.startswith("_"):
            _register_method(name, method)
    return digest.hexdigest()[:16]


_SOURCE_DIGEST = _register_kernels()
