"""The one array that a `Tree` holds, which its groups of methods share."""

from typing import Self

from holobij.trees.words import Word, narrowed


class HoldsWord:
    __slots__ = ("_arities", "_hash", "_word")
    _word: Word
    _hash: int | None

    @classmethod
    def _trusted(cls, word: Word) -> Self:
        """Wrap a tree's word without a copy or a check. Nobody else may change the array."""
        tree = cls.__new__(cls)
        tree._hold(narrowed(word))
        return tree

    def _hold(self, word: Word) -> None:
        word.setflags(write=False)
        self._word, self._hash = word, None
