"""`holobij convert`."""

import click

from holobij._base.progress import progress_bar
from holobij.tools.cli.output import opened, output_option
from holobij.tools.cli.reading import format_option, from_option, read_input
from holobij.tools.cli.settings import encoding_option
from holobij.trees.forests import batch_of_forest
from holobij.trees.io import newick, registry
from holobij.trees.newick_trees import labelled_trees, write_labelled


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
    lost = _beyond_the_shapes(scanned) if scanned and format != "newick" else ""
    if lost and not format:
        raise ValueError(f"word has no {lost}: pass --to newick, or --to word to drop them")
    with opened(output, is_binary=format == "npz") as target:
        if scanned and format == "newick":
            target.writelines(write_labelled(labelled_trees(scanned)))
        else:
            registry.write_to(target, [batch_of_forest(source.forest)], format or "word")
    if lost:
        click.echo(f"Note: {lost} were dropped, since {format} has none.", err=True)


def _beyond_the_shapes(scanned: newick.Scan) -> str:
    """The labels t1, t2, ... from the left are those that any shape is written with."""
    if len(scanned.comments):
        return "labels, branch lengths and comments"
    is_bare = not scanned.spans.any() or (
        next(newick.write_newick(scanned.batch)).split() == scanned.text.split()
    )
    return "" if is_bare else "labels and branch lengths"
