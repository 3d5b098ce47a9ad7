"""Settings and options that several commands share."""

import click

TAKES_NEGATIVES = {"ignore_unknown_options": True}  # so that -5 or -y + z is read as an argument

encoding_option = click.option(
    "--encoding", metavar="NAME", help="That of the input, such as utf-16 or cp1252, if not UTF-8."
)
