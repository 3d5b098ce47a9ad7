"""`CombinatorialClass` and its operators. Each instance is a thin cover on a node."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from operator import getitem, mul
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Generic, overload

from typing_extensions import TypeVar

from holobij._base.arguments import (
    function,
    instance,
    is_hashable,
    is_index,
    natural,
    refuse_overrides,
)
from holobij._base.bit_source import BitSource, Rng, as_source
from holobij._base.graphs import parts_first
from holobij._base.pointed import Pointed
from holobij._base.text import brief
from holobij.classes import building, counts, enumeration, members, nodes, ranks, sampling
from holobij.classes.declared import Declared, Functions
from holobij.classes.distribution import Distribution
from holobij.classes.family import Family, require_complete
from holobij.classes.generating_functions import GeneratingFunctions
from holobij.classes.marks import Marks, checked_mark_name
from holobij.classes.nodes import Atom, Filter, Named, Node
from holobij.classes.objects import Case
from holobij.classes.statistics import Statistics, by_name, looked_up, screened, statistics_of
from holobij.pickling import Recipe, Stored, is_built_in, made_by, public

MAX_COPIES = 10_000
MAX_FACTORS = 50
MAX_TERMS = 1_000_000
_DEFINING = "objects", "count", "size", "__contains__", "rank", "unrank", "sample", "marks"

Object = TypeVar("Object", covariant=True, default=Any)
Other = TypeVar("Other")


@public
class CombinatorialClass(Stored, Generic[Object]):
    """A set of objects with finitely many of each size.

    Only the generator is required. Each optional function makes one job fast, which holobij would
    otherwise do by going through the generator's output. A check tests the listing against `size`,
    `contains`, `count`, `rank` and `unrank`.

    Parameters
    ----------
    name : str
        What messages call the class, and the name of its generating function.
    objects : callable
        `objects(n)` yields each object of size n once, for n from 0 up. Objects must be hashable.
    size : callable, optional
        `size(x)` returns the size of an object. Without it, holobij searches the generator's
        output.
    contains : callable, optional
        `contains(x)` tells whether a value is an object of the class.
    count : callable, optional
        `count(n)` returns the number of objects of size n.
    rank : callable, optional
        `rank(x)` returns the place of an object in `objects(n)`, from 0.
    unrank : callable, optional
        `unrank(n, r)` returns the object at place r. With `count`, this also gives a sampler.
    sample : callable, optional
        `sample(n, bits)` draws a uniform object, with all its randomness from the `BitSource`.
    equation : str, optional
        The algebraic equation of the generating function, for `holonomic.derive`.
    statistics : list or dict, optional
        Functions of one object, for `.statistics`. A dict gives them names, and a list uses their
        own.

    Examples
    --------
    >>> import holobij as hb
    >>> from itertools import product
    >>> words = hb.CombinatorialClass("W", objects=lambda n: product("ab", repeat=n), size=len)
    >>> words.count(3), ("a", "b") in words
    (8, True)
    >>> 2 * words.pointed()
    2 W•
    """

    _node: Node
    _HOW_TO_CHANGE = "use named() or where(), or give the function to CombinatorialClass"

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        refuse_overrides(cls, _DEFINING, "use where(), or give the function to CombinatorialClass")

    def __init__(
        self,
        name: str,
        objects: Callable[[int], Iterable[Object]],
        *,
        size: Callable[[Any], int] | None = None,
        contains: Callable[[Any], bool] | None = None,
        count: Callable[[int], int] | None = None,
        rank: Callable[[Any], int] | None = None,
        unrank: Callable[[int, int], Object] | None = None,
        sample: Callable[[int, BitSource], Object] | None = None,
        equation: str | None = None,
        statistics: Statistics = (),
    ) -> None:
        instance(name, str, "the name of a class")
        given = Functions(objects, size, contains, count, rank, unrank, sample)
        for role, each in given._asdict().items():
            if each is not None or role == "objects":
                function(each, role)
        named = by_name(statistics)
        checked = tuple((k, function(each, f"the statistic {k}")) for k, each in named.items())
        options = {role: each for role, each in given._asdict().items() if each is not None}
        self._hold(Declared(name, given, equation, checked))
        made_by(self, CombinatorialClass, name, **options, equation=equation, statistics=named)

    @cached_property
    def name(self) -> str:
        """How the class is written, in messages and in its generating function."""
        return str(self._node)

    @cached_property
    def marks(self) -> tuple[str, ...]:
        """The names of the parameters that an object has beside its size."""
        return self._node.marks

    @cached_property
    def equation(self) -> str | None:
        """The algebraic equation that the class was declared with, if any."""
        return self._node.equation if isinstance(self._node, Family | Named) else None

    @cached_property
    def statistics(self) -> dict[str, Callable[[Object], Any]]:
        """The usual functions of an object, and the marks, by name."""
        node, every = self._node, Recipe(getattr, self._recipe, "statistics")
        return {
            name: screened(statistic, node, Recipe(getitem, every, name))
            for name, statistic in statistics_of(node).items()
        }

    def objects(self, size: int, /, **marks: int) -> Iterator[Object]:
        """Iterate over the objects of one size, in the order of their ranks.

        Parameters
        ----------
        size : int
            The size of the objects.
        **marks : int
            Keep to the objects whose marks have these values, as in `u=3`.

        Returns
        -------
        iterator
            The objects, which are made one at a time.

        Examples
        --------
        >>> import holobij as hb
        >>> list(hb.binary_trees.objects(5))
        [Tree("20200"), Tree("22000")]
        >>> list(hb.weighted_trees.objects(3, u=2))
        [Tree("110")]
        """
        return enumeration.objects(self._node, natural(size, "the size"), self._checked(marks))

    def count(self, size: int, /, **marks: int) -> int:
        """Count the objects of one size.

        Parameters
        ----------
        size : int
            The size of the objects.
        **marks : int
            Keep to the objects whose marks have these values, as in `u=3`.

        Returns
        -------
        int
            The exact number.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.binary_trees.count(21), hb.weighted_trees.count(21, u=4)
        (16796, 6928350)
        """
        return counts.count(self._node, natural(size, "the size"), self._checked(marks))

    def size(self, value: object) -> int:
        """Return the size of an object.

        Parameters
        ----------
        value : object
            An object of this class.

        Returns
        -------
        int
            Its size in this class.

        Raises
        ------
        ValueError
            If `value` is not an object of this class. The message says why.

        Examples
        --------
        >>> import holobij as hb
        >>> (hb.Z**2 * hb.binary_trees).size(hb.Tree("200"))
        5
        """
        members.require(self._node, value, thorough=True)
        return members.size_of(self._node, value)

    def __contains__(self, value: object) -> bool:
        return members.contains(self._node, value)

    def rank(self, value: object) -> int:
        """Return the place of an object among those of its size.

        Parameters
        ----------
        value : object
            An object of this class.

        Returns
        -------
        int
            Its place in the order of `objects`, from 0.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.binary_trees.rank(hb.Tree("2220000"))
        4
        """
        return ranks.rank(self._node, value, self.size(value))

    def unrank(self, size: int, rank: int) -> Object:
        """Return the object of one size that has a given rank.

        Parameters
        ----------
        size : int
            The size of the object.
        rank : int
            Its place in the order of `objects`, from 0 to `count(size) - 1`.

        Returns
        -------
        object
            The object at that place.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.binary_trees.unrank(7, 4)
        Tree("2220000")
        """
        if natural(rank, "the rank") >= (total := self.count(size)):
            raise ValueError(
                f"{self} has {brief(total)} objects of size {size}, so none of rank {brief(rank)}"
            )
        return ranks.unrank(self._node, int(size), int(rank))

    def sample(self, size: int, /, *, rng: Rng = None, **marks: int) -> Object:
        """Draw an object of one size, exactly uniformly.

        Parameters
        ----------
        size : int
            The size of the object.
        rng : int, numpy.random.Generator or BitSource, optional
            The source of randomness. A seed gives the same result on every machine. By default,
            each call is seeded afresh.
        **marks : int
            Keep to the objects whose marks have these values, as in `u=3`.

        Returns
        -------
        object
            The object that was drawn.

        Raises
        ------
        ValueError
            If the class has no such object.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.weighted_trees.sample(9, u=2, rng=1)
        Tree("212002100")
        """
        size = natural(size, "the size")
        return sampling.sample(self._node, size, self._checked(marks), as_source(rng))

    def distribution(
        self,
        statistic: Callable[[Object], object] | str | Sequence[Callable[[Object], object] | str],
        size: int,
    ) -> Distribution:
        """Count the objects of one size by the value of a statistic. This lists them all.

        Parameters
        ----------
        statistic : callable, str or list
            A function of one object, or its name in `statistics`. A list of those gives their
            joint distribution, whose values are tuples.
        size : int
            The size of the objects.

        Returns
        -------
        Distribution
            A dict from each value to its number of objects, which prints as a table. It has an
            exact `mean()` and `variance()`, and a `polynomial()`.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.binary_trees.distribution(hb.Tree.height, 9)
        value  objects
            3        6
            4        8
        """
        if isinstance(statistic, list | tuple):
            several = [looked_up(each, self, "a statistic") for each in statistic]
            return Distribution([each(value) for each in several] for value in self.objects(size))
        measure = looked_up(statistic, self, "the statistic")
        return Distribution(measure(value) for value in self.objects(size))

    def generating_function(self) -> Any:
        """Write the generating function of the class in terms of those that it is built from.

        Returns
        -------
        sympy.Expr
            An expression in z, the marks, and a function for each class that is not a sum, a
            product or a pointing with a known number of points.

        Examples
        --------
        >>> import holobij as hb
        >>> (hb.Z + hb.Z**2 * hb.binary_trees.pointed()).generating_function()
        z**3*Derivative(B(z), z) + z
        """
        return GeneratingFunctions().of(self._node)

    def pointed(
        self,
        at: str | Iterable[str] | Callable[[Object], Iterable[object]] | None = None,
        count: Callable[..., object] | None = None,
        *,
        places: int | None = None,
    ) -> "CombinatorialClass[Pointed[Object]]":
        """Make the class of these objects with one point singled out, or several.

        Parameters
        ----------
        at : str, list of str or callable, optional
            On trees, paths, expressions and a grammar's type: the constructors whose nodes are the
            points, such as "leaf", or "*" for every node. A point is then a node's index in
            preorder. On any class: `at(x)` lists the points of an object. By default they are the
            integers in `range(size)`, which for a tree are its nodes.
        count : callable, optional
            `count(n, **marks)` says how many points `at` lists, which is tested on each object that
            is listed or drawn. It lets the class count and sample without enumeration. If it is a
            polynomial, it also gives the generating function. With no `at`, the points are the
            integers below that count, which are never listed.
        places : int, optional
            Single out so many different points, as a tuple in the order in which they are listed.
            `count` is still the number of single points.

        Returns
        -------
        CombinatorialClass
            Its objects are `Pointed(value, point)`.

        Examples
        --------
        >>> import holobij as hb
        >>> at_leaves = hb.binary_trees.pointed(at="leaf")
        >>> list(at_leaves.objects(3))
        [Pointed(Tree("200"), 1), Pointed(Tree("200"), 2)]
        >>> [point for _, point in hb.binary_trees.pointed(places=2).objects(3)]
        [(0, 1), (0, 2), (1, 2)]
        """
        at = list(at) if isinstance(at, Iterator | list) else at  # the recipe keeps it
        node = building.at_places(building.pointed(self._node, at, count), places)
        return class_of(node, Recipe(CombinatorialClass.pointed, self, at, count, places=places))

    def marked(self, **statistics: Callable[[Object], int] | str) -> "CombinatorialClass[Object]":
        """Make the class of the same objects with more parameters, which are called marks.

        A bijection must keep every mark of its domain.

        Parameters
        ----------
        **statistics : callable or str
            For each new mark, a function from an object to an integer from 0 up, or its name in
            `statistics`.

        Returns
        -------
        CombinatorialClass
            Its `objects`, `count` and `sample` take the marks as keywords.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.binary_trees.marked(h=hb.Tree.height).count(9, h=3)
        6
        """
        marks = {key: looked_up(each, self, f"the mark {key}") for key, each in statistics.items()}
        recipe = Recipe(CombinatorialClass.marked, self, **statistics)
        return class_of(building.marked(self._node, marks), recipe)

    def named(self, name: str, *, equation: str | None = None) -> "CombinatorialClass[Object]":
        """Give the class a name, and with it a generating function of its own.

        Parameters
        ----------
        name : str
            The new name.
        equation : str, optional
            The algebraic equation of its generating function.

        Returns
        -------
        CombinatorialClass
            It has the same objects, in the same order.

        Examples
        --------
        >>> import holobij as hb
        >>> pairs = (hb.binary_trees**2).named("C")
        >>> (hb.Z * pairs).generating_function()
        z*C(z)
        """
        node = Named(self._node, instance(name, str, "the name of a class"), equation)
        return class_of(node, Recipe(CombinatorialClass.named, self, name, equation=equation))

    def where(
        self, predicate: Callable[[Object], object], name: str = ""
    ) -> "CombinatorialClass[Object]":
        """Make the class of those objects that satisfy a predicate.

        It counts and ranks by enumeration. It samples by rejection if this class has a sampler.

        Parameters
        ----------
        predicate : callable
            A function of one object, whose result is true for those to keep.
        name : str, optional
            The name of the new class.

        Returns
        -------
        CombinatorialClass
            It has the objects that are kept, in the same order.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.binary_trees.where(lambda tree: tree.height() < 4).count(9)
        6
        """
        node = Filter(self._node, function(predicate, "the predicate"), name)
        return class_of(node, Recipe(CombinatorialClass.where, self, predicate, name))

    @overload
    def __add__(self, other: "CombinatorialClass[Any]") -> "Sum": ...
    @overload
    def __add__(self, other: int) -> "CombinatorialClass[Any]": ...
    def __add__(self, other: "CombinatorialClass[Any] | int") -> "CombinatorialClass[Any]":
        """The disjoint union, with its cases numbered from 0. An integer k is k objects `()`."""
        return _added(self, other)

    def __radd__(self, other: int) -> "CombinatorialClass[Any]":
        return _added(other, self)

    @overload
    def __mul__(self, other: "Monomial") -> "CombinatorialClass[Object]": ...  # type: ignore[overload-overlap]
    @overload
    def __mul__(
        self, other: "CombinatorialClass[Other]"
    ) -> "CombinatorialClass[tuple[Object, Other]]": ...
    @overload
    def __mul__(self, other: int) -> "Sum": ...
    def __mul__(self, other: "CombinatorialClass[Any] | int") -> "CombinatorialClass[Any]":
        """The class of pairs. A monomial only shifts the other factor, and an integer copies it."""
        return (
            _times(self, other) if isinstance(other, CombinatorialClass) else self.__rmul__(other)
        )

    def __rmul__(self, copies: int) -> "Sum":
        _require_few_copies(natural(copies, "the number of copies of a class", minimum=1), self)
        return _NumberedSum([self] * copies)

    def __pow__(self, exponent: int) -> "CombinatorialClass[Any]":
        """The product of so many copies, nested to the left."""
        if natural(exponent, "the exponent") > MAX_FACTORS:
            raise ValueError(f"a class can be raised to powers up to {MAX_FACTORS}")
        if exponent > 1 and exponent * building.factor_count(self._node) > MAX_COPIES:
            raise ValueError(f"a power of powers can have up to {MAX_COPIES:,} factors in all")
        return reduce(mul, [self] * exponent) if exponent else Z**0

    def __eq__(self, other: object) -> bool:
        """Whether the two are one class, or are built alike from the same classes."""
        if not isinstance(other, CombinatorialClass):
            return NotImplemented
        return self is other or (
            self._is_built() and other._is_built() and self._node == other._node
        )

    def __hash__(self) -> int:
        return hash(self._node) if self._is_built() else object.__hash__(self)

    def __repr__(self) -> str:
        return self.name

    def _hold(self, node: Node) -> None:
        """These go before whatever a subclass has under the same names."""
        equation = node.equation if isinstance(node, Family) else None
        vars(self).update(_node=node, name=str(node), equation=equation)

    @property
    def _term_count(self) -> int:
        return 1

    def _is_built(self) -> bool:
        """Whether its node says all about it, as it does not for a user's subclass."""
        if not is_built_in(type(self)) or "_is_unique" in vars(self):
            return False
        try:
            return not isinstance(self._node, Declared) and is_hashable(self._node)
        except AttributeError:
            # A pickle needs the class as a key before it is whole, and that hash must last.
            self._is_unique = True
            return False

    _is_unique: bool

    def _checked(self, marks: Marks) -> Marks:
        return marks and building.checked_marks(self._node, marks)


@public
class FamilyClass(CombinatorialClass[Object]):
    """The class of a `Family`. Subclass it to give users more methods.

    Parameters
    ----------
    family : Family
        An instance, whose methods do the jobs of the class.

    Examples
    --------
    >>> import holobij as hb
    >>> isinstance(hb.catalog.partitions, hb.FamilyClass)
    True
    """

    def __init__(self, family: Family[Object]) -> None:
        require_complete(family)
        self._hold(family)
        made_by(self, FamilyClass, family)


class Monomial(CombinatorialClass[tuple[()]]):
    """A product of `Z` and markers. Its only object is `()`."""

    _node: Atom

    def __init__(self, degree: int, powers: Marks) -> None:
        self._node = Atom(degree, dict(powers))
        made_by(self, "monomial", degree, self._node.powers)

    def __pow__(self, exponent: int) -> "Monomial":
        exponent = natural(exponent, "the exponent")
        powers = {mark: power * exponent for mark, power in self._node.powers.items()}
        return Monomial(self._node.degree * exponent, powers)

    if TYPE_CHECKING:

        @overload  # type: ignore[override]
        def __mul__(self, other: "Monomial") -> "Monomial": ...
        @overload
        def __mul__(self, other: "Sum | int") -> "Sum": ...
        @overload
        def __mul__(self, other: CombinatorialClass[Other]) -> CombinatorialClass[Other]: ...
        def __mul__(self, other: Any) -> Any: ...


@public
class Sum(CombinatorialClass[Case]):
    """A disjoint union of classes, whose objects are `Case(name, value)`.

    `A + B` and `2 * A` are sums too, whose cases are numbered from 0.

    Parameters
    ----------
    terms : dict, optional
        A class for each case. A name may be any hashable value.
    **named : CombinatorialClass
        More terms, each named by its keyword.

    Examples
    --------
    >>> import holobij as hb
    >>> list(hb.Sum(red=hb.Z, blue=hb.Z).objects(1))
    [Case('red', ()), Case('blue', ())]
    """

    _terms: dict[Hashable, CombinatorialClass[Any]]
    _total: int  # of its terms, those of inner sums included

    def __init__(
        self,
        terms: Mapping[Any, CombinatorialClass[Any]] | None = None,
        /,
        **named: CombinatorialClass[Any],
    ) -> None:
        if not isinstance(terms, Mapping | None):
            raise TypeError("the terms of a Sum have names: Sum(left=A, right=B), or write A + B")
        self._terms = {
            name: instance(term, CombinatorialClass, f"the term {name}")
            for name, term in {**(terms or {}), **named}.items()
        }
        if not self._terms:
            raise ValueError("a Sum needs at least one term")
        self._total = sum(term._term_count for term in self._terms.values())

    @property
    def terms(self) -> Mapping[Hashable, CombinatorialClass[Any]]:
        """Each term, by the name of its case."""
        return MappingProxyType(self._terms)

    @property
    def _term_count(self) -> int:
        return self._total

    @cached_property
    def _recipe(self) -> Recipe:  # type: ignore[override]
        return Recipe(Sum, self._terms)

    @cached_property
    def _node(self) -> nodes.Sum:  # type: ignore[override]
        """It is made on first use, and those of inner sums first, so that this never recurses."""
        for inner in parts_first(self, Sum._unfinished_terms)[:-1]:
            inner._node  # noqa: B018
        return nodes.Sum({name: term._node for name, term in self._terms.items()})

    def _unfinished_terms(self) -> list["Sum"]:
        terms = self._terms.values()
        return [term for term in terms if isinstance(term, Sum) and "_node" not in vars(term)]

    if TYPE_CHECKING:  # a sum of monomials gives cases, and any other sum gives pairs

        @overload  # type: ignore[override]
        def __mul__(self, other: Monomial | int) -> "Sum": ...
        @overload
        def __mul__(self, other: CombinatorialClass[Any]) -> CombinatorialClass[Any]: ...
        def __mul__(self, other: Any) -> Any: ...


class _NumberedSum(Sum):
    """Its cases count from 0. Sums that are numbered already merge, so `+` is associative.

    The terms are gathered on first use, so that `sum` of many classes takes linear time.
    """

    _summands: tuple[CombinatorialClass[Any], ...]

    def __init__(self, summands: Sequence[CombinatorialClass[Any]]) -> None:
        self._summands = tuple(summands)
        self._total = sum(summand._term_count for summand in summands)
        if self._total > MAX_TERMS:
            raise ValueError(f"a sum can have up to {MAX_TERMS:,} terms")

    @cached_property
    def _terms(self) -> dict[Hashable, CombinatorialClass[Any]]:  # type: ignore[override]
        terms: list[CombinatorialClass[Any]] = []
        pending = list(reversed(self._summands))
        while pending:
            if isinstance(summand := pending.pop(), _NumberedSum):
                pending += reversed(summand._summands)
            elif isinstance(summand, Sum) and nodes.are_numbers(summand.terms):
                terms += summand.terms.values()
            else:
                terms.append(summand)
        return dict(enumerate(terms))

    @classmethod
    def _stored_as(cls) -> type:
        return Sum


@public
def marker(mark: str) -> Monomial:
    """Make the class that adds one to a mark when it multiplies another, as `U` does for `u`.

    Parameters
    ----------
    mark : str
        The name of the mark: an identifier other than z, n and rng.

    Returns
    -------
    CombinatorialClass
        Its only object is `()`, of size 0.

    Examples
    --------
    >>> import holobij as hb
    >>> (hb.marker("v") * hb.binary_trees).count(5, v=1)
    2
    """
    return Monomial(0, {checked_mark_name(mark): 1})


Z = made_by(Monomial(1, {}), "holobij:Z")
U = made_by(marker("u"), "holobij:U")


def node_of(cls: CombinatorialClass[Any]) -> Node:
    """The structure behind a public class."""
    return cls._node


def class_of(node: Node, recipe: Recipe) -> CombinatorialClass[Any]:
    """The public class of any node but a sum, which `Sum` makes from its terms."""
    if isinstance(node, Atom):
        return Monomial(node.degree, node.powers)
    cls: CombinatorialClass[Any] = CombinatorialClass.__new__(CombinatorialClass)
    vars(cls).update(_node=node, _recipe=recipe)
    return cls


def pairs(left: CombinatorialClass[Any], right: CombinatorialClass[Any]) -> CombinatorialClass[Any]:
    """The product, in which even a monomial is one half of a pair."""
    return class_of(nodes.Product(left._node, right._node), Recipe("pairs", left, right))


def _added(*summands: CombinatorialClass[Any] | int) -> Any:
    if not all(isinstance(part, CombinatorialClass) or is_index(part) for part in summands):
        return NotImplemented
    parts = [
        part if isinstance(part, CombinatorialClass) else part * Z**0
        for part in summands
        if part != 0
    ]
    return _NumberedSum(parts) if len(parts) > 1 else parts[0]


def _times(
    left: CombinatorialClass[Any], right: CombinatorialClass[Any]
) -> CombinatorialClass[Any]:
    """Monomials go inside a sum, so that `4 * Z**2 * A` has four cases of A."""
    if isinstance(left, Sum) and isinstance(right, Monomial):
        left, right = right, left
    if isinstance(left, Monomial) and isinstance(right, Sum):
        return Sum({name: left * term for name, term in right.terms.items()})
    if isinstance(left, Sum) and all(isinstance(term, Monomial) for term in left.terms.values()):
        _require_few_copies(len(left.terms), right)
        return Sum({name: term * right for name, term in left.terms.items()})
    return class_of(building.times(left._node, right._node), Recipe(mul, left, right))


def _require_few_copies(copies: int, cls: CombinatorialClass[Any]) -> None:
    if copies > 1 and copies * cls._term_count > MAX_COPIES:
        raise ValueError(
            f"a sum can have up to {MAX_COPIES:,} copies of a class, where each term of a sum "
            "counts as one"
        )
