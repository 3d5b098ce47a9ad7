"""`holobij derive`."""

import json
from typing import TYPE_CHECKING, Any

import click

from holobij.cli.settings import TAKES_NEGATIVES
from holobij.support.progress import progress_bar

if TYPE_CHECKING:
    from holobij.holonomic import AlgebraicSeries


@click.command(context_settings=TAKES_NEGATIVES)
@click.argument("equation")
@click.option("--terms", type=click.IntRange(min=0), default=10, help="How many terms to show.")
@click.option("--first-terms", metavar="A,B,...", help="Choose among several series.")
@click.option("--set", "settings", metavar="U=2", multiple=True, help="Give a parameter a value.")
@click.option("--unknown", metavar="Y", help="The letter to solve for, if not the usual one.")
@click.option("--variable", metavar="Z", help="The letter whose powers the series runs over.")
@click.option("--homogeneous", is_flag=True, help="Show the homogeneous ODE.")
@click.option("--latex", is_flag=True, help="Write LaTeX.")
@click.option("--json", "as_json", is_flag=True, help="Write JSON, with each number as text.")
def derive(
    equation: str,
    terms: int,
    first_terms: str | None,
    settings: tuple[str, ...],
    unknown: str | None,
    variable: str | None,
    homogeneous: bool,
    latex: bool,
    as_json: bool,
) -> None:
    """Turn an algebraic EQUATION, such as "y = z + z*y^2", into an ODE and a recurrence."""
    if not all("=" in setting for setting in settings):
        raise click.BadParameter("write a name, = and a value, as in u=2", param_hint="--set")
    values = {name.strip(): value for name, value in (s.split("=", 1) for s in settings)}
    start = first_terms.strip("[] ").split(",") if first_terms else []
    with progress_bar("Deriving"):
        from holobij import holonomic

        series = holonomic.derive(
            equation, start, values=values, unknown=unknown, variable=variable
        )
        facts = _facts(series, terms, homogeneous, latex)
    if as_json:
        click.echo(json.dumps(facts, indent=2, ensure_ascii=False))
        return
    lines = {
        "equation": facts["equation"],
        "ODE": facts["ode"]["text"],
        "in θ": facts["ode"]["theta_form"],
        "recurrence": facts["recurrence"]["text"],
        "terms": ", ".join(facts["terms"]),
    }
    for name, line in lines.items():
        click.echo(f"% {name}\n\\[ {line} \\]" if latex else f"{name:<12}{line}")


def _facts(series: "AlgebraicSeries", terms: int, homogeneous: bool, latex: bool) -> dict[str, Any]:
    from holobij.holonomic.equation import exact
    from holobij.holonomic.printing import as_latex, as_text

    def written(value: Any) -> str:
        return (as_latex if latex else as_text)(exact(value))

    ode, recurrence = series.ode.homogeneous() if homogeneous else series.ode, series.recurrence
    show = ode.latex if latex else ode.text
    return {
        "equation": f"{written(series.polynomial)} = 0",
        "unknown": str(series.unknown),
        "variable": str(series.variable),
        "parameters": list(map(str, series.parameters)),
        "ode": {
            "text": show(),
            "theta_form": show(theta=True),
            "order": ode.order,
            "coefficients": list(map(written, ode.coefficients)),
            "rhs": written(ode.rhs),
        },
        "recurrence": {
            "text": recurrence.latex() if latex else str(recurrence),
            "coefficients": list(map(written, recurrence.coefficients)),
            "start": recurrence.start,
            "initial": list(map(written, recurrence.initial)),
        },
        "terms": list(map(written, series.terms(terms))),
    }
