"""From bytes to text, and errors that say where a text goes wrong."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from holobij._base.text import brief
from holobij.pickling import public

# What a spreadsheet shows for a missing value, in any language: #N/A, #DIV/0!, #WERT!
SHEET_ERROR = r"#(?:N/[A-Z]\b|NV\b|(?:¡)?[A-Z][A-Z/0]+[!?])"


@public
class FormatError(ValueError):
    """Text is not in the format that it was read as. `place` is the offset of the fault."""

    def __init__(self, message: str, place: int = 0) -> None:
        super().__init__(message)
        self.place = place


def decoded(data: bytes, encoding: str | None) -> str:
    """The text of a file, with no byte-order mark. It is UTF-8, unless an encoding is named."""
    try:
        text = data.decode("utf-8-sig" if encoding is None else encoding)
    except LookupError:
        raise ValueError(f"{brief(encoding)} is no encoding for encoding= or --encoding") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
    else:
        if (zero := text.find("\0")) < 0:  # UTF-16 with no mark decodes, but has these
            return text.removeprefix("\ufeff")
        line = text.count("\n", 0, zero) + 1
    raise FormatError(
        f"line {line} is not text in {encoding or 'UTF-8'}: name the file's encoding, such as "
        "cp1252 or utf-16, with encoding= or --encoding. If it is gzipped, end its name in .gz"
    )


def with_line_feeds(text: str) -> str:
    return re.sub(r"\r\n?", "\n", text) if "\r" in text else text


def fault(text: bytes, place: int, cause: str) -> FormatError:
    lines = (text[:place] + b"^").splitlines()
    column = len(lines[-1].decode(errors="replace"))
    return FormatError(f"line {len(lines)}, column {column}: {cause}", place)


def unexpected(text: bytes, place: int, hint: str = "") -> FormatError:
    sign = text[place : place + 4].decode(errors="ignore")[:1]
    return fault(text, place, f"unexpected {sign!r}{hint}")


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the name of a file in front of what is wrong with it."""
    try:
        yield
    except FormatError as error:
        raise FormatError(f"{source}: {error}") from None
