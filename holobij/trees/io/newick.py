"""Newick: finding its shapes, labels and branch lengths, and writing shapes."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from holobij._base.bit_source import BitSource, Rng, as_source, run_drawing
from holobij._base.decoding import SHEET_ERROR, FormatError, fault, unexpected
from holobij._base.memory import require_memory
from holobij._base.runtime import run
from holobij.kernels import newick
from holobij.kernels.brackets import shuffle
from holobij.trees.io.brackets import Brackets
from holobij.trees.words import Word, WordBatch, batch_of_depths

# Where a comment can stand, in the order of the kernel's states.
PLACES = ["before node", "before label", "after label", "before length", "after length"]
PLACES += ["after tree"]
STRAY = re.compile(r"(?i)end|endblock")  # left over from a NEXUS file

_NUMBERED = Brackets("()", leaf="t", after_tree=";")
_LABEL_STREAM = int.from_bytes(b"labels")
_SHEET_ERROR = re.compile(SHEET_ERROR.encode())
_LEADING_REMARKS = re.compile(
    rb"(?:\s*+(?!%b|(?i:#nexus))#(?:[ \t][^\r\n]*+|[^;\r\n]*+(?=[\r\n])))++" % _SHEET_ERROR.pattern
)
_ODD_BLANK = r"(?:[^\S\0-\x7f]|[\u200b\ufeff])"  # such as a no-break space
_PASTED = re.compile(rf"{_ODD_BLANK}|[‘“]")
_WORD = r"[^\s\u200b\ufeff(),:;\[]++"
_PIECE = re.compile(  # a comment, a label in quotes or with none, or else a blank
    rf"""\[[^]]*+]?|'[^']*+'?|"[^"]*+"?|{_WORD}(?:{_ODD_BLANK}++{_WORD})*+|({_ODD_BLANK})"""
)
_CAUSES = {
    newick.OPEN_QUOTE: "this quote is never closed",
    newick.OPEN_COMMENT: "this comment is never closed",
    newick.BAD_LENGTH: "a branch length must be a number",
    newick.DECIMAL_COMMA: "this looks like a decimal comma: write a decimal point, or if a leaf's "
    "number follows, put a space after the comma",
    newick.TRUNCATED: "the text ends before the tree's last ) and ;",
}


class Scan(NamedTuple):
    text: bytes
    batch: WordBatch
    spans: Word  # for each node, where its label and its length start and end
    comments: Word  # for each, its node, its index in PLACES, and where it starts and ends


def scan(text: bytes, is_surely_newick: bool = True) -> Scan:
    text = _normalized(text)
    signs = np.frombuffer(text, np.uint8)
    *counts, most_comments = (int(np.count_nonzero(signs == sign)) for sign in b"(,;[")
    room = 1 + sum(counts)
    require_memory(50 * room + 32 * most_comments, "reading this Newick text")
    depths, path = np.empty(room, np.int32), np.empty(room, np.int64)
    spans, comments = np.zeros(4 * room, np.int64), np.empty(4 * most_comments, np.int64)
    problem, place, nodes, count = run(
        newick.scan, signs, depths, spans, comments, path, work=len(text)
    )
    if problem and b"#NEXUS" in text[: place + 6].upper():
        raise FormatError("this is a NEXUS file: export its trees as Newick", len(text))
    errors = [found.start() for found in _SHEET_ERROR.finditer(text)] if b"#" in text else []
    if errors and len(labels := np.intersect1d(errors, spans[::4])):
        raise fault(
            text, labels[0], "a spreadsheet's missing value: fill it in, or put it in quotes"
        )
    if problem == newick.UNEXPECTED:
        is_second_word = re.fullmatch(rb" \w", text[place - 1 : place + 1])
        raise unexpected(text, place, "; a label with spaces needs quotes" * bool(is_second_word))
    if problem:
        raise fault(text, min(place, len(text.rstrip())), _CAUSES[problem])
    if nodes == 0 and text.strip():
        raise fault(text, max(text.find(b"["), 0), "the text has comments, but no tree")
    batch, spans = batch_of_depths(depths[:nodes]), spans.reshape(-1, 4)[:nodes]
    found = Scan(text, batch, spans, comments.reshape(-1, 4)[:count])
    found.comments[found.comments[:, 0] == nodes, :2] = batch.offsets[-2:][0], newick.AFTER_TREE
    _require_no_stray_word(found, is_surely_newick)
    return found


def _normalized(text: bytes) -> bytes:
    """Turn the # lines above the trees into comments, and Unicode blanks into plain spaces."""
    if remarks := _LEADING_REMARKS.match(text):
        lines = remarks[0].translate(bytes.maketrans(b"[]", b"()"))
        text = re.sub(rb"#([^\r\n]*)", rb"[\1]", lines) + text[remarks.end() :]
    if not text.isascii() and _PASTED.search(decoded := text.decode()):
        last_closing = max(map(decoded.rfind, "’”"))
        text = _PIECE.sub(partial(_without_odd_blank, last_closing), decoded).encode()
    return text


def _without_odd_blank(last_closing: int, piece: re.Match[str]) -> str:
    """Replace a Unicode blank outside a label, and refuse a label in curly quotes."""
    is_closed = piece.start() < last_closing  # if not, the sign may be a letter, as in ‘Iiwi
    if piece[0][0] in "‘“" and not re.search("[’”]", piece[0]) and is_closed:
        before = piece.string[: piece.start()].encode()
        raise fault(before, len(before), f"a label needs straight quotes, and not {piece[0][0]}")
    return " " if piece[1] else piece[0]


def _require_no_stray_word(found: Scan, is_surely_newick: bool) -> None:
    """Any word before a semicolon would pass as a tree of one node. We write that as `t1;`."""
    text, batch, spans, _ = found
    lone = batch.offsets[:-1][np.diff(batch.offsets) == 1]
    starts, ends, _, has_length = spans.take(lone, axis=0).T
    signs = np.frombuffer(text, np.uint8).take
    is_ours = (ends - starts == 2) & (signs(starts) == ord("t")) & (signs(ends - 1) == ord("1"))
    for start, end in spans[lone[~is_ours & (has_length == 0)], :2].tolist():
        label = text[start:end].decode()
        is_stray = STRAY.fullmatch(label) or (not label and len(batch) > 1)
        if is_stray or not (is_surely_newick or label.startswith(("'", '"'))):
            fix = (
                "put its label in quotes" if is_stray else "name the format, with format= or --from"
            )
            cause = f"'{label};' stands alone: delete it, or if it is a tree of one node, {fix}"
            raise fault(text, start or text.find(b";"), cause)


def label_source(rng: Rng) -> BitSource:
    """The source for an order of labels. A seed may also have drawn the shape, so it is not reused.

    NumPy hashes every integer and tuple with a pool of four words, so none gives this stream.
    """
    random = np.random
    if isinstance(rng, BitSource | random.Generator | random.BitGenerator | random.RandomState):
        return as_source(rng)
    entropy = BitSource(rng).bits(128)
    return BitSource(random.SeedSequence(entropy, spawn_key=(_LABEL_STREAM,), pool_size=8))


def write_newick(batch: WordBatch, shuffling: BitSource | None = None) -> Iterator[bytes]:
    """Label each tree's leaves t1, t2, ... from the left, or in a uniform order."""
    counts = batch.count_by_tree(0)
    ends = np.concatenate([[0], np.cumsum(counts)])
    numbers = (np.arange(1, ends[-1] + 1) - np.repeat(ends[:-1], counts)).astype(np.int32)
    if shuffling is not None:
        run_drawing(shuffling, shuffle, numbers, ends, work=len(numbers))
    yield _NUMBERED.text(batch, numbers)
