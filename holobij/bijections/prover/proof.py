"""What the prover found."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal

import holobij
from holobij.bijections.checker.report import CheckFailedError, Failure
from holobij.bijections.prover.derivation import Inference
from holobij.bijections.prover.lean_file import lean_file
from holobij.pickling import Recipe, public


@public
@dataclass
class Proof:
    """The verdict of `Bijection.prove`. It is true only if all that is claimed is proved.

    Attributes
    ----------
    title : str
        The map and its two sides.
    verdict : {"proved", "refuted", "not proved"}
        The last says nothing either way.
    argument : list of str
        The lines of the proof, if there is one.
    failures : list of Failure
        For a refutation, the laws that the running map breaks, each with a `witness`.
    reason : str
        Unless the map is proved, the condition that fails, or what is outside the method.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.subdivision.prove()
    subdivision: (B, places) → A
    Not proved: subdivision is given as a function, which can only be checked.
    """

    title: str
    verdict: Literal["proved", "refuted", "not proved"]
    argument: list[str] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    reason: str = ""
    _derivation: Sequence[Inference] = field(
        default=(), compare=False
    )  # if it is proved a bijection
    _again: Recipe | None = field(default=None, compare=False)  # how a pickle finds that out

    @property
    def ok(self) -> bool:
        """Whether the bijection, and all that it is declared with, is proved at every size."""
        return self.verdict == "proved"

    def raise_if_failed(self) -> None:
        """Do nothing if the map is proved, and else raise an error that shows why not.

        Raises
        ------
        CheckFailedError
            An AssertionError, so that this one line makes a test.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.G.prove().raise_if_failed()
        """
        __tracebackhide__ = True  # pytest then points at the caller's line
        if not self.ok:
            raise CheckFailedError(self)

    def lean(self) -> str:
        """Write the proof as one Lean 4 file, which needs no library.

        Returns
        -------
        str
            The types, both maps, and theorems for both round trips, the sizes and the marks.

        Raises
        ------
        ValueError
            If the map is not proved to be a bijection, or that proof cannot be exported.

        Examples
        --------
        >>> import holobij as hb
        >>> "theorem left_inverse" in hb.F.prove().lean()
        True
        """
        if not self._derivation and self._again is not None:
            self._derivation = self._again.make()._derivation
        if not self._derivation:
            raise ValueError(f"there is no proof to export: the map is {self.verdict}")
        return lean_file(self._derivation)

    def to_dict(self) -> dict[str, Any]:
        """Return the verdict as plain data.

        Returns
        -------
        dict
            It can be written as JSON, with holobij's version. A witness is given by its `repr`.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.F.prove().to_dict()["verdict"]
        'proved'
        """
        return {
            "version": holobij.__version__,
            "bijection": self.title,
            "ok": self.ok,
            "verdict": self.verdict,
            "argument": self.argument,
            "failures": [vars(found) | {"witness": repr(found.witness)} for found in self.failures],
            "reason": self.reason,
        }

    def __reduce__(self) -> tuple[Any, ...]:
        fields = self.title, self.verdict, self.argument, self.failures, self.reason
        return Recipe(Proof, *fields, _again=self._again).reduced()

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        if self.ok:
            return "\n".join([self.title, *self.argument])
        if not self.failures:
            return f"{self.title}\nNot proved: {self.reason}."
        lines = (f"Refuted: {failure}" for failure in self.failures)
        return "\n".join([self.title, *lines, f"The cause may be that {self.reason}."])

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"
