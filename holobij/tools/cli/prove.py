"""`holobij prove`."""

import json
import sys
from contextlib import redirect_stdout

import click

from holobij._base.files import replacing
from holobij.tools.cli.finding import PAPER, find_bijection
from holobij.tools.cli.output import writable
from holobij.tools.cli.statuses import CHECK_FAILED


@click.command()
@click.argument("names", nargs=-1)
@click.option("--lean", metavar="FILE", callback=writable, help="Write the proof for Lean 4 there.")
@click.option("--json", "as_json", is_flag=True, help="Write a JSON list of verdicts.")
def prove(names: tuple[str, ...], lean: str | None, as_json: bool) -> None:
    """Prove bijections for every size, from their rules.

    Each of NAMES is my_file.py:phi, or a built-in bijection such as F or binary-to-dyck. With none,
    the paper's five are proved. The status is 1 if any is refuted or not proved.
    """
    if lean is not None and len(names) != 1:
        raise click.UsageError("--lean writes one proof, so it needs one name")
    chosen = [find_bijection(name) for name in names or PAPER]
    with redirect_stdout(sys.stderr):
        proofs = [phi.prove() for phi in chosen]
    if as_json:
        click.echo(json.dumps([proof.to_dict() for proof in proofs], indent=2, ensure_ascii=False))
    else:
        click.echo("\n\n".join(map(str, proofs)))
    if not all(proofs):
        raise click.exceptions.Exit(CHECK_FAILED)
    if lean is not None:
        text = proofs[0].lean()
        with replacing(lean) as file:
            file.write(text.encode())
