"""The objects of one side at one size, held in memory and numbered."""

from itertools import islice
from typing import Any

from holobij.framework.attempts import Raised, attempt, attempt_for
from holobij.framework.classes import CombinatorialClass
from holobij.framework.findings import Findings
from holobij.framework.objects import ClassDefectError
from holobij.framework.report import MarkValues
from holobij.support.plain import are_plain


class Listing:
    """Whatever goes wrong in listing the class becomes a failure among the `findings`."""

    def __init__(
        self, side: CombinatorialClass, size: int, marks: tuple[str, ...], findings: Findings
    ) -> None:
        self.side, self.size = side, size
        self.objects: list[Any] = []
        self.marks: list[MarkValues] = []
        self._places: dict[Any, int] = {}
        with findings.reading(side, size):
            for place, value in enumerate(side._objects(size)):
                if (first := self._places.setdefault(value, place)) != place:
                    if self.objects[first] is value and not are_plain([value]):
                        raise self._changing()
                    raise findings.duplicate(side, size, value)
                self.objects.append(value)
                self.marks.append(
                    tuple(map(side._marks(value).__getitem__, marks)) if marks else ()
                )
            self.call = attempt_for(self.objects)
            self.is_plain = self.call is attempt
            # A dict's keys keep the hashes that they had when they were put in.
            if not self.is_plain and set(self._places) != set(self.objects):
                raise self._changing()
        if side._samples_large or side._given_count:  # any other would count by listing again
            findings.compare_with_formula(side, size, len(self.objects))

    def place_of(self, value: Any) -> int | None:
        """The place of the object that equals a value, which may be anything."""
        try:
            return self._places.get(value)
        except Exception:  # it has no hash, or cannot be compared
            return None

    def listed_again(self, place: int) -> Any:
        """An object as the class makes it, since the one in the list may have been changed."""
        found = attempt(lambda n: next(islice(self.side._objects(n), place, None)), self.size)
        return self.objects[place] if isinstance(found, Raised) else found

    def _changing(self) -> ClassDefectError:
        return ClassDefectError(
            f"{self.side} changes its objects of size {self.size} after listing them, but the "
            "check assumes that an object stays as it is: yield a new one each time"
        )
