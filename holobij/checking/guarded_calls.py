"""Calling a user's function on many objects, where an exception is a result like any other."""

import pickle
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from holobij.structure.objects import NO_VERDICT
from holobij.support.arguments import is_hashable
from holobij.support.plain import are_plain
from holobij.support.text import brief
from holobij.support.workers import in_order

Function: TypeAlias = Callable[[Any], Any]
Attempt: TypeAlias = Callable[[Function, Any], Any]

_CHUNK = 2000  # consecutive ranks in one task
_LEAST_SPOTS, _LARGEST_STEP = 8, 49


@dataclass(frozen=True)
class Raised:
    """Stands for the result of a function that raised an exception."""

    error: str


@dataclass(frozen=True)
class Changed:
    """Stands for the result of a function that changed its argument."""

    into: str


def attempt(function: Function, value: Any) -> Any:
    try:
        return function(value)
    except NO_VERDICT:
        raise
    except (Exception, SystemExit) as error:
        return Raised(f"{type(error).__name__}: {error}")


def attempt_and_rehash(function: Function, value: Any) -> Any:
    """Also notice a change to the argument that shows in its hash."""
    before = attempt(hash, value)
    result = attempt(function, value)
    return result if attempt(hash, value) == before else Changed(brief(value))


def attempt_and_compare(function: Function, value: Any) -> Any:
    """Also notice any change that `==` can see, if the argument can be copied."""
    before = attempt(_copied, value)
    is_copied = same(before, value)
    result = attempt_and_rehash(function, value)
    return Changed(brief(value)) if is_copied and not same(value, before) else result


def attempts_for(values: Sequence[Any]) -> list[Attempt]:
    """The cheapest way to call a function on each, that notices it turning one into another."""
    if are_plain(values):
        return [attempt] * len(values)
    hashes = list(map(hash, values))
    sharing = Counter(hashes)
    calls: list[Attempt] = [
        attempt_and_rehash if sharing[h] == 1 else attempt_and_compare for h in hashes
    ]
    for place in spot_checks(len(values)):  # an object may keep its hash from when it was made
        calls[place] = attempt_and_compare
    return calls


def spot_checks(total: int) -> range:
    """The places that get a test too costly for all, from the last one down."""
    return range(total - 1, -1, -min(total // _LEAST_SPOTS + 1, _LARGEST_STEP))


def attempt_all(
    calls: Sequence[Attempt], function: Function, values: Sequence[Any], executor: Executor | None
) -> Iterator[list[Any]]:
    """Yield the results in order, a chunk at a time."""
    chunks = (slice(start, start + _CHUNK) for start in range(0, len(values), _CHUNK))
    return in_order((partial(_on_chunk, calls[c], function, values[c]) for c in chunks), executor)


def same(found: Any, expected: Any) -> bool:
    return is_hashable(found) and bool(found == expected)  # an array would compare by entries


def _on_chunk(calls: Sequence[Attempt], function: Function, values: Sequence[Any]) -> list[Any]:
    return [call(function, value) for call, value in zip(calls, values, strict=True)]


def _copied(value: Any) -> Any:
    try:
        return pickle.loads(pickle.dumps(value))  # several times as fast as deepcopy
    except Exception:
        return deepcopy(value)
