"""Running a command's work on a Dask cluster."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from typing import Any, NamedTuple

import click

from holobij._base.extras import needing

_CONNECT_SECONDS = 10
_GRACE_SECONDS = 15  # for a cluster to replace its last worker

scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, whose workers have holobij."
)


@contextmanager
def dask_executor(address: str | None) -> Iterator[Executor | None]:
    """Dask gives a lost worker's tasks to the others. With no address, there is no executor."""
    if address is None:
        yield None
        return
    with needing("dask", "--scheduler"):
        from distributed import Client

    logging.disable(logging.ERROR)  # Dask logs tracebacks for a loss that is reported in one line
    try:
        with Client(address, timeout=_CONNECT_SECONDS, set_as_default=False) as client:
            yield _Cluster(client, address)
    finally:
        logging.disable(logging.NOTSET)


class _Cluster(Executor):
    """Dask's executor, which says when it has no worker, and fails rather than wait for ever."""

    is_killed_on_failure = True  # closing the client drops its tasks

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._had_workers, self._empty_since = False, 0.0
        self._look_for_workers()

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Any:
        with self._reporting_a_lost_scheduler():
            return _Task(self, self._executor.submit(function, *arguments, **named))

    def result_of(self, future: Future[Any]) -> Any:
        from distributed import KilledWorker

        while not wait([future], timeout=1).done:
            self._look_for_workers()
        if future.cancelled():
            raise self._lost("the scheduler has gone, or has cancelled a task")
        if isinstance(future.exception(), KilledWorker):
            raise self._lost("every worker that was given one of the tasks died")
        self._had_workers = True
        return future.result()

    def _look_for_workers(self) -> None:
        with self._reporting_a_lost_scheduler():
            has_workers = bool(self._client.nthreads())
        if has_workers:
            self._had_workers, self._empty_since = True, 0.0
        elif not self._empty_since:
            self._empty_since = time.monotonic()
            click.echo(f"Note: the cluster at {self._address} has no worker; waiting.", err=True)
        elif self._had_workers and time.monotonic() > self._empty_since + _GRACE_SECONDS:
            raise self._lost(f"its workers have died, and none came in {_GRACE_SECONDS} seconds")

    @contextmanager
    def _reporting_a_lost_scheduler(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # its kind depends on how far the client has shut down
            raise self._lost("the scheduler has gone") from error

    def _lost(self, cause: str) -> BrokenExecutor:
        return BrokenExecutor(f"the Dask cluster at {self._address} failed: {cause}")


class _Task(NamedTuple):
    cluster: _Cluster
    future: Future[Any]

    def result(self) -> Any:
        return self.cluster.result_of(self.future)
