"""A file of taxa, with one name a line.

Almost any line could be a name, so whatever looks like another kind of file is refused. Quotes
around a name say that it is meant as it stands.
"""

import re

from holobij.formats.text import FormatError, cleaned, unzipped
from holobij.support.text import brief

_QUOTED = re.compile(r""""(?:[^"]|"")*+"|'(?:[^']|'')*+'""")
_COMMENT = re.compile(r"#+(\s|$)")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\x85\u2028\u2029]")
_ENDS_IN_A_NUMBER = re.compile(r"(.*\S)\s[-+]?\d*\.?\d+(?:[eE][-+]?\d+)?")
_STARTS_WITH_A_NUMBER = re.compile(r"\d+[.):]?\s")
_HEADING = (
    r"(?i)(?:(?:tax(?:on|a)|species|tips?|samples?|otus?|scientific)[ _.]?)?"
    r"(?:names?|labels?|ids?)?$|.*:$"
)
_OTHER_FILES = {
    re.compile(r"(?i)#nexus"): "NEXUS",
    re.compile(r">"): "FASTA",
    re.compile(r"(?:\[[^]]*\]\s*)?\((?:$|.*[(,:]|.*\)$)"): "Newick",
    re.compile(r"""[\[{]\s*(?:["'\]}]|$)"""): "JSON",
    re.compile(r"[#@<%]|//|[-*•]\s|[-=_*]+$"): "a comment or markup",
    re.compile(r".*(?:[\t,;]|\s\s|\s\|\s)|\".*\"\s"): "several columns",
}
_OTHER_FIRST_LINES = {
    re.compile(r"\d+\s+\d+$"): "PHYLIP",
    re.compile(r"CLUSTAL\b"): "Clustal",
    re.compile(_HEADING): "a heading",
}


def read_taxa(data: bytes) -> list[str]:
    """Return the names, in the order of the file."""
    lines = _lines(cleaned(unzipped(data)).decode())
    if not lines:
        raise FormatError("there are no taxa: write one name a line")
    first = min(lines)
    places: dict[str, int] = {}
    for number, line in lines.items():
        name = _name(number, line, is_first=number == first)
        if places.setdefault(name, number) != number:
            raise FormatError(f"line {number}: {brief(name)} is on line {places[name]} too")
    if _has_columns(list(lines.values())):
        raise _not_a_name(max(lines), lines[max(lines)], "columns with spaces between them")
    return list(places)


def _lines(text: str) -> dict[int, str]:
    """The lines that say something, by number, without a spreadsheet's empty cells at the end."""
    lines = {}
    for number, whole in enumerate(text.split("\n"), 1):
        line = whole.strip().rstrip(",; \t")
        if _CONTROL.search(line):
            raise FormatError(f"line {number} is not plain text: save the taxa as one name a line")
        if line and not _COMMENT.match(line):
            lines[number] = line
    return lines


def _name(number: int, line: str, is_first: bool) -> str:
    if _QUOTED.fullmatch(line):
        if name := line[1:-1].replace(2 * line[0], line[0]).strip():
            return name
        raise FormatError(f"line {number}: the name is empty")
    signs = _OTHER_FIRST_LINES | _OTHER_FILES if is_first else _OTHER_FILES
    for sign, kind in signs.items():
        if sign.match(line):
            raise _not_a_name(number, line, kind)
    return line


def _has_columns(lines: list[str]) -> bool:
    """Names have spaces too, so this takes one row of words, or a number in every row."""
    if len(lines) == 1:
        return " " in lines[0] and not _QUOTED.fullmatch(lines[0])
    rows = lines[1:] if len(lines) > 2 else lines  # the first may be a heading
    # In `strain 1` and `strain 2` the number is needed, and so it is part of the name.
    names = {found[1] for row in rows if (found := _ENDS_IN_A_NUMBER.fullmatch(row))}
    return len(names) == len(rows) or all(_STARTS_WITH_A_NUMBER.match(row) for row in rows)


def _not_a_name(number: int, line: str, kind: str) -> FormatError:
    return FormatError(
        f"line {number}: {brief(line, 50)} looks like {kind}. Write only the taxa, one name a "
        "line. If this is a name, put it in double quotes"
    )
