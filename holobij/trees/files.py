"""Files of trees."""

import os
from collections.abc import Iterable
from typing import cast

from holobij._base.arguments import one_of
from holobij._base.decoding import naming
from holobij._base.files import PathLike, content_of, replacing
from holobij._base.text import brief
from holobij.pickling import public
from holobij.trees.forests import Forest, batch_of_forest, forest_of
from holobij.trees.io.registry import WRITABLE, format_of, parse_file, write_to
from holobij.trees.newick_trees import LabelledTree, write_labelled
from holobij.trees.tree import Tree


@public
def read(path: PathLike, format: str | None = None, *, encoding: str | None = None) -> Forest:
    """Read the trees in a file.

    Parameters
    ----------
    path : str or pathlib.Path
        The file. A name that ends in .gz is gzipped.
    format : str, optional
        Such as "word", "newick", "json" or "npz". By default the content decides, and a text that
        could be read in two ways is a ValueError.
    encoding : str, optional
        Such as "utf-16" or "cp1252". By default it is UTF-8.

    Returns
    -------
    Forest
        Their shapes. `read_newick` keeps labels, branch lengths and comments.

    Examples
    --------
    >>> import holobij as hb
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     hb.write(["200", "10"], f"{folder}/trees.nwk")
    ...     list(hb.read(f"{folder}/trees.nwk"))
    [Tree("200"), Tree("10")]
    """
    with naming(path):
        return forest_of(parse_file(content_of(path), format, encoding)[0])


@public
def write(
    trees: Tree | LabelledTree | Iterable[Tree | LabelledTree | str],
    path: PathLike,
    format: str | None = None,
) -> None:
    """Write trees to a file. An old file is replaced only once the new one is whole.

    Parameters
    ----------
    trees : Tree, LabelledTree, Forest or list
        One tree or several. Labelled trees can be written only as Newick.
    path : str or pathlib.Path
        The file. A name that ends in .gz is gzipped.
    format : str, optional
        Such as "word", "newick", "json" or "npz". By default the suffix decides, and an unknown
        suffix means "word".

    Examples
    --------
    >>> import holobij as hb
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     hb.write(hb.Tree("200"), path := Path(folder, "tree.nwk"))
    ...     path.read_text().strip()
    '(t1,t2);'
    """
    if not isinstance(path, str | bytes | os.PathLike):
        raise TypeError(f"write takes the trees and then a path, and {brief(path)} is no path")
    format = one_of(format or format_of(path), "format", WRITABLE)
    if isinstance(trees, Tree | LabelledTree):
        trees = [trees]
    elif isinstance(trees, Iterable) and not isinstance(trees, Forest | str):
        trees = list(trees)
    if isinstance(trees, list) and any(isinstance(each, LabelledTree) for each in trees):
        if format != "newick":
            raise ValueError(f"{format} has no labels: write newick, or pass each one's .tree")
        each_tree = (t if isinstance(t, LabelledTree) else Tree(t) for t in trees)
        with replacing(path) as file:
            file.writelines(write_labelled(each_tree))
        return
    forest = trees if isinstance(trees, Forest) else Forest(cast("Iterable[Tree]", trees))
    with replacing(path) as file:
        write_to(file, [batch_of_forest(forest)], format)
