"""Showing values to people: short descriptions, huge integers, tables and notebook pictures."""

from collections.abc import Sequence
from decimal import Decimal
from html import escape
from importlib import import_module


def digits(number: int) -> str:
    """Write an integer in full. `str` refuses past 4,300 digits."""
    return str(Decimal(number))


def brief(value: object, limit: int = 120) -> str:
    """Describe a value in an error message, whatever its size or its `__repr__` does."""
    try:
        text = repr(value)
    except Exception:
        return f"<{type(value).__name__} that cannot be printed>"
    return text if len(text) <= limit else text[: limit - 3] + "..."


def nearest_hint(sizes: Sequence[int]) -> str:
    """The end of an error about a size with no object. These are the sizes next to it, if any."""
    named = [str(size) for size in sizes if size < 10**100]
    kind = "sizes are" if len(named) > 1 else "size is"
    return f": the nearest {kind} {' and '.join(named)}" if named else ""


def plain_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Lay out a table with its columns aligned to the right."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.rjust, line, widths)).rstrip() for line in lines)


def html_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Lay out a table for a notebook."""

    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return "<table>" + line("th", header) + "".join(line("td", row) for row in rows) + "</table>"


def function_name(function: object, default: str) -> str:
    """The name of a user's function, or the default for one that has none, such as a lambda."""
    name = getattr(function, "__name__", default)
    return name if name.isidentifier() else default


class Pictured:
    """Jupyter shows such an object as a picture, if it is a small tree."""

    __slots__ = ()

    def _repr_svg_(self) -> str | None:
        # By name, since drawing is a higher layer, which only a notebook should have to load.
        return import_module("holobij.tools.drawing.figures").notebook_svg(self)
