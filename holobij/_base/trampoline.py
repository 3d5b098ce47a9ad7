"""Recursion on a stack of its own, so that no depth is too great.

Write a function as a generator, and each recursive call as `yield f(...)`. `finish` runs it.
"""

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

Result = TypeVar("Result")
Steps: TypeAlias = Generator["Steps[Any]", Any, Result]


def finish(steps: Steps[Result]) -> Result:
    """Run the steps and return their result. An exception ends all of them at once."""
    calls: list[Steps[Any]] = [steps]
    result: Any = None
    while calls:
        try:
            calls.append(calls[-1].send(result))
            result = None
        except StopIteration as returned:
            calls.pop()
            result = returned.value
    return result
