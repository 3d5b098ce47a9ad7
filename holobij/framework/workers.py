"""Sharing tasks out to any executor, with the results in order."""

import os
import pickle
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from holobij.support.text import brief

Result = TypeVar("Result")
_LEAST_TASKS_IN_FLIGHT = 256


def core_count() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_pool(workers: int, processes: bool) -> Iterator[Executor]:
    """Yield threads or processes on this machine. An exception ends them without a wait."""
    if processes:
        import loky  # unlike multiprocessing, it neither forks threads nor reruns the main script

        pool = loky.ProcessPoolExecutor(workers, initializer=_start_worker)
        pool.is_killed_on_failure = True  # which loky cannot do once a task has been cancelled
    else:
        pool = ThreadPoolExecutor(workers)
    try:
        yield pool
    except BaseException:
        pool.shutdown(**{"kill_workers": True} if processes else {"wait": False})
        raise
    pool.shutdown()


def in_order(tasks: Iterable[Callable[[], Result]], executor: Executor | None) -> Iterator[Result]:
    """Yield the result of each task. Few are in flight at once, so memory stays bounded."""
    if executor is None:
        yield from (task() for task in tasks)
        return
    if not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {brief(executor)}")
    is_local = isinstance(executor, ThreadPoolExecutor)
    pending: deque[Future[Any]] = deque()

    def collect() -> Result:
        result = pending.popleft().result()
        return result if is_local else pickle.loads(result)

    try:
        for task in tasks:
            pending.append(executor.submit(task) if is_local else executor.submit(_do, _pack(task)))
            if len(pending) >= max(_LEAST_TASKS_IN_FLIGHT, 4 * core_count()):
                yield collect()
        while pending:
            yield collect()
    finally:
        if not hasattr(executor, "is_killed_on_failure"):
            for future in pending:
                future.cancel()


def _pack(value: Any) -> bytes:
    import cloudpickle  # users' maps are often lambdas, which pickle refuses

    return cloudpickle.dumps(value)


def _do(packed_task: bytes) -> bytes:
    return _pack(pickle.loads(packed_task)())


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and standard output to its data."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr
