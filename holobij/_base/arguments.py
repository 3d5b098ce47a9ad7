"""Checks on what callers pass in, with errors that name the argument."""

import numbers
import operator
import re
from collections.abc import Collection, ItemsView, Iterable, Iterator, KeysView, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from types import GeneratorType
from typing import Any, TypeAlias, TypeVar

from holobij._base.text import brief
from holobij.pickling import is_built_in

Kind = TypeVar("Kind")
Rational: TypeAlias = int | float | str | Fraction | Decimal

MAX_WEIGHT_DIGITS = 1000
_MAX_WEIGHT_PART = 10**MAX_WEIGHT_DIGITS


def to_the_end(values: Iterable[Kind]) -> Iterator[Kind]:
    """Iterate, but raise RuntimeError where a StopIteration escapes from a function.

    `map` and `filter` pass it on, and a plain loop would take it for the end of the values.
    """
    iterator = iter(values)
    is_wrapper = isinstance(iterator, map | filter | zip | enumerate)
    is_from_itertools = type(iterator).__module__ == "itertools"
    return _watched(iterator) if is_wrapper or is_from_itertools else iterator


def _watched(iterator: Iterator[Kind]) -> Iterator[Kind]:
    try:
        while True:
            yield next(iterator)
    except StopIteration as stop:
        # A true end comes from no Python function, or from an iterator's own method.
        if stop.__traceback__ and (inner := stop.__traceback__.tb_next):
            name = inner.tb_frame.f_code.co_name
            if name.rpartition(".")[2] not in ("__next__", "next"):
                raise RuntimeError(f"{name} raised StopIteration") from stop


def natural(value: Any, name: str, minimum: int = 0) -> int:
    """Return `value` as an int, if it is an integer of at least `minimum`."""
    if type(value) is int and value >= minimum:
        return value
    if isinstance(value, bool) or not hasattr(type(value), "__index__"):
        raise TypeError(f"{name} must be an integer, not {brief(value)}")
    number = operator.index(value)
    if number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {brief(number)}")
    return number


def is_index(value: Any) -> bool:
    """Whether `value` is an integer, and not a bool that passes for one."""
    if type(value) is int:  # the general test takes several times as long
        return True
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def weight(value: Any, name: str) -> Fraction:
    """Return `value` as an exact fraction from 0 up. A float means its decimal: 0.1 is 1/10."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | str | Decimal):
        raise TypeError(f'{name} must be a number, or text such as "5/2", not {brief(value)}')
    if isinstance(value, numbers.Rational):
        fraction = Fraction(int(value.numerator), int(value.denominator))
    elif re.search(r"[eE][-+]?0*[1-9][\d_]{4}", str(value)):
        raise _too_long(name)  # before Fraction spends minutes on 10**999999999
    else:
        try:
            fraction = Fraction(str(value))
        except (ValueError, ZeroDivisionError):
            raise ValueError(
                f"{name} must be a finite number such as 2, 0.1 or 5/2, not {brief(value)}"
            ) from None
    if fraction < 0:
        raise ValueError(f"{name} must not be negative, but is {brief(value)}")
    if max(fraction.numerator, fraction.denominator) > _MAX_WEIGHT_PART:
        raise _too_long(name)
    return fraction


def _too_long(name: str) -> ValueError:
    return ValueError(
        f"{name} may have up to {MAX_WEIGHT_DIGITS} digits in its numerator and in its denominator"
    )


def one_of(value: Any, name: str, choices: Collection[str]) -> str:
    """Return `value`, if it is among the `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {brief(value)}")
    return value


def instance(value: Any, kind: type[Kind], name: str) -> Kind:
    """Return `value`, if it is of that type."""
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a {kind.__name__}, not {brief(value)}")
    return value


def ordered(values: Iterable[Kind], name: str) -> Iterator[Kind]:
    """Iterate over values whose order matters. A dict would give its keys, and a set any order."""
    if type(values) in (list, tuple, GeneratorType):  # the tests below take microseconds
        return iter(values)
    is_view = isinstance(values, KeysView | ItemsView)
    if not isinstance(values, Iterable) or (isinstance(values, Mapping | Set) and not is_view):
        raise TypeError(f"{name} must be a list, not {brief(values)}")
    return to_the_end(values)


def function(value: Any, name: str) -> Any:
    """Return `value`, if it can be called."""
    if not callable(value):
        raise TypeError(f"{name} must be a function, not {brief(value)}")
    return value


def refuse_overrides(subclass: type, names: Iterable[str], advice: str) -> None:
    """Checks and proofs would not see these methods of a user's subclass, so it may have none."""
    for name in names:
        if not is_built_in(next(base for base in subclass.__mro__ if name in vars(base))):
            raise TypeError(
                f"{subclass.__name__} cannot override {name}, since checks, proofs and what is "
                f"built from it would not see that: {advice}"
            )
