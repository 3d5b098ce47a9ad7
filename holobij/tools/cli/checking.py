"""`holobij verify` and `holobij prove`."""

import json
import sys
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext, redirect_stdout

import click

from holobij._base.files import replacing
from holobij._base.progress import progress_bar
from holobij._base.workers import core_count, local_pool
from holobij.bijections.bijection import Bijection, claim_of
from holobij.tools.cli.executors import dask_executor, scheduler_option
from holobij.tools.cli.finding import PAPER, find_bijection
from holobij.tools.cli.options import writable
from holobij.tools.cli.statuses import CHECK_FAILED

# The default for the built-in maps whose check to size 15 would not end in minutes.
_SMALLER_SIZES = {"prufer": 7, "kreweras": 10, "zeta": 11}
_SMALLER_SIZES |= dict.fromkeys(["rsk", "foata", "foata-fundamental", "lehmer"], 8)


@click.command()
@click.argument("names", nargs=-1)
@click.option("--max-size", type=click.IntRange(0), help="By default up to 15, or 8 for a file.")
@click.option("--random-size", type=int, multiple=True, help="Also try random objects this large.")
@click.option("--workers", type=click.IntRange(1), help="How many cores to use.")
@scheduler_option
@click.option("--json", "as_json", is_flag=True, help="Write a JSON list of reports.")
def verify(
    names: tuple[str, ...],
    max_size: int | None,
    random_size: tuple[int, ...],
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Check bijections on every object up to a size.

    Each of NAMES is my_file.py:phi, or a built-in bijection such as F, G, H, repoint-binary,
    repoint-motzkin, subdivision, binary-to-dyck or rsk. With none, the paper's five are checked.
    """
    chosen = [(find_bijection(name), ":" in name) for name in names or PAPER]
    reports = []
    for phi, is_users in chosen:
        usual_size = 8 if is_users else _SMALLER_SIZES.get(phi.name, 15)
        with (
            _executor(phi, workers, scheduler) as pool,
            progress_bar(phi.name) as update,
            redirect_stdout(sys.stderr),
        ):
            report = phi.check(
                usual_size if max_size is None else max_size,
                random_sizes=random_size,
                executor=pool,
                progress=lambda size, done, total: update(done, total, f"size {size}"),
            )
        reports.append(report)
        if not as_json:
            click.echo(f"{report}\n")
    if as_json:
        data = [report.to_dict() for report in reports]
        click.echo(json.dumps(data, indent=2, ensure_ascii=False))
    if not all(reports):
        raise click.exceptions.Exit(CHECK_FAILED)


def _executor(
    phi: Bijection, workers: int | None, scheduler: str | None
) -> AbstractContextManager[Executor | None]:
    """Kernels release the GIL, so threads serve them. Python maps need processes, on request."""
    if scheduler:
        return dask_executor(scheduler)
    if claim_of(phi).row_maps:
        return local_pool(workers or core_count(), processes=False)
    return local_pool(workers, processes=True) if workers and workers > 1 else nullcontext()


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
