"""`holobij count`."""

import re

import click

from holobij.cli.settings import TAKES_NEGATIVES
from holobij.families.all_trees import plane_trees
from holobij.families.plane_trees import PlaneTrees
from holobij.families.unary_binary import binary_trees, motzkin_trees, weighted_trees
from holobij.support.progress import progress_bar
from holobij.support.text import digits


@click.command(context_settings=TAKES_NEGATIVES)
@click.argument("family", type=click.Choice(["binary", "motzkin", "tree"]))
@click.argument("size", type=click.IntRange(min=0))
@click.option("--internal", is_flag=True, help="SIZE counts internal nodes, not all nodes.")
@click.option("--unary", type=click.IntRange(min=0), help="Only trees with this many unary nodes.")
@click.option("--arities", metavar="A,B,...", help="tree: only these arities, and not all.")
def count(family: str, size: int, internal: bool, unary: int | None, arities: str | None) -> None:
    """Print the exact number of trees with SIZE nodes."""
    if unary is not None and family != "motzkin":
        raise click.UsageError("--unary is for motzkin trees")
    trees = {"binary": binary_trees, "motzkin": motzkin_trees, "tree": plane_trees}[family]
    if arities is not None:
        if family != "tree" or not re.fullmatch(r"\d+(, ?\d+)*", arities):
            raise click.UsageError("--arities is for the family tree, and is written as 0,1,3")
        trees = PlaneTrees(map(int, arities.split(",")))
    with progress_bar("Counting"):
        if unary is not None:
            nodes = max(0, 2 * size + 1 - unary) if internal else size
            total = weighted_trees.count(nodes, u=unary)
        else:
            total = trees.count_by_internal(size) if internal else trees.count(size)
    click.echo(digits(total))
