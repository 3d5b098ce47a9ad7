"""Newick, with its labels and branch lengths."""

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from holobij.kernels import newick
from holobij.kernels.brackets import shuffle
from holobij.kernels.runtime import run
from holobij.randomness.source import BitSource
from holobij.support.arguments import instance, ordered
from holobij.support.memory import require_memory
from holobij.support.text import brief
from holobij.trees.forest import Forest, forest_of_depths
from holobij.trees.formats.brackets import Brackets
from holobij.trees.formats.text import FormatError, cleaned, fault, naming, unexpected, unzipped
from holobij.trees.named_statistics import count_by_tree
from holobij.trees.tree import Tree
from holobij.trees.word import Word

_NUMBERED = Brackets("()", leaf="t", after_tree=";")
_WITH_GAPS = Brackets("()", leaf="t", after_node="|", after_tree=";")
# An underscore is quoted too, since a bare one reads as a space.
_PLAIN_LABEL = re.compile(r"[A-Za-z0-9.+*/|#-]+")
_SAFE_BARE_LABEL = re.compile(r"[\w.+*/|#-]+")
_LEADING_REMARKS = re.compile(rb"(?i)(?:\s*+#(?!nexus)(?:[ \t].*+|[^;\n]*+(?=\n)))++")
_CAUSES = {
    newick.OPEN_QUOTE: "this quote is never closed",
    newick.OPEN_COMMENT: "this comment is never closed",
    newick.BAD_LENGTH: "a branch length must be a number",
    newick.TRUNCATED: "the text ends before the tree's last ) and ;",
}


class _Bare(str):
    """A label that was read with no quotes. Quoting its underscore would rename it for others."""

    __slots__ = ()


class Scan(NamedTuple):
    text: bytes
    forest: Forest
    spans: Word  # for each node, where its label and its length start and end
    comments: int

    def labelled(self) -> list["LabelledTree"]:
        labels = _read_spans(_unquoted, self.text, self.spans[:, :2])
        lengths = _read_spans(float, self.text, self.spans[:, 2:])
        trees = zip(self.forest, pairwise(self.forest._offsets.tolist()), strict=True)
        return [LabelledTree(tree, labels[a:b], lengths[a:b]) for tree, (a, b) in trees]


@dataclass(frozen=True)
class LabelledTree:
    """A tree with a label and a branch length for each node in preorder, or None for none."""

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
        """The tree as Newick. A leaf with no label gets one that no other node has."""
        tree, notes, fresh = self.tree, [""] * len(self.tree), _unused_labels(self.labels)
        postorder = np.arange(len(tree)) + tree.subtree_sizes() - 1 - tree.depths()
        facts = postorder.data, tree._word.data, self.labels, self.lengths or ()
        for place, arity, label, length in zip(*facts, strict=True):
            if length is not None and not math.isfinite(length):
                raise ValueError(f"a branch length must be finite, not {length}")
            name = _quoted(label) if label else "" if arity else next(fresh)
            notes[place] = name if length is None else f"{name}:{length!r}"
        pieces = _WITH_GAPS.text(Forest([tree])).decode().replace("t", "").rstrip().split("|")
        return "".join(chain.from_iterable(zip(pieces, [*notes, ""], strict=True)))


def read_newick(text: str | bytes | os.PathLike[str]) -> list[LabelledTree]:
    """Read every tree in a Newick text, or in the file at a `Path`, with its labels and lengths.

    Comments are dropped.

    >>> read_newick("('a''b':0.5,c)root;")[0].labels
    ('root', "a'b", 'c')
    """
    if isinstance(text, os.PathLike):
        with naming(text):
            return read_newick(Path(text).read_bytes())
    if not isinstance(text, str | bytes):
        raise TypeError(f"Newick must be text or a Path, not {brief(text)}")
    if isinstance(text, str) and ";" not in text and os.path.isfile(text):
        raise ValueError(f"a str is read as Newick itself: for the file, pass Path({brief(text)})")
    return scan(cleaned(unzipped(text) if isinstance(text, bytes) else text)).labelled()


def scan(text: bytes) -> Scan:
    if remarks := _LEADING_REMARKS.match(text):
        text = re.sub(rb"[^\n]", b" ", remarks[0]) + text[remarks.end() :]
    room = 1 + sum(map(text.count, b"(,;"))
    require_memory(50 * room, "reading this Newick text")
    depths, spans, path = (
        np.empty(room, np.int32),
        np.zeros(4 * room, np.int64),
        np.empty(room, np.int64),
    )
    problem, place, nodes, comments = run(
        newick.scan, np.frombuffer(text, np.uint8), depths, spans, path, work=len(text)
    )
    if problem and b"#NEXUS" in text[: place + 6].upper():
        raise FormatError("this is a NEXUS file: export its trees as Newick", len(text))
    if problem == newick.UNEXPECTED:
        is_second_word = re.fullmatch(rb" \w", text[place - 1 : place + 1])
        raise unexpected(
            text, place, "; a label with spaces needs quotes" if is_second_word else ""
        )
    if problem:
        raise fault(text, min(place, len(text.rstrip())), _CAUSES[problem])
    if nodes == 0 and text.strip():
        raise fault(text, max(text.find(b"["), 0), "the text has comments, but no tree")
    forest = forest_of_depths(depths[:nodes])
    return Scan(text, forest, spans[: 4 * nodes].reshape(nodes, 4), comments)


def write_newick(forest: Forest, shuffling: BitSource | None = None) -> Iterator[bytes]:
    """Label each tree's leaves t1, t2, ... from the left, or in a uniform order."""
    counts = count_by_tree(forest, 0)
    ends = np.concatenate([[0], np.cumsum(counts)])
    numbers = (np.arange(1, ends[-1] + 1) - np.repeat(ends[:-1], counts)).astype(np.int32)
    if shuffling is not None:
        shuffling._run(shuffle, numbers, ends, work=len(numbers))
    yield _NUMBERED.text(forest, numbers)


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
