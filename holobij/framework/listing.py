"""The objects of one side at one size, held in memory and numbered."""

from itertools import islice
from typing import Any

from holobij.framework.attempts import Raised, attempt, attempt_for
from holobij.framework.classes import CombinatorialClass
from holobij.framework.findings import Findings
from holobij.framework.objects import ClassDefectError
from holobij.framework.report import MarkValues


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
                if self._places.setdefault(value, place) != place:
                    raise findings.duplicate(side, size, value)
                self.objects.append(value)
                self.marks.append(
                    tuple(map(side._marks(value).__getitem__, marks)) if marks else ()
                )
            self.call = attempt_for(self.objects)
            self.is_plain = self.call is attempt
            if not self.is_plain:
                self._require_unchanged()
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

    def _require_unchanged(self) -> None:
        for place, value in enumerate(self.objects):
            if self.place_of(value) != place:
                raise ClassDefectError(
                    f"{self.side} changes its objects of size {self.size} after listing them, but "
                    "the check assumes that an object stays as it is: yield a new one each time",
                    self.listed_again(place),
                )
