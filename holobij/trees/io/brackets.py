"""Nested brackets: Sage's and FindStat's texts, JSON and Python's tuples."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from holobij._base.decoding import fault, unexpected
from holobij._base.memory import require_memory
from holobij._base.runtime import run
from holobij.kernels.brackets import write_brackets
from holobij.trees.words import Word, WordBatch, batch_of_depths

_OTHER, _OPEN, _CLOSE, _COMMA, _LEAF, _BLANK = range(6)
_NEWLINE = ord("\n")
_NO_NUMBERS = np.empty(0, np.int32)


@dataclass(frozen=True)
class Brackets:
    """A style of brackets. With a `leaf` sign it is for binary trees, except as Newick uses it."""

    pair: str = "[]"
    space: str = ""  # after a comma
    leaf: str = ""
    lone_comma: str = ""  # after an only child
    after_tree: str = ""

    def text(self, batch: WordBatch, numbers: Word = _NO_NUMBERS) -> bytes:
        """Write a line for each tree. With `numbers`, one follows each leaf."""
        signs = *self.pair, self.space, self.leaf, self.lone_comma, self.after_tree
        style = np.array([ord(sign or "\0") for sign in signs], np.uint8)
        room = 6 * len(batch.word) + len(str(numbers.max(initial=0))) * len(numbers) + 1
        require_memory(2 * room, "the text of these trees")
        text, stack = np.empty(room, np.uint8), np.empty(len(batch.word), np.uint32)
        end = run(write_brackets, batch.word, style, numbers, text, stack, work=2 * len(stack))
        return text[:end].tobytes()

    def write(self, batch: WordBatch) -> Iterator[bytes]:
        if self.leaf:
            kind = "binary trees: use sage-ordered, findstat-ordered or json"
            require_arities(batch, (0, 2), kind)
        yield self.text(batch)

    def read(self, text: bytes) -> WordBatch:
        kind_of = np.full(256, _OTHER, np.int8)
        kind_of[list(b" \t\r\n\f")] = _BLANK
        kind_of[list(f"{self.pair},{self.leaf}".encode())] = range(_OPEN, _LEAF + len(self.leaf))
        kinds = kind_of[np.frombuffer(text, np.uint8)]
        places = np.flatnonzero(kinds != _BLANK)
        kinds = kinds[places]
        steps = (kinds == _OPEN).astype(np.int8) - (kinds == _CLOSE)
        depths = np.cumsum(steps, dtype=np.int32) - steps  # before each sign

        is_node = (kinds == _OPEN) | (kinds == _LEAF)
        follows = self._follows()[np.roll(kinds, 1), kinds]
        if not (fits := np.where(depths > 0, follows, is_node)).all():
            raise unexpected(text, places[fits.argmin()])
        if steps.sum():
            raise fault(text, len(text.rstrip()), f"the text ends with {steps.sum()} brackets open")
        batch = batch_of_depths(depths[is_node])
        if len(batch) > 1:  # or the full stop after [., .] would be a tree
            roots = np.flatnonzero(depths == 0)[1:]
            breaks = np.flatnonzero(np.frombuffer(text.replace(b"\r", b"\n"), np.uint8) == _NEWLINE)
            lines = np.searchsorted(breaks, places[[roots - 1, roots]])
            if not (fits := lines[0] < lines[1]).all():
                raise unexpected(text, places[roots[fits.argmin()]], "; write one tree a line")
        if self.leaf and not (fits := batch.word == 2 * steps[is_node]).all():
            raise fault(text, places[is_node][fits.argmin()], "this node must have two children")
        return batch

    def _follows(self) -> Word:
        """Which sign may follow which, inside brackets."""
        allowed = np.zeros((_BLANK, _BLANK), np.bool_)
        allowed[np.ix_([_OPEN, _COMMA], [_OPEN, _LEAF])] = True
        allowed[np.ix_([_CLOSE, _LEAF], [_COMMA, _CLOSE])] = True
        allowed[_OPEN, _CLOSE], allowed[_COMMA, _CLOSE] = True, bool(self.lone_comma)
        return allowed  # type: ignore[return-value]


def require_arities(batch: WordBatch, arities: tuple[int, ...], kind: str) -> None:
    if not (fits := np.isin(batch.word, arities)).all():
        raise ValueError(
            f"a node has arity {batch.word[fits.argmin()]}, but this format is for {kind}"
        )
