"""Lists of integers, one a line: Dyck words, Motzkin words and parent arrays."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from holobij.formats.arity_words import unbracketed
from holobij.formats.brackets import require_arities
from holobij.formats.columns import split_number
from holobij.formats.structures import from_parents
from holobij.formats.text import read_lines
from holobij.words import shapes
from holobij.words.batches import WordBatch
from holobij.words.word import Word, parse_integers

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
        if not (spelt := line.strip().upper()).strip("".join(self.letters)):
            line = spelt.translate(str.maketrans(self.letters))
        if split := split_number(line):
            raise ValueError(f"{split!r} can be read in two ways: write a number's digits together")
        return parse_integers(unbracketed(line))


def _checked_path(rises: Word, is_step: NDArray[np.bool_]) -> None:
    if not is_step.all():
        raise ValueError(f"entry {is_step.argmin() + 1} is not a step")
    heights = np.cumsum(rises)
    if heights.min(initial=0) < 0:
        raise ValueError(f"the path goes below 0 at step {(heights < 0).argmax() + 1}")
    if rises.sum():
        raise ValueError(f"the path ends at height {rises.sum()}, and not at 0")


def _checked_dyck(steps: Word) -> Word:
    _checked_path(2 * steps - 1, (steps >= 0) & (steps <= 1))
    return steps


def _from_motzkin(steps: Word) -> Word:
    _checked_path(steps, (steps >= -1) & (steps <= 1))
    return np.append(steps + 1, 0)


DYCK = IntegerList(
    lambda word: word[:-1] // 2,
    lambda steps: np.append(2 * _checked_dyck(steps), 0),
    _DYCK_LETTERS,
    (0, 2),
)
CONTOUR = IntegerList(
    shapes.contour_steps,
    lambda steps: shapes.from_contour_steps(_checked_dyck(steps)),
    _DYCK_LETTERS,
)
MOTZKIN = IntegerList(lambda word: word[:-1] - 1, _from_motzkin, _MOTZKIN_LETTERS, (0, 1, 2))
PARENTS = IntegerList(shapes.parents, from_parents, {})
