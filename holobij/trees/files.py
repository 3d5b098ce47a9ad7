"""Files of trees."""

from pathlib import Path
from typing import Any

from holobij.formats.registry import WRITABLE, format_of, parse, write_to
from holobij.formats.text import naming
from holobij.support.arguments import one_of
from holobij.support.files import PathLike, replacing
from holobij.trees.forest import Forest, batch_of_forest, forest_of
from holobij.trees.labelled import LabelledTree, write_labelled
from holobij.trees.tree import Tree


def read(path: PathLike, format: str | None = None) -> Forest:
    """Read the trees in a file. Labels and lengths are dropped; `read_newick` keeps them.

    With no `format`, the content decides, and a text that could be several is a ValueError.
    """
    with naming(path):
        return forest_of(parse(Path(path).read_bytes(), format)[0])


def write(trees: Any, path: PathLike, format: str | None = None) -> None:
    """Write a tree, or several, to a file, which is replaced only once the new one is whole.

    With no `format`, the suffix decides, and an unknown one means arity words. Labelled trees are
    written as Newick only, since no other format would keep their labels.
    """
    format = one_of(format or format_of(path), "format", WRITABLE)
    if isinstance(trees, Tree | LabelledTree):
        trees = [trees]
    if isinstance(trees, list | tuple) and any(isinstance(t, LabelledTree) for t in trees):
        if format != "newick":
            raise ValueError(f"{format} has no labels: write newick, or pass each one's .tree")
        with replacing(path) as file:
            file.writelines(write_labelled(trees))
        return
    forest = trees if isinstance(trees, Forest) else Forest(trees)
    with replacing(path) as file:
        write_to(file, [batch_of_forest(forest)], format)
