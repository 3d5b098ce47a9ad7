"""How `derive` and `guess` write what they find."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from holobij.holonomic import Recurrence


def show(lines: Mapping[str, str | None], latex: bool) -> None:
    for name, line in lines.items():
        if line is not None:
            aligned = line.replace("\n", "\n" + " " * 12)
            click.echo(f"% {name}\n\\[ {line} \\]" if latex else f"{name:<12}{aligned}")


def written(value: Any, latex: bool) -> str:
    from holobij.holonomic.equation import exact
    from holobij.holonomic.printing import as_latex, as_text

    return (as_latex if latex else as_text)(exact(value))


def recurrence_facts(recurrence: "Recurrence", latex: bool) -> dict[str, Any]:
    return {
        "text": recurrence.latex() if latex else str(recurrence),
        "coefficients": [written(each, latex) for each in recurrence.coefficients],
        "start": recurrence.start,
        "initial": [written(each, latex) for each in recurrence.initial],
    }
