"""Whether a map carries statistics from one side to the other, and whether it reverses a sign."""

from collections import Counter
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeAlias

from holobij._base.arguments import is_index
from holobij._base.plain import are_plain
from holobij._base.text import brief
from holobij.bijections.checker.findings import Findings
from holobij.bijections.checker.report import Failure, StatisticResult
from holobij.classes.distribution import comparable
from holobij.classes.family import Statistic
from holobij.classes.statistics import Statistics, by_name, looked_up

Pairs: TypeAlias = dict[Any, tuple[Statistic, Statistic]]


def as_pairs(statistics: Statistics, domain: Any, codomain: Any) -> Pairs:
    """Each statistic serves both sides, or is a pair with one for each. The sides are public
    classes, whose statistics may be given by name.
    """
    pairs = {}
    for name, entry in by_name(statistics).items():
        left, right = (
            entry if isinstance(entry, tuple | list) and len(entry) == 2 else (entry, entry)
        )
        if isinstance(entry, str) and entry != name and name in domain.statistics:
            raise ValueError(
                f"a key only names a statistic, so {name} would stand for {entry} on both sides: "
                f"to test that one goes to the other, write [({name!r}, {entry!r})]"
            )
        role = f"the statistic {name}"
        pairs[name] = looked_up(left, domain, role), looked_up(right, codomain, role)
    return pairs


def candidates(statistics: Statistics | None, side: Any) -> Iterable[tuple[str, Any]]:
    """The statistics of one side, a public class, among which to search for carried pairs."""
    if is_index(statistics):
        raise TypeError(f"statistics must be a dict or a list; write max_size={statistics}")
    if statistics is None and not (statistics := list(side.statistics)):
        raise ValueError(
            f"{side} has no statistics by name: pass some, or declare it with statistics="
        )
    return by_name(statistics).items()


@dataclass
class Comparison:
    """The statistics that are not carried on some objects of one size, by name."""

    failures: dict[Any, Failure] = field(default_factory=dict)
    # How many more objects than images have each value, where that is not 0.
    surpluses: dict[Any, dict[Any, int]] = field(default_factory=dict)

    def absorb(self, later: "Comparison") -> None:
        self.failures = later.failures | self.failures
        for name, surplus in later.surpluses.items():
            _add_to(self.surpluses.setdefault(name, {}), surplus.items())

    def add_to(self, results: dict[Any, StatisticResult]) -> None:
        """Record the failures. The comparison must cover all the objects of its size."""
        for name, failure in self.failures.items():
            result = results[name]
            result.failure = result.failure or failure
            if result.distributions_agree and self.surpluses[name]:
                result.distributions_differ_at = failure.size


def compare(
    sides: tuple[list[Any], list[Any]], pairs: Pairs, findings: Findings, executor: Executor | None
) -> Comparison:
    """Compare objects of one size with their images."""
    plain = list(map(are_plain, sides)) if pairs else []
    known: dict[tuple[int, int], tuple[list[Any], Counter[Any]]] = {}

    def measured(name: Any, side: int) -> tuple[list[Any], Counter[Any]]:
        statistic, role = pairs[name][side], f"the statistic {name}"
        if (key := (id(statistic), side)) not in known:  # a function may serve in many pairs
            measure = partial(_measure, statistic)
            found = findings.apply(role, measure, sides[side], plain[side], executor)
            known[key] = found, Counter(found)
        return known[key]

    comparison = Comparison()
    for name in pairs:
        (before, on_domain), (after, on_images) = measured(name, 0), measured(name, 1)
        if before == after:
            continue
        first = next(k for k in range(len(before)) if before[k] != after[k])
        value, image = sides[0][first], sides[1][first]
        message = (
            f"{name} is {brief(before[first])} on {brief(value)}, "
            f"but {brief(after[first])} on its image {brief(image)}"
        )
        comparison.failures[name] = Failure("statistic", findings.size, value, message)
        surplus = comparison.surpluses[name] = dict(on_domain)
        _add_to(surplus, ((each, -number) for each, number in on_images.items()))
    return comparison


def check_sign(sign: Statistic, values: list[Any], images: list[Any], findings: Findings) -> None:
    """Each sign is 1 or -1, and the map reverses that of every object that it moves."""
    measure = partial(_measure, sign)
    signs = (findings.apply("the sign", measure, x, are_plain(x)) for x in (values, images))
    for value, image, before, after in zip(values, images, *signs, strict=True):
        for owner, found in (value, before), (image, after):
            if found not in (1, -1):
                message = f"the sign of {brief(owner)} is {brief(found)}, but a sign is 1 or -1"
                findings.fail("sign", value, message)
                return
        if before == after and image != value:
            message = f"{brief(value)} goes to {brief(image)}, and both have the sign {before}"
            findings.fail("sign", value, message)
            return


def _add_to(surplus: dict[Any, int], changes: Iterable[tuple[Any, int]]) -> None:
    for value, change in changes:
        if total := surplus.pop(value, 0) + change:
            surplus[value] = total


def _measure(statistic: Statistic, value: Any) -> Any:
    found = comparable(statistic(value))
    hash(found)  # so that an unhashable value is reported with its witness
    return found
