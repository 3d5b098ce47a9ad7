"""The protocol of a class that has methods of its own, and is not built from others."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from functools import cached_property
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar, get_args

from holobij._base.bit_source import BitSource
from holobij._base.text import brief
from holobij.classes.marks import Census, Marks, checked_mark_name
from holobij.classes.row_forms import RowForm, Rows, Vector
from holobij.classes.specification.specification import Specification
from holobij.classes.walking import BaseNode
from holobij.pickling import is_built_in, public

Object = TypeVar("Object")
Statistic: TypeAlias = Callable[[Any], Any]
Job: TypeAlias = Literal["size", "contains", "count", "rank", "unrank", "sample"]


class WeightedRanks(NamedTuple):
    """Ranks in a list where each object stands as many times as its weight."""

    first_place: Callable[[Any], int]
    at_place: Callable[[int], tuple[Any, int]]  # the object, and which of its copies this is

    def of_images(self, back: Callable[[Any], Any], image: Callable[[Any], Any]) -> "WeightedRanks":
        """The same ranks, for the images of these objects."""

        def at_place(place: int) -> tuple[Any, int]:
            value, copy = self.at_place(place)
            return image(value), copy

        return WeightedRanks(lambda value: self.first_place(back(value)), at_place)


@public
class Family(BaseNode, Generic[Object]):
    """A class with methods of its own. docs/classes.md shows how to write one.

    A family always has `objects`, `size` and `require`. For each of `count`, `rank`, `unrank` and
    `sample`, it either has the method or names the job in `slow`, which leaves it to enumeration.
    Every argument has been checked already, and `marks` has only marks of this family.

    Examples
    --------
    >>> import holobij as hb
    >>> class Runs(hb.Family):
    ...     name, slow = "R", ("count", "rank", "unrank", "sample")
    ...     def objects(self, size): return iter(["r" * size])
    ...     def size(self, value): return len(value)
    ...     def require(self, value):
    ...         if value != "r" * len(str(value)): raise hb.NotInClassError("it is no run")
    >>> hb.FamilyClass(Runs()).unrank(3, 0)
    'rrr'
    """

    name: str
    equation: str | None = None  # the algebraic equation of the generating function
    least_size: int = 0  # no object is smaller
    slow: Collection[Job] = ()  # "size" and "contains" go here if their methods have to search
    # Whether a product should count its largest size first, so that a limit is met at once.
    counts_largest_first: bool = False

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if not is_built_in(cls):  # which may be only a base, and is tested once it has an instance
            _require_stated_jobs(cls)

    @cached_property
    def size_step(self) -> int:
        """Each size is `least_size` and a multiple of this. A subclass may set a number instead."""
        return 1

    @property
    def statistics(self) -> Mapping[str, Statistic]:
        """The usual functions of an object, by name. A subclass may set a dict instead."""
        return {}

    @abstractmethod
    def objects(self, size: int) -> Iterator[Object]:
        """Yield each object of this size once. This order defines the ranks."""

    @abstractmethod
    def size(self, value: Object) -> int:
        """Return the size of an object."""

    @abstractmethod
    def require(self, value: object) -> None:
        """Raise NotInClassError, with the reason, if `value` is not an object of this family."""

    def marks_of(self, value: Object) -> Marks:
        """Return the value of each mark. A family with `marks` needs this."""
        raise self._lacks("marks_of")

    def count(self, size: int, marks: Marks) -> int:
        """Return the number of objects with this size and these marks, which may be only some."""
        raise self._lacks("count")

    def census(self, size: int) -> Census:
        """Return the counts for all values of the marks. A family with `marks` and `count` needs
        this. The order of the entries decides which object a seed gives.
        """
        raise self._lacks("census")

    def rank(self, value: Object, size: int) -> int:
        """Return the place of an object in `objects(size)`, from 0."""
        raise self._lacks("rank")

    def unrank(self, size: int, rank: int) -> Object:
        """Return the object at a place, which is below the count."""
        raise self._lacks("unrank")

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Object:
        """Draw a uniform object, with all randomness from `bits`. With none, raise ValueError."""
        raise self._lacks("sample")

    # The rest only make things faster, and may return None.

    def has_objects(self, size: int) -> bool | None:
        """Tell whether a size has objects, more quickly than by counting them."""
        return None

    def weighted_ranks(self, size: int, weight: Callable[[Marks], int]) -> WeightedRanks | None:
        """Rank a size in which an object's weight depends on its marks, as its points may."""
        return None

    def rows(self) -> RowForm | None:
        """Return a way to write the objects as rows, so that kernels can check them in blocks."""
        return None

    def screen(self, value: object) -> None:
        """Do as much of `require` as is quick."""
        if "contains" not in self.slow:
            self.require(value)

    def __str__(self) -> str:
        return self.name

    def _lacks(self, method: str) -> TypeError:
        return TypeError(f"the family {self.name} must define {method}")


class SpecifiedFamily(Family[Object]):
    """A family with a specification, and a codec: each well-formed run of tokens is one object."""

    medium: Hashable  # where two families share this, equal terms are equal Python values
    has_closed_form = True  # of its counts, which then need no tables

    @property
    def specification(self) -> Specification:
        if Specification not in self.memo:
            self.memo.setdefault(Specification, self._specified())
        return self.memo[Specification]

    @property
    def has_unit_nodes(self) -> bool:
        """Whether the size of an object is its number of nodes."""
        return all(own.size == 1 for own in self.specification.by_token.values())

    @abstractmethod
    def _specified(self) -> Specification: ...

    @abstractmethod
    def tokens(self, value: Object) -> Vector: ...

    @abstractmethod
    def from_tokens(self, tokens: Vector) -> Object:
        """The caller gives up the array."""

    @abstractmethod
    def ranks_by_points(self, size: int, tokens: frozenset[int]) -> WeightedRanks:
        """Each object takes a place for each of its nodes that has one of these tokens."""

    # A family with rows has these too. By default, a row is the tokens of its object.

    def most_tokens(self, size: int) -> int:
        return size

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        """The tokens of each row, with NO_TOKEN after them."""
        return rows[:, :size]

    def token_rows(self, tokens: Rows, sizes: Rows, size: int) -> Rows:
        """Undo `row_tokens`, given also the size of the part that each token starts."""
        return tokens[:, :size]


def require_complete(family: Family[Any]) -> None:
    """Test what an instance may set for itself, so that its type cannot tell."""
    if not isinstance(family, Family):
        raise TypeError(f"a FamilyClass is made of an instance of Family, not {brief(family)}")
    _require_stated_jobs(kind := type(family))
    if not isinstance(getattr(family, "name", None), str):
        raise TypeError(f"{kind.__name__} must have a name, as text")
    if not isinstance(family.marks, tuple):
        raise TypeError(f"in {kind.__name__}, marks is a tuple of names, not {brief(family.marks)}")
    for mark in family.marks:
        checked_mark_name(mark)
        for method in ["marks_of", "census"] if _defines(kind, "count") else ["marks_of"]:
            if not _defines(kind, method):
                raise TypeError(f"{kind.__name__} has marks, so it must define {method}")


def _require_stated_jobs(kind: type[Family[Any]]) -> None:
    """Each job has a method or is named in `slow`, and never both."""
    name, jobs = kind.__name__, get_args(Job)
    for method in ("objects", "size", "require"):
        if not _defines(kind, method):
            raise TypeError(f"{name} must define {method}")
    if not set(kind.slow) <= set(jobs):
        raise TypeError(f"in {name}, slow is a tuple of some of {', '.join(jobs)}")
    for job in ("count", "rank", "unrank", "sample"):
        if job in kind.slow and _defines(kind, job):
            raise TypeError(f'{name} defines {job}, which is never used while "{job}" is in slow')
        if job not in kind.slow and not _defines(kind, job):
            raise TypeError(
                f'{name} must define {job}, or name "{job}" in slow to leave it to enumeration'
            )


def _defines(kind: type[Family[Any]], method: str) -> bool:
    return getattr(kind, method) is not getattr(Family, method)
