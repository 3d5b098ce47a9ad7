"""The failures found at one size, worded once for every way of checking."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from holobij._base.text import brief
from holobij.bijections.checker.guarded_calls import Changed, Function, Raised, attempt_all
from holobij.bijections.checker.report import LAWS, Failure, Tally
from holobij.classes.counts import count
from holobij.classes.declared import repetition
from holobij.classes.nodes import Node
from holobij.classes.objects import NO_VERDICT, ClassDefectError


class Abandon(Exception):
    """Ends the check of a size, after a failure that makes the later laws meaningless."""


@dataclass
class Findings:
    """The first failure of each law."""

    size: int
    by_law: dict[str, Failure] = field(default_factory=dict)

    def __contains__(self, law: str) -> bool:
        return law in self.by_law

    def in_order(self) -> list[Failure]:
        return [self.by_law[law] for law in LAWS if law in self.by_law]

    def fail(self, law: str, witness: Any, message: str) -> None:
        self.by_law.setdefault(law, Failure(law, self.size, witness, message))

    def absorb(self, later: "Findings") -> None:
        self.by_law = later.by_law | self.by_law

    def abandon(self, law: str, witness: Any, message: str) -> Abandon:
        """Record a failure. The caller raises the result if it cannot go on."""
        self.fail(law, witness, message)
        return Abandon()

    @contextmanager
    def reading(self, side: Node, size: int) -> Iterator[None]:
        """Turn whatever goes wrong in a class's own functions into a failure."""
        try:
            yield
        except (Abandon, *NO_VERDICT):
            raise
        except ClassDefectError as defect:
            raise self.abandon(defect.law, defect.witness, str(defect)) from None
        except (Exception, SystemExit) as error:
            message = f"listing {side} at size {size} raises {type(error).__name__}: {error}"
            raise self.abandon("enumeration", None, message) from None

    def apply(
        self,
        role: str,
        function: Function,
        values: list[Any],
        is_plain: bool,
        executor: Executor | None = None,
    ) -> list[Any]:
        """Apply a user's function to each value. Abandon if it raises, or changes its argument."""
        results = list(chain(*attempt_all(function, values, is_plain, executor)))
        for value, result in zip(values, results, strict=True):
            if isinstance(result, Changed):
                raise self.changed(role, value, result.into)
            if isinstance(result, Raised):
                raise self.raised(role, value, result)
        return results

    def compare_with_formula(self, side: Node, size: int, listed: int) -> None:
        with self.reading(side, size):
            if (counted := count(side, size, {})) != listed:
                raise ClassDefectError(
                    f"{side} lists {listed:,} objects of size {size}, but counts {counted:,}"
                )

    def compare_counts(self, tally: Tally, marks: tuple[str, ...]) -> None:
        """Compare the sides' counts for each value of the marks. The witness is another law's."""
        for values in sorted(tally.domain.keys() | tally.codomain.keys()):
            if (left := tally.domain[values]) != (right := tally.codomain[values]):
                having = "".join(f" with {m} = {v}" for m, v in zip(marks, values, strict=True))
                cause = self.by_law.get("surjective") or next(iter(self.in_order()), None)
                message = f"the domain has {left:,} objects{having}, and the codomain {right:,}"
                self.fail("counts", cause and cause.witness, message)

    def duplicate(self, side: Node, size: int, value: Any) -> Abandon:
        return self.abandon("duplicates", value, str(repetition(str(side), size, value)))

    def changed(self, role: str, value: Any, into: str) -> Abandon:
        start = "" if brief(value) == into else f" from {brief(value)}"
        message = (
            f"{role} changed its argument{start} into {into}, but the check assumes that an object "
            "stays as it is: make a new one"
        )
        return self.abandon("mutation", value, message)

    def raised(self, role: str, value: Any, result: Raised) -> Abandon:
        return self.abandon("exception", value, f"on {brief(value)}, {role} raises {result.error}")

    def wrong_size(self, value: Any, image: Any, found: int, due: int | None) -> Abandon:
        wanted = "but size_map gives its object no size" if due is None else f"and not {due}"
        message = f"{brief(value)} goes to {brief(image)}, which has size {found} {wanted}"
        return self.abandon("size", value, message)

    def two_results(self, role: str, value: Any, *results: Any) -> Abandon:
        first, second = (r.error if isinstance(r, Raised) else brief(r) for r in results)
        message = (
            f"{role} is not a function: on {brief(value)} it gave {first}, and later {second}, but "
            "the check assumes that a result depends on the argument alone"
        )
        return self.abandon("function", value, message)

    def lookalike(self, role: str, value: Any, result: Any, side: Node, reason: Exception) -> None:
        message = (
            f"{role} takes {brief(value)} to {brief(result)}, which only compares equal to an "
            f"object of {side}: {reason}"
        )
        self.fail("image", value, message)

    def collision(self, first: Any, second: Any, image: Any) -> None:
        message = f"{brief(first)} and {brief(second)} both go to {brief(image)}"
        self.fail("injective", (first, second), message)

    def missed(self, target: Any, its_size: int | None) -> None:
        """The size of a failure is the domain's, so that of the target is named if it differs."""
        own = "" if its_size == self.size else f", which has size {its_size}"
        self.fail("surjective", target, f"nothing goes to {brief(target)}{own}")

    def no_return(self, value: Any, image: Any, again: Any) -> None:
        then = f"on which it raises {again.error}" if isinstance(again, Raised) else ""
        message = f"forward takes {brief(value)} to {brief(image)}, "
        self.fail("involution", value, message + (then or f"and that to {brief(again)}"))

    def lost_mark(self, value: Any, image: Any, mark: str, before: int, after: int) -> None:
        message = f"{brief(value)} has {mark} = {before}, but its image {brief(image)} has {after}"
        self.fail("marks", value, message)

    def round_trip(self, start: Any, middle: Any, end: str, from_domain: bool) -> None:
        there, back = ("forward", "inverse") if from_domain else ("inverse", "forward")
        message = f"{there} takes {brief(start)} to {brief(middle)}, which {back} takes to {end}"
        self.fail("round trip", start, message)
