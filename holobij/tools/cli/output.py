"""Where a command's data goes."""

import sys
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from typing import BinaryIO, TypeVar

import click

from holobij._base.files import replacing, require_writable
from holobij._base.progress import progress_bar

Batch = TypeVar("Batch", bound=Sized)


def writable(_context: click.Context, _option: click.Parameter, path: str | None) -> str | None:
    """The callback of an option that names a file to write, which is refused before the work."""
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
