"""Lines and letters on a grid of characters. Lines that meet get the right box character."""

from collections import defaultdict

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_BY_DIRECTIONS = " │││─┘┐┤─└┌├─┴┬┼"


class Canvas:
    """Rows run downwards, and may be negative. Columns start at 0."""

    def __init__(self) -> None:
        self._directions: dict[tuple[int, int], int] = defaultdict(int)
        self._letters: dict[tuple[int, int], str] = {}

    def across(self, row: int, left: int, right: int) -> None:
        for column in range(left, right):
            self._directions[row, column] |= _RIGHT
            self._directions[row, column + 1] |= _LEFT

    def down(self, column: int, top: int, bottom: int) -> None:
        for row in range(top, bottom):
            self._directions[row, column] |= _DOWN
            self._directions[row + 1, column] |= _UP

    def write(self, row: int, column: int, text: str) -> None:
        self._letters |= {(row, place): letter for place, letter in enumerate(text, column)}

    def lines(self) -> list[str]:
        signs = {place: _BY_DIRECTIONS[ways] for place, ways in self._directions.items()}
        signs |= self._letters
        rows, columns = zip(*signs, strict=True)
        return [
            "".join(signs.get((row, column), " ") for column in range(max(columns) + 1)).rstrip()
            for row in range(min(rows), max(rows) + 1)
        ]
