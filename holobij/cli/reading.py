"""Reading trees from a file or a pipe."""

import sys
from pathlib import Path
from typing import NamedTuple

import click

from holobij.trees.forest import Forest
from holobij.trees.formats import registry
from holobij.trees.formats.text import FormatError

from_option = click.option(
    "--from",
    "source_format",
    type=click.Choice(registry.READABLE),
    help="The input's format, where the content does not settle it.",
)
format_option = click.option(
    "--format",
    "--to",
    type=click.Choice(registry.WRITABLE),
    help="The output's format. By default the file's suffix decides, or else it is word.",
)


class Input(NamedTuple):
    forest: Forest
    format: str
    data: bytes


def read_input(path: str | None, format: str | None) -> Input:
    if path is None and sys.stdin.isatty():
        raise click.UsageError("give a FILE, or pipe trees in")
    data = sys.stdin.buffer.read() if path in (None, "-") else Path(path or "").read_bytes()
    try:
        return parsed(registry.unzipped(data), format)
    except FormatError as error:
        raise FormatError(f"{'standard input' if path in (None, '-') else path}: {error}") from None


def parsed(data: bytes, format: str | None) -> Input:
    forest, found = registry.parse(data, format)
    if len(forest) == 0:
        click.echo("Note: the input has no tree.", err=True)
    # Among words, only 10 is a Dyck word too. It is holobij's own output, so it is no error.
    if not format and found == "word" and len(forest) and (forest.sizes == 2).all():
        click.echo("Note: read as word. The text could be dyck too; --from says which.", err=True)
    return Input(forest, found, data)
