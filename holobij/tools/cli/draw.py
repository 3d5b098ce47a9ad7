"""`holobij draw`."""

import os
import sys
from contextlib import redirect_stdout
from pathlib import Path

import click

from holobij._base.decoding import FormatError
from holobij._base.pointed import Pointed
from holobij._base.progress import progress_bar
from holobij._base.text import brief
from holobij.tools.cli.finding import find_bijection
from holobij.tools.cli.options import encoding_option, opened, output_option
from holobij.tools.cli.tree_files import Input, from_option, read_input
from holobij.tools.drawing import figures
from holobij.tools.drawing.overview import plot
from holobij.tools.drawing.picture import FORMS, Picture, written
from holobij.tools.drawing.values import MAX_NODES
from holobij.trees.colors import COLORS, ColorPointed
from holobij.trees.forests import Forest, forest_of
from holobij.trees.io.registry import parse
from holobij.trees.newick_trees import read_newick
from holobij.trees.tree import Tree
from holobij.trees.words import checked_node


@click.command()
@click.argument("trees", required=False)
@click.option("--point", type=int, help="Mark the node with this preorder index.")
@click.option("--color", type=click.Choice(COLORS), help="Give the point a color.")
@click.option(
    "--cases", metavar="BIJECTION", help="Each case, before and after: F, or file.py:phi."
)
@click.option("--counterexample", metavar="BIJECTION", help="Check it, and draw the first witness.")
@click.option("--max-size", type=click.IntRange(0), default=8, help="For --counterexample.")
@click.option("--run", type=(click.Choice(["binary", "motzkin"]), int), help="A sampler's steps.")
@click.option("--seed", type=click.IntRange(0), help="For --run.")
@from_option
@encoding_option
@click.option("--format", type=click.Choice(["text", "svg", "tikz"]), help="By default, by suffix.")
@click.option("--math", is_flag=True, help="In TikZ, labels are LaTeX formulas.")
@output_option
def draw(
    trees: str | None,
    point: int | None,
    color: str | None,
    cases: str | None,
    counterexample: str | None,
    max_size: int,
    run: tuple[str, int] | None,
    seed: int | None,
    source_format: str | None,
    encoding: str | None,
    format: str | None,
    math: bool,
    output: str | None,
) -> None:
    """Draw TREES: a file, a tree's own text, or standard input.

    With -o FILE.png, one tree of any size is plotted with its contour and its profile.
    """
    suffix = Path(output or "-.txt").suffix.lower() or ".txt"
    if sum(subject is not None for subject in (trees, cases, counterexample, run)) > 1:
        raise click.UsageError("give one of TREES, --cases, --counterexample and --run")
    if not format and suffix not in FORMS and (suffix != ".png" or cases or counterexample or run):
        raise click.UsageError(f"name the file {', '.join(FORMS)} or, for one tree, .png")
    if math and (format or FORMS.get(suffix)) != "tikz":
        raise click.UsageError("--math is for TikZ: add --format tikz, or name the file .tex")
    if run:
        picture = figures.draw_run(*run, rng=seed)
    elif name := cases or counterexample:
        with redirect_stdout(sys.stderr):  # a user's map may print
            phi = find_bijection(name)
            picture = figures.draw(phi if cases else phi.check(max_size))
    elif suffix == ".png" and not format:
        with progress_bar("Plotting"):
            plot(_only(_read(trees, source_format, encoding).forest, "a PNG"), output)
        return
    else:
        picture = _picture(_read(trees, source_format, encoding), point, color)
    content = written(picture, format or FORMS[suffix], math)
    with opened(output) as file:
        file.write(content)


def _read(trees: str | None, format: str | None, encoding: str | None) -> Input:
    if trees is None or trees == "-" or os.path.exists(trees):
        return read_input(trees, format, encoding)
    try:
        batch, found = parse(trees, format)
    except FormatError as error:
        raise ValueError(f"{brief(trees)} is no file, and no tree: {error}") from None
    return Input(forest_of(batch), trees if found == "newick" else None)


def _picture(source: Input, point: int | None, color: str | None) -> Picture:
    if point is None:
        if color:
            raise click.UsageError("--color needs --point")
        if source.newick and source.forest.sizes.sum() <= MAX_NODES:
            return figures.draw(read_newick(source.newick))
        return figures.draw(source.forest)
    tree = _only(source.forest, "--point")
    checked_node(point, len(tree))
    return figures.draw(ColorPointed(tree, point, color) if color else Pointed(tree, point))


def _only(forest: Forest, purpose: str) -> Tree:
    if len(forest) != 1:
        raise ValueError(f"{purpose} is for one tree, and the input has {len(forest):,}")
    return forest[0]
