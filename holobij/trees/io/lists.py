"""Lists of integers, one a line: arity words, Dyck words, Motzkin words and parent arrays."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from holobij._base.columns import split_number
from holobij._base.decoding import FormatError
from holobij.trees import words
from holobij.trees.io.brackets import require_arities
from holobij.trees.io.structures import from_parents
from holobij.trees.words import (
    Word,
    WordBatch,
    batch_if_sound,
    checked_word,
    joined_words,
    narrowed,
    parse_integers,
    word_text,
)


def read_lines(text: bytes, parse: Callable[[str], Word]) -> WordBatch:
    """Read a tree from each line that is not blank."""

    def words() -> Iterator[Word]:
        for number, line in enumerate(text.splitlines(), 1):
            try:
                if (written := line.decode()).strip():
                    yield narrowed(parse(written))
            except ValueError as error:
                place = sum(map(len, text.splitlines(keepends=True)[: number - 1]))
                raise FormatError(f"line {number}: {error}", place) from None

    return joined_words(words())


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


_DYCK_LETTERS = {"(": "1 ", ")": "0 ", "U": "1 ", "D": "0 ", "1": "1 ", "0": "0 "}
_MOTZKIN_LETTERS = {"U": "1 ", "D": "-1 ", "F": "0 ", "H": "0 ", "L": "0 "}


@dataclass(frozen=True)
class IntegerList:
    to_numbers: Callable[[Word], Word]
    to_word: Callable[[Word], Word]
    letters: dict[str, str]  # another way to spell the numbers
    arities: tuple[int, ...] = ()

    def read(self, text: bytes) -> WordBatch:
        return read_lines(text, lambda line: self.to_word(self._numbers(line)))

    def write(self, batch: WordBatch) -> Iterator[bytes]:
        if self.arities:
            require_arities(batch, self.arities, f"the arities {self.arities}: use contour")
        for word in batch:
            yield f"{self.to_numbers(word).tolist()}\n".replace(" ", "").encode()

    def _numbers(self, line: str) -> Word:
        if not (letters := line.strip().upper()).strip("".join(self.letters)):
            line = letters.translate(str.maketrans(self.letters))
        if split := split_number(line):
            raise ValueError(f"{split!r} can be read in two ways: write a number's digits together")
        return parse_integers(unbracketed(line))


def _require_path(rises: Word, is_step: NDArray[np.bool_]) -> None:
    if not is_step.all():
        raise ValueError(f"entry {is_step.argmin() + 1} is not a step")
    heights = np.cumsum(rises)
    if heights.min(initial=0) < 0:
        raise ValueError(f"the path goes below 0 at step {(heights < 0).argmax() + 1}")
    if rises.sum():
        raise ValueError(f"the path ends at height {rises.sum()}, and not at 0")


def _checked_dyck(steps: Word) -> Word:
    _require_path(2 * steps - 1, (steps >= 0) & (steps <= 1))
    return steps


def _from_motzkin(steps: Word) -> Word:
    _require_path(steps, (steps >= -1) & (steps <= 1))
    return np.append(steps + 1, 0)


DYCK = IntegerList(
    lambda word: word[:-1] // 2,
    lambda steps: np.append(2 * _checked_dyck(steps), 0),
    _DYCK_LETTERS,
    (0, 2),
)
CONTOUR = IntegerList(
    words.contour_steps,
    lambda steps: words.from_contour_steps(_checked_dyck(steps)),
    _DYCK_LETTERS,
)
MOTZKIN = IntegerList(lambda word: word[:-1] - 1, _from_motzkin, _MOTZKIN_LETTERS, (0, 1, 2))
PARENTS = IntegerList(words.parents, from_parents, {})
