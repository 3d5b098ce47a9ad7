"""The methods of `Tree` that read and write other forms of a tree."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Self

from holobij.formats import structures
from holobij.formats.newick import write_newick
from holobij.formats.registry import TEXT_FORMATS, parse
from holobij.randomness.source import Rng, as_source
from holobij.support.arguments import instance, one_of
from holobij.trees.holding import HoldsWord
from holobij.words.batches import joined_words


class Converting(HoldsWord):
    __slots__ = ()

    @classmethod
    def from_text(cls, text: str, format: str | None = None) -> Self:
        instance(text, str, "the text of a tree")
        if len(batch := parse(text, format)[0]) != 1:
            raise ValueError(f"the text has {len(batch)} trees, and not one")
        return cls._trusted(batch.word)

    def to_text(self, format: str = "word") -> str:
        write = TEXT_FORMATS[one_of(format, "format", TEXT_FORMATS)].write
        return b"".join(write(joined_words([self._word]))).decode().rstrip("\n")

    @classmethod
    def from_newick(cls, text: str) -> Self:
        return cls.from_text(text, "newick")

    def to_newick(self, *, permute: bool = False, rng: Rng = None) -> str:
        if rng is not None and not permute:
            raise ValueError("rng= has an effect only with permute=True")
        shuffling = as_source(rng) if permute else None
        return next(write_newick(joined_words([self._word]), shuffling)).decode().rstrip()

    @classmethod
    def from_nested(cls, nested: Sequence[Any]) -> Self:
        return cls._trusted(structures.from_nested(nested))

    def to_nested(self) -> tuple[Any, ...]:
        return structures.to_nested(self._word)

    @classmethod
    def from_parents(cls, parents: Iterable[int]) -> Self:
        return cls._trusted(structures.from_parents(parents))

    @classmethod
    def from_networkx(cls, graph: Any, root: Hashable = None) -> Self:
        return cls._trusted(structures.from_networkx(graph, root))

    def to_networkx(self) -> Any:
        return structures.to_networkx(self._word)
