"""Short texts that match a regular expression."""

import re
import string
from collections.abc import Iterator
from re import _compiler, _parser  # type: ignore[attr-defined]  # the parser that Lark reads too
from typing import Any

_ATTEMPTS, _MOST_REPEATS = 500, 1000
_PREFERRED = "xy1 \n" + string.printable
_CHARACTERS_TRIED = 3


def examples(pattern: str, flags: int = 0) -> Iterator[str]:
    """Yield texts that match and are not empty, with the simplest first. There may be none."""
    tree, compiled = _parser.parse(pattern, flags), re.compile(pattern, flags)
    for attempt in range(_ATTEMPTS):
        if (text := _Attempt(attempt).text(tree)) and compiled.fullmatch(text):
            yield text


class _Attempt:
    """Its choices are the digits of a number. Assertions are passed over, so it may not match."""

    def __init__(self, number: int) -> None:
        self._number = number
        self._groups: dict[int, str] = {}

    def text(self, tree: Any) -> str:
        return "".join([self._piece(tree.state, *node) for node in tree])

    def _choice(self, options: Any) -> Any:
        self._number, digit = divmod(self._number, len(options))
        return options[digit]

    def _piece(self, state: Any, kind: Any, detail: Any) -> str:
        match str(kind):
            case "LITERAL":
                return chr(detail)
            case "IN" | "ANY" | "NOT_LITERAL":
                return self._choice(_characters(state, kind, detail) or [""])
            case "BRANCH":
                return self.text(self._choice(detail[1]))
            case "SUBPATTERN":
                self._groups[detail[0]] = self.text(detail[3])
                return self._groups[detail[0]]
            case "ATOMIC_GROUP":
                return self.text(detail)
            case "GROUPREF":
                return self._groups.get(detail, "")
            case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
                fewest, most, part = detail
                times = self._choice(range(fewest, min(most, fewest + 1) + 1))
                return self.text(part) * min(times, _MOST_REPEATS) if times else ""
        return ""


def _characters(state: Any, kind: Any, detail: Any) -> list[str]:
    items = detail if str(kind) == "IN" else []
    named = [
        own if str(k) == "LITERAL" else own[0] for k, own in items if str(k) in ("LITERAL", "RANGE")
    ]
    matches = _compiler.compile(_parser.SubPattern(state, [(kind, detail)])).fullmatch
    return list(filter(matches, dict.fromkeys([*_PREFERRED, *map(chr, named)])))[:_CHARACTERS_TRIED]
