"""`holobij sample` on a grammar's file."""

from collections.abc import Iterable, Iterator

import click

from holobij.cli.output import opened, tracked
from holobij.cli.sampler_options import Request
from holobij.expressions.batch import ExpressionBatch
from holobij.formats import registry
from holobij.grammars.grammar_type import GrammarType, batches, family_of
from holobij.randomness.source import BitSource
from holobij.support.memory import require_memory
from holobij.support.text import plain_table
from holobij.trees.forest import Forest, batch_of_forest
from holobij.words.batches import WordBatch


def sample_grammar(
    request: Request,
    bits: BitSource,
    count: int,
    stats: bool,
    format: str | None,
    output: str | None,
) -> None:
    """Write texts, or with a format the shapes."""
    cls, size, weights = request.grammar, request.options["size"], request.options.get("weights")
    if output and not (format or stats):
        format = _format_named_by(output, cls)
    if stats and format:
        raise click.UsageError(f"--stats writes a summary as plain text, and no {format}")
    with opened(output, is_binary=format == "npz") as file:
        if stats:
            means = cls.frequencies(size, weights=weights, count=count, rng=bits)
            rows = [[name, f"{mean:,.2f}"] for name, mean in means.items()]
            file.write(f"{plain_table(['constructor', 'mean number'], rows)}\n".encode())
            return
        cls.sample_batch(size, count=0, weights=weights)  # the set-up has a progress bar of its own
        with tracked(batches(cls, size, count, weights, bits), count, file) as drawn:
            if format:
                registry.write_to(file, _shapes(drawn, count if format == "npz" else 0), format)
            else:
                file.writelines(f"{each}\n".encode() for batch in drawn for each in batch)


def _format_named_by(output: str, cls: GrammarType) -> str | None:
    """A grammar that has texts of its own may well write JSON or Newick, but never an archive."""
    named = registry.format_of(output)
    is_for_shapes = named == "npz" or (named != "word" and not family_of(cls).grammar.has_texts)
    return named if is_for_shapes else None


def _shapes(drawn: Iterable[ExpressionBatch], kept: int) -> Iterator[WordBatch]:
    """A size need not count nodes, so the first trees tell how much room the `kept` ones take."""
    for number, batch in enumerate(drawn):
        shapes = batch_of_forest(Forest(each.tree for each in batch))
        if kept and number == 0:
            require_memory(kept * (2 * shapes.word.nbytes // len(shapes) + 24), "this .npz file")
        yield shapes
