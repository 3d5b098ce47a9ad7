"""How a command ends. Only a failed check gives status 1."""

import errno
import io
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

import click

CHECK_FAILED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141
_SIGNAL_BASE = 128
_NULL_STREAMS = (
    ("stdin", "r", os.O_WRONLY),
    ("stdout", "w", os.O_RDONLY),
    ("stderr", "w", os.O_WRONLY),
)


class _Terminated(KeyboardInterrupt):
    """SIGTERM or SIGHUP. It unwinds as Ctrl-C does, so no partial file or worker is left."""


def prepare_streams() -> None:
    """Make every write to standard output whole and in UTF-8, or else an error."""
    # A closed stream becomes the null device, opened so that using stdin or stdout fails.
    for name, mode, access in _NULL_STREAMS:
        if getattr(sys, name) is None:
            os.set_inheritable(descriptor := os.open(os.devnull, access), True)
            setattr(sys, name, os.fdopen(descriptor, mode))
    if isinstance(output := sys.stdout, io.TextIOWrapper):
        if isinstance(output.buffer, io.RawIOBase):  # unbuffered, it may take part of a write
            sys.stdout = output = os.fdopen(output.fileno(), "w", closefd=False)
        output.reconfigure(encoding=None if output.isatty() else "utf-8", errors="backslashreplace")


@contextmanager
def reporting_errors() -> Iterator[None]:
    """Turn whatever stops a command into one line and a status."""
    try:
        try:
            with _unwinding_on_signals():
                yield
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        os._exit(PIPE_CLOSED)  # the reader has what it wanted, so there is nothing to say
    except _Terminated as ended:
        os._exit(_SIGNAL_BASE + ended.args[0])
    except KeyboardInterrupt:
        _say("Interrupted.")
        os._exit(INTERRUPTED)  # without waiting for compiled work on other threads
    except click.exceptions.Exit:
        raise
    except click.ClickException as usage:
        with _ignoring_a_broken_stderr():
            usage.show()
        raise click.exceptions.Exit(BAD_INPUT) from None
    except (Exception, SystemExit) as error:  # a user's function may call sys.exit
        _say(f"Error: {_cause(error)}")
        if isinstance(error, OSError):
            _discard(sys.stdout)
        raise click.exceptions.Exit(BAD_INPUT) from None


def _cause(error: BaseException) -> str:
    match error:
        case OSError(errno=errno.EBADF):
            return "the input or the output is closed"
        case OSError():
            cause = error.strerror or str(error)
            return f"{error.filename}: {cause}" if error.filename else cause
        case MemoryError():
            return "out of memory"
        case ValueError() | TypeError() | ImportError() | BrokenExecutor():
            return str(error)
    return f"{type(error).__name__}: {error}"


def _say(line: str) -> None:
    with _ignoring_a_broken_stderr():
        click.echo(line, err=True)


@contextmanager
def _ignoring_a_broken_stderr() -> Iterator[None]:
    """Keep the exit status, even if standard error cannot take the message."""
    try:
        yield
    except OSError:
        _discard(sys.stderr)


def _discard(stream: Any) -> None:
    """Drop what is buffered, since a normal exit would try a failed write again."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    def end(number: int, _: Any) -> NoReturn:
        for each in taken:
            signal.signal(each, signal.SIG_IGN)  # a second one must not cut the cleaning short
        raise _Terminated(number)

    is_main = threading.current_thread() is threading.main_thread()
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    taken = [number for number in known if is_main and signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, end)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
