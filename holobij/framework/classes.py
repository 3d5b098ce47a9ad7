"""The combinatorial class: a set of objects with finitely many of each size."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, reduce
from itertools import islice
from operator import mul
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from holobij.framework.distribution import Distribution
from holobij.framework.generated import Generated
from holobij.framework.objects import ClassDefectError, NotInClassError
from holobij.framework.report import MarkValues
from holobij.randomness.source import BitSource, Rng, as_source
from holobij.support.arguments import function, instance, natural
from holobij.support.text import brief

if TYPE_CHECKING:
    from holobij.framework.rows import RowForm

Marks: TypeAlias = Mapping[str, int]
MAX_COPIES = 10_000
MAX_FACTORS = 50


class WeightedRanks(NamedTuple):
    """Ranks in a list where each object stands as many times as its weight."""

    first_place: Callable[[Any], int]
    at_place: Callable[[int], tuple[Any, int]]  # the object, and which of its copies this is


class CombinatorialClass:
    """The hashable objects that `objects(n)` yields for each size n from 0 up.

    The other arguments are optional. `size(x)`, `contains(x)`, `count(n)`, `rank(x)`,
    `unrank(n, r)` and `sample(n, bits)` each spare an enumeration. `equation` is the algebraic
    equation of the generating function.

    >>> from itertools import product
    >>> words = CombinatorialClass("W", objects=lambda n: product("ab", repeat=n), size=len)
    >>> words.count(3), ("a", "b") in words
    (8, True)
    >>> 2 * words.pointed()
    2 W•
    """

    name: str
    marks: tuple[str, ...] = ()
    equation: str | None = None

    def __init__(
        self,
        name: str,
        objects: Callable[[int], Iterable[Any]],
        *,
        size: Callable[[Any], int] | None = None,
        contains: Callable[[Any], bool] | None = None,
        count: Callable[[int], int] | None = None,
        rank: Callable[[Any], int] | None = None,
        unrank: Callable[[int, int], Any] | None = None,
        sample: Callable[[int, BitSource], Any] | None = None,
        equation: str | None = None,
    ) -> None:
        instance(name, str, "the name of a class")
        optional: dict[str, Any] = {"size": size, "contains": contains, "count": count}
        for role, given in (optional | {"rank": rank, "unrank": unrank, "sample": sample}).items():
            if given is not None:
                function(given, role)
        self.name, self.equation = name, equation
        generate = function(objects, "objects")
        self._generated = Generated(name, generate, size, contains, rank, unrank)
        self._given_count, self._given_sample = count, sample
        self._given_rank, self._given_unrank = rank, unrank

    def objects(self, size: int, /, **marks: int) -> Iterator[Any]:
        """Iterate over the objects of a size: all of them, or those with the given marks."""
        return self._objects_with(natural(size, "the size"), self._checked_marks(marks))

    def count(self, size: int, /, **marks: int) -> int:
        """The number of objects of a size: all of them, or those with the given marks."""
        return self._count(natural(size, "the size"), self._checked_marks(marks))

    def size(self, value: Any) -> int:
        """The size of an object. For anything else, a ValueError says why it is not one."""
        self._require(value, thorough=True)
        return self._size(value)

    def __contains__(self, value: Any) -> bool:
        try:
            self._require(value, thorough=True)
        except NotInClassError:
            return False
        return True

    def rank(self, value: Any) -> int:
        """The place of an object among those of its size, from 0, in the order of `objects`."""
        return self._rank(value, self.size(value))

    def unrank(self, size: int, rank: int) -> Any:
        """The object of this size and rank."""
        if natural(rank, "the rank") >= (total := self.count(size)):
            raise ValueError(
                f"{self} has {brief(total)} objects of size {size}, so none of rank {brief(rank)}"
            )
        return self._unrank(int(size), int(rank))

    def sample(self, size: int, /, *, rng: Rng = None, **marks: int) -> Any:
        """Draw a uniform object of a size: among all of them, or those with the given marks."""
        return self._sample(natural(size, "the size"), self._checked_marks(marks), as_source(rng))

    def distribution(self, statistic: Callable[[Any], Any], size: int) -> Distribution:
        """How many objects of a size have each value of a statistic."""
        function(statistic, "the statistic")
        return Distribution(statistic(value) for value in self.objects(size))

    def generating_function(self) -> Any:
        """The class in sympy: in z, its marks, and a function for each class it is built from."""
        from holobij.framework.series import generating_function

        return generating_function(self, {})

    def pointed(
        self,
        at: Callable[[Any], Iterable[Any]] | None = None,
        count: Callable[..., Any] | None = None,
    ) -> "CombinatorialClass":
        """The class of `Pointed(value, point)`, for each point in range(size) or in `at(value)`.

        `count(n, **marks)` says how many points `at` lists. Enumeration verifies it on every
        object. If it is a polynomial, it also gives the generating function.
        """
        from holobij.framework.pointing import PointedClass

        return PointedClass(self, at, count)

    def marked(self, **statistics: Callable[[Any], int]) -> "CombinatorialClass":
        """The same objects, with a parameter for each statistic, under the keyword's name."""
        from holobij.framework.views import MarkedClass

        return MarkedClass(self, statistics)

    def named(self, name: str, *, equation: str | None = None) -> "CombinatorialClass":
        """The same class under a name of its own, which also names its generating function."""
        from holobij.framework.views import NamedClass

        return NamedClass(self, name, equation)

    def where(self, predicate: Callable[[Any], bool], name: str = "") -> "CombinatorialClass":
        """The subclass of the objects that satisfy a predicate."""
        from holobij.framework.views import Subclass

        return Subclass(self, predicate, name)

    def __add__(self, other: "CombinatorialClass | int") -> "CombinatorialClass":
        from holobij.framework.products import added

        return added(self, other)

    def __radd__(self, other: int) -> "CombinatorialClass":
        from holobij.framework.products import added

        return added(other, self)

    def __pow__(self, exponent: int) -> "CombinatorialClass":
        from holobij.framework.products import Z

        if natural(exponent, "the exponent") > MAX_FACTORS:
            raise ValueError(f"a class can be raised to powers up to {MAX_FACTORS}")
        if exponent > 1 and exponent * self._factor_count > MAX_COPIES:
            raise ValueError(f"a power of powers can have up to {MAX_COPIES:,} factors in all")
        return reduce(mul, [self] * exponent) if exponent else Z**0

    def __mul__(self, other: "CombinatorialClass | int") -> "CombinatorialClass":
        from holobij.framework.products import product

        return (
            product(self, other) if isinstance(other, CombinatorialClass) else self.__rmul__(other)
        )

    def __rmul__(self, copies: int) -> "CombinatorialClass":
        from holobij.framework.sums import numbered_sum

        require_few_copies(natural(copies, "the number of copies of a class", minimum=1), self)
        return numbered_sum([self] * copies)

    def __repr__(self) -> str:
        return self.name

    # Each kind of class overrides the methods below, which take checked arguments. Most of these
    # defaults enumerate.

    _term_count = _factor_count = 1  # those of inner sums and products included
    _given_count: Callable[[int], int] | None = None
    _given_rank: Callable[[Any], int] | None = None
    _given_unrank: Callable[[int, int], Any] | None = None
    _given_sample: Callable[[int, BitSource], Any] | None = None

    def _objects(self, size: int) -> Iterator[Any]:
        return self._generated.objects(size)

    def _size(self, value: Any) -> int:
        return self._generated.size(value)

    def _require(self, value: Any, thorough: bool) -> None:
        """Raise NotInClassError for a stranger. Unless `thorough`, only where that is quick."""
        self._generated.require(value, thorough)

    def _marks(self, value: Any) -> Marks:
        return {}

    def _count(self, size: int, marks: Marks) -> int:
        if self._given_count is not None:
            return self._given_count(size)
        census = self._census(size) if self.marks else self._tallied_census(size)
        return sum(count for found, count in census if agree(found, marks))

    def _census(self, size: int) -> list[tuple[Marks, int]]:
        """How many objects of a size there are with each combination of marks."""
        if self.marks:
            return self._tallied_census(size)
        return [({}, count)] if (count := self._count(size, {})) else []

    def _tally(self, size: int) -> Counter[MarkValues]:
        """The same, by the values of the marks in their order."""
        return Counter(values_of(self._marks(x), self.marks) for x in self._objects(size))

    def _rank(self, value: Any, size: int) -> int:
        if self._given_rank is not None:
            return self._given_rank(value)
        for rank, found in enumerate(self._objects(size)):
            if found == value:
                return rank
        raise NotInClassError(f"{self} does not list {brief(value)} at size {size}")

    def _unrank(self, size: int, rank: int) -> Any:
        if self._given_unrank is not None:
            return self._given_unrank(size, rank)
        return self._listed_at(rank, size, {})

    def _weighted_ranks(self, size: int, weight: Callable[[Marks], int]) -> WeightedRanks | None:
        """Such ranks for a weight that depends on the marks, if they need no enumeration."""
        return None

    def _is_inhabited(self, size: int) -> bool:
        if self._given_count is not None:
            return self._given_count(size) > 0
        return any(True for _ in self._objects(size))

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Any:
        if self._given_sample is not None:
            return self._given_sample(size, bits)
        return self._sample_by_rank(size, marks, bits)

    @property
    def _samples_large(self) -> bool:
        """Whether `_sample` does without enumeration."""
        return bool(self._given_sample or (self._given_count and self._given_unrank))

    @property
    def _measures_quickly(self) -> bool:
        """Whether `_size` does without enumeration."""
        return self._generated.measure is not None

    @property
    def _recognizes_quickly(self) -> bool:
        """Whether `_require` turns every stranger away, even when it is not `thorough`."""
        return self._generated.contains is not None

    @property
    def _rows(self) -> "RowForm | None":
        """The objects as rows of integers, if they have such a form."""
        return None

    @property
    def _factor_name(self) -> str:
        """The name as it stands in a product."""
        return self.name

    # Helpers for all kinds.

    @cached_property
    def _censuses(self) -> dict[int, list[tuple[Marks, int]]]:
        return {}

    def _tallied_census(self, size: int) -> list[tuple[Marks, int]]:
        if size not in self._censuses:
            entries = sorted((+self._tally(size)).items())  # this order decides a seed's object
            self._censuses[size] = [(dict(zip(self.marks, v, strict=True)), n) for v, n in entries]
        return self._censuses[size]

    def _objects_with(self, size: int, marks: Marks) -> Iterator[Any]:
        objects = self._objects(size)
        return (x for x in objects if agree(self._marks(x), marks)) if marks else objects

    def _listed_at(self, rank: int, size: int, marks: Marks) -> Any:
        for value in islice(self._objects_with(size, marks), rank, None):
            return value
        raise ClassDefectError(f"{self} counts more objects of size {size} than it lists")

    def _sample_by_rank(self, size: int, marks: Marks, bits: BitSource) -> Any:
        if not (total := self._count(size, marks)):
            raise self._emptiness(size, marks)
        rank = bits.below(total)
        if marks:
            return self._listed_at(rank, size, marks)
        return self._unrank(size, rank)

    def _choose(self, weights: list[int], size: int, marks: Marks, bits: BitSource) -> int:
        if any(weights):
            return bits.choice(weights)
        raise self._emptiness(size, marks)

    def _emptiness(self, size: int, marks: Marks) -> ValueError:
        having = "".join(f" with {mark} = {value}" for mark, value in marks.items())
        return ValueError(f"{self} has no object of size {size}{having}")

    def _checked_marks(self, marks: Marks) -> Marks:
        for mark in marks:
            if mark not in self.marks:
                known = ", ".join(self.marks) or "none"
                raise ValueError(f"{self} has no mark {mark!r}; its marks: {known}")
        return {mark: natural(value, mark) for mark, value in marks.items()}


def agree(found: Marks, wanted: Marks) -> bool:
    """Whether marks have the wanted values. A mark that a class lacks is 0."""
    return all(found.get(mark, 0) == value for mark, value in wanted.items())


def values_of(found: Marks, names: Iterable[str]) -> MarkValues:
    return tuple([found.get(mark, 0) for mark in names])


def restricted(marks: Marks, part: CombinatorialClass) -> Marks | None:
    """The marks that concern a part of a class, or None if no object of it can have them."""
    if any(value < 0 or (value and mark not in part.marks) for mark, value in marks.items()):
        return None
    return {mark: value for mark, value in marks.items() if mark in part.marks}


def count_in(part: CombinatorialClass, size: int, marks: Marks) -> int:
    """Count in a part of a class, which may lack some of the marks."""
    own = restricted(marks, part)
    return 0 if own is None or size < 0 else part._count(size, own)


def require_few_copies(copies: int, cls: CombinatorialClass) -> None:
    if copies > 1 and copies * cls._term_count > MAX_COPIES:
        raise ValueError(
            f"a sum can have up to {MAX_COPIES:,} copies of a class, where each term of a sum "
            "counts as one"
        )


def all_marks(*groups: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(mark for group in groups for mark in group))
