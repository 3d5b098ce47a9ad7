"""The options that choose a law and a method, for every command that samples."""

import functools
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import click

from holobij.tools.cli.grammar_files import FamilyOrFile, grammar_options
from holobij.tools.cli.options import with_options
from holobij.trees.samplers.binary import random_binary_tree
from holobij.trees.samplers.galton_watson import random_tree
from holobij.trees.samplers.motzkin import random_motzkin_tree
from holobij.trees.samplers.offspring import OFFSPRING_LAWS

_FAMILIES: dict[str, tuple[Callable[..., Any], set[str]]] = {
    "binary": (random_binary_tree, {"method"}),
    "motzkin": (random_motzkin_tree, {"method", "unary_weight", "unary"}),
    "tree": (random_tree, {"weights", "offspring", "alpha", "arity_counts"}),
}
_LAW_OPTIONS = {name for _, own in _FAMILIES.values() for name in own}


class Request(NamedTuple):
    """A public sampler, and its arguments."""

    draw: Callable[..., Any]
    options: dict[str, Any]
    grammar: Any = None  # the `GrammarType`, if the sampler is one's


class _ByArity(click.ParamType):  # type: ignore[type-arg]
    name = "A:X,..."

    def __init__(self, kind: Callable[[str], Any]) -> None:
        self._kind = kind

    def convert(self, value: str, param: Any, ctx: Any) -> dict[int, Any]:
        pairs = [pair.replace("=", ":").split(":") for pair in value.strip("{} ").split(",")]
        try:
            entries = {int(arity): self._kind(entry) for arity, entry in pairs}
        except ValueError:
            self.fail("write each arity with its value, as in 0:4,1:2,3:1", param, ctx)
        if len(entries) < len(pairs):
            self.fail("an arity comes twice", param, ctx)
        return entries


class _Weights(_ByArity):
    """By arity, or for a grammar by name."""

    def convert(self, value: str, param: Any, ctx: Any) -> dict[Any, Any]:
        if not isinstance(ctx.params.get("family"), Path):
            return super().convert(value, param, ctx)
        pairs = [re.fullmatch(r"\s*(.+?)\s*[:=]([^:=]+)", pair) for pair in value.split(",")]
        if len(entries := {pair[1]: pair[2] for pair in pairs if pair}) < len(pairs):
            self.fail("write each name once with its weight, as in neg:1/4,add:2", param, ctx)
        return entries


_OPTIONS: list[Callable[[Any], Any]] = [
    click.argument("family", type=FamilyOrFile(_FAMILIES), is_eager=True),
    click.argument("size", type=int, required=False),
    click.option("--internal", is_flag=True, help="SIZE counts internal nodes, not all nodes."),
    click.option("--method", help="binary, motzkin: graft (the default), cycle, restart or remy."),
    click.option("--unary-weight", metavar="U", help="motzkin: a weight such as 2, 0.1 or 5/2."),
    click.option("--unary", type=int, help="motzkin: exactly this many unary nodes."),
    click.option(
        "--weights",
        type=_Weights(str),
        help="tree: by arity, as in 0:4,1:2,3:1/2. grammar: by name, as in neg:1/4.",
    ),
    click.option(
        "--offspring", type=click.Choice(OFFSPRING_LAWS, False), help="tree: a named law."
    ),
    click.option("--alpha", metavar="A", help="tree: the index of stable offspring, such as 3/2."),
    click.option(
        "--arity-counts", type=_ByArity(int), help="tree: the number of nodes of each arity."
    ),
    click.option("--seed", type=click.IntRange(0), help="The same seed gives the same trees."),
    grammar_options,
]


def sampler_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options, which reach it as `request` and `seed`."""

    @functools.wraps(command)
    def with_sampler(family: Any, size: int | None, internal: bool, **options: Any) -> None:
        grammar = None if isinstance(family, str) else family
        draw, own = _FAMILIES[family] if grammar is None else (grammar.sample, {"weights"})
        given = {name: value for name in _LAW_OPTIONS if (value := options.pop(name)) is not None}
        if misplaced := sorted(given.keys() - own) + ["internal"] * (
            internal and grammar is not None
        ):
            kind = f"the family {family}" if grammar is None else "a grammar"
            raise click.UsageError(f"--{misplaced[0].replace('_', '-')} is not for {kind}")
        if size is None and "arity_counts" not in given and options.get("taxa") is None:
            raise click.UsageError("Missing argument 'SIZE'.")
        arguments = {"internal" if internal else "size": size, **given}
        command(request=Request(draw, arguments, grammar), **options)

    return with_options(with_sampler, _OPTIONS)
