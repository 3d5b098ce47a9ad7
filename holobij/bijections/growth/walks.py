"""Repeating a walk, which follows a map down as well as up, until one reaches its size."""

from collections.abc import Callable
from typing import Any

from holobij._base.bit_source import BitSource, tries

MAX_SLOWDOWN = 1000  # tries of a walk, or steps for each unit of size


def walk_until_success(
    walk: Callable[[int], tuple[Any] | None],
    first: int,
    goal: int,
    bits: BitSource,
    is_wanted: Callable[[Any], bool] | None = None,
) -> Any:
    """`walk` takes a cap on its steps, and goes from the size `first` to the size `goal`.

    It returns its object in a tuple, since None may be one. Any cap gives the same law.
    """
    steps = 3 * (goal - first) // 2 + 2
    for _ in tries(bits, 100 * MAX_SLOWDOWN):
        if steps > MAX_SLOWDOWN * goal:
            break
        if (found := walk(steps)) is None:
            steps += steps // 8 + 1  # a map that often shrinks its objects needs more
        elif is_wanted is None or is_wanted(found[0]):
            return found[0]
    raise ValueError(f"the map shrinks its objects too often to reach size {goal}")
