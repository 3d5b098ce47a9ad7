"""Options that several commands share, and where a command's data goes."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from typing import Any, BinaryIO, TypeVar

import click

from holobij._base.files import replacing, require_writable
from holobij._base.progress import progress_bar

TAKES_NEGATIVES = {"ignore_unknown_options": True}  # so that -5 or -y + z is read as an argument

encoding_option = click.option(
    "--encoding", metavar="NAME", help="That of the input, such as utf-16 or cp1252, if not UTF-8."
)


Batch = TypeVar("Batch", bound=Sized)


def with_options(command: Callable[..., None], options: list[Any]) -> Callable[..., None]:
    """Apply a list of click's decorators, so that the help shows them in that order."""
    for option in reversed(options):
        command = option(command)
    return command


def writable(_context: click.Context, _option: click.Parameter, path: str | None) -> str | None:
    """An option's callback, which refuses a file that cannot be written before any work is done."""
    if path is not None and path != "-":
        require_writable(path)
    return path


output_option = click.option(
    "-o",
    "--output",
    metavar="FILE",
    callback=writable,
    help="Write to this file, and not to standard output.",
)


@contextmanager
def opened(path: str | None, is_binary: bool = False) -> Iterator[BinaryIO]:
    """Yield standard output, or a file that replaces `path` only once it is complete."""
    if path is None or path == "-":
        if is_binary and sys.stdout.isatty():
            raise click.UsageError("this format is not text: name a file with -o")
        yield sys.stdout.buffer
    else:
        with replacing(path) as file:
            yield file


@contextmanager
def tracked(
    batches: Iterable[Batch], total: int, file: BinaryIO | None
) -> Iterator[Iterator[Batch]]:
    """Pass the batches on under a progress bar, unless the file that they go to is the terminal."""

    def counted() -> Iterator[Batch]:
        done = 0
        for batch in batches:
            yield batch
            update(done := done + len(batch), total)

    is_on_screen = file is sys.stdout.buffer and sys.stdout.isatty()
    with progress_bar("Sampling", wanted=not is_on_screen) as update:
        yield counted()
