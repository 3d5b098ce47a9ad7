"""The command line: arguments in, text out."""

import importlib
from typing import Any

import click

import holobij
from holobij.tools.cli.statuses import prepare_streams, reporting_errors

# The module of each command, in the order of the help.
_MODULES = {
    "sample": "sample",
    "verify": "checking",
    "prove": "checking",
    "derive": "series",
    "guess": "series",
    "count": "count",
    "convert": "tree_files",
    "stats": "tree_files",
    "draw": "draw",
    "simulate": "simulate",
}


class _Commands(click.Group):
    """Imports a command only when it is run, so that none waits for another's libraries."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        return getattr(importlib.import_module(f"{__name__}.{_MODULES[cmd_name]}"), cmd_name)

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        prepare_streams()
        with reporting_errors():  # --help and --version write here
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> None:
        with reporting_errors():
            super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(holobij.__version__, prog_name="holobij")
def main() -> None:
    """Proved bijections, their equations, and fast exact random samplers built from them.

    Exit status: 0 success, 1 a check or a proof failed, 2 bad input or any other error.
    """
