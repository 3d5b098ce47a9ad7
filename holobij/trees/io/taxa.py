"""A file of taxa. Almost any line could be a name, so what looks like anything else is refused."""

import re
from itertools import dropwhile, takewhile

from holobij._base.columns import Row, first_index, rows_of
from holobij._base.decoding import FormatError, decoded, with_line_feeds

_COMMENT = re.compile(r"(?m)^#++(?:[ \t].*)?$")
_HEADING = re.compile(
    r"(?i)((tax(on|a)|species|(tip|sample|otu|organism)s?|scientific)[ _.]?)?((name|label|id)s?)?:?"
)
# The default headings of R and pandas. Each may be a name, if another name matches its pattern.
_DEFAULT_HEADINGS = {'"x"': "[a-zA-Z]", '"V1"': r"V\d+", "0": r"\d+"}
# A first line may be a heading, if it lacks a trait that all the other lines have.
_TRAITS = [re.compile(trait) for trait in (r"[ _]", r"^\w*\d$", r"^[A-Z]", r"^\S+( \S+)?$")]
# Each group is named for what the line looks like, which the error says.
_NO_NAME = re.compile(
    r"""(?P<NEXUS>(?i:\#nexus)) | (?P<FASTA>>) | (?P<PHYLIP>\d+\s+\d+$) | (?P<Clustal>CLUSTAL\b)
    | (?P<Newick>(\[[^]]*\]\s*)?\(($|.*[(,:]|.*\)$)) | (?P<JSON>[\[{]\s*(["'\]}]|$))
    | (?P<a_missing_value>(NaN?|nan|N/?A|n/a|NULL|None)$|\#[A-Z])
    | (?P<markup>[#@<%]|//|[-*•]\s|[-=_*]+$|'.*'$) | (?P<several_columns>.*([\t,;]|\s[|#]?\s))""",
    re.VERBOSE,
)
_INVISIBLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u200b\u2028\u2029\ufeff]")
_BESIDE_A_NUMBER = re.compile(r"(.*\S)\s[-+]?\d*\.?\d+(?:[eE][-+]?\d+)?|(\d+[.):]?\s.*)")
_FIX = "Write only the taxa, one name a line. If this is a name, put it in double quotes"


def read_taxa(data: bytes, encoding: str | None = None) -> list[str]:
    """Return the names, in the order of the file."""
    text = "\n".join(map(str.strip, with_line_feeds(decoded(data, encoding)).split("\n")))
    rows = rows_of(_COMMENT.sub("#", text).replace('\n""\n', "\n\n"), "\t")
    numbered = list(dropwhile(lambda row: not (row.cells[1:] and row.cells[0].isdecimal()), rows))
    has_numbers = len(numbered) > 1 and first_index(numbered) in (0, 1)  # as R and pandas add
    for row in numbered if has_numbers else rows:
        if (kind := _NO_NAME.match(",".join(row.cells[has_numbers:]))) and not _is_quoted(row):
            raise row.fault(f"looks like {str(kind.lastgroup).replace('_', ' ')}. {_FIX}")
        if len(row.cells) > 1 + has_numbers:
            raise row.fault(f"looks like several columns. {_FIX}")
        if not row.cells[-1] or _INVISIBLE.search(row.cells[-1]):
            raise row.fault("is empty, or has an invisible character: write one name a line")
    lines: dict[str, int] = {}
    for row in numbered if has_numbers else _below_the_heading(rows):
        if lines.setdefault(name := row.cells[-1], row.line) != row.line:
            raise row.fault(f"is on line {lines[name]} too", name)
    if not lines:
        raise FormatError("there are no taxa: write one name a line")
    if _has_columns(list(lines)) and not any(map(_is_quoted, rows)):
        raise rows[-1].fault(f"looks like columns with spaces between them. {_FIX}")
    return list(lines)


def _is_quoted(row: Row) -> bool:
    return '"' in row.text and (row.text[0] == '"' or f'"{row.cells[-1]}' in row.text)


def _below_the_heading(rows: list[Row]) -> list[Row]:
    """Drop a heading. A quoted line is a name, unless all are quoted, as R writes them."""
    plain = [row for row in rows if not _is_quoted(row)] or rows
    if headings := [row for row in plain if _HEADING.fullmatch(row.cells[0])]:
        place = rows.index(headings[-1])
        if place == 0 or (place == len(headings) == 1 and rows[1].gap):  # below a title
            return rows[place + 1 :]
        raise rows[place].fault(f"looks like a heading. {_FIX}")
    if len(rows) < 2 or plain[0] is not rows[0]:
        return rows
    first, *others = (row.cells[0] for row in rows)
    if (similar := _DEFAULT_HEADINGS.get(rows[0].text)) and not any(
        re.fullmatch(similar, name) for name in others
    ):
        return rows[1:]
    is_apart = first.endswith(":") or [row.gap > 0 for row in rows[1:3]] == [True, False]
    is_unlike = any(not trait.search(first) and all(map(trait.search, others)) for trait in _TRAITS)
    if is_apart or (is_unlike and len(others) > 2) or (similar and plain is rows):
        fix = "put # and a space in front. If it is a name, put the heading taxon above it"
        raise rows[0].fault(f"may be a heading: {fix}")
    return rows


def _has_columns(names: list[str]) -> bool:
    """Names have spaces too. In `strain 1` and `strain 2`, the number is part of the name."""
    rows = names[1:] if len(names) > 2 else names  # the first may be a heading
    stems = {x[1] or x[2] for x in takewhile(bool, map(_BESIDE_A_NUMBER.fullmatch, rows)) if x}
    return len(stems) == len(rows) or (len(names) == 1 and " " in names[0])
