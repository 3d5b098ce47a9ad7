"""Calling a user's function on many objects, where an exception is a result like any other."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from holobij.structure.objects import NO_VERDICT
from holobij.support.arguments import is_hashable
from holobij.support.text import brief
from holobij.support.workers import in_order

Function: TypeAlias = Callable[[Any], Any]

_CHUNK = 2000  # consecutive ranks in one task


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


def attempt_each(function: Function, values: Sequence[Any], is_plain: bool) -> list[Any]:
    """Unless the values are plain, notice any change to one that its hash or `==` can see."""
    if is_plain:
        return [attempt(function, value) for value in values]
    copies = attempt(_copied, values)  # together, which is several times as fast
    if isinstance(copies, Raised):
        copies = [attempt(_copied, value) for value in values]

    def state(place: int) -> tuple[Any, bool]:
        return attempt(hash, values[place]), same(copies[place], values[place])

    results = []
    for place, before in enumerate([state(place) for place in range(len(values))]):
        result = attempt(function, values[place])
        results.append(result if state(place) == before else Changed(brief(values[place])))
    return results


def attempt_all(
    function: Function, values: Sequence[Any], is_plain: bool, executor: Executor | None
) -> Iterator[list[Any]]:
    """Yield the results in order, a chunk at a time."""
    chunks = (values[start : start + _CHUNK] for start in range(0, len(values), _CHUNK))
    return in_order((partial(attempt_each, function, c, is_plain) for c in chunks), executor)


def same(found: Any, expected: Any) -> bool:
    return is_hashable(found) and bool(found == expected)  # an array would compare by entries


def _copied(value: Any) -> Any:
    try:
        return pickle.loads(pickle.dumps(value))  # several times as fast as deepcopy
    except Exception:
        return deepcopy(value)
