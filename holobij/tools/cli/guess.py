"""`holobij guess`."""

import json
import sys
from typing import TYPE_CHECKING, Any

import click

from holobij._base.decoding import decoded, naming
from holobij._base.progress import progress_bar
from holobij.tools.cli.relations import recurrence_facts, show, written
from holobij.tools.cli.settings import TAKES_NEGATIVES, encoding_option

if TYPE_CHECKING:
    from holobij.holonomic import Conjecture

_PREDICTED = 5  # terms, unless --terms says otherwise


@click.command(context_settings=TAKES_NEGATIVES)
@click.argument("source", metavar="[TERMS|FILE]", nargs=-1)
@click.option("--offset", type=click.IntRange(min=0), help="The index of the first term.")
@click.option("--egf", is_flag=True, help="Guess for a(n)/n!.")
@click.option(
    "--spare", type=click.IntRange(min=1), default=3, help="Terms that must be predicted."
)
@click.option("--terms", type=click.IntRange(min=0), default=_PREDICTED, help="How many to add.")
@click.option("--latex", is_flag=True, help="Write LaTeX.")
@click.option("--json", "as_json", is_flag=True, help="Write JSON, with each number as text.")
@encoding_option
def guess(
    source: tuple[str, ...],
    offset: int | None,
    egf: bool,
    spare: int,
    terms: int,
    latex: bool,
    as_json: bool,
    encoding: str | None,
) -> None:
    """Conjecture a recurrence and an equation from TERMS, such as 1,1,2,5,14,42,132,429.

    They may also be in a FILE, such as an OEIS b-file, or be piped in.
    """
    from holobij import holonomic

    given = _given(" ".join(source), encoding)
    with progress_bar("Guessing"):
        found = holonomic.guess(given, offset=offset, egf=egf, spare=spare, encoding=encoding)
        facts = _facts(found, terms, latex)
    if as_json:
        click.echo(json.dumps(facts, indent=2, ensure_ascii=False))
        return
    click.echo("% " * latex + str(found).splitlines()[0])
    recurrence = facts["recurrence"] and facts["recurrence"]["text"]
    lines = {"equation": facts["equation"], "recurrence": recurrence}
    show(lines | {"next terms": ", ".join(facts["next_terms"])}, latex)


def _given(source: str, encoding: str | None) -> str:
    if source not in ("", "-"):
        return source
    if not source and sys.stdin.isatty():
        raise click.UsageError("give the terms or a FILE, or pipe the terms in")
    with naming("standard input"):
        # The line break keeps what is piped in from being taken for a file's name.
        return decoded(sys.stdin.buffer.read(), encoding) + "\n"


def _facts(found: "Conjecture", more: int, latex: bool) -> dict[str, Any]:
    end, relation = found.offset + len(found.given), found.recurrence
    return {
        "status": "conjectured",
        "given": len(found.given),
        "spare": found.spare,
        "offset": found.offset,
        "egf": found.egf,
        "equation": None if found.equation is None else f"{written(found.equation.lhs, latex)} = 0",
        "recurrence": relation and recurrence_facts(relation, latex),
        "next_terms": [written(term, latex) for term in found.terms(end + more)[end:]],
    }
