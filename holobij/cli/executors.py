"""Running a command's work on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

import click

from holobij.support.extras import needing

_CONNECT_SECONDS = 10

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

    with Client(address, timeout=_CONNECT_SECONDS, set_as_default=False) as client:
        yield client.get_executor(pure=False)
