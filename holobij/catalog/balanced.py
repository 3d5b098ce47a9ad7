"""Words with as many a as b: the first challenge that the paper names.

Their series W = 1 / sqrt(1 - 4z^2) obeys W• / 2 = 2 z^2 (W• + W), and one graft explains that.
"""

from collections.abc import Iterator
from itertools import accumulate, combinations, groupby
from math import comb
from typing import Any

from holobij._base.bit_source import BitSource
from holobij._base.pointed import Pointed
from holobij.bijections.bijection import Bijection
from holobij.classes.combinatorial_class import CombinatorialClass, Sum, Z, node_of
from holobij.classes.objects import Case
from holobij.classes.points import size_and_one
from holobij.trees.families.ranking import require_size_within_limit

_OPPOSITE = {"a": "b", "b": "a"}


def _words(length: int) -> Iterator[str]:
    for places in combinations(range(length), length // 2) if length % 2 == 0 else ():
        yield "".join("a" if place in places else "b" for place in range(length))


def _count(length: int) -> int:
    return 0 if length % 2 else comb(require_size_within_limit(length), length // 2)


def _rank(word: str) -> int:
    """Of the words with a given prefix, a fraction a / left go on with an a, and come first."""
    rank, words, a = 0, _count(len(word)), len(word) // 2
    for left, letter in zip(range(len(word), 0, -1), word, strict=True):
        first = words * a // left
        if letter == "a":
            words, a = first, a - 1
        else:
            words, rank = words - first, rank + first
    return rank


def _unrank(length: int, rank: int) -> str:
    letters, words, a = [], _count(length), length // 2
    for left in range(length, 0, -1):
        first = words * a // left
        letters.append("a" if rank < first else "b")
        if rank < first:
            words, a = first, a - 1
        else:
            words, rank = words - first, rank - first
    return "".join(letters)


def _is_balanced(word: Any) -> bool:
    return isinstance(word, str) and 2 * word.count("a") == 2 * word.count("b") == len(word)


def _grown(length: int, bits: BitSource) -> str:
    return balanced_graft.grow(length, rng=bits)


def _half(n: Any) -> Any:
    return n / 2


def runs(word: str) -> int:
    return sum(1 for _ in groupby(word))


def returns(word: str) -> int:
    """The prefixes with as many a as b, other than the empty one."""
    return list(accumulate(1 if letter == "a" else -1 for letter in word)).count(0)


def inversions(word: str) -> int:
    """The pairs of a b and a later a."""
    places = (place for place, letter in enumerate(word) if letter == "a")
    return sum(place - earlier for earlier, place in enumerate(places))


def gaps(word: str) -> range:
    return range(len(word) + 1)


def opposites(word: str) -> list[int]:
    return [place for place, letter in enumerate(word) if letter != word[0]]


def _graft(case: Case) -> Pointed[str]:
    """Put a letter in front, insert its opposite in the gap, and point at that."""
    letter, (word, gap) = case
    return Pointed(letter + word[:gap] + _OPPOSITE[letter] + word[gap:], gap + 1)


def _ungraft(pointed: Pointed[str]) -> Case:
    word, place = pointed
    return Case(word[0], Pointed(word[1:place] + word[place + 1 :], place - 1))


balanced_words = CombinatorialClass(
    "W",
    _words,
    size=len,
    contains=_is_balanced,
    count=_count,
    rank=_rank,
    unrank=_unrank,
    sample=_grown,
    equation="(1 - 4z^2) W^2 = 1",
    statistics=[runs, returns, inversions],
)
vars(node_of(balanced_words))["size_step"] = 2  # so that n // 2 is a line on its sizes
_term = Z**2 * balanced_words.pointed(at=gaps, count=size_and_one)

balanced_graft: Bijection[Case, Pointed[str]] = Bijection(
    Sum(a=_term, b=_term),
    balanced_words.pointed(at=opposites, count=_half),
    _graft,
    _ungraft,
    name="balanced-graft",
)
