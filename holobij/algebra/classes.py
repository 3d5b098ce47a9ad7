"""`CombinatorialClass` and its operators. Each instance is a thin cover on a node."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from operator import attrgetter, mul
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Generic, overload

from typing_extensions import TypeVar

from holobij.randomness.source import BitSource, Rng, as_source
from holobij.structure import building, counts, enumeration, members, nodes, ranks, uniform
from holobij.structure.declared import Declared, Functions
from holobij.structure.distribution import Distribution
from holobij.structure.family import Family, require_complete
from holobij.structure.generating_functions import GeneratingFunctions
from holobij.structure.marks import Marks, checked_mark_name
from holobij.structure.nodes import Atom, Filter, Named, Node
from holobij.structure.objects import Case
from holobij.structure.statistics import Statistics, by_name, looked_up, screened, statistics_of
from holobij.structure.walking import parts_first
from holobij.support.arguments import function, instance, is_index, natural, refuse_overrides
from holobij.support.pointed import Pointed
from holobij.support.text import brief

MAX_COPIES = 10_000
MAX_FACTORS = 50
MAX_TERMS = 1_000_000
_DEFINING = "objects", "count", "size", "__contains__", "rank", "unrank", "sample", "marks"
_HOW_TO_DEFINE = "use where(), or give the function to CombinatorialClass"

Object = TypeVar("Object", covariant=True, default=Any)
Other = TypeVar("Other")


class CombinatorialClass(Generic[Object]):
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

    _term_count = 1  # those of inner sums included

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        refuse_overrides(cls, _DEFINING, _HOW_TO_DEFINE)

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
        named = by_name(statistics).items()
        checked = tuple((key, function(each, f"the statistic {key}")) for key, each in named)
        node = Declared(name, given, equation, checked)
        vars(self).update(name=name, equation=equation, _node=node)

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
        return {name: screened(f, self._node) for name, f in statistics_of(self._node).items()}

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
        return uniform.sample(self._node, size, self._checked(marks), as_source(rng))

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
        at: Callable[[Object], Iterable[object]] | None = None,
        count: Callable[..., object] | None = None,
        *,
        places: int | None = None,
    ) -> "CombinatorialClass[Pointed[Object]]":
        """Make the class of these objects with one point singled out, or several.

        Parameters
        ----------
        at : callable, optional
            `at(x)` lists the points of an object. By default they are the integers in
            `range(size)`, which for a tree are its nodes.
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
        >>> at_leaves = hb.binary_trees.pointed(at=hb.leaf_nodes, count=lambda n: (n + 1) / 2)
        >>> list(at_leaves.objects(3))
        [Pointed(Tree("200"), 1), Pointed(Tree("200"), 2)]
        >>> [point for _, point in hb.binary_trees.pointed(places=2).objects(3)]
        [(0, 1), (0, 2), (1, 2)]
        """
        node = building.at_places(building.pointed(self._node, at, count), places)
        return class_of(node, base=self, at=at)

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
        return class_of(building.marked(self._node, marks), base=self)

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
        return class_of(node, base=self)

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
        return class_of(Filter(self._node, function(predicate, "the predicate"), name), base=self)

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

    def __setattr__(self, attribute: str, value: Any) -> None:
        """A new name or equation also reaches messages, and the classes built from this one."""
        if attribute in _DEFINING:
            raise AttributeError(f"{attribute} of a class cannot be assigned: {_HOW_TO_DEFINE}")
        super().__setattr__(attribute, value)
        change = {"name": nodes.renamed, "equation": nodes.with_equation}.get(attribute)
        if change and hasattr(self, "_node"):  # a subclass may not have called `__init__` yet
            self._node = change(self._node, value)

    def __repr__(self) -> str:
        return self.name

    @cached_property
    def _node(self) -> Node:
        """Only a class from a pickle of release 1.0.0 comes here, with what it had instead."""
        kept = (f"_generated.{role}" for role in ("generate", "measure", "contains"))
        given = (f"_given_{role}" for role in ("count", "rank", "unrank", "sample"))
        functions = Functions(*attrgetter(*kept, *given)(self))
        return Declared(self.name, functions, self.equation)

    def _is_inhabited(self, size: int) -> bool:
        """A size_map that cloudpickle stored with release 1.0.0 names this method."""
        return counts.is_inhabited(self._node, size)

    def _is_built(self) -> bool:
        """Whether operators made this class. A subclass may have state that its node lacks."""
        if type(self) not in _PLAIN_TYPES or "_is_unique" in vars(self):
            return False
        try:
            hash(self._node)
        except AttributeError:
            # A pickle needs the class as a key before it is whole, and that hash must last.
            vars(self)["_is_unique"] = True
            return False
        return not isinstance(self._node, Declared)

    def _checked(self, marks: Marks) -> Marks:
        return marks and building.checked_marks(self._node, marks)


class FamilyClass(CombinatorialClass[Object]):
    """The public class of a family. Subclass it to give users more methods."""

    def __init__(self, family: Family[Object]) -> None:
        require_complete(family)
        vars(self).update(name=family.name, equation=family.equation, _node=family)


class Monomial(CombinatorialClass[tuple[()]]):
    """A product of `Z` and markers. Its only object is `()`."""

    def __init__(self, degree: int, powers: Marks) -> None:
        self.degree, self.powers = degree, dict(powers)

    @cached_property
    def _node(self) -> Atom:
        return Atom(self.degree, self.powers)

    def __pow__(self, exponent: int) -> "Monomial":
        exponent = natural(exponent, "the exponent")
        powers = {mark: power * exponent for mark, power in self.powers.items()}
        return Monomial(self.degree * exponent, powers)

    def times(self, other: "Monomial") -> "Monomial":
        """Multiply by another monomial, as `*` does.

        Parameters
        ----------
        other : Monomial
            A product of `Z` and markers.

        Returns
        -------
        Monomial
            Its size and marks are the sums of those of the two.

        Examples
        --------
        >>> from holobij import U, Z
        >>> Z.times(Z * U)
        Z^2 U
        """
        return self * other

    if TYPE_CHECKING:

        @overload  # type: ignore[override]
        def __mul__(self, other: "Monomial") -> "Monomial": ...
        @overload
        def __mul__(self, other: "Sum | int") -> "Sum": ...
        @overload
        def __mul__(self, other: CombinatorialClass[Other]) -> CombinatorialClass[Other]: ...
        def __mul__(self, other: Any) -> Any: ...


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

    def __init__(
        self,
        terms: Mapping[Any, CombinatorialClass[Any]] | None = None,
        /,
        **named: CombinatorialClass[Any],
    ) -> None:
        if not isinstance(terms, Mapping | None):
            raise TypeError("the terms of a Sum have names: Sum(left=A, right=B), or write A + B")
        self._terms: dict[Hashable, CombinatorialClass[Any]] = {
            name: instance(term, CombinatorialClass, f"the term {name}")
            for name, term in {**(terms or {}), **named}.items()
        }
        if not self._terms:
            raise ValueError("a Sum needs at least one term")
        self._term_count = sum(term._term_count for term in self._terms.values())

    @property
    def terms(self) -> Mapping[Hashable, CombinatorialClass[Any]]:
        """Each term, by the name of its case."""
        return MappingProxyType(self._terms)

    @cached_property
    def _node(self) -> nodes.Sum:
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

    def __init__(self, summands: Sequence[CombinatorialClass[Any]]) -> None:
        self._summands = tuple(summands)
        self._term_count = sum(summand._term_count for summand in summands)
        if self._term_count > MAX_TERMS:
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

    def __reduce__(self) -> tuple[Any, ...]:
        # As a plain sum, since the chain of summands may be too deep for pickle.
        state = {name: value for name, value in vars(self).items() if name != "_summands"}
        return object.__new__, (Sum,), state | {"_terms": self._terms}


_PLAIN_TYPES = CombinatorialClass, Monomial, Sum, _NumberedSum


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


Z = Monomial(1, {})
U = marker("u")


def node_of(cls: CombinatorialClass[Any]) -> Node:
    """The structure behind a public class."""
    return cls._node


def class_of(node: Node, /, **made_from: object) -> CombinatorialClass[Any]:
    """The public class of any node but a sum, which `Sum` makes from its terms.

    What it was made from stays readable, as in `(A * B).left`, since programs could read that in
    release 1.0.0. No pass looks at it.
    """
    if isinstance(node, Atom):
        return Monomial(node.degree, node.powers)
    cls: CombinatorialClass[Any] = CombinatorialClass.__new__(CombinatorialClass)
    vars(cls).update(_node=node, **made_from)
    if isinstance(node, nodes.Pointing):
        vars(cls).update(formula=node.points.count, formula_marks=node.points.count_marks)
    elif isinstance(node, Filter):
        vars(cls).update(predicate=node.predicate)
    return cls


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
    node = building.times(left._node, right._node)
    if not isinstance(node, nodes.Shifted):
        return class_of(node, left=left, right=right)
    base = right if isinstance(left, Monomial) else left
    if node.base is not base._node:  # it was shifted already, and the two factors have merged
        base = vars(base)["base"]
    return class_of(node, base=base, factor=class_of(node.factor))


def _require_few_copies(copies: int, cls: CombinatorialClass[Any]) -> None:
    if copies > 1 and copies * cls._term_count > MAX_COPIES:
        raise ValueError(
            f"a sum can have up to {MAX_COPIES:,} copies of a class, where each term of a sum "
            "counts as one"
        )
