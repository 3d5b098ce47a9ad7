"""A file of taxa, with one name a line.

Almost any line could be a name, so whatever looks like something else is refused. Quotes around
a name say that it is meant as it stands.
"""

import re
from itertools import dropwhile

from holobij.formats.columns import Row, indexed, rows_of
from holobij.formats.text import FormatError, decoded, with_line_feeds

_COMMENT = re.compile(r"(?m)^[ \t]*+#++(?:[ \t].*)?$")
_QUOTED = re.compile(r"""(?:^|[\t,;])\s*+(["']).*\1[\s,;]*+$""")  # the last cell
_INVISIBLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u200b\u2028\u2029\ufeff]")
_HEADING = re.compile(
    r"(?i)(?=.)(?:(?:tax(?:on|a)|species|tips?|samples?|otus?|scientific)[ _.]?)?"
    r"(?:names?|labels?|ids?)?:?"
)
# The headings that R and pandas make up, each with the names among which it would be at home.
_MADE_UP = {'"x"': "[a-zA-Z]", '"V1"': r"V\d+", "0": r"\d+"}
_TRAITS = [re.compile(trait) for trait in (r"[ _]", r"^\w*\d$", r"^[A-Z]", r"^\S+( \S+)?$")]
_NOT_NAMES = {
    "NEXUS": r"(?i:#nexus)",
    "FASTA": r">",
    "Newick": r"(?:\[[^]]*\]\s*)?\((?:$|.*[(,:]|.*\)$)",
    "JSON": r"""[\[{]\s*(?:["'\]}]|$)""",
    "PHYLIP": r"\d+\s+\d+$",
    "Clustal": r"CLUSTAL\b",
    "a missing value": r"NA$|NaN$|#[A-Z]",
    "a broken quotation": '"',
    "a comment or markup": r"[#@<%]|//|[-*•]\s|[-=_*]+$",
    "several columns": r".*\s[|#]?\s",
}
_NOT_A_NAME = re.compile("|".join(f"({sign})" for sign in _NOT_NAMES.values()))
_ENDS_IN_A_NUMBER = re.compile(r"(.*\S)\s[-+]?\d*\.?\d+(?:[eE][-+]?\d+)?")
_STARTS_WITH_A_NUMBER = re.compile(r"\d+[.):]?\s")
_FIX = "Write only the taxa, one name a line. If this is a name, put it in double quotes"


def read_taxa(data: bytes, encoding: str | None = None) -> list[str]:
    """Return the names, in the order of the file."""
    text = _COMMENT.sub("#", with_line_feeds(decoded(data, encoding)))
    rows = _below_the_heading(rows_of(text, "\t;,"))
    if not rows:
        raise FormatError("there are no taxa: write one name a line")
    lines: dict[str, int] = {}
    for row in rows:
        if lines.setdefault(name := row.cells[0], row.line) != row.line:
            raise row.fault(f"is on line {lines[name]} too", name)
    return list(lines)


def _below_the_heading(rows: list[Row]) -> list[Row]:
    if len(rows) > 1 and len(rows[-1].cells) == 2 and rows[-1].cells[0].isdecimal():
        first, named = indexed(list(dropwhile(lambda row: not row.cells[0].isdecimal(), rows)))
        if first <= 1:
            return _checked(named)
    quotes_tell = not all(map(_is_quoted, rows))  # R quotes every line, and its heading too
    plain = [row for row in _checked(rows) if not (quotes_tell and _is_quoted(row))]
    headings = [row for row in plain if _HEADING.fullmatch(row.cells[0])]
    if headings and (headings[0] is rows[0] or (headings[0] is rows[1] and rows[1].follows_a_gap)):
        rows = rows[rows.index(headings.pop(0)) + 1 :]
    elif len(rows) > 1 and plain[0] is rows[0]:
        kin = _MADE_UP.get(rows[0].text.strip())
        if kin and not any(re.fullmatch(kin, row.cells[0]) for row in rows[1:]):
            rows = rows[1:]
        elif (kin and not quotes_tell) or _stands_out(rows):
            raise rows[0].fault(
                "may be a heading: put # and a space in front. If it is a name, put the heading "
                "taxon above it"
            )
    if headings:
        raise headings[0].fault(f"looks like a heading. {_FIX}")
    if rows and not any(map(_is_quoted, rows)) and _has_columns([row.cells[0] for row in rows]):
        raise rows[-1].fault(f"looks like columns with spaces between them. {_FIX}")
    return rows


def _is_quoted(row: Row) -> bool:
    return ('"' in row.text or "'" in row.text) and bool(_QUOTED.search(row.text))


def _checked(rows: list[Row]) -> list[Row]:
    for row in rows:
        if (found := _NOT_A_NAME.match(row.text.strip())) and not _is_quoted(row):
            raise row.fault(f"looks like {list(_NOT_NAMES)[found.lastindex - 1]}. {_FIX}")  # type: ignore[operator]
        if len(row.cells) > 1:
            raise row.fault(f"looks like several columns. {_FIX}")
        if not row.cells[0] or _INVISIBLE.search(row.cells[0]):
            raise row.fault("is empty, or has an invisible character: write one name a line")
    return rows


def _stands_out(rows: list[Row]) -> bool:
    """Whether the first line is set apart from the others, or lacks what they all have."""
    first, *others = (row.cells[0] for row in rows)
    is_set_apart = [row.follows_a_gap for row in rows[1:3]] == [True, False]
    is_unlike = any(all(map(trait.search, others)) and not trait.search(first) for trait in _TRAITS)
    return first.endswith(":") or is_set_apart or (len(others) > 2 and is_unlike)


def _has_columns(names: list[str]) -> bool:
    """Names have spaces too, so this takes one row of words, or a number in every row."""
    if len(names) == 1:
        return " " in names[0]
    rows = names[1:] if len(names) > 2 else names  # the first may be a heading
    # In `strain 1` and `strain 2` the number is needed, and so it is part of the name.
    stems = {found[1] for row in rows if (found := _ENDS_IN_A_NUMBER.fullmatch(row))}
    return len(stems) == len(rows) or all(map(_STARTS_WITH_A_NUMBER.match, rows))
