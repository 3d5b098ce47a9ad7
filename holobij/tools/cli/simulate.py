"""`holobij simulate`."""

import sys
from contextlib import redirect_stdout

import click

from holobij.tools.cli.executors import dask_executor, scheduler_option
from holobij.tools.cli.finding import load
from holobij.tools.cli.options import TAKES_NEGATIVES, opened, output_option, writable
from holobij.tools.cli.sampler_options import Request, sampler_options
from holobij.tools.drawing.overview import image_format, new_figure
from holobij.tools.simulation import running
from holobij.tools.simulation.results import write_csv
from holobij.trees.forests import NAMED_STATISTICS


@click.command(context_settings=TAKES_NEGATIVES)
@sampler_options
@click.option("--count", type=click.IntRange(1), default=1000, show_default=True)
@click.option(
    "--statistic",
    "-s",
    "names",
    multiple=True,
    default=["height"],
    help=f"{', '.join(NAMED_STATISTICS)} or my_file.py:function. It may be repeated.",
)
@click.option(
    "--histogram",
    metavar="FILE",
    callback=writable,
    help="Also plot each statistic, to a .png or .svg.",
)
@click.option("--workers", type=click.IntRange(1), help="How many cores. All, by default.")
@scheduler_option
@output_option
def simulate(
    request: Request,
    seed: int | None,
    count: int,
    names: tuple[str, ...],
    histogram: str | None,
    workers: int | None,
    scheduler: str | None,
    output: str | None,
) -> None:
    """Draw many trees of SIZE nodes, or a grammar's objects, and write a CSV row for each."""
    statistics = [load(name) if ":" in name else name for name in names]
    if histogram:
        # A missing extra or a wrong suffix is better found before the work than after.
        image_format(new_figure(1, 1), histogram)
    with opened(output) as file, dask_executor(scheduler) as executor, redirect_stdout(sys.stderr):
        results = running.simulate(
            request.draw,
            count=count,
            statistics=statistics,
            rng=seed,
            executor=executor,
            workers=workers,
            **request.options,
        )
        write_csv(file, results)
    if histogram:
        results.histogram(histogram)
