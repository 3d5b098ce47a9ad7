"""A name that is not defined may be a slip for one that is."""

import re
from collections.abc import Iterable


class Lookalikes:
    def __init__(self, names: Iterable[str]) -> None:
        self.names = set(names)
        ordered = sorted(self.names, reverse=True)
        self._by_slip = {slip: name for name in ordered for slip in _slips(name)}
        self._by_style = {_style(name): name for name in ordered}

    def like(self, name: str, by_style: bool = False) -> str | None:
        """A name that is one slip away or, failing that, one whose capitals are alike."""
        near = (self._by_slip[slip] for slip in _slips(name) if slip in self._by_slip)
        return next(near, self._by_style.get(_style(name)) if by_style else None)


def _slips(name: str) -> list[str]:
    """Two names share one if they differ in a number or, from four letters, in one letter."""
    small = name.lower()[:40]
    shorter = [small[:k] + small[k + 1 :] for k in range(1, len(small)) if len(small) > 3]
    return [re.sub(r"\d+", "#", name), *([small, *shorter] if len(small) > 2 else [])]


def _style(name: str) -> tuple[bool, bool, bool]:
    return name[0].isupper(), any(map(str.islower, name[1:])), name[1:2].isalpha()
