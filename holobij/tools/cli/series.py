"""`holobij derive` and `holobij guess`."""

import json
import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from holobij._base.decoding import decoded, naming
from holobij._base.progress import progress_bar, working
from holobij.tools.cli.grammar_files import type_or_equations_in
from holobij.tools.cli.options import TAKES_NEGATIVES, encoding_option

if TYPE_CHECKING:
    from holobij.holonomic import AlgebraicSeries, Asymptotics, Conjecture, Recurrence

# No formula has a full stop before a letter, or starts or ends with a slash.
_FILE_NAME = re.compile(r"[^=()]*\w\.[A-Za-z]\w*|[.~]*/[^=]*|[^=()]*/")
_latex_option = click.option("--latex", is_flag=True, help="Write LaTeX.")
_json_option = click.option(
    "--json", "as_json", is_flag=True, help="Write JSON, with each number as text."
)


@click.command(context_settings=TAKES_NEGATIVES)
@click.argument("equation")
@click.option("--terms", type=click.IntRange(0), default=10, help="How many terms to show.")
@click.option("--first-terms", metavar="A,B,...", help="Choose among several series.")
@click.option("--set", "settings", metavar="U=2", multiple=True, help="Give a parameter a value.")
@click.option("--unknown", metavar="Y", help="The letter to solve for, if not the usual one.")
@click.option("--variable", metavar="Z", help="The letter whose powers the series runs over.")
@click.option("--homogeneous", is_flag=True, help="Show the homogeneous ODE.")
@click.option("--minimal", is_flag=True, help="Look for a recurrence of lower order, and prove it.")
@click.option("--asymptotics", is_flag=True, help="Show how the terms grow.")
@click.option("--script", is_flag=True, help="Write only a sympy program that checks the result.")
@_latex_option
@_json_option
@encoding_option
def derive(
    equation: str,
    terms: int,
    first_terms: str | None,
    settings: tuple[str, ...],
    unknown: str | None,
    variable: str | None,
    homogeneous: bool,
    minimal: bool,
    asymptotics: bool,
    script: bool,
    latex: bool,
    as_json: bool,
    encoding: str | None,
) -> None:
    """Turn an algebraic EQUATION, such as "y = z + z*y^2", into an ODE and a recurrence.

    It may also be a system, as in "T = z*F; F = 1 + T*F", a closed form, an OEIS line, or the name
    of a file that holds any of these, or a grammar, whose type --unknown chooses.
    """
    if script and (homogeneous or minimal or asymptotics or latex or as_json):
        raise click.UsageError("--script writes a program, and takes no other option on the output")
    if not all("=" in setting for setting in settings):
        raise click.BadParameter("write a name, = and a value, as in u=2", param_hint="--set")
    values = {name.strip(): value for name, value in (s.split("=", 1) for s in settings)}
    start = first_terms.strip("[] ").split(",") if first_terms else []
    from holobij import holonomic

    subject: Any = equation
    if "=" not in equation and (os.path.isfile(equation) or _FILE_NAME.fullmatch(equation)):
        subject = type_or_equations_in(Path(equation), encoding, unknown)
        unknown = unknown if isinstance(subject, str) else None
    with working("Deriving"):
        series = holonomic.derive(subject, start, values=values, unknown=unknown, variable=variable)
    if script:
        click.echo(series.script(), nl=False)
        return
    with working("Writing"):
        recurrence = series.recurrence.minimal() if minimal else series.recurrence
        facts = _series_facts(series, recurrence, terms, homogeneous, latex)
        if asymptotics:
            facts["asymptotics"] = _asymptotic_facts(series.asymptotics(), latex)
    if as_json:
        click.echo(json.dumps(facts, indent=2, ensure_ascii=False))
        return
    lines = {
        "equation": facts["equation"],
        "ODE": facts["ode"]["text"],
        "in θ": facts["ode"]["theta_form"],
        "recurrence": facts["recurrence"]["text"],
        "terms": ", ".join(facts["terms"]),
        "asymptotics": facts["asymptotics"]["text"] if asymptotics else None,
    }
    _echo_lines(lines, latex)


def _series_facts(
    series: "AlgebraicSeries", recurrence: "Recurrence", terms: int, homogeneous: bool, latex: bool
) -> dict[str, Any]:
    ode = series.ode.homogeneous() if homogeneous else series.ode
    text = ode.latex if latex else ode.text
    return {
        "equation": f"{_formula(series.polynomial, latex)} = 0",
        "unknown": str(series.unknown),
        "variable": str(series.variable),
        "parameters": list(map(str, series.parameters)),
        "ode": {
            "text": text(),
            "theta_form": text(theta=True),
            "order": ode.order,
            "coefficients": [_formula(each, latex) for each in ode.coefficients],
            "rhs": _formula(ode.rhs, latex),
        },
        "recurrence": _recurrence_facts(recurrence, latex),
        "terms": [_formula(each, latex) for each in series.terms(terms)],
    }


def _asymptotic_facts(found: "Asymptotics", latex: bool) -> dict[str, Any]:
    def number(value: Any) -> dict[str, str]:
        return {"sympy": str(value), "decimal": str(value.evalf(15))}

    return {
        "text": found.latex() if latex else str(found),
        "constants": list(map(number, found.constants)),
        "growth": number(found.growth),
        "exponent": str(found.exponent),
        "period": found.period,
        "mean": {mark: number(rate) for mark, rate in found.mean.items()},
        "variance": {mark: number(rate) for mark, rate in found.variance.items()},
    }


@click.command(context_settings=TAKES_NEGATIVES)
@click.argument("source", metavar="[TERMS|FILE]", nargs=-1)
@click.option("--offset", type=click.IntRange(0), help="The index of the first term.")
@click.option("--egf", is_flag=True, help="Guess for a(n)/n!.")
@click.option("--spare", type=click.IntRange(1), default=3, help="Terms that must be predicted.")
@click.option("--terms", type=click.IntRange(0), default=5, help="How many to add.")
@_latex_option
@_json_option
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

    given = _given_terms(" ".join(source), encoding)
    with progress_bar("Guessing"):
        found = holonomic.guess(given, offset=offset, egf=egf, spare=spare, encoding=encoding)
        facts = _conjecture_facts(found, terms, latex)
    if as_json:
        click.echo(json.dumps(facts, indent=2, ensure_ascii=False))
        return
    click.echo("% " * latex + str(found).splitlines()[0])
    recurrence = facts["recurrence"] and facts["recurrence"]["text"]
    lines = {"equation": facts["equation"], "recurrence": recurrence}
    _echo_lines(lines | {"next terms": ", ".join(facts["next_terms"])}, latex)


def _given_terms(source: str, encoding: str | None) -> str:
    if source not in ("", "-"):
        return source
    if not source and sys.stdin.isatty():
        raise click.UsageError("give the terms or a FILE, or pipe the terms in")
    with naming("standard input"):
        # The line break keeps what is piped in from being taken for a file's name.
        return decoded(sys.stdin.buffer.read(), encoding) + "\n"


def _conjecture_facts(found: "Conjecture", more: int, latex: bool) -> dict[str, Any]:
    end, equation, relation = found.offset + len(found.given), found.equation, found.recurrence
    return {
        "status": "conjectured",
        "given": len(found.given),
        "spare": found.spare,
        "offset": found.offset,
        "egf": found.egf,
        "equation": None if equation is None else f"{_formula(equation.lhs, latex)} = 0",
        "recurrence": relation and _recurrence_facts(relation, latex),
        "next_terms": [_formula(term, latex) for term in found.terms(end + more)[end:]],
    }


def _echo_lines(lines: Mapping[str, str | None], latex: bool) -> None:
    for name, line in lines.items():
        if line is not None:
            aligned = line.replace("\n", "\n" + " " * 12)
            click.echo(f"% {name}\n\\[ {line} \\]" if latex else f"{name:<12}{aligned}")


def _formula(value: Any, latex: bool) -> str:
    from holobij.holonomic.operators.printing import as_latex, as_text
    from holobij.holonomic.reading.equation import exact

    return (as_latex if latex else as_text)(exact(value))


def _recurrence_facts(recurrence: "Recurrence", latex: bool) -> dict[str, Any]:
    return {
        "text": recurrence.latex() if latex else str(recurrence),
        "coefficients": [_formula(each, latex) for each in recurrence.coefficients],
        "start": recurrence.start,
        "initial": [_formula(each, latex) for each in recurrence.initial],
    }
