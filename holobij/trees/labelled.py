"""Trees with the labels and branch lengths that Newick gives them."""

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, pairwise
from pathlib import Path
from typing import Any

import numpy as np

from holobij.formats.brackets import Brackets
from holobij.formats.newick import Scan, scan
from holobij.formats.text import cleaned, naming, unzipped
from holobij.support.arguments import instance, ordered
from holobij.support.text import brief
from holobij.trees.forest import forest_of
from holobij.trees.tree import Tree
from holobij.words.batches import joined_words
from holobij.words.word import Word

_WITH_GAPS = Brackets("()", leaf="t", after_node="|", after_tree=";")
# An underscore is quoted too, since a bare one reads as a space.
_PLAIN_LABEL = re.compile(r"[A-Za-z0-9.+*/|#-]+")
_SAFE_BARE_LABEL = re.compile(r"[\w.+*/|#-]+")


class _Bare(str):
    """A label that was read with no quotes. Quoting its underscore would rename it for others."""

    __slots__ = ()


@dataclass(frozen=True)
class LabelledTree:
    """A tree with a label and a branch length for each node.

    Parameters
    ----------
    tree : Tree
        The shape.
    labels : sequence
        The label of each node in preorder, or None where it has none.
    lengths : sequence, optional
        The length of the branch above each node in preorder, or None where it has none.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.LabelledTree(hb.Tree("200"), [None, "a", "b"]).labels
    (None, 'a', 'b')
    """

    tree: Tree
    labels: Sequence[str | None]
    lengths: Sequence[float | None] | None = None

    def __post_init__(self) -> None:
        instance(self.tree, Tree, "what is labelled")
        given = [None] * len(self.tree) if self.lengths is None else self.lengths
        lengths = list(ordered(given, "lengths"))
        labels = (
            x if x is None or type(x) is _Bare else str(x) for x in ordered(self.labels, "labels")
        )
        object.__setattr__(self, "labels", tuple(labels))
        object.__setattr__(self, "lengths", tuple(None if x is None else float(x) for x in lengths))
        if not len(self.tree) == len(self.labels) == len(lengths):
            raise ValueError(f"labels and lengths need an entry for each of {len(self.tree)} nodes")

    def to_newick(self) -> str:
        """Write the tree as Newick. A leaf with no label gets one that no other node has.

        Returns
        -------
        str
            The text, which ends in a semicolon.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.LabelledTree(hb.Tree("200"), [None, "a b", None], [None, 0.5, 2]).to_newick()
        "('a b':0.5,t1:2.0);"
        """
        tree, notes, fresh = self.tree, [""] * len(self.tree), _unused_labels(self.labels)
        postorder = np.arange(len(tree)) + tree.subtree_sizes() - 1 - tree.depths()
        facts = postorder.data, tree._word.data, self.labels, self.lengths or ()
        for place, arity, label, length in zip(*facts, strict=True):
            if length is not None and not math.isfinite(length):
                raise ValueError(f"a branch length must be finite, not {length}")
            name = _quoted(label) if label else "" if arity else next(fresh)
            notes[place] = name if length is None else f"{name}:{length!r}"
        pieces = (
            _WITH_GAPS.text(joined_words([tree._word]))
            .decode()
            .replace("t", "")
            .rstrip()
            .split("|")
        )
        return "".join(chain.from_iterable(zip(pieces, [*notes, ""], strict=True)))


def read_newick(text: str | bytes | os.PathLike[str]) -> list[LabelledTree]:
    """Read every tree in a Newick text, with its labels and branch lengths.

    Parameters
    ----------
    text : str, bytes or pathlib.Path
        The text itself, or the `Path` of a file. A `str` is never taken for the name of a file.

    Returns
    -------
    list of LabelledTree
        The trees. Comments are dropped.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.read_newick("('a''b':0.5,c)root;")[0].labels
    ('root', "a'b", 'c')
    """
    if isinstance(text, os.PathLike):
        with naming(text):
            return read_newick(Path(text).read_bytes())
    if not isinstance(text, str | bytes):
        raise TypeError(f"Newick must be text or a Path, not {brief(text)}")
    if isinstance(text, str) and ";" not in text and os.path.isfile(text):
        raise ValueError(f"a str is read as Newick itself: for the file, pass Path({brief(text)})")
    return labelled_trees(scan(cleaned(unzipped(text) if isinstance(text, bytes) else text)))


def labelled_trees(scanned: Scan) -> list[LabelledTree]:
    labels = _read_spans(_unquoted, scanned.text, scanned.spans[:, :2])
    lengths = _read_spans(float, scanned.text, scanned.spans[:, 2:])
    trees = zip(forest_of(scanned.batch), pairwise(scanned.batch.offsets.tolist()), strict=True)
    return [LabelledTree(tree, labels[a:b], lengths[a:b]) for tree, (a, b) in trees]


def write_labelled(trees: Iterable[LabelledTree]) -> Iterator[bytes]:
    return (f"{tree.to_newick()}\n".encode() for tree in trees)


def _read_spans(read: Callable[[bytes], Any], text: bytes, spans: Word) -> Any:
    """Read what stands between each pair of ends. A node that has nothing there gets None."""
    values, nodes = np.full(len(spans), None), np.flatnonzero(spans[:, 1])
    places = map(slice, spans[nodes, 0].data, spans[nodes, 1].data)
    values[nodes] = np.fromiter(map(read, map(text.__getitem__, places)), object, len(nodes))
    return values


def _unused_labels(labels: Iterable[str | None]) -> Iterator[str]:
    taken = set(labels)
    yield from (name for number in count(1) if (name := f"t{number}") not in taken)


def _quoted(label: str) -> str:
    if (_SAFE_BARE_LABEL if type(label) is _Bare else _PLAIN_LABEL).fullmatch(label):
        return label
    return "'" + label.replace("'", "''") + "'"


def _unquoted(written: bytes) -> str:
    label = written.decode()
    if (quote := label[0]) in "'\"":
        return label[1:-1].replace(2 * quote, quote)
    return _Bare(label) if "_" in label else label
