"""`holobij stats`."""

import click

from holobij._base.progress import progress_bar
from holobij.tools.cli.output import opened, output_option
from holobij.tools.cli.reading import from_option, read_input
from holobij.tools.cli.settings import encoding_option
from holobij.tools.simulation.results import write_csv
from holobij.trees.forests import NAMED_STATISTICS, measured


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
