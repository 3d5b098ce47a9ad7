"""`Bijection`: a thin cover on a claim, which it hands to the checker and the samplers."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from functools import cached_property, reduce
from itertools import product
from operator import add, getitem, mul
from types import MappingProxyType
from typing import Any, Generic

from typing_extensions import TypeVar

from holobij._base.arguments import instance, is_hashable, natural, refuse_overrides
from holobij._base.bit_source import Rng, as_source
from holobij._base.text import brief
from holobij.bijections import combining
from holobij.bijections.checker.brief_check import BriefCheck
from holobij.bijections.checker.carried_statistics import Pairs, as_pairs, candidates
from holobij.bijections.checker.exhaustive import against_images, check
from holobij.bijections.checker.orbits import Orbits, orbits_of
from holobij.bijections.checker.random_check import RandomCheck
from holobij.bijections.checker.report import Progress, Report
from holobij.bijections.claim import Claim
from holobij.bijections.declaring import (
    claim_by_functions,
    claim_on_one_class,
    declaration,
    mutual_declaration,
)
from holobij.bijections.equation import equation_of
from holobij.bijections.growth.choice import Growth
from holobij.bijections.joints import composed
from holobij.bijections.prover.proof import Proof
from holobij.bijections.prover.refutations import Refutations, remember
from holobij.bijections.prover.verdict import prove
from holobij.bijections.restriction import restriction
from holobij.bijections.rules.chains import chain_of
from holobij.bijections.rules.maps import RuleMap, claim_by_rules, claims_by_rules
from holobij.bijections.rules.rule_sets import Declaration
from holobij.bijections.rules.syntax import Rule
from holobij.classes.combinatorial_class import CombinatorialClass, Sum, class_of, node_of, pairs
from holobij.classes.objects import Case, no_object
from holobij.classes.statistics import Statistics, by_name, screened
from holobij.pickling import Recipe, Stored, is_shipped, made_by, public

DEFINING = "forward", "__call__", "inverse", "statistics"

Source = TypeVar("Source", default=Any)
Target = TypeVar("Target", default=Any)
OtherSource = TypeVar("OtherSource")
OtherTarget = TypeVar("OtherTarget")


@public
class Bijection(Stored, Generic[Source, Target]):
    """A map between two classes that is claimed to be a bijection. `check` tests the claim.

    If the map is written as rules, `prove` settles the claim at every size.

    Parameters
    ----------
    domain, codomain : CombinatorialClass
        The two sides. The map must keep every mark of the domain.
    forward : callable or dict, unless there are rules
        The map. On a `Sum` it may be a dict with a function for each case, which then takes the
        value inside the `Case`.
    inverse : callable, optional
        The map that goes back.
    size_map : callable, optional
        The size of an image, from the size of its object. It must increase strictly. By default the
        map keeps sizes.
    name : str, optional
        What reports call the map. By default, the name of `forward`.
    images : dict, optional
        For some cases of a `Sum`, the class that the case maps onto. That gives `phi[case]` an
        equation, and `check` tests it.
    statistics : list or dict, optional
        The statistics that `check` tests by default, written as for `check`.
    rules : str, optional
        The map as rules, such as "fork(l, r) -> fork(self(r), self(l))". They give its inverse
        too, run compiled, and can be proved.
    states : Sum, optional
        Cases that may stand on both sides of the rules, which apply until the object leaves them.
    using : dict, optional
        Other bijections, by the names that the rules call them.
    involution : bool
        Whether the map is claimed to be its own inverse. It then needs no `inverse`.
    sign : callable or str, optional
        A sign that the map is claimed to reverse, written as for `check`.

    Examples
    --------
    >>> import holobij as hb
    >>> from itertools import product
    >>> words = hb.CombinatorialClass("W", objects=lambda n: product("ab", repeat=n))
    >>> hb.Bijection(words, words, forward=lambda word: word[::-1]).check(max_size=6).ok
    True
    >>> B = hb.binary_trees
    >>> hb.Bijection(B, B, rules="leaf -> leaf; fork(l, r) -> fork(r, l)")(hb.Tree("22000"))
    Tree("20200")
    """

    name: str
    domain: CombinatorialClass[Source]
    codomain: CombinatorialClass[Target]
    _claim: Claim
    _pairs: Pairs
    _images: Mapping[Any, CombinatorialClass[Any]]
    _HOW_TO_CHANGE = "checks and proofs are of the map as it was declared, so declare another"

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        refuse_overrides(cls, DEFINING, "pass it to Bijection")

    def __init__(
        self,
        domain: CombinatorialClass[Source],
        codomain: CombinatorialClass[Target],
        forward: Callable[[Source], Target] | Mapping[Any, Callable[[Any], Target]] | None = None,
        inverse: Callable[[Target], Source] | None = None,
        *,
        size_map: Callable[[int], float] | None = None,
        name: str | None = None,
        images: Mapping[Any, CombinatorialClass[Any]] | None = None,
        statistics: Statistics = (),
        rules: str | tuple[Rule, ...] | None = None,
        states: CombinatorialClass[Any] | None = None,
        using: Mapping[str, "Bijection[Any, Any]"] | None = None,
        involution: bool = False,
        sign: Callable[[Source], int] | str | None = None,
    ) -> None:
        statistics = by_name(statistics)
        if rules is None:
            if states is not None or using is not None:
                raise TypeError("states= and using= go with rules=")
            claim = claim_by_functions(name, domain, codomain, forward, inverse, size_map)
        elif forward is None and inverse is None:
            lent = _lent(using)
            declared = declaration(name or "phi", domain, codomain, rules, size_map, states, lent)
            claim = claim_by_rules(declared)
        else:
            raise TypeError("rules= are the map and its inverse, so leave out forward and inverse")
        images = dict(images or {})
        for case, image in images.items():
            instance(image, CombinatorialClass, f"the image of {case}")
        claim = replace(claim, images={case: node_of(image) for case, image in images.items()})
        claim = claim_on_one_class(claim, domain, involution, sign)
        if involution and claim.inverse is None and rules is None:
            claim = replace(claim, inverse=claim.forward)
        self._cover(claim, domain, codomain, as_pairs(statistics, domain, codomain), images)
        for case in images:
            self._checked_case(case)
        options = _given(size_map=size_map, name=name, images=images, statistics=statistics)
        options |= _given(rules=rules, states=states, using=using, involution=involution, sign=sign)
        made_by(
            self, Bijection, domain, codomain, **_given(forward=forward, inverse=inverse), **options
        )

    @staticmethod
    def mutual(**maps: Mapping[str, Any]) -> dict[str, "Bijection[Any, Any]"]:
        """Declare maps whose rules call each other.

        Parameters
        ----------
        **maps : dict
            For each map, by the name that calls it: its `domain`, `codomain` and `rules`, and
            perhaps its `size_map`, `states` and `using`.

        Returns
        -------
        dict
            The bijections, by the same names.

        Examples
        --------
        >>> import holobij as hb
        >>> B = hb.binary_trees
        >>> maps = hb.Bijection.mutual(
        ...     f=dict(domain=B, codomain=B, rules="leaf -> leaf; fork(l, r) -> fork(g(r), l)"),
        ...     g=dict(domain=B, codomain=B, rules="leaf -> leaf; fork(l, r) -> fork(l, f(r))"),
        ... )
        >>> maps["f"].prove().ok
        True
        """
        declared = {}
        for name, given in maps.items():
            own = dict(instance(given, dict, f"the declaration of {name}"))
            own["using"] = _lent(own.get("using"))
            declared[name] = mutual_declaration(name, own)
        group = Recipe(Bijection.mutual, **{name: _given(**own) for name, own in maps.items()})
        return {
            name: bijection_of(
                claim, maps[name]["domain"], maps[name]["codomain"], Recipe(getitem, group, name)
            )
            for name, claim in claims_by_rules(declared).items()
        }

    def _cover(
        self,
        claim: Claim,
        domain: CombinatorialClass[Source],
        codomain: CombinatorialClass[Target],
        statistics: Pairs,
        images: Mapping[Any, CombinatorialClass[Any]],
    ) -> None:
        """The classes are kept as the user gave them, since they may have more methods."""
        vars(self).update(_claim=claim, name=claim.name, domain=domain, codomain=codomain)
        vars(self).update(_pairs=statistics, _images=images)

    @property
    def statistics(self) -> Mapping[Any, tuple[Callable[[Source], Any], Callable[[Target], Any]]]:
        """The statistics that the map is declared to carry: by name, a function for each side."""
        sides, every = (
            (self._claim.domain, self._claim.codomain),
            Recipe(getattr, self, "statistics"),
        )

        def on_side(name: Any, side: int) -> Callable[[Any], Any]:
            recipe = Recipe(getitem, Recipe(getitem, every, name), side)
            return screened(self._pairs[name][side], sides[side], recipe)

        return MappingProxyType(
            {name: (on_side(name, 0), on_side(name, 1)) for name in self._pairs}
        )

    def forward(self, value: Source) -> Target:
        """Apply the map. `phi(value)` does the same.

        Parameters
        ----------
        value : object
            An object of the domain.

        Returns
        -------
        object
            Its image.

        Raises
        ------
        ValueError
            If a quick test shows that `value` is outside the domain. The message says why.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.catalog.binary_to_dyck(hb.Tree("22000"))
        (1, 1, 0, 0)
        """
        return self._claim.apply(value)

    def __call__(self, value: Source) -> Target:
        return self._claim.apply(value)

    @cached_property
    def inverse(self) -> "Bijection[Target, Source]":
        """The bijection that goes back. It is a ValueError if no inverse was given."""
        recipe = Recipe(getattr, self, "inverse")
        back = bijection_of(self._claim.inverted(), self.codomain, self.domain, recipe)
        back._pairs = {name: (right, left) for name, (left, right) in self._pairs.items()}
        vars(back)["inverse"] = self
        return back

    @property
    def cases(self) -> tuple[Hashable, ...]:
        """The names of the cases. `phi[name]` is that case, as a bijection onto its own image."""
        return tuple(self._claim.cases)

    def __getitem__(self, case: Hashable) -> "Bijection[Any, Target]":
        """One case, as a bijection from its part of the domain onto its own image."""
        if self._checked_case(case) not in self._restrictions:  # each keeps its brief check
            claim, recipe = restriction(self._claim, case), Recipe(getitem, self, case)
            if isinstance(self.domain, Sum):
                part = self.domain.terms[case]
            else:
                part = class_of(claim.domain, Recipe(getattr, recipe, "domain"))
            if (image := self._images.get(case)) is None:
                image = class_of(claim.codomain, Recipe(getattr, recipe, "codomain"))
            self._restrictions[case] = bijection_of(claim, part, image, recipe)
        return self._restrictions[case]

    def check(
        self,
        max_size: int,
        *,
        statistics: Statistics | None = None,
        involution: bool | None = None,
        sign: Callable[[Source], int] | str | None = None,
        random_sizes: Iterable[int] = (),
        samples: int = 20,
        rng: Rng = 0,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Report:
        """Check that the map is a bijection on every object up to a size, smallest first.

        The check stops at the first size where it is not.

        Parameters
        ----------
        max_size : int
            The largest size of the domain to check.
        statistics : list or dict, optional
            Statistics that the map should carry over. Each is one function for both sides, or a
            pair with a function for each. A name in a side's `statistics` stands for its function.
            By default, those that the map was declared with.
        involution : bool, optional
            Whether the map must be its own inverse. By default, as it was declared.
        sign : callable or str, optional
            A statistic whose values are 1 and -1. The map must reverse it on every object but its
            fixed points. By default, the one that the map was declared with.
        random_sizes : iterable of int, optional
            Larger sizes at which to try uniform objects, from each side that has a sampler.
        samples : int
            How many objects to try at each of those sizes.
        rng : int, numpy.random.Generator or BitSource
            The source of randomness for those objects.
        executor : concurrent.futures.Executor, optional
            Workers to share the work among. The report does not depend on them.
        progress : callable, optional
            It is called as `progress(size, done, total)` while a size is checked.

        Returns
        -------
        Report
            It is true if the check passed. Otherwise its `failures` have the smallest witnesses.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.F.check(max_size=5)
        F: 2 Z + 4 Z^2 B• → B*
        size  domain  codomain  verdict
           1       2         2       ok
           3       4         4       ok
           5      12        12       ok
        A bijection up to size 5: 18 objects, in both directions.
        """
        sides = self.domain, self.codomain
        pairs = self._pairs if statistics is None else as_pairs(statistics, *sides)
        claim = claim_on_one_class(self._claim, self.domain, involution, sign)
        further = RandomCheck(claim, random_sizes, samples, pairs, rng)
        report = check(claim, natural(max_size, "max_size"), pairs, executor, progress)
        if report.ok:
            further.add_to(report)
        if not claim.stated:  # a built-in map with rules is proved, and verify/ checks its images
            remember(claim, report)
            if report.ok:
                report.failures += against_images(claim, lambda _: range(max_size + 1))
        return report

    def prove(self) -> Proof:
        """Prove that the map is a bijection at every size, or refute that, from its rules.

        A declared statistic, image, involution or sign is part of the claim. One that is only
        checked leaves the verdict at "not proved".

        Returns
        -------
        Proof
            It is true if the map is proved, and prints as the argument. A refutation has
            `failures` with witnesses. Otherwise the verdict is "not proved", with a `reason`.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.F.prove().verdict
        'proved'
        >>> B = hb.binary_trees
        >>> hb.Bijection(B, B, rules="leaf -> leaf; fork(l, r) -> fork(l, l)").prove().verdict
        'refuted'
        """
        proof = prove(self._claim, self._pairs)
        proof._again = Recipe(Bijection.prove, self) if proof._derivation else None
        return proof

    @property
    def rules(self) -> str | None:
        """The text of the map's own rules. A function, an inverse and a composition have none."""
        forward = (self._claim.stated or self._claim).forward
        return forward.text if isinstance(forward, RuleMap) and not forward.is_backward else None

    def carried_statistics(
        self,
        on_domain: Statistics | None = None,
        on_codomain: Statistics | None = None,
        max_size: int = 6,
    ) -> list[tuple[str, str]]:
        """Find which statistics the map carries to which, on every object up to a size.

        Parameters
        ----------
        on_domain, on_codomain : list or dict, optional
            Functions of one object, or names in the side's `statistics`. A dict gives them names,
            and a list uses their own. By default, all the `statistics` of that side.
        max_size : int
            The largest size of the domain to check.

        Returns
        -------
        list of (str, str)
            The pairs of names (s, t) such that t(phi(x)) equals s(x) for every such x.

        Raises
        ------
        CheckFailedError
            If the map is not a bijection at those sizes.

        Examples
        --------
        >>> import holobij as hb
        >>> statistics = [hb.Tree.height, hb.Tree.strahler]
        >>> hb.catalog.mirror(hb.binary_trees).carried_statistics(statistics, statistics, 7)
        [('height', 'height'), ('strahler', 'strahler')]
        >>> ("major_index", "inversions") in hb.catalog.foata.carried_statistics(max_size=5)
        True
        """
        sides = product(candidates(on_domain, self.domain), candidates(on_codomain, self.codomain))
        pairs: dict[Any, Any] = {(s, t): (left, right) for (s, left), (t, right) in sides}
        report = self.check(max_size, statistics=pairs)
        if any(failure.law != "statistic" for failure in report.failures):
            report.raise_if_failed()
        return [names for names in pairs if report.statistics[names].carried]

    def orbits(self, size: int) -> Orbits[Source]:
        """Split the objects of one size into the orbits of a map from a class to itself.

        Parameters
        ----------
        size : int
            The size of the objects.

        Returns
        -------
        Orbits
            A list of tuples. It also has the map's `order`, its `fixed_points` and the `lengths`
            of its orbits.

        Raises
        ------
        ValueError
            If the two sides are different classes, or the map is not a bijection at this size.
            The message then has a witness.

        Examples
        --------
        >>> import holobij as hb
        >>> orbits = hb.catalog.kreweras.orbits(4)
        >>> orbits.order, sorted(map(len, orbits))
        (8, [2, 4, 8])
        """
        return orbits_of(self._claim, natural(size, "the size"))

    def sample(self, size: int, /, *, rng: Rng = None, **marks: int) -> Target:
        """Draw a uniform object of the codomain, as the image of one drawn from the domain.

        Parameters
        ----------
        size : int
            The size of the object in the codomain.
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
            If the map is refuted, by the prover, by an earlier `check` or by a brief one on its
            smallest objects. The message has a witness.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.catalog.binary_to_dyck.sample(4, rng=1)
        (1, 1, 1, 1, 0, 0, 0, 0)
        """
        claim = self._claim
        self._refutations.require_none("sampler")
        if (source_size := claim.sizes.preimage(natural(size, "the size"))) is None:
            raise no_object(claim.codomain, size, {})
        self._brief_check.require_sound(claim, source_size)
        value = self.domain.sample(source_size, rng=rng, **marks)
        return self._brief_check.image(claim, value, source_size, int(size))

    def grow(self, size: int, /, *, rng: Rng = None, **marks: int) -> Any:
        """Draw a uniform object of the class that both sides are built from, by applying the map.

        The map is applied again and again, starting from a smallest object. Either the codomain is
        that class, pointed or not, or the domain is and some terms of the codomain are smaller.
        Rules that are proved run compiled, in linear time if each takes constant time on average.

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
            The object that was drawn, with no point and no case.

        Raises
        ------
        ValueError
            If the two sides do not have that form, or the map is refuted as for `sample`.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.F.grow(9, rng=1)
        Tree("202022000")
        """
        size, bits = natural(size, "the size"), as_source(rng)
        self._refutations.require_none("sampler")
        return self._grower.grow(size, marks, bits, self._brief_check)

    def then(self, other: "Bijection[Any, OtherTarget]") -> "Bijection[Source, OtherTarget]":
        """Compose this map with another, which is applied second.

        Parameters
        ----------
        other : Bijection
            Its domain must have the same objects as the codomain of this map, or the same
            specification: the same constructors, by name. Objects are then converted.

        Returns
        -------
        Bijection
            It has an inverse if both have one.

        Raises
        ------
        ValueError
            If the two classes are seen to differ. The message has a witness.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.F.then(hb.repoint_binary)
        repoint-binary ∘ F: 2 Z + 4 Z^2 B• → B• + B
        """
        instance(other, Bijection, "what follows a bijection")
        claim = composed(self._claim, other._claim)
        steps = [*self._operands(Bijection.then), *other._operands(Bijection.then)]
        recipe = Recipe(reduce, Bijection.then, steps)
        return bijection_of(claim, self.domain, other.codomain, recipe)

    def named(self, name: str) -> "Bijection[Source, Target]":
        """Give the map another name.

        Parameters
        ----------
        name : str
            What reports call it.

        Returns
        -------
        Bijection
            The same map, with the same claims.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.F.then(hb.repoint_binary).named("step")
        step: 2 Z + 4 Z^2 B• → B• + B
        """
        claim = replace(self._claim, name=instance(name, str, "the name of a bijection"))
        phi = bijection_of(claim, self.domain, self.codomain, Recipe(Bijection.named, self, name))
        phi._pairs, phi._images = self._pairs, self._images
        return phi

    def __add__(self, other: "Bijection[Any, Any]") -> "Bijection[Case, Case]":
        """The map between the sums of the sides, which applies each of the two to its own cases."""
        if not isinstance(other, Bijection):
            return NotImplemented
        domain, codomain = self.domain + other.domain, self.codomain + other.codomain
        claim = combining.disjoint_sum(
            self._claim, other._claim, node_of(domain), node_of(codomain)
        )
        recipe = Recipe(reduce, add, [*self._operands(add), other])
        return bijection_of(claim, domain, codomain, recipe)

    def __mul__(
        self, other: "Bijection[OtherSource, OtherTarget]"
    ) -> "Bijection[tuple[Source, OtherSource], tuple[Target, OtherTarget]]":
        """The map on pairs, which applies each of the two to its own half."""
        if not isinstance(other, Bijection):
            return NotImplemented
        claim = combining.cartesian_product(self._claim, other._claim)
        sides = pairs(self.domain, other.domain), pairs(self.codomain, other.codomain)
        return bijection_of(claim, *sides, Recipe(mul, self, other))

    def equation(self) -> Any:
        """Return the equation between generating functions that follows if the claim is true.

        `holonomic.recurrence_of` turns that of a bijection on one class into a recurrence.

        Returns
        -------
        sympy.Eq
            The generating function of the codomain, equal to that of the domain.

        Raises
        ------
        ValueError
            If the `size_map` is not a*n + b, or a count of points is not a polynomial.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.F.equation()
        Eq(z*Derivative(B(z), z) + B(z), 4*z**3*Derivative(B(z), z) + 2*z)
        """
        return equation_of(self._claim, is_by_rules=chain_of(self._claim) is not None)

    def __repr__(self) -> str:
        return f"{self.name}: {self.domain} → {self.codomain}"

    def __reduce__(self) -> tuple[Any, ...]:
        reduced = super().__reduce__()
        if is_shipped(self) or not (failed := self._claim.failed_checks):
            return reduced
        recipe = Recipe("refuted map", self._recipe, list(failed))
        return *reduced[:2], (recipe, reduced[2][1])

    def _operands(self, operator: Callable[..., Any]) -> list["Bijection[Any, Any]"]:
        """A long composition or sum is stored flat, since pickle recurses."""
        made = self._recipe
        is_flat = made.maker is reduce and made.arguments[0] is operator
        return made.arguments[1] if is_flat and not self._claim.failed_checks else [self]

    @cached_property
    def _restrictions(self) -> dict[Hashable, "Bijection[Any, Target]"]:
        return {}

    @cached_property
    def _brief_check(self) -> BriefCheck:
        return BriefCheck()

    @cached_property
    def _refutations(self) -> Refutations:
        return Refutations(self._claim)

    @cached_property
    def _grower(self) -> Growth:
        return Growth(self._claim)

    def _checked_case(self, case: Hashable) -> Hashable:
        if not (is_hashable(case) and case in self._claim.cases):
            known = ", ".join(map(str, self.cases)) or "none"
            raise UnknownCaseError(f"{self.name} has no case {brief(case)}; its cases: {known}")
        return case


@public
class UnknownCaseError(KeyError, ValueError):
    """A bijection has no case of that name."""

    __str__ = ValueError.__str__  # KeyError would put the message in quotes


def claim_of(phi: Bijection[Any, Any]) -> Claim:
    """The record behind a public bijection."""
    return phi._claim


def require_unrefuted(phi: Bijection[Any, Any], missing: str) -> None:
    """Raise RefutedError, which says that the map gives no such thing."""
    phi._refutations.require_none(missing)


def bijection_of(
    claim: Claim,
    domain: CombinatorialClass[Any],
    codomain: CombinatorialClass[Any],
    recipe: Recipe,
    images: Mapping[Any, CombinatorialClass[Any]] | None = None,
) -> Bijection[Any, Any]:
    """The public bijection of a claim, given the public classes of the nodes in it."""
    phi: Bijection[Any, Any] = Bijection.__new__(Bijection)
    phi._cover(claim, domain, codomain, statistics={}, images=images or {})
    return made_by(phi, recipe.maker, *recipe.arguments)


def refuted_map(phi: Bijection[Any, Any], reports: list[Report]) -> Bijection[Any, Any]:
    phi._claim.failed_checks[:] = reports
    return phi


def with_its_own_sides(phi: Bijection[Source, Target]) -> Bijection[Source, Target]:
    """Store the sides of a built-in map as parts of it, since they may hold private functions."""
    parts = [(getattr(phi, side), Recipe(getattr, phi, side)) for side in ("domain", "codomain")]
    for case, image in phi._images.items():
        parts.append((image, Recipe(getattr, Recipe(getitem, phi, case), "codomain")))
    for part, recipe in parts:  # the list grows as it is read
        if not is_shipped(part):
            made_by(part, recipe.maker, *recipe.arguments)
            terms = part.terms.items() if isinstance(part, Sum) else ()
            parts += ((t, Recipe(getitem, Recipe(getattr, part, "terms"), k)) for k, t in terms)
    return phi


def carrying(phi: Bijection[Any, Any], stated: Bijection[Any, Any] | str) -> Bijection[Any, Any]:
    """Give a new bijection its statement as rules: their text, or another bijection."""
    claim = phi._claim
    if isinstance(stated, str):
        twin = claim_by_rules(
            Declaration(claim.name, claim.domain, claim.codomain, stated, claim.sizes)
        )
    else:
        twin = stated._claim
    phi._claim = replace(claim, stated=twin)
    return phi


def _given(**options: Any) -> dict[str, Any]:
    """Those that are not left to their defaults, as they stand now."""
    copied = {k: dict(each) if isinstance(each, Mapping) else each for k, each in options.items()}
    return {k: each for k, each in copied.items() if not _is_default(each)}


def _is_default(value: Any) -> bool:
    return value is None or value is False or (type(value) is dict and not value)


def _lent(using: Mapping[str, Bijection[Any, Any]] | None) -> dict[str, Claim]:
    if not isinstance(using, Mapping | None):
        raise TypeError(f"using= must be a dict of bijections by name, not {brief(using)}")
    return {
        name: instance(phi, Bijection, f"the map {brief(name)} in using=")._claim
        for name, phi in (using or {}).items()
    }
