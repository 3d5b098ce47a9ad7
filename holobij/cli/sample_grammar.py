"""`holobij sample` on a grammar's file."""

import sys
from collections.abc import Iterator

import click

from holobij.cli.output import opened
from holobij.cli.sampler_options import Request
from holobij.expressions.batch import ExpressionBatch
from holobij.formats import registry
from holobij.grammars.grammar_type import batches
from holobij.randomness.source import BitSource
from holobij.support.progress import progress_bar
from holobij.support.text import plain_table
from holobij.trees.forest import Forest, batch_of_forest


def sample_grammar(
    request: Request,
    bits: BitSource,
    count: int,
    stats: bool,
    format: str | None,
    output: str | None,
) -> None:
    """Write texts, or with a format the shapes. A suffix such as .json describes the texts."""
    cls, size, weights = request.grammar, request.options["size"], request.options.get("weights")
    if stats and format:
        raise click.UsageError(f"--stats writes a summary as plain text, and no {format}")
    with opened(output, is_binary=format == "npz") as file:
        if stats:
            means = cls.frequencies(size, weights=weights, count=count, rng=bits)
            rows = [[name, f"{mean:,.2f}"] for name, mean in means.items()]
            file.write(f"{plain_table(['constructor', 'mean number'], rows)}\n".encode())
            return
        cls.sample_batch(size, count=0, weights=weights)  # the set-up has a progress bar of its own
        with progress_bar("Sampling", wanted=bool(output) or not sys.stdout.isatty()) as update:

            def drawn() -> Iterator[ExpressionBatch]:
                done = 0
                for batch in batches(cls, size, count, weights, bits):
                    yield batch
                    update(done := done + len(batch), count)

            if format:
                shapes = (batch_of_forest(Forest(each.tree for each in batch)) for batch in drawn())
                registry.write_to(file, shapes, format)
            else:
                file.writelines(f"{each}\n".encode() for batch in drawn() for each in batch)
