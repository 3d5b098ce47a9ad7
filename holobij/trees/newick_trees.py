"""Trees with the labels, branch lengths and comments that Newick gives them."""

import math
import operator
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, count, pairwise
from typing import Any, TypeAlias

import numpy as np

from holobij._base.arguments import instance, one_of, ordered
from holobij._base.decoding import SHEET_ERROR, decoded, naming
from holobij._base.files import content_of
from holobij._base.text import brief
from holobij.pickling import public, stored_by_fields
from holobij.trees.forests import forest_of
from holobij.trees.io.newick import PLACES, STRAY, Scan, scan
from holobij.trees.tree import Tree
from holobij.trees.words import Word, checked_node

Comment: TypeAlias = tuple[int, str, str]  # its node, its place there, and its text

# An underscore is quoted too, since a bare one reads as a space.
_PLAIN_LABEL = re.compile(rf"(?!{SHEET_ERROR})[A-Za-z0-9.+*/|#-]+")
_SAFE_BARE_LABEL = re.compile(r"[\w.+*/|#-]+")


@stored_by_fields("bare label")
class _Bare(str):
    """A label read without quotes. Other programs read its _ as a space, so it stays unquoted."""

    __slots__ = ()


@public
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
    comments : sequence, optional
        What stands in square brackets, each as `(node, place, text)`. The place is "before node",
        "before label", "after label", "before length", "after length" or "after tree".

    Examples
    --------
    >>> import holobij as hb
    >>> hb.LabelledTree(hb.Tree("200"), [None, "a", "b"]).labels
    (None, 'a', 'b')
    """

    tree: Tree
    labels: Sequence[str | None]
    lengths: Sequence[float | None] | None = None
    comments: Sequence[Comment] = ()
    _written_lengths = b""  # as they were read, between spaces, since a float may lack digits

    def __post_init__(self) -> None:
        instance(self.tree, Tree, "what is labelled")
        given = [None] * len(self.tree) if self.lengths is None else self.lengths
        lengths = list(ordered(given, "lengths"))
        labels = (
            x if x is None or type(x) is _Bare else str(x) for x in ordered(self.labels, "labels")
        )
        numbers = (None if x is None else float(x) for x in lengths)
        comments = [_comment(each, len(self.tree)) for each in ordered(self.comments, "comments")]
        vars(self).update(labels=tuple(labels), lengths=tuple(numbers), comments=tuple(comments))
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
        labels, lengths = self._label_texts(), self._length_texts()
        starts, end = [""] * len(labels), [";"]
        for (node, place), text in _by_place(self.comments).items():
            match place:
                case "before node":
                    starts[node] = text
                case "before label":
                    labels[node] = text + labels[node]
                case "after label":
                    labels[node] += text
                case "before length":
                    lengths[node] = lengths[node][:1] + text + lengths[node][1:]
                case "after length":
                    lengths[node] += text
                case "after tree":
                    end.append(text)
        ends = map(operator.add, labels, lengths)
        return "".join(_nested(self.tree._word.tolist(), starts, ends) + end)

    def _label_texts(self) -> list[str]:
        fresh = _unused_labels(self.labels)
        texts = [
            _quoted(label, arity) if label else "" if arity else next(fresh)
            for label, arity in zip(self.labels, self.tree._word.data, strict=True)
        ]
        return [f"'{texts[0]}'"] if len(texts) == 1 and STRAY.fullmatch(texts[0]) else texts

    def _length_texts(self) -> list[str]:
        if self._written_lengths:  # a whole one gets a point, or a:1,2 would be a decimal comma
            written = self._written_lengths.decode().split(" ")
            return [x and (f":{x}.0" if x.lstrip("+-").isdigit() else f":{x}") for x in written]
        lengths = self.lengths or ()
        if not all(map(math.isfinite, filter(None, lengths))):
            raise ValueError("a branch length must be finite")
        return ["" if length is None else f":{length!r}" for length in lengths]


def _by_place(comments: Iterable[Comment]) -> dict[tuple[int, str], str]:
    texts: dict[tuple[int, str], list[str]] = {}
    for node, place, text in comments:
        texts.setdefault((node, place), []).append(f"[{text}]")
    return {key: "".join(own) for key, own in texts.items()}


def _nested(arities: list[int], starts: list[str], ends: Iterable[str]) -> list[str]:
    """The pieces of a tree's text, from what stands before and after each node's children."""
    pieces: list[str] = []
    due = [""]  # what follows each subtree that is yet to come
    for arity, start, end in zip(arities, starts, ends, strict=True):
        if arity:
            pieces.append(f"{start}(")
            due += [f"){end}", *[","] * (arity - 1)]
            continue
        pieces.append(start + end)
        while (following := due.pop()).startswith(")"):
            pieces.append(following)
        pieces.append(following)
    return pieces


@public
def read_newick(
    text: str | bytes | os.PathLike[str], *, encoding: str | None = None
) -> list[LabelledTree]:
    """Read every tree in a Newick text, with its labels, branch lengths and comments.

    Parameters
    ----------
    text : str, bytes or pathlib.Path
        The text itself, or the `Path` of a file. A `str` is never taken for the name of a file.
    encoding : str, optional
        That of a file or of bytes, such as "utf-16" or "cp1252". By default it is UTF-8.

    Returns
    -------
    list of LabelledTree
        The trees.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.read_newick("('a''b':0.5,c)root;")[0].labels
    ('root', "a'b", 'c')
    """
    if isinstance(text, os.PathLike):
        with naming(text):
            return read_newick(content_of(text), encoding=encoding)
    if not isinstance(text, str | bytes):
        raise TypeError(f"Newick must be text or a Path, not {brief(text)}")
    if isinstance(text, str) and ";" not in text and os.path.isfile(text):
        raise ValueError(f"a str is read as Newick itself: for the file, pass Path({brief(text)})")
    text = text if isinstance(text, str) else decoded(text, encoding)
    return labelled_trees(scan(text.encode()))


def labelled_trees(scanned: Scan) -> list[LabelledTree]:
    labels = [_unquoted(x) if x else None for x in _between(scanned.text, scanned.spans[:, :2])]
    written = _between(scanned.text, scanned.spans[:, 2:])
    lengths, comments = [float(x) if x else None for x in written], _comments_by_start(scanned)
    trees, spans = [], pairwise(scanned.batch.offsets.tolist())
    for tree, (a, b) in zip(forest_of(scanned.batch), spans, strict=True):
        trees.append(labelled := LabelledTree.__new__(LabelledTree))  # its parts need no check
        vars(labelled).update(
            tree=tree,
            labels=tuple(labels[a:b]),
            lengths=tuple(lengths[a:b]),
            comments=tuple(comments.get(a, ())),
            _written_lengths=b" ".join(written[a:b]),
        )
    return trees


def _comments_by_start(scanned: Scan) -> dict[int, list[Comment]]:
    """The comments of each tree that has any, by the place of its root among all the nodes."""
    offsets, (nodes, places) = scanned.batch.offsets, scanned.comments[:, :2].T
    roots = offsets[np.searchsorted(offsets, nodes, side="right") - 1]
    texts = _between(scanned.text, scanned.comments[:, 2:])
    comments: dict[int, list[Comment]] = {}
    for root, node, place, text in zip(
        roots.tolist(), nodes.tolist(), places.tolist(), texts, strict=True
    ):
        comments.setdefault(root, []).append((node - root, PLACES[place], text[1:-1].decode()))
    return comments


def write_labelled(trees: Iterable[LabelledTree | Tree]) -> Iterator[bytes]:
    return (f"{tree.to_newick()}\n".encode() for tree in trees)


def _between(text: bytes, spans: Word) -> list[bytes]:
    pieces, filled = np.full(len(spans), b"", object), np.flatnonzero(spans[:, 1])
    ends = zip(spans[filled, 0].data, spans[filled, 1].data, strict=True)
    pieces[filled] = np.fromiter((text[start:end] for start, end in ends), object, len(filled))
    return pieces.tolist()


def _unused_labels(labels: Iterable[str | None]) -> Iterator[str]:
    taken = set(labels)
    yield from (name for number in count(1) if (name := f"t{number}") not in taken)


def _quoted(label: str, arity: int) -> str:
    if arity and label == "0":  # or (a,b)0,95 would be a decimal comma
        return "'0'"
    if (_SAFE_BARE_LABEL if type(label) is _Bare else _PLAIN_LABEL).fullmatch(label):
        return label
    return "'" + label.replace("'", "''") + "'"


def _unquoted(written: bytes) -> str:
    label = written.decode()
    if (quote := label[0]) in "'\"":
        return label[1:-1].replace(2 * quote, quote)
    return _Bare(label) if "_" in label else label


def _comment(comment: Any, size: int) -> Comment:
    if not (isinstance(comment, tuple | list) and len(comment) == 3):
        raise TypeError(f"a comment is (node, place, text), not {brief(comment)}")
    node, place, text = comment
    signs = re.findall(r"[][]", instance(text, str, "a comment's text"))
    nesting = [0, *accumulate(1 if sign == "[" else -1 for sign in signs)]
    if min(nesting) < 0 or nesting[-1]:
        raise ValueError(f"the square brackets in the comment {brief(text)} must pair up")
    return checked_node(node, size), one_of(place, "a comment's place", PLACES), text
