"""Recursion on a stack of its own, so that no depth is too great.

Write a function as a generator, and each recursive call as `yield f(...)`. `trampoline` runs it.
"""

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

Result = TypeVar("Result")
Trampolined: TypeAlias = Generator["Trampolined[Any]", Any, Result]


def trampoline(steps: Trampolined[Result]) -> Result:
    """Run the steps and return their result. An exception ends all of them at once."""
    calls: list[Trampolined[Any]] = [steps]
    result: Any = None
    while calls:
        try:
            calls.append(calls[-1].send(result))
            result = None
        except StopIteration as returned:
            calls.pop()
            result = returned.value
    return result
