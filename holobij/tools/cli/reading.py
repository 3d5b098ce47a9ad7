"""Reading trees from a file or a pipe."""

import sys
from typing import NamedTuple

import click

from holobij._base.decoding import decoded, naming
from holobij._base.files import content_of
from holobij.trees.forests import Forest, forest_of
from holobij.trees.io import registry

from_option = click.option(
    "--from",
    "source_format",
    type=click.Choice(registry.READABLE),
    help="The input's format, where the content does not show it.",
)
format_option = click.option(
    "--format",
    "--to",
    type=click.Choice(registry.WRITABLE),
    help="The output's format. By default the file's suffix decides, or else it is word.",
)


class Input(NamedTuple):
    forest: Forest
    newick: str | None  # the text, if that was its format


def read_input(path: str | None, format: str | None, encoding: str | None) -> Input:
    if path is None and sys.stdin.isatty():
        raise click.UsageError("give a FILE, or pipe trees in")
    with naming(source_name(path)):
        batch, found = registry.parse_file(data := read_bytes(path), format, encoding)
    if len(batch) == 0:
        click.echo("Note: the input has no tree.", err=True)
    return Input(forest_of(batch), decoded(data, encoding) if found == "newick" else None)


def read_bytes(path: str | None) -> bytes:
    return sys.stdin.buffer.read() if path is None or path == "-" else content_of(path)


def source_name(path: str | None) -> str:
    return "standard input" if path is None or path == "-" else path
