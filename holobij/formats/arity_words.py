"""Arity words, one a line."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from holobij.formats.text import read_lines
from holobij.words.batches import WordBatch, batch_if_sound
from holobij.words.word import checked_word, word_text

_ZERO, _NEWLINE = b"0\n"
_DIGITS = bytes(b"0123456789".find(byte) % 256 for byte in range(256))  # -1 for any other sign
_PIECE = 1 << 22


def read_words(text: bytes) -> WordBatch:
    digits = np.frombuffer(text.translate(_DIGITS, b"\r\n"), np.int8)
    if digits.min(initial=0) >= 0:
        breaks = np.flatnonzero(np.frombuffer(text, np.uint8) < _ZERO)
        ends = np.concatenate([[0], breaks - np.arange(len(breaks)), [len(digits)]])
        offsets = ends[np.diff(ends, prepend=-1) > 0]
        if batch := batch_if_sound(digits, offsets):
            return batch
    return read_lines(text, lambda line: checked_word(unbracketed(line)))


def unbracketed(line: str) -> str:
    """Blank out the brackets around a list, which keeps the columns."""
    if line.strip().startswith("[") and line.strip().endswith("]"):
        return line.rstrip()[:-1].replace("[", " ", 1)
    return line


def write_words(batch: WordBatch) -> Iterator[bytes]:
    word, offsets = batch.word, batch.offsets
    if word.max(initial=0) > 9:
        yield from (f"{word_text(word[a:b])}\n".encode() for a, b in pairwise(offsets))
        return
    for start in range(0, len(word), _PIECE):
        first, last = np.searchsorted(offsets, [start, start + _PIECE], side="right")
        digits = (word[start : start + _PIECE] + _ZERO).astype(np.uint8)
        yield np.insert(digits, offsets[first:last] - start, _NEWLINE).tobytes()
