"""Whether a map carries statistics from one side to the other."""

from collections import Counter
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any, TypeAlias

from holobij._base.arguments import is_index
from holobij._base.plain import are_plain
from holobij._base.text import brief
from holobij.bijections.checker.findings import Findings
from holobij.bijections.checker.guarded_calls import Changed, Raised, attempt_all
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
    """What a search tries on one side, which is a public class."""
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
        """It must be of all the objects of the size."""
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
            found = measure_all(role, statistic, sides[side], findings, executor, plain[side])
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


def measure_all(
    role: str,
    statistic: Statistic,
    values: list[Any],
    findings: Findings,
    executor: Executor | None,
    is_plain: bool,
) -> list[Any]:
    measure = partial(_measure, statistic)
    results = list(chain(*attempt_all(measure, values, is_plain, executor)))
    for value, found in zip(values, results, strict=True):
        if isinstance(found, Changed):
            raise findings.changed(role, value, found.into)
        if isinstance(found, Raised):
            raise findings.raised(role, value, found)
    return results


def _add_to(surplus: dict[Any, int], changes: Iterable[tuple[Any, int]]) -> None:
    for value, change in changes:
        if total := surplus.pop(value, 0) + change:
            surplus[value] = total


def _measure(statistic: Statistic, value: Any) -> Any:
    found = comparable(statistic(value))
    hash(found)  # so that an unhashable value is reported with its witness
    return found
