"""Going through an iterator that a user wrote."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")


def to_the_end(values: Iterable[Item]) -> Iterator[Item]:
    """Iterate, but raise RuntimeError where a StopIteration escapes from a function.

    `map` and `filter` pass it on, and a plain loop would take it for the end of the values.
    """
    iterator = iter(values)
    is_wrapper = isinstance(iterator, map | filter | zip | enumerate)
    return (
        _watched(iterator) if is_wrapper or type(iterator).__module__ == "itertools" else iterator
    )


def _watched(iterator: Iterator[Item]) -> Iterator[Item]:
    try:
        while True:
            yield next(iterator)
    except StopIteration as stop:
        # A true end comes from no Python function, or from an iterator's own method.
        if stop.__traceback__ and (inner := stop.__traceback__.tb_next):
            name = inner.tb_frame.f_code.co_name
            if name.rpartition(".")[2] not in ("__next__", "next"):
                raise RuntimeError(f"{name} raised StopIteration") from stop
