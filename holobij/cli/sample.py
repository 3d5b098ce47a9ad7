"""`holobij sample`."""

import time
from collections.abc import Iterator

import click

from holobij.cli.output import opened, output_option, tracked
from holobij.cli.reading import format_option
from holobij.cli.sample_taxa import sample_taxa
from holobij.cli.sampler_options import Request, sampler_options
from holobij.cli.settings import TAKES_NEGATIVES
from holobij.formats import registry
from holobij.formats.newick import label_source, write_newick
from holobij.kernels import runtime
from holobij.randomness.source import BitSource
from holobij.sampling.binary import random_binary_tree
from holobij.sampling.galton_watson import forest_sampler, random_tree
from holobij.sampling.prepared import PREPARED
from holobij.sampling.sampler import TreeSampler
from holobij.support.arguments import weight
from holobij.trees.forest import Forest, batch_of_forest


@click.command(context_settings=TAKES_NEGATIVES)
@sampler_options
@click.option("--count", type=click.IntRange(min=0), default=1, help="How many trees.")
@click.option(
    "--trees",
    type=click.IntRange(min=1),
    help="Draw a forest of so many trees, with SIZE nodes in all. --count then counts forests.",
)
@click.option("--stats", is_flag=True, help="Print a summary in place of the trees.")
@format_option
@click.option("--permute", is_flag=True, help="newick: label the leaves in a uniform order.")
@click.option(
    "--taxa",
    metavar="FILE",
    help="binary: write Newick trees on these taxa, one name a line. SIZE is then optional.",
)
@output_option
def sample(
    request: Request,
    seed: int | None,
    count: int,
    trees: int | None,
    stats: bool,
    format: str | None,
    permute: bool,
    taxa: str | None,
    output: str | None,
) -> None:
    """Draw random trees of exactly SIZE nodes, and print them one a line.

    For a grammar's file, print the texts of its objects of that size, or with --format their trees.
    """
    if trees is not None and (taxa is not None or request.grammar is not None):
        raise click.UsageError(f"--trees is not for {'a grammar' if taxa is None else '--taxa'}")
    if taxa is not None:
        if permute:
            raise click.UsageError("--permute is not for --taxa, whose order is uniform already")
        if stats:
            raise click.UsageError("--stats is not for --taxa, since it prints no trees")
        sample_taxa(request, taxa, BitSource(seed), count, format, output)
        return
    if request.grammar is not None:
        from holobij.cli.sample_grammar import sample_grammar

        if permute:
            raise click.UsageError("--permute is not for a grammar")
        sample_grammar(request, BitSource(seed), count, stats, format, output)
        return
    sampler = (
        PREPARED[request.draw](**request.options) if trees is None else _forests(request, trees)
    )
    format = format or registry.format_of(output)
    if permute and format != "newick":
        raise click.UsageError("--permute is for --format newick")
    if stats and format != "word":
        raise click.UsageError(f"--stats writes a summary as plain text, and no {format}")
    if format == "npz":
        sampler.require_memory(2 * count)  # the one format that cannot be streamed
    bits = BitSource(seed)
    drawn, total = sampler.batches(count, bits), count * (trees or 1)
    with opened(output, is_binary=format == "npz") as file:
        with tracked(drawn, total, None if stats else file) as batches:
            summary = _summary(sampler, batches, bits) if stats else ""
            if permute:
                shuffling = label_source(seed)
                for batch in map(batch_of_forest, batches):
                    file.writelines(write_newick(batch, shuffling))
            elif not stats:
                registry.write_to(file, map(batch_of_forest, batches), format)
        file.write(summary.encode())


def _forests(request: Request, trees: int) -> TreeSampler:
    options = dict(request.options)
    if strays := sorted(options.keys() & {"internal", "method", "unary"}):
        raise click.UsageError(f"--{strays[0]} is not for --trees")
    if request.draw is not random_tree:
        unary = 0 if request.draw is random_binary_tree else options.pop("unary_weight", 1)
        options["weights"] = [1, weight(unary, "unary_weight"), 1]
    return forest_sampler(trees=trees, **options)


def _summary(sampler: TreeSampler, batches: Iterator[Forest], bits: BitSource) -> str:
    trees = nodes = heights = 0
    entropy = seconds = 0.0
    loading, start = runtime.loading_seconds(), time.perf_counter()
    for forest in batches:
        seconds += time.perf_counter() - start - (runtime.loading_seconds() - loading)
        trees, nodes = trees + len(forest), nodes + int(forest.sizes.sum())
        heights += int(forest.height().sum())
        entropy += sum(sampler.information(tree) or 0 for tree in forest)
        loading, start = runtime.loading_seconds(), time.perf_counter()
    if trees == 0:
        return "trees      0\n"

    def mean(total: float) -> str:
        return f"{total / trees:,.1f}".removesuffix(".0")

    lines = {
        "trees": f"{trees:,}" + (" (the figures below are means)" if trees > 1 else ""),
        "size": f"{mean(nodes)} nodes",
        "height": mean(heights),
        "bits used": mean(bits.bits_used),
        "entropy": mean(entropy),
        "excess": f"{mean(bits.bits_used - entropy)} bits",
        "time": f"{seconds:.3f} s in all, {seconds / nodes * 1e9:,.1f} ns a node",
    }
    if sampler.information(forest[0]) is None:
        del lines["entropy"], lines["excess"]
    if loading:
        lines["compiled"] = f"in {loading:.2f} s more, loading numba included"
    return "".join(f"{name:<11}{value}\n" for name, value in lines.items())
