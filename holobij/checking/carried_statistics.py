"""Whether a map carries statistics from one side to the other."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from functools import partial
from itertools import chain
from typing import Any, TypeAlias

from holobij.checking.findings import Findings
from holobij.checking.guarded_calls import Changed, Raised, attempt_all, attempts_for
from holobij.checking.report import Failure, StatisticResult
from holobij.structure.distribution import comparable
from holobij.support.arguments import function
from holobij.support.text import brief, function_name

Statistic: TypeAlias = Callable[[Any], Any]
Pairs: TypeAlias = dict[Any, tuple[Statistic, Statistic]]
Statistics: TypeAlias = Mapping[str, Any] | Iterable[Any]


def by_name(statistics: Statistics) -> dict[str, Any]:
    """Name each entry of a list after its function. A dict is named already."""
    if isinstance(statistics, Mapping):
        return dict(statistics)
    if isinstance(statistics, str) or not isinstance(statistics, Iterable):
        raise TypeError(f"statistics must be a dict or a list, not {brief(statistics)}")
    named: dict[str, Any] = {}
    for number, entry in enumerate(statistics, 1):
        first = entry[0] if isinstance(entry, tuple) and entry else entry
        name = first if isinstance(first, str) else function_name(first, "")
        named[name if name and name not in named else f"statistic {number}"] = entry
    return named


def as_pairs(statistics: Statistics) -> Pairs:
    """Each statistic is a function for both sides, or a pair with one for each."""
    pairs = {}
    for name, entry in by_name(statistics).items():
        left, right = (
            entry if isinstance(entry, tuple | list) and len(entry) == 2 else (entry, entry)
        )
        pairs[name] = (
            function(left, f"the statistic {name}"),
            function(right, f"the statistic {name}"),
        )
    return pairs


def compare(
    sides: tuple[list[Any], list[Any]],
    pairs: Pairs,
    results: dict[Any, StatisticResult],
    findings: Findings,
    executor: Executor | None,
) -> None:
    """Update the results from objects of one size, and their images."""
    calls = list(map(attempts_for, sides)) if pairs else []
    measured: dict[tuple[int, int], list[Any]] = {}  # a function may serve in many pairs

    def values(name: Any, side: int) -> list[Any]:
        statistic = pairs[name][side]
        if (key := (id(statistic), side)) not in measured:
            measure = partial(_measure, statistic)
            measured[key] = list(chain(*attempt_all(calls[side], measure, sides[side], executor)))
            for value, found in zip(sides[side], measured[key], strict=True):
                if isinstance(found, Changed):
                    raise findings.changed(f"the statistic {name}", value, found.into)
                if isinstance(found, Raised):
                    message = f"on {brief(value)}, the statistic {name} raises {found.error}"
                    raise findings.abandon("exception", value, message)
        return measured[key]

    for name, result in results.items():
        before, after = values(name, 0), values(name, 1)
        if before == after:
            continue
        if result.failure is None:
            first = next(k for k in range(len(before)) if before[k] != after[k])
            value, image = sides[0][first], sides[1][first]
            message = (
                f"{name} is {brief(before[first])} on {brief(value)}, "
                f"but {brief(after[first])} on its image {brief(image)}"
            )
            result.failure = Failure("statistic", findings.size, value, message)
        if result.distributions_agree and Counter(before) != Counter(after):
            result.distributions_differ_at = findings.size


def _measure(statistic: Statistic, value: Any) -> Any:
    found = comparable(statistic(value))
    hash(found)  # so that an unhashable value is reported with its witness
    return found
