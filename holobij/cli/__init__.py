"""The command line: arguments in, text out."""

import importlib
import os
import sys
from concurrent.futures import BrokenExecutor
from contextlib import suppress

import click

import holobij

CHECK_FAILED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141
TAKES_NEGATIVES = {"ignore_unknown_options": True}  # so that -5 or -y + z is read as an argument
_COMMANDS = ("sample", "verify", "derive", "count", "convert", "stats", "draw", "simulate")


class _Commands(click.Group):
    """Imports a command only when it is run, so that none waits for another's libraries."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return getattr(importlib.import_module(f"{__name__}.{cmd_name}"), cmd_name)

    def invoke(self, ctx: click.Context) -> None:
        try:
            try:
                super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            os._exit(PIPE_CLOSED)  # the reader has what it wanted, so there is nothing to say
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            os._exit(INTERRUPTED)  # without waiting for compiled work on other threads
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            click.echo(f"Error: {place}{error.strerror or error}", err=True)
            with suppress(OSError):  # a normal exit would try a failed write again
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(BAD_INPUT)
        except (ValueError, TypeError, MemoryError, ImportError, BrokenExecutor) as error:
            cause = "out of memory" if isinstance(error, MemoryError) else error
            click.echo(f"Error: {cause}", err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(holobij.__version__, prog_name="holobij")
def main() -> None:
    """Exhaustively checked bijections, and fast exact random trees built from them.

    Exit status: 0 success, 1 a check failed, 2 bad input.
    """
