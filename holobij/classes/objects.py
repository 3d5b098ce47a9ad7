"""The object that a sum makes, and the errors that classes raise."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

from holobij._base.plain import plain_if_its_parts_are
from holobij._base.runtime import SetupError
from holobij.classes.marks import Marks
from holobij.pickling import public

NO_VERDICT = (MemoryError, SetupError)  # faults of the machine, which must not fail a check


@public
@plain_if_its_parts_are
@dataclass(frozen=True, slots=True)
class Case:
    """An object of a `Sum`. It unpacks as `name, value`.

    Parameters
    ----------
    name : hashable
        The name of its term.
    value : object
        An object of that term. The default, `()`, is the only object of a power of `Z`.

    Examples
    --------
    >>> import holobij as hb
    >>> name, value = hb.Case("left", 3)
    >>> name, hb.Case("red") in hb.Sum(red=hb.Z)
    ('left', True)
    """

    name: Hashable
    value: Any = ()

    def __iter__(self) -> Iterator[Any]:
        return iter((self.name, self.value))

    def __repr__(self) -> str:
        return f"Case({self.name!r}, {self.value!r})"


@public
class NotInClassError(ValueError):
    """A value is not an object of a class. The message says why."""


@public
class ClassDefectError(ValueError):
    """A class contradicts its own declaration, on the object `witness`."""

    def __init__(self, message: str, witness: Any = None, law: str = "enumeration") -> None:
        super().__init__(message)
        self.witness, self.law = witness, law


def no_object(cls: object, size: int, marks: Marks) -> ValueError:
    having = "".join(f" with {mark} = {value}" for mark, value in marks.items())
    return ValueError(f"{cls} has no object of size {size}{having}")
