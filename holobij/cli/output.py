"""Where a command's data goes."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

import click

from holobij.support.files import replacing

output_option = click.option(
    "-o", "--output", metavar="FILE", help="Write to this file, and not to standard output."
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
