"""What a check found."""

import pickle
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import asdict, dataclass, field
from html import escape
from typing import Any, NamedTuple, TypeAlias

import holobij
from holobij._base.text import html_table, plain_table
from holobij.bijections.checker.guarded_calls import Raised, attempt
from holobij.bijections.claim import Claim
from holobij.classes.marks import MarkValues
from holobij.classes.nodes import Node
from holobij.pickling import Recipe, public, stored_by_fields

Progress: TypeAlias = Callable[[int, int, int], None]

# In the order in which they are tested and reported.
LAWS = (
    "enumeration",
    "duplicates",
    "counts",
    "mutation",
    "function",
    "exception",
    "image",
    "size",
    "marks",
    "injective",
    "surjective",
    "involution",
    "round trip",
    "sign",
    "statistic",
    "nonempty",
)
_LAWS_ABOUT_AN_IMAGE = set(LAWS[LAWS.index("image") :]) - {"surjective", "nonempty"}
_LAWS_OF_EITHER_SIDE = ("enumeration", "duplicates")
_ABOUT_THE_INVERSE = re.compile("^inverse |, inverse raises ")


@public
@stored_by_fields()
@dataclass(frozen=True)
class Failure:
    """A law that the map breaks, with the first witness at the smallest size.

    Attributes
    ----------
    law : str
        The name of the law, such as "injective".
    size : int
        The size of the domain at which it fails.
    witness : object
        The object that shows it. For "injective" it is two objects with the same image.
    message : str
        What went wrong, in words.
    sampled : bool
        Whether the witness was drawn at random, and so may not be the smallest.

    Examples
    --------
    >>> import holobij as hb
    >>> trees = hb.binary_trees
    >>> failure = hb.Bijection(trees, trees, lambda t: trees.unrank(len(t), 0)).check(7).failures[0]
    >>> failure.law, failure.size, failure.witness
    ('injective', 5, (Tree("20200"), Tree("22000")))
    """

    law: str
    size: int
    witness: Any
    message: str
    sampled: bool = False

    def __str__(self) -> str:
        where = "on a random object of" if self.sampled else "at"
        return f"{self.law}, {where} size {self.size}: {self.message}"


@public
@stored_by_fields()
@dataclass
class StatisticResult:
    """Whether a statistic is carried over, and if not, whether its distribution is.

    Attributes
    ----------
    failure : Failure or None
        The smallest object on which it is not carried.
    distributions_differ_at : int or None
        The first size at which the two sides have different distributions.

    Examples
    --------
    >>> import holobij as hb
    >>> report = hb.catalog.mirror(hb.binary_trees).check(5, statistics={"word": str})
    >>> print(report.statistics["word"])
    not carried, though the two distributions agree
    """

    failure: Failure | None = None
    distributions_differ_at: int | None = None

    @property
    def carried(self) -> bool:
        """Whether each object has the same value as its image."""
        return self.failure is None

    @property
    def distributions_agree(self) -> bool:
        """Whether both sides have equally many objects with each value, at every size checked."""
        return self.distributions_differ_at is None

    def __str__(self) -> str:
        if self.carried:
            return "carried"
        if self.distributions_agree:
            return "not carried, though the two distributions agree"
        return f"not carried, and the distributions differ at size {self.distributions_differ_at}"


@public
@stored_by_fields()
@dataclass
class Evidence:
    """The uniform objects from one side that were tried at one size. They prove nothing.

    Attributes
    ----------
    size : int
        The size of the domain.
    side : str
        "domain" or "codomain".
    samples : int
        How many objects were tried.
    untested : tuple of str
        The laws that these classes and maps cannot test at such a size.

    Examples
    --------
    >>> import holobij as hb
    >>> print(hb.F.check(3, random_sizes=[101]).evidence[0])
    20 objects of the domain at size 101
    """

    size: int
    side: str
    samples: int = 0
    untested: tuple[str, ...] = ()

    def __str__(self) -> str:
        gaps = f" (not tested: {', '.join(self.untested)})" if self.untested else ""
        return f"{self.samples} objects of the {self.side} at size {self.size:,}{gaps}"


@public
@stored_by_fields()
@dataclass
class Tally:
    """The objects seen at one size of the domain, by case and by the values of the marks.

    Attributes
    ----------
    size, image_size : int
        The sizes on the two sides. The second is None if the first has no counterpart.
    domain, codomain : Counter
        The number of objects for each tuple of the marks' values.
    cases : Counter
        The same for the domain, by pairs of a case and such a tuple.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.F.check(3).tallies[3].domain.total()
    4
    """

    size: int
    image_size: int | None
    domain: Counter[MarkValues] = field(default_factory=Counter)
    codomain: Counter[MarkValues] = field(default_factory=Counter)
    cases: Counter[tuple[Hashable, MarkValues]] = field(default_factory=Counter)


@public
class CheckFailedError(AssertionError):
    """An AssertionError for a bijection that did not pass its check.

    Parameters
    ----------
    report : Report or Proof
        What the check or the prover found. It is kept as `.report`.

    Examples
    --------
    >>> import holobij as hb
    >>> try:
    ...     hb.Bijection(hb.Z, hb.Z**2, tuple).check(2).raise_if_failed()
    ... except hb.CheckFailedError as error:
    ...     print(error.report.failures[0].law)
    counts
    """

    def __init__(self, report: Any) -> None:
        super().__init__(report)
        self.report = report


@public
class RefutedError(CheckFailedError, ValueError):
    """Something was asked of a map that only a bijection has. A check or a proof refutes it."""

    def __init__(self, report: Any, missing: str = "sampler") -> None:
        super().__init__(report)
        self.missing = missing

    def __str__(self) -> str:
        cause = "fails its check" if isinstance(self.report, Report) else "is refuted"
        failures = "; ".join(map(str, self.report.failures))
        return f"{self.report.title} gives no {self.missing}, since it {cause}: {failures}"


@public
@dataclass
class Report:
    """The result of `Bijection.check`. It is true if the check passed, and prints as a table.

    Attributes
    ----------
    title : str
        The name of the map, with its two sides.
    max_size : int
        The largest size that was asked for.
    marks : tuple of str
        The marks that the map had to keep.
    has_inverse : bool
        Whether an inverse was checked too.
    tallies : list
        For each size that was checked, the numbers of objects on the two sides.
    failures : list of Failure
        The laws that were broken.
    statistics : dict of StatisticResult
        The result for each statistic, by its name.
    evidence : list of Evidence
        What was tried at the random sizes.
    tests_involution, tests_sign : bool
        Whether the map had to be an involution, and whether it had to reverse a sign.

    Examples
    --------
    >>> import holobij as hb
    >>> report = hb.G.check(6)
    >>> report.ok, report.objects, report.failures
    (True, 234, [])
    """

    title: str
    max_size: int
    marks: tuple[str, ...]
    has_inverse: bool
    tallies: list[Tally] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    statistics: dict[Any, StatisticResult] = field(default_factory=dict)
    evidence: list[Evidence] = field(default_factory=list)
    # For pictures.
    _forward: Callable[[Any], Any] | None = field(default=None, compare=False)
    _sides: tuple[Node, Node] | None = field(default=None, compare=False)
    tests_involution: bool = False
    tests_sign: bool = False
    _images: list[list[Any]] | None = field(default=None, compare=False)  # once unpickled

    @property
    def ok(self) -> bool:
        """Whether every size was checked, at least one object was seen, and no law failed."""
        return not self.failures and len(self.tallies) > self.max_size and self.objects > 0

    @property
    def objects(self) -> int:
        """How many objects of the domain were checked."""
        return sum(tally.domain.total() for tally in self.tallies)

    def raise_if_failed(self) -> None:
        """Do nothing if the check passed, and raise an error that shows the report if not.

        Raises
        ------
        CheckFailedError
            An AssertionError, so that this one line makes a test.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.G.check(6).raise_if_failed()
        """
        __tracebackhide__ = True  # pytest then points at the caller's line
        if not self.ok:
            raise CheckFailedError(self)

    def to_dict(self) -> dict[str, Any]:
        """Return the report as plain data.

        Returns
        -------
        dict
            It can be written as JSON, with holobij's version. A witness is given by its `repr`.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.F.check(1).to_dict()["sizes"][-1]
        {'size': 1, 'image_size': 1, 'domain': 2, 'codomain': 2}
        """
        return {
            "version": holobij.__version__,
            "bijection": self.title,
            "ok": self.ok,
            "max_size": self.max_size,
            "objects": self.objects,
            "tests_involution": self.tests_involution,
            "tests_sign": self.tests_sign,
            "sizes": [
                {"size": t.size, "image_size": t.image_size}
                | {"domain": t.domain.total(), "codomain": t.codomain.total()}
                for t in self.tallies
            ],
            "failures": [vars(found) | {"witness": repr(found.witness)} for found in self.failures],
            "statistics": {
                str(name): {"carried": s.carried, "distributions_agree": s.distributions_agree}
                for name, s in self.statistics.items()
            },
            "evidence": [asdict(e) | {"untested": list(e.untested)} for e in self.evidence],
        }

    def __reduce__(self) -> tuple[Any, ...]:
        """Store the witnesses' images, so that the pickle needs none of a user's functions."""
        found = counterexample_in(self)
        images = found and [trail[1:] for trail in found.trails]
        if isinstance(attempt(pickle.dumps, images), Raised):
            images = None
        fields = {name: value for name, value in vars(self).items() if name in _STORED_FIELDS}
        return Recipe(Report, **fields, _images=images).reduced()

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return "\n".join([self.title, plain_table(*self._table()), *self._conclusions()])

    def _repr_html_(self) -> str:
        lines = "".join(f"<p>{escape(line)}</p>" for line in self._conclusions())
        return f"<p><b>{escape(self.title)}</b></p>{html_table(*self._table())}{lines}"

    @property
    def _fatal_failures(self) -> list[Failure]:
        """The failures that end the check, within the exhaustive range."""
        return [found for found in self.failures if found.law != "statistic" and not found.sampled]

    def _table(self) -> tuple[list[str], list[list[str]]]:
        resized = any(tally.image_size != tally.size for tally in self.tallies)
        header = ["size", *["image size"] * resized, "domain", "codomain", "verdict"]
        rows = []
        for tally in self.tallies:
            broken = [failure.law for failure in self._fatal_failures if failure.size == tally.size]
            if tally.domain or tally.codomain or broken:
                image_size = "-" if tally.image_size is None else str(tally.image_size)
                counts = [f"{tally.domain.total():,}", f"{tally.codomain.total():,}"]
                verdict = "FAILED" if broken else "ok"
                rows.append([str(tally.size), *[image_size] * resized, *counts, verdict])
        return header, rows

    def _conclusions(self) -> list[str]:
        failures = [f"FAILED: {failure}" for failure in self.failures]
        if self._fatal_failures or len(self.tallies) <= self.max_size:
            return failures or ["Cut short: no verdict."]
        how = "in both directions" if self.has_inverse else "with no inverse given"
        kept = f", keeping {', '.join(self.marks)}" if self.marks else ""
        lines = [f"A bijection up to size {self.max_size}{kept}: {self.objects:,} objects, {how}."]
        lines += ["An involution at those sizes."] * self.tests_involution
        lines += ["It reverses the sign of every object that it moves."] * self.tests_sign
        lines += [f"Statistic {name}: {result}." for name, result in self.statistics.items()]
        lines += [f"Random evidence, not proof: {evidence}." for evidence in self.evidence]
        return lines + failures


_STORED_FIELDS = {name for name in Report.__match_args__ if not name.startswith("_")}


def new_report(
    claim: Claim, max_size: int, marks: tuple[str, ...], failures: Iterable[Failure] = ()
) -> Report:
    report = Report(repr(claim), max_size, marks, claim.inverse is not None, [], list(failures))
    report.tests_involution, report.tests_sign = claim.is_involution, claim.sign is not None
    report._forward, report._sides = claim.forward, (claim.domain, claim.codomain)
    return report


class Counterexample(NamedTuple):
    """The first failure that has a witness."""

    failure: Failure
    trails: list[list[Any]]  # each object of the witness, and then the images that matter
    side: Node | None  # of the witness, if that is known
    codomain: Node | None


def counterexample_in(report: Report) -> Counterexample | None:
    failure = next((f for f in report.failures if f.law not in ("counts", "nonempty")), None)
    if failure is None:
        return None
    domain, codomain = report._sides or (None, None)
    is_backward = failure.law == "surjective" or bool(_ABOUT_THE_INVERSE.search(failure.message))
    trails = [[x] for x in (failure.witness if failure.law == "injective" else [failure.witness])]
    steps = (failure.law in _LAWS_ABOUT_AN_IMAGE) + (failure.law == "involution")
    for number, trail in enumerate(trails):
        if report._images:
            trail += report._images[number]
        elif report._forward and not is_backward:
            for _ in range(steps):
                trail.append(attempt(report._forward, trail[-1]))
    side = None if failure.law in _LAWS_OF_EITHER_SIDE else codomain if is_backward else domain
    return Counterexample(failure, trails, side, codomain)
