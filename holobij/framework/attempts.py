"""Calling a user's function on many objects, where an exception is a result like any other."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from holobij.framework.generated import is_hashable
from holobij.framework.workers import in_order

Graph: TypeAlias = dict[Any, Any]  # each object, with what a map made of it

_CHUNK = 2000  # consecutive ranks in one task


@dataclass(frozen=True)
class Raised:
    """Stands for the result of a function that raised an exception."""

    error: str


def attempt(function: Callable[[Any], Any], value: Any) -> Any:
    try:
        return function(value)
    except (Exception, SystemExit) as error:
        return Raised(f"{type(error).__name__}: {error}")


def attempt_all(
    function: Callable[[Any], Any], values: list[Any], executor: Executor | None
) -> Iterator[Any]:
    chunks = (values[start : start + _CHUNK] for start in range(0, len(values), _CHUNK))
    for results in in_order((partial(_on_chunk, function, chunk) for chunk in chunks), executor):
        yield from results


def same(found: Any, expected: Any) -> bool:
    return is_hashable(found) and bool(found == expected)  # an array would compare by entries


def _on_chunk(function: Callable[[Any], Any], values: list[Any]) -> list[Any]:
    return [attempt(function, value) for value in values]
