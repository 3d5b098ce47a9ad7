"""`holobij convert`."""

import click

from holobij.cli.output import opened, output_option
from holobij.cli.reading import format_option, from_option, read_input
from holobij.formats import newick, registry
from holobij.formats.text import cleaned
from holobij.support.progress import progress_bar
from holobij.trees.forest import batch_of_forest
from holobij.trees.labelled import labelled_trees, write_labelled


@click.command()
@click.argument("file", required=False)
@from_option
@format_option
@output_option
def convert(
    file: str | None, source_format: str | None, format: str | None, output: str | None
) -> None:
    """Write the trees of FILE, or of standard input, in another format.

    Newick keeps its labels and branch lengths, which no other format has.
    """
    format = format or registry.format_of(output)
    with progress_bar("Reading"):
        source = read_input(file, source_format)
        scanned = newick.scan(cleaned(source.data)) if source.format == "newick" else None
    with opened(output, is_binary=format == "npz") as target:
        if scanned and format == "newick":
            target.writelines(write_labelled(labelled_trees(scanned)))
        else:
            registry.write_to(target, [batch_of_forest(source.forest)], format)
    if scanned and format != "newick" and scanned.spans.any():
        note = f"labels and branch lengths were dropped, since {format} has none."
        click.echo(f"Note: {note}", err=True)
    if scanned and scanned.comments:
        click.echo("Note: comments in [ ] were dropped.", err=True)
