"""The bijection: two classes, and a map each way."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from concurrent.futures import Executor
from functools import cached_property, partial
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from holobij.framework.classes import CombinatorialClass
from holobij.framework.objects import Case, NotInClassError
from holobij.framework.report import Progress, Report
from holobij.framework.rows import Rows
from holobij.framework.sizes import SAME_SIZE, Increasing, SizeMap
from holobij.framework.statistics import Statistics, as_pairs, by_name
from holobij.framework.sums import Sum
from holobij.framework.views import function_name
from holobij.randomness.source import Rng, as_source
from holobij.support.arguments import function, instance, natural
from holobij.support.text import brief

if TYPE_CHECKING:
    from holobij.framework.growing import Grower

Map: TypeAlias = Callable[[Any], Any]
RowMap: TypeAlias = Callable[[Rows, int], Rows]  # rows and their size, to rows of the same shape


class RowMaps(NamedTuple):
    """The block form of a bijection between classes that have a row form."""

    forward: RowMap
    inverse: RowMap


class Bijection:
    """A claimed bijection between two classes. `check` confirms the claim or refutes it.

    `forward` is a function, or on a `Sum` a dict with a function for each case. `size_map` gives
    the size of an image, if that differs; it is strictly increasing. `images` may name the class
    that a case maps onto, which gives that case an equation. `statistics` are those that `check`
    tests by default.

    >>> from itertools import product
    >>> words = CombinatorialClass("W", objects=lambda n: product("ab", repeat=n))
    >>> Bijection(words, words, forward=lambda word: word[::-1]).check(max_size=6).ok
    True
    """

    # What the brief check before sampling has covered, and whether it met any object.
    _trusted_to: float = -1
    _was_tried = False

    def __init__(
        self,
        domain: CombinatorialClass,
        codomain: CombinatorialClass,
        forward: Map | Mapping[Any, Map],
        inverse: Map | None = None,
        *,
        size_map: Callable[[int], int] | None = None,
        name: str | None = None,
        images: Mapping[Any, CombinatorialClass] | None = None,
        statistics: Statistics = (),
    ) -> None:
        self.domain = instance(domain, CombinatorialClass, "the domain")
        self.codomain = instance(codomain, CombinatorialClass, "the codomain")
        if isinstance(forward, Mapping):
            forward = _by_cases(domain, forward)
        self._forward: Map = function(forward, "forward")
        self._inverse: Map | None = None if inverse is None else function(inverse, "inverse")
        self.name = name or function_name(forward, "phi")
        self._sizes: SizeMap = SAME_SIZE
        if size_map is not None:
            self._sizes = Increasing(function(size_map, "size_map"), domain._is_inhabited)
        self.statistics = as_pairs(statistics)
        self._row_maps: RowMaps | None = None
        self._cases = dict(domain.terms) if isinstance(domain, Sum) else {}
        self._images = dict(images or {})
        for case, image in self._images.items():
            instance(image, CombinatorialClass, f"the image of {self._checked_case(case)}")

    def forward(self, value: Any) -> Any:
        """Apply the map. A value outside the domain is a ValueError that says why."""
        try:
            self.domain._require(value, thorough=False)
        except NotInClassError as error:
            raise NotInClassError(f"{self.name} is defined on {self.domain}: {error}") from None
        return self._forward(value)

    __call__ = forward

    @cached_property
    def inverse(self) -> "Bijection":
        """The bijection that goes back."""
        if self._inverse is None:
            raise ValueError(f"{self.name} was declared with no inverse")
        name = f"{self.name}⁻¹"
        back = derived(
            self.codomain, self.domain, self._inverse, self._forward, self._sizes.inverted(), name
        )
        back._row_maps = self._row_maps and RowMaps(*reversed(self._row_maps))
        back.statistics = {name: (right, left) for name, (left, right) in self.statistics.items()}
        back.__dict__["inverse"] = self
        return back

    @property
    def cases(self) -> tuple[Hashable, ...]:
        """The names of the cases. `phi[name]` is that case, as a bijection onto its own image."""
        return tuple(self._cases)

    def __getitem__(self, case: Hashable) -> "Bijection":
        from holobij.framework.cases import restriction

        if self._checked_case(case) not in self._restrictions:  # each keeps its brief check
            self._restrictions[case] = restriction(self, case)
        return self._restrictions[case]

    @cached_property
    def _restrictions(self) -> dict[Hashable, "Bijection"]:
        return {}

    def check(
        self,
        max_size: int,
        *,
        statistics: Statistics | None = None,
        random_sizes: Iterable[int] = (),
        samples: int = 20,
        rng: Rng = 0,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Report:
        """Check every law on every object of the domain up to `max_size`, smallest first.

        The check stops at the first size where the map is no bijection. Each of `statistics` is a
        function for both sides, or a pair of one for each. At each of `random_sizes` it goes on
        with `samples` uniform objects from each side that can sample. An `executor` shares the
        work out, and `progress(size, done, total)` is called as a size advances.
        """
        from holobij.framework.checker import check
        from holobij.framework.random_check import RandomCheck

        pairs = self.statistics if statistics is None else as_pairs(statistics)
        further = RandomCheck(self, random_sizes, samples, pairs, rng)
        report = check(self, natural(max_size, "max_size"), pairs, executor, progress)
        if report.ok:
            further.add_to(report)
        return report

    def carried_statistics(
        self, on_domain: Statistics, on_codomain: Statistics, max_size: int
    ) -> list[tuple[str, str]]:
        """The pairs of names (s, t) such that t(phi(x)) equals s(x) for every x up to `max_size`.

        Each side is a list of functions, or a dict of them by name.
        """
        sides = product(by_name(on_domain).items(), by_name(on_codomain).items())
        pairs: dict[Any, Any] = {(s, t): (left, right) for (s, left), (t, right) in sides}
        report = self.check(max_size, statistics=pairs)
        if any(failure.law != "statistic" for failure in report.failures):
            report.raise_if_failed()
        return [names for names in pairs if report.statistics[names].carried]

    def sample(self, size: int, /, *, rng: Rng = None, **marks: int) -> Any:
        """Draw a uniform object of the codomain, as the image of one drawn from the domain.

        The map is first checked on its smallest objects. A failure is a ValueError, with a witness.
        """
        if (source_size := self._sizes.preimage(natural(size, "the size"))) is None:
            raise self.codomain._emptiness(size, {})
        self._require_sound(source_size)
        value = self.domain.sample(source_size, rng=rng, **marks)
        if self._was_tried:
            return self._forward(value)
        from holobij.framework.trusting import tested_image

        return tested_image(self, value, source_size, int(size))

    def grow(self, size: int, /, *, rng: Rng = None, **marks: int) -> Any:
        """Draw a uniform object of the class that both sides are built from, by applying the map.

        Either the codomain is that class, pointed or not, or the domain is and some terms of the
        codomain are smaller. With marks, the object is uniform among those that have them.
        The map is first checked on its smallest objects, as for `sample`.
        """
        size, bits = natural(size, "the size"), as_source(rng)
        try:
            grower = self._grower
        except ValueError as reason:
            raise ValueError(f"{self.name} gives no sampler: {reason}") from None
        wanted = grower.base._checked_marks(marks)
        self._require_sound(grower.largest_source(size))
        value = grower.grow(size, wanted, bits)
        if grower.base._measures_quickly and (found := grower.base._size(value)) != size:
            raise ValueError(f"{self.name} grew an object of size {found}, not {size}: see check()")
        return value

    def _require_sound(self, size: int) -> None:
        if size > self._trusted_to:
            from holobij.framework.trusting import require_sound

            require_sound(self, size)

    @cached_property
    def _grower(self) -> "Grower":
        from holobij.framework.growing import Grower

        return Grower(self)

    def then(self, other: "Bijection") -> "Bijection":
        """This map followed by another."""
        from holobij.framework.combining import composition

        instance(other, Bijection, "what follows a bijection")
        return composition(self, other)

    def __add__(self, other: "Bijection") -> "Bijection":
        from holobij.framework.combining import disjoint_sum

        return disjoint_sum(self, other) if isinstance(other, Bijection) else NotImplemented

    def __mul__(self, other: "Bijection") -> "Bijection":
        from holobij.framework.combining import cartesian_product

        return cartesian_product(self, other) if isinstance(other, Bijection) else NotImplemented

    def equation(self) -> Any:
        """What the bijection proves, as a sympy `Eq` of generating functions: codomain = domain."""
        from holobij.framework.series import equation_of

        return equation_of(self)

    def __getstate__(self) -> dict[str, Any]:
        # The counts that `grow` keeps can take megabytes, and would travel with every task.
        caches = "_grower", "_restrictions"
        return {name: value for name, value in vars(self).items() if name not in caches}

    def __repr__(self) -> str:
        return f"{self.name}: {self.domain} → {self.codomain}"

    def _checked_case(self, case: Hashable) -> Hashable:
        if case not in self.cases:
            known = ", ".join(map(str, self.cases)) or "none"
            raise UnknownCaseError(f"{self.name} has no case {brief(case)}; its cases: {known}")
        return case


class UnknownCaseError(KeyError, ValueError):
    __str__ = ValueError.__str__  # KeyError would put the message in quotes


def derived(
    domain: CombinatorialClass,
    codomain: CombinatorialClass,
    forward: Map,
    inverse: Map | None,
    sizes: SizeMap,
    name: str,
) -> Bijection:
    """Make a bijection whose sizes correspond in a way already worked out."""
    bijection = Bijection(domain, codomain, forward, inverse, name=name)
    bijection._sizes = sizes
    return bijection


def _by_cases(domain: CombinatorialClass, maps: Mapping[Any, Map]) -> Map:
    if not isinstance(domain, Sum) or set(maps) != set(domain.terms):
        raise ValueError(f"forward= needs one function for each case of the domain, {domain}")
    functions = {case: function(given, f"the map of {case}") for case, given in maps.items()}
    return partial(_on_its_case, functions)


def _on_its_case(functions: Mapping[Any, Map], case: Case) -> Any:
    return functions[case.name](case.value)
