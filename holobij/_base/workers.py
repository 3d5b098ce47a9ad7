"""Sharing tasks out to any executor, with the results in order."""

import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

import holobij
from holobij._base.text import brief

Result = TypeVar("Result")
_LEAST_TASKS_IN_FLIGHT = 256


def core_count() -> int:
    """The number of cores that this process may use, by its affinity and its container's quota."""
    import loky

    return loky.cpu_count()


@contextmanager
def local_pool(workers: int, processes: bool) -> Iterator[Executor]:
    """Yield threads or processes on this machine. An exception ends them without a wait."""
    if processes:
        import loky  # unlike multiprocessing, it neither forks threads nor reruns the main script

        pool = loky.ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(os.getpid(),))
        pool.is_killed_on_failure = True  # which loky cannot do once a task has been cancelled
    else:
        pool = ThreadPoolExecutor(workers)
    try:
        yield pool
    except BaseException:
        pool.shutdown(**{"kill_workers": True} if processes else {"wait": False})
        raise
    pool.shutdown()


def in_order(
    tasks: Iterable[Callable[[], Result]], executor: Executor | None
) -> Generator[Result, None, None]:
    """Yield the result of each task. Few are in flight at once, so memory stays bounded."""
    if executor is None:
        yield from (task() for task in tasks)
        return
    if not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {brief(executor)}")
    is_local = isinstance(executor, ThreadPoolExecutor)
    in_flight = max(_LEAST_TASKS_IN_FLIGHT, 4 * (os.cpu_count() or 1))
    pending: deque[Future[Any]] = deque()

    def collect() -> Result:
        result = pending.popleft().result()
        return result if is_local else pickle.loads(result)

    try:
        for task in tasks:
            call: Any = (task,) if is_local else (_run_packed, _pack(task), holobij.__version__)
            pending.append(executor.submit(*call))
            if len(pending) >= in_flight:
                yield collect()
        while pending:
            yield collect()
    finally:
        if not hasattr(executor, "is_killed_on_failure"):
            for future in pending:
                future.cancel()


def can_be_sent(value: Any, executor: Executor | None) -> bool:
    """Whether a task for this executor may hold the value."""
    try:
        return executor is None or isinstance(executor, ThreadPoolExecutor) or bool(_pack(value))
    except (pickle.PicklingError, TypeError, ValueError, RuntimeError):
        return False


def _pack(value: Any) -> bytes:
    import cloudpickle  # users' maps are often lambdas, which pickle refuses

    return cloudpickle.dumps(value)


def _run_packed(packed_task: bytes, version: str) -> bytes:
    if version != holobij.__version__:
        raise ValueError(
            f"a worker has holobij {holobij.__version__}, and this process has {version}: install "
            "the same version on all of them"
        )
    return _pack(pickle.loads(packed_task)())


def _start_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, and keep standard output free for the parent's data."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr
    if os.name == "posix":  # elsewhere a launcher may stand between the two
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    """Exit when the parent is gone, since one that was killed cannot stop its workers."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
