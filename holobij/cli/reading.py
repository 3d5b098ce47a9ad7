"""Reading trees from a file or a pipe."""

import sys
from pathlib import Path
from typing import NamedTuple

import click

from holobij.formats import registry
from holobij.formats.text import naming, unzipped
from holobij.trees.forest import Forest, forest_of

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
    format: str
    data: bytes


def read_input(path: str | None, format: str | None) -> Input:
    if path is None and sys.stdin.isatty():
        raise click.UsageError("give a FILE, or pipe trees in")
    with naming(source_name(path)):
        return parsed(unzipped(read_bytes(path)), format)


def read_bytes(path: str | None) -> bytes:
    return sys.stdin.buffer.read() if path is None or path == "-" else Path(path).read_bytes()


def source_name(path: str | None) -> str:
    return "standard input" if path is None or path == "-" else path


def parsed(data: bytes, format: str | None) -> Input:
    batch, found = registry.parse(data, format)
    forest = forest_of(batch)
    if len(forest) == 0:
        click.echo("Note: the input has no tree.", err=True)
    # Two readings are too usual to refuse: a Dyck word, and 10 as holobij itself writes it.
    elif not format and (found == "dyck" or (found == "word" and (forest.sizes == 2).all())):
        other = "contour" if found == "dyck" else "dyck"
        note = f"read as {found}. The text could be {other} too; --from says which."
        click.echo(f"Note: {note}", err=True)
    return Input(forest, found, data)
