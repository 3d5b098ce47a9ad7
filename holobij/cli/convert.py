"""`holobij convert`."""

import click

from holobij.cli.output import opened, output_option
from holobij.cli.reading import format_option, from_option, read_input
from holobij.cli.settings import encoding_option
from holobij.formats import newick, registry
from holobij.support.progress import progress_bar
from holobij.trees.forest import batch_of_forest
from holobij.trees.labelled import labelled_trees, write_labelled

_NEWICKS_OWN = "labels, branch lengths and comments"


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
    loses = scanned is not None and format != "newick" and _says_more_than_shapes(scanned)
    if loses and not format:
        raise ValueError(f"word has no {_NEWICKS_OWN}: pass --to newick, or --to word to drop them")
    with opened(output, is_binary=format == "npz") as target:
        if scanned and format == "newick":
            target.writelines(write_labelled(labelled_trees(scanned)))
        else:
            registry.write_to(target, [batch_of_forest(source.forest)], format or "word")
    if loses:
        click.echo(f"Note: {_NEWICKS_OWN} were dropped, since {format} has none.", err=True)


def _says_more_than_shapes(scanned: newick.Scan) -> bool:
    """The labels t1, t2, ... from the left are those that any shape is written with."""
    if len(scanned.comments) or scanned.spans[:, 2:].any():
        return True
    if not scanned.spans.any():
        return False
    return next(newick.write_newick(scanned.batch)).split() != scanned.text.split()
