"""Running a kernel: interpreted while that is quicker than loading numba, then compiled."""

import os
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

import numpy as np

from holobij._base.progress import progress_bar
from holobij.pickling import public

Result = TypeVar("Result")
Kernel = Callable[..., Any]

MODE_VARIABLE = "HOLOBIJ_COMPILE"
LONG_WORK = 1 << 25  # steps; below this a compiled call ends before Ctrl-C would be missed
_SECONDS_PER_STEP = 1.5e-6
_PATIENCE = 0.25  # seconds of interpreting that one kernel gets

_interpreted_seconds: defaultdict[Kernel, float] = defaultdict(float)
_loading_seconds: dict[Kernel, float] = {}
_compiled: dict[Kernel, Any] = {}
_entries: dict[tuple[Kernel, Hashable], Kernel] = {}


@public
class SetupError(ValueError):
    """No kernel can run here. That says nothing about the class or the map that needed one."""


def run(kernel: Callable[..., Result], *arguments: Any, work: int) -> Result:
    """Call a kernel that will take about `work` steps."""
    return runner(kernel, work)(*arguments)


def runner(
    kernel: Callable[..., Result], work: int, types: Hashable = None
) -> Callable[..., Result]:
    """The function that `run` calls.

    A caller may give as `types` a key that settles the types of all the arguments. numba then looks
    at those only once, which matters since that takes longer than to draw a small tree.
    """
    if not compiles(kernel, work):
        return partial(_interpret_and_time, kernel)
    if work < LONG_WORK and (entry := _entries.get((kernel, types))):
        return entry
    return partial(_run_compiled, kernel, work, types)


def compiles(kernel: Kernel, work: int) -> bool:
    """Whether `run` would use compiled code."""
    mode = os.environ.get(MODE_VARIABLE) or "auto"
    if mode != "auto":
        if mode not in ("always", "never"):
            raise SetupError(f"{MODE_VARIABLE} must be one of auto, always, never, not {mode!r}")
        return mode == "always"
    return (
        kernel in _compiled or _interpreted_seconds[kernel] + work * _SECONDS_PER_STEP > _PATIENCE
    )


def loading_seconds() -> float:
    """The time that this process has spent compiling kernels, or loading them from the disk."""
    return sum(_loading_seconds.values())


def interpret(kernel: Callable[..., Result], *arguments: Any) -> Result:
    """Call a kernel as Python."""
    return kernel(*map(as_views, arguments))


def as_views(argument: Any) -> Any:
    """Replace arrays by memoryviews, whose entries are Python's integers and cannot overflow."""
    if isinstance(argument, np.ndarray):
        return argument.data if argument.ndim == 1 else [row.data for row in argument]
    if isinstance(argument, tuple):
        return tuple.__new__(type(argument), map(as_views, argument))
    return argument


def interruptibly(job: Callable[[], Result]) -> Result:
    """Do a job that ignores signals on another thread, so that Ctrl-C still reaches this one."""
    if threading.current_thread() is not threading.main_thread():
        return job()
    pool = ThreadPoolExecutor(1)
    try:
        return pool.submit(job).result()
    finally:
        pool.shutdown(wait=False)


def _interpret_and_time(kernel: Callable[..., Result], *arguments: Any) -> Result:
    start = time.perf_counter()
    result = interpret(kernel, *arguments)
    _interpreted_seconds[kernel] += time.perf_counter() - start
    return result


def _run_compiled(kernel: Kernel, work: int, types: Hashable, *arguments: Any) -> Any:
    if kernel not in _compiled:
        _load(kernel, arguments)
    entry = _compiled[kernel]
    if work >= LONG_WORK:
        return interruptibly(lambda: entry(*arguments))
    if types is not None and not isinstance(entry, partial):
        entry = entry.compile(tuple(map(entry.typeof_pyval, arguments)))
    _entries[kernel, types] = entry
    return entry(*arguments)


def _load(kernel: Kernel, arguments: tuple[Any, ...]) -> None:
    start = time.perf_counter()
    compile_kernel = interruptibly(_compiler)
    with progress_bar("Compiling, for this run and later ones"):
        compiled = interruptibly(partial(compile_kernel, kernel, arguments))
    _compiled[kernel] = compiled or partial(interpret, kernel)
    _loading_seconds[kernel] = time.perf_counter() - start


def _compiler() -> Callable[[Kernel, tuple[Any, ...]], Any]:
    try:
        from holobij._base.compiler import compile_kernel
    except ImportError as error:
        hint = f"{MODE_VARIABLE}=never runs without it"
        raise SetupError(f"numba cannot be loaded ({error}); {hint}") from error
    return compile_kernel
