"""The options that choose a law and a method, for every command that samples."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import click

from holobij.sampling.binary import random_binary_tree
from holobij.sampling.galton_watson import OFFSPRING_LAWS, random_tree
from holobij.sampling.motzkin import random_motzkin_tree

_FAMILIES: dict[str, tuple[Callable[..., Any], set[str]]] = {
    "binary": (random_binary_tree, {"method"}),
    "motzkin": (random_motzkin_tree, {"method", "unary_weight", "unary"}),
    "tree": (random_tree, {"weights", "offspring", "arity_counts"}),
}


class Request(NamedTuple):
    """A public sampler, and its arguments."""

    draw: Callable[..., Any]
    options: dict[str, Any]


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


_OPTIONS = [
    click.argument("family", type=click.Choice(list(_FAMILIES))),
    click.argument("size", type=int, required=False),
    click.option("--internal", is_flag=True, help="SIZE counts internal nodes, not all nodes."),
    click.option("--method", help="binary, motzkin: graft (the default), cycle, restart or remy."),
    click.option("--unary-weight", metavar="U", help="motzkin: a weight such as 2, 0.1 or 5/2."),
    click.option("--unary", type=int, help="motzkin: exactly this many unary nodes."),
    click.option("--weights", type=_ByArity(str), help="tree: by arity, as in 0:4,1:2,3:1/2."),
    click.option(
        "--offspring", type=click.Choice(OFFSPRING_LAWS, False), help="tree: a named law."
    ),
    click.option(
        "--arity-counts", type=_ByArity(int), help="tree: the number of nodes of each arity."
    ),
    click.option("--seed", type=click.IntRange(min=0), help="The same seed gives the same trees."),
]


def sampler_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options, which reach it as `request` and `seed`."""

    @functools.wraps(command)
    def with_sampler(family: str, size: int | None, internal: bool, **options: Any) -> None:
        draw, own = _FAMILIES[family]
        every = {
            name: options.pop(name) for name in set().union(*(o for _, o in _FAMILIES.values()))
        }
        given = {name: value for name, value in every.items() if value is not None}
        if strays := sorted(given.keys() - own):
            raise click.UsageError(
                f"--{strays[0].replace('_', '-')} is not for the family {family}"
            )
        if size is None and "arity_counts" not in given:
            raise click.UsageError("Missing argument 'SIZE'.")
        command(
            request=Request(draw, {"internal" if internal else "size": size, **given}), **options
        )

    return functools.reduce(lambda inner, add: add(inner), reversed(_OPTIONS), with_sampler)
