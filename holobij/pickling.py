"""A pickle is a recipe: a public name for whatever ships, and a call that makes anything else.

So a pickle names only the public modules and this one, and every other name is free to change.
What earlier releases stored is opened by `migrations`.
"""

from collections.abc import Callable
from functools import reduce
from importlib import import_module
from types import FunctionType
from typing import Any, TypeVar

FORMAT = 2  # releases up to 1.1.0 stored the attributes of their objects, with no version
PUBLIC_MODULES = "holobij.catalog", "holobij.holonomic", "holobij"

# The makers that have no public name. A key is stored in pickles, and its value may change.
_MAKERS = {
    "arrow": "holobij.tools.drawing.panels:Arrow",
    "assigned": "holobij.migrations:with_assigned",
    "bare label": "holobij.trees.newick_trees:_Bare",
    "circle": "holobij.tools.drawing.shapes:Circle",
    "curve": "holobij.tools.drawing.shapes:Curve",
    "diagram": "holobij.tools.drawing.panels:Diagram",
    "equations": "holobij.holonomic.reading.system:System",
    "forest": "holobij.trees.forests:forest_of_arrays",
    "grammar": "holobij.grammars.grammar:grammar_of",
    "grammar's type": "holobij.grammars.grammar_type:restored_type",
    "grammar's vocabulary": "holobij.grammars.typed_vocabulary:restored_vocabulary",
    "label": "holobij.tools.drawing.shapes:Label",
    "line": "holobij.tools.drawing.shapes:Line",
    "line of sizes": "holobij.bijections.size_maps:Affine",
    "monomial": "holobij.classes.combinatorial_class:Monomial",
    "number": "holobij.tools.drawing.shapes:Number",
    "origin": "holobij.holonomic.branches.origins:Origin",
    "pairs": "holobij.classes.combinatorial_class:pairs",
    "pattern": "holobij.bijections.rules.syntax:Pattern",
    "polygon": "holobij.tools.drawing.shapes:Polygon",
    "raised": "holobij.bijections.checker.guarded_calls:Raised",
    "refuted map": "holobij.bijections.bijection:refuted_map",
    "root": "holobij.holonomic.reading.system:Root",
    "rule": "holobij.bijections.rules.syntax:Rule",
    "text": "holobij.tools.drawing.shapes:Text",
    "tree panel": "holobij.tools.drawing.panels:TreePanel",
    "vocabulary": "holobij.grammars.vocabulary:Vocabulary",
}

Definition = TypeVar("Definition", bound=Callable[..., Any])


class Recipe:
    """A call that is yet to be made. An argument may be a recipe too.

    The maker is a public function, a key of `_MAKERS`, or "module:name" for a value that ships.
    """

    def __init__(self, maker: Callable[..., Any] | str, /, *arguments: Any, **options: Any) -> None:
        self.maker, self.arguments, self.options = maker, arguments, options

    @property
    def is_a_name(self) -> bool:
        return isinstance(self.maker, str) and ":" in self.maker

    def make(self) -> Any:
        if self.is_a_name:
            return _resolved(str(self.maker))
        maker = _resolved(_MAKERS[self.maker]) if isinstance(self.maker, str) else self.maker
        arguments = [each.make() if type(each) is Recipe else each for each in self.arguments]
        return maker(*arguments, **self.options)

    def reduced(self) -> tuple[Any, ...]:
        """What `__reduce__` returns for the result, which is then made as the pickle is read."""
        return restore, (FORMAT, self.maker, self.arguments, self.options)

    def __reduce__(self) -> tuple[Any, ...]:
        return recipe, self.reduced()[1]


def recipe(version: int, maker: Any, arguments: tuple[Any, ...], options: dict[str, Any]) -> Recipe:
    if version != FORMAT:
        raise ValueError(
            f"this pickle has format {version}, and this holobij reads up to {FORMAT}: upgrade it"
        )
    made = Recipe(maker, *arguments)
    made.options = options  # not a copy, since in a cycle pickle fills it later
    return made


def restore(version: int, maker: Any, arguments: tuple[Any, ...], options: dict[str, Any]) -> Any:
    return recipe(version, maker, arguments, options).make()


def _resolved(path: str) -> Any:
    module, _, name = path.partition(":")
    return reduce(getattr, name.split("."), import_module(module))


def stored_by_fields(maker: str | None = None) -> Callable[[Definition], Definition]:
    """Pickle a dataclass, a named tuple or a kind of text as a call of its constructor."""

    def reduced(value: Any) -> tuple[Any, ...]:
        if isinstance(value, str):
            return Recipe(maker or type(value), str.__str__(value)).reduced()
        fields = (getattr(value, name) for name in value.__match_args__)
        return Recipe(maker or type(value), *fields).reduced()

    def decorate(kind: Definition) -> Definition:
        kind.__reduce__ = reduced  # type: ignore[assignment, method-assign]
        return kind

    return decorate


def public(definition: Definition) -> Definition:
    """Give a function or a class, with its methods, the path under which users import it."""
    module = next(
        (own for own in PUBLIC_MODULES if f"{definition.__module__}.".startswith(f"{own}.")),
        "holobij",
    )
    return public_in(module, definition)


def public_in(module: str, definition: Definition) -> Definition:
    definition.__module__ = module
    for base in getattr(definition, "__mro__", ()):
        for name, method in vars(base).items() if is_built_in(base) else ():
            method = getattr(method, "__func__", method)
            if isinstance(method, FunctionType) and method.__module__ not in PUBLIC_MODULES:
                method.__module__, method.__qualname__ = module, f"{definition.__name__}.{name}"
    return definition


def is_built_in(definition: object) -> bool:
    """Whether holobij defines this function or type."""
    names = getattr(definition, "__globals__", {})  # a wrapper may have borrowed its __module__
    module = names.get("__name__") or getattr(definition, "__module__", "")
    return str(module).partition(".")[0] == "holobij"


def former_name(module: str, name: str) -> Any:
    """The `__getattr__` of a public module that had private names in an earlier release."""
    if name.startswith("_") and not name.startswith("__"):
        return import_module("holobij.migrations").former_private_name(module, name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")
