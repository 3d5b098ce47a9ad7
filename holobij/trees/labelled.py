"""Trees with the labels, branch lengths and comments that Newick gives them."""

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, count, pairwise
from typing import Any, TypeAlias

import numpy as np

from holobij.formats.newick import PLACES, STRAY, Scan, scan
from holobij.formats.text import SHEET_ERROR, decoded, naming
from holobij.support.arguments import instance, one_of, ordered
from holobij.support.files import content_of
from holobij.support.text import brief
from holobij.trees.forest import forest_of
from holobij.trees.tree import Tree
from holobij.words.word import Word, checked_node

Comment: TypeAlias = tuple[int, str, str]  # its node, its place there, and its text

# An underscore is quoted too, since a bare one reads as a space.
_PLAIN_LABEL = re.compile(rf"(?!{SHEET_ERROR})[A-Za-z0-9.+*/|#-]+")
_SAFE_BARE_LABEL = re.compile(r"[\w.+*/|#-]+")
_FLOAT_DIGITS = 15  # so many always come back from a float


class _Bare(str):
    """A label that was read with no quotes. Quoting its underscore would rename it for others."""

    __slots__ = ()


class _Length(float):
    """A branch length that was read with more digits than a float may hold."""

    __slots__ = ("written",)
    written: bytes

    def __reduce__(self) -> tuple[Any, ...]:
        return _length, (self.written,)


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

    def __post_init__(self) -> None:
        instance(self.tree, Tree, "what is labelled")
        given = [None] * len(self.tree) if self.lengths is None else self.lengths
        lengths = list(ordered(given, "lengths"))
        labels = (
            x if x is None or type(x) is _Bare else str(x) for x in ordered(self.labels, "labels")
        )
        numbers = (x if x is None or type(x) is _Length else float(x) for x in lengths)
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
        arities, fresh = self.tree._word.tolist(), _unused_labels(self.labels)
        labels = [
            _quoted(label) if label else "" if arity else next(fresh)
            for label, arity in zip(self.labels, arities, strict=True)
        ]
        if len(labels) == 1 and STRAY.fullmatch(labels[0]):
            labels[0] = f"'{labels[0]}'"
        elif "0" in labels:  # in (a,b)0,95 it would pass for a decimal comma
            labels = [
                f"'{x}'" if x == "0" and k else x for x, k in zip(labels, arities, strict=True)
            ]
        lengths = ["" if x is None else _length_text(x) for x in self.lengths or ()]
        starts, end = [""] * len(arities), [";"]
        at: dict[tuple[int, str], list[str]] = {}
        for node, place, text in self.comments:
            at.setdefault((node, place), []).append(f"[{text}]")
        for (node, place), texts in sorted(at.items(), key=lambda x: PLACES.index(x[0][1])):
            text = "".join(texts)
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
                case _:
                    end.append(text)
        return "".join(_nested(arities, starts, map(str.__add__, labels, lengths)) + end)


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
    return labelled_trees(
        scan((text if isinstance(text, str) else decoded(text, encoding)).encode())
    )


def labelled_trees(scanned: Scan) -> list[LabelledTree]:
    text, batch, spans, found = scanned
    labels = _read_spans(_unquoted, text, spans[:, :2])
    lengths = _read_spans(_length, text, spans[:, 2:])
    owners = np.searchsorted(batch.offsets, found[:, 0], side="right") - 1
    found[:, 0] -= batch.offsets[owners]
    comments: dict[int, list[Comment]] = {}
    for owner, node, place, start, end in zip(owners.tolist(), *found.T.tolist(), strict=True):
        comment = node, PLACES[place], text[start + 1 : end - 1].decode()
        comments.setdefault(owner, []).append(comment)
    trees = enumerate(zip(forest_of(batch), pairwise(batch.offsets.tolist()), strict=True))
    return [
        _trusted(tree, labels[a:b], lengths[a:b], comments.get(k, ()))
        for k, (tree, (a, b)) in trees
    ]


def _trusted(tree: Tree, *parts: Iterable[Any]) -> LabelledTree:
    labelled = LabelledTree.__new__(LabelledTree)
    labels, lengths, comments = map(tuple, parts)
    vars(labelled).update(tree=tree, labels=labels, lengths=lengths, comments=comments)
    return labelled


def write_labelled(trees: Iterable[LabelledTree | Tree]) -> Iterator[bytes]:
    return (f"{tree.to_newick()}\n".encode() for tree in trees)


def _read_spans(read: Callable[[bytes], Any], text: bytes, spans: Word) -> Any:
    """Read what stands between each pair of ends. A node that has nothing there gets None."""
    values, nodes = np.full(len(spans), None), np.flatnonzero(spans[:, 1])
    places = map(slice, spans[nodes, 0].data, spans[nodes, 1].data)
    values[nodes] = np.fromiter(map(read, map(text.__getitem__, places)), object, len(nodes))
    return values.tolist()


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


def _length(written: bytes) -> float:
    if len(written) <= _FLOAT_DIGITS and 1e-300 < abs(value := float(written)) < 1e300:
        return value
    length = _Length(written)
    length.written = written
    return length


def _length_text(length: float) -> str:
    if type(length) is _Length:
        text = length.written.decode()
        return f":{text}.0" if text.lstrip("+-").isdigit() else f":{text}"  # as a float is written
    if not math.isfinite(length):
        raise ValueError(f"a branch length must be finite, not {length}")
    return f":{length!r}"


def _comment(comment: Any, size: int) -> Comment:
    if not (isinstance(comment, tuple | list) and len(comment) == 3):
        raise TypeError(f"a comment is (node, place, text), not {brief(comment)}")
    node, place, text = comment
    signs = re.findall(r"[][]", instance(text, str, "a comment's text"))
    nesting = [0, *accumulate(1 if sign == "[" else -1 for sign in signs)]
    if min(nesting) < 0 or nesting[-1]:
        raise ValueError(f"the square brackets in the comment {brief(text)} must pair up")
    return checked_node(node, size), one_of(place, "a comment's place", PLACES), text
