"""Reading trees from a file or a pipe, with `holobij convert` and `holobij stats`."""

import sys
from typing import NamedTuple

import click

from holobij._base.decoding import decoded, naming
from holobij._base.files import content_of
from holobij._base.progress import progress_bar
from holobij.tools.cli.options import encoding_option, opened, output_option
from holobij.tools.simulation.results import write_csv
from holobij.trees.forests import NAMED_STATISTICS, Forest, batch_of_forest, forest_of, measured
from holobij.trees.io import newick, registry
from holobij.trees.newick_trees import labelled_trees, write_labelled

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


@click.command()
@click.argument("file", required=False)
@from_option
@encoding_option
@format_option
@output_option
def convert(
    file: str | None,
    source_format: str | None,
    encoding: str | None,
    format: str | None,
    output: str | None,
) -> None:
    """Write the trees of FILE, or of standard input, in another format.

    Only Newick has labels, branch lengths and comments. To drop them, name another format.
    """
    format = format or registry.format_of(output, default="")
    with progress_bar("Reading"):
        source = read_input(file, source_format, encoding)
        scanned = None if source.newick is None else newick.scan(source.newick.encode())
    lost = _newick_extras(scanned) if scanned and format != "newick" else ""
    if lost and not format:
        raise ValueError(f"word has no {lost}: pass --to newick, or --to word to drop them")
    with opened(output, is_binary=format == "npz") as target:
        if scanned and format == "newick":
            target.writelines(write_labelled(labelled_trees(scanned)))
        else:
            registry.write_to(target, [batch_of_forest(source.forest)], format or "word")
    if lost:
        click.echo(f"Note: {lost} were dropped, since {format} has none.", err=True)


def _newick_extras(scanned: newick.Scan) -> str:
    """What another format would lose. The default labels t1, t2, ... do not count."""
    if len(scanned.comments):
        return "labels, branch lengths and comments"
    is_bare = not scanned.spans.any() or (
        next(newick.write_newick(scanned.batch)).split() == scanned.text.split()
    )
    return "" if is_bare else "labels and branch lengths"


@click.command()
@click.argument("file", required=False)
@from_option
@encoding_option
@output_option
def stats(
    file: str | None, source_format: str | None, encoding: str | None, output: str | None
) -> None:
    """Write a CSV row of statistics for each tree of FILE, or of standard input."""
    with progress_bar("Measuring"):
        columns = measured(read_input(file, source_format, encoding).forest, NAMED_STATISTICS)
    with opened(output) as target:
        write_csv(target, columns)
