"""`holobij count`."""

import re
from typing import Any

import click

from holobij._base.progress import progress_bar
from holobij._base.text import digits
from holobij.tools.cli.grammar_files import FamilyOrFile, grammar_options, name_and_value
from holobij.tools.cli.options import TAKES_NEGATIVES
from holobij.trees.families.all_trees import plane_trees
from holobij.trees.families.plane_trees import PlaneTrees
from holobij.trees.families.unary_binary import binary_trees, motzkin_trees, weighted_trees


@click.command(context_settings=TAKES_NEGATIVES)
@click.argument("family", type=FamilyOrFile(["binary", "motzkin", "tree"]))
@click.argument("size", type=click.IntRange(0))
@click.option("--internal", is_flag=True, help="SIZE counts internal nodes, not all nodes.")
@click.option("--unary", type=click.IntRange(0), help="Only trees with this many unary nodes.")
@click.option("--arities", metavar="A,B,...", help="tree: only these arities, and not all.")
@click.option(
    "--mark",
    "marks",
    multiple=True,
    metavar="NAME=K",
    help="grammar: only objects with this value of a mark.",
)
@grammar_options
def count(
    family: Any,
    size: int,
    internal: bool,
    unary: int | None,
    arities: str | None,
    marks: tuple[str, ...],
) -> None:
    """Print the exact number of trees with SIZE nodes, or of a grammar's objects of that size."""
    if not isinstance(family, str):
        if internal or unary is not None or arities is not None:
            raise click.UsageError("--internal, --unary and --arities are not for a grammar")
        values = dict(name_and_value(mark, "--mark", "u=3") for mark in marks)
        if len(values) < len(marks) or not all(map(str.isdecimal, values.values())):
            raise click.UsageError("give each --mark once with a whole number, as in u=3")
        click.echo(digits(family.count(size, **{name: int(k) for name, k in values.items()})))
        return
    if marks:
        raise click.UsageError("--mark is for a grammar's file")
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
