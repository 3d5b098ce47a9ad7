"""`holobij derive`."""

import json
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from holobij._base.progress import working
from holobij.tools.cli.grammar_files import type_or_equations_in
from holobij.tools.cli.relations import recurrence_facts, show, written
from holobij.tools.cli.settings import TAKES_NEGATIVES, encoding_option

if TYPE_CHECKING:
    from holobij.holonomic import AlgebraicSeries, Asymptotics

# No formula has a full stop before a letter, or starts or ends with a slash.
_FILE_NAME = re.compile(r"[^=()]*\w\.[A-Za-z]\w*|[.~]*/[^=]*|[^=()]*/")


@click.command(context_settings=TAKES_NEGATIVES)
@click.argument("equation")
@click.option("--terms", type=click.IntRange(min=0), default=10, help="How many terms to show.")
@click.option("--first-terms", metavar="A,B,...", help="Choose among several series.")
@click.option("--set", "settings", metavar="U=2", multiple=True, help="Give a parameter a value.")
@click.option("--unknown", metavar="Y", help="The letter to solve for, if not the usual one.")
@click.option("--variable", metavar="Z", help="The letter whose powers the series runs over.")
@click.option("--homogeneous", is_flag=True, help="Show the homogeneous ODE.")
@click.option("--minimal", is_flag=True, help="Look for a recurrence of lower order, and prove it.")
@click.option("--asymptotics", is_flag=True, help="Show how the terms grow.")
@click.option("--script", is_flag=True, help="Write only a sympy program that checks the result.")
@click.option("--latex", is_flag=True, help="Write LaTeX.")
@click.option("--json", "as_json", is_flag=True, help="Write JSON, with each number as text.")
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
        facts = _facts(series, terms, homogeneous, latex, recurrence_facts(recurrence, latex))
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
    show(lines, latex)


def _facts(
    series: "AlgebraicSeries", terms: int, homogeneous: bool, latex: bool, recurrence: Any
) -> dict[str, Any]:
    ode = series.ode.homogeneous() if homogeneous else series.ode
    text = ode.latex if latex else ode.text
    return {
        "equation": f"{written(series.polynomial, latex)} = 0",
        "unknown": str(series.unknown),
        "variable": str(series.variable),
        "parameters": list(map(str, series.parameters)),
        "ode": {
            "text": text(),
            "theta_form": text(theta=True),
            "order": ode.order,
            "coefficients": [written(each, latex) for each in ode.coefficients],
            "rhs": written(ode.rhs, latex),
        },
        "recurrence": recurrence,
        "terms": [written(each, latex) for each in series.terms(terms)],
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
