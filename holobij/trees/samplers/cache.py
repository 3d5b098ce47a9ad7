"""Keeping the latest samplers, since to prepare one takes longer than to draw a small tree."""

from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from typing import Any, TypeVar, cast

Prepare = TypeVar("Prepare", bound=Callable[..., Any])

SMALL_TREE = 1 << 13  # nodes. The sampler of a larger one may hold much memory.
_KEPT = 32
_PLAIN = frozenset([int, float, str, Fraction, type(None), type])


def remembered(prepare: Prepare) -> Prepare:
    """Keep the samplers of small trees, if arguments are plain values or lists or dicts of them.

    Types are part of the key, since 1 == True, and 0.1 means 1/10 but equals another fraction.
    """
    kept: dict[tuple[Any, ...], Any] = {}

    @wraps(prepare)
    def remembering(*arguments: Any) -> Any:
        values = arguments
        if not _PLAIN.issuperset(types := tuple(map(type, values))):
            values = _flattened(arguments)
            if not _PLAIN.issuperset(types := tuple(map(type, values))):
                return prepare(*arguments)
        if (found := kept.get(key := (values, types))) is None:
            found = prepare(*arguments)
            if found.largest <= SMALL_TREE:
                if len(kept) >= _KEPT:
                    kept.clear()
                kept[key] = found
        return found

    return cast(Prepare, remembering)


def _flattened(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    values: list[Any] = []
    for argument in arguments:
        if type(argument) is dict:
            values += dict, len(argument), *argument, *argument.values()
        elif type(argument) in (list, tuple):
            values += list, len(argument), *argument
        else:
            values.append(argument)
    return tuple(values)
