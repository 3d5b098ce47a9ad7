"""The standard streams, made such that every write is whole or is an error."""

import errno
import io
import os
import sys
from contextlib import suppress
from typing import Any


class _Closed(io.RawIOBase):
    """Stands for a stream that the shell has closed. Only a command that uses it fails."""

    def __init__(self, role: str) -> None:
        self._role = role

    def readable(self) -> bool:
        return True

    writable = readable

    def write(self, data: Any) -> int:
        if not len(data):
            return 0
        raise OSError(errno.EBADF, f"standard {self._role} is closed")

    def readinto(self, buffer: Any) -> int:
        raise OSError(errno.EBADF, f"standard {self._role} is closed")


def prepare_streams() -> None:
    streams: list[Any] = [sys.stdin, sys.stdout, sys.stderr]
    for _ in range(streams.count(None)):
        # Or the next file to be opened would take the stream's number. Writing to it still fails.
        os.set_inheritable(os.open(os.devnull, os.O_RDONLY), True)
    sys.stdin = sys.stdin or io.TextIOWrapper(_Closed("input"))
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    output: Any = sys.stdout
    if output is None:
        sys.stdout = io.TextIOWrapper(_Closed("output"), "utf-8")
    elif isinstance(output, io.TextIOWrapper):
        encoding = output.encoding if output.isatty() else "utf-8"  # as files are
        if isinstance(output.buffer, io.RawIOBase):  # unbuffered, it may take part of a write
            sys.stdout = open(output.fileno(), "w", closefd=False)  # noqa: SIM115
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")  # type: ignore[union-attr]


def discard(stream: Any) -> None:
    """Drop what is buffered, since a normal exit would try a failed write again."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
