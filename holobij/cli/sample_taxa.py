"""`holobij sample binary --taxa`."""

import click

from holobij.cli.output import opened, tracked
from holobij.cli.reading import read_bytes, source_name
from holobij.cli.sampler_options import Request
from holobij.formats import registry
from holobij.formats.taxa import read_taxa
from holobij.formats.text import naming
from holobij.randomness.source import BitSource
from holobij.sampling.binary import binary_sampler, random_binary_tree
from holobij.sampling.taxa import binary_size_on, taxon_names, trees_on
from holobij.trees.labelled import write_labelled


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
