"""Calling a user's function, so that an exception or a mutation comes back as a result."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from operator import eq
from typing import Any, TypeAlias

from holobij._base.arguments import is_hashable
from holobij._base.text import brief
from holobij._base.workers import in_order
from holobij.classes.objects import NO_VERDICT
from holobij.pickling import stored_by_fields

Function: TypeAlias = Callable[[Any], Any]

_CHUNK = 2000  # objects in one task


@stored_by_fields("raised")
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


def _attempt_each(function: Function, values: Sequence[Any], is_plain: bool) -> list[Any]:
    """Unless the values are plain, notice any change to one that `==` or its hash can see."""
    if is_plain:
        return [attempt(function, value) for value in values]
    watch = _watch(values)
    before = watch()
    results = [attempt(function, value) for value in values]
    return [
        result if old == new else Changed(brief(value))
        for value, result, old, new in zip(values, results, before, watch(), strict=True)
    ]


def _watch(values: Sequence[Any]) -> Callable[[], Sequence[Any]]:
    """Return a function that takes a fingerprint of each value, which changes if it does."""
    copies = attempt(_copied, values)  # together, which is several times as fast
    if attempt(partial(eq, copies), values) is True:
        return lambda: [copy == value for copy, value in zip(copies, values, strict=True)]
    copies = [attempt(_copied, value) for value in values]
    return lambda: [(attempt(hash, x), same(c, x)) for x, c in zip(values, copies, strict=True)]


def attempt_all(
    function: Function, values: Sequence[Any], is_plain: bool, executor: Executor | None
) -> Iterator[list[Any]]:
    """Yield the results in order, a chunk at a time."""
    chunks = (values[start : start + _CHUNK] for start in range(0, len(values), _CHUNK))
    return in_order((partial(_attempt_each, function, c, is_plain) for c in chunks), executor)


def same(found: Any, expected: Any) -> bool:
    return is_hashable(found) and bool(found == expected)  # an array would compare by entries


def _copied(value: Any) -> Any:
    try:
        return pickle.loads(pickle.dumps(value))  # several times as fast as deepcopy
    except Exception:
        return deepcopy(value)
