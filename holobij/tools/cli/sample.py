"""`holobij sample`: trees, trees on named taxa, and the objects of a grammar's file."""

import time
from collections.abc import Iterable, Iterator

import click

from holobij._base import runtime
from holobij._base.arguments import weight
from holobij._base.bit_source import BitSource
from holobij._base.decoding import naming
from holobij._base.memory import require_memory
from holobij._base.text import plain_table
from holobij.grammars.batch import ExpressionBatch
from holobij.grammars.grammar_type import GrammarType, batches, family_of
from holobij.tools.cli.output import opened, output_option, tracked
from holobij.tools.cli.reading import format_option, read_bytes, source_name
from holobij.tools.cli.sampler_options import Request, sampler_options
from holobij.tools.cli.settings import TAKES_NEGATIVES
from holobij.trees.forests import Forest, batch_of_forest
from holobij.trees.io import registry
from holobij.trees.io.newick import label_source, write_newick
from holobij.trees.io.taxa import read_taxa
from holobij.trees.newick_trees import write_labelled
from holobij.trees.samplers.binary import binary_sampler, random_binary_tree
from holobij.trees.samplers.galton_watson import forest_sampler, random_tree
from holobij.trees.samplers.prepared import PREPARED
from holobij.trees.samplers.taxa import binary_size_on, taxon_names, trees_on
from holobij.trees.samplers.tree_sampler import TreeSampler
from holobij.trees.words import WordBatch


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
    is_for_shapes = named == "npz" or (named != "word" and not family_of(cls).vocabulary.has_texts)
    return named if is_for_shapes else None


def _shapes(drawn: Iterable[ExpressionBatch], kept: int) -> Iterator[WordBatch]:
    """A size need not count nodes, so the first trees tell how much room the `kept` ones take."""
    for number, batch in enumerate(drawn):
        shapes = batch_of_forest(Forest(each.tree for each in batch))
        if kept and number == 0:
            require_memory(kept * (2 * shapes.word.nbytes // len(shapes) + 24), "this .npz file")
        yield shapes


def sample_taxa(
    request: Request, path: str, bits: BitSource, count: int, format: str | None, output: str | None
) -> None:
    """Write trees on the taxa of a file, as Newick."""
    if request.draw is not random_binary_tree:
        raise click.UsageError("--taxa is only for the family binary")
    if (format := format or registry.format_of(output, "newick")) != "newick":
        raise click.UsageError(f"--taxa writes newick, since {format} would lose the names")
    encoding = click.get_current_context().params["encoding"]  # which `grammar_options` declares
    with naming(source_name(path)):
        names = taxon_names(read_taxa(read_bytes(path), encoding))
    options = dict(request.options)
    size = binary_size_on(names, options.pop("size", None), options.pop("internal", None))
    trees = trees_on(names, binary_sampler(size, **options), count, bits)
    with opened(output) as file, tracked(([tree] for tree in trees), count, file) as batches:
        file.writelines(write_labelled(tree for (tree,) in batches))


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
