"""A pickle is a recipe: a public name for whatever ships, and a call that makes anything else.

So a pickle names only the public modules and this one, and every other name is free to change.
What earlier releases stored is opened by `migrations`.
"""

from collections.abc import Callable
from functools import reduce
from importlib import import_module
from types import FunctionType
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

FORMAT = 2  # releases up to 1.1.0 stored the attributes of their objects, with no version

# The makers that have no public name. A key is stored in pickles, and its value may change.
_MAKERS = {
    "arrow": "holobij.tools.drawing.panels:Arrow",
    "bare label": "holobij.trees.newick_trees:_Bare",
    "circle": "holobij.tools.drawing.shapes:Circle",
    "curve": "holobij.tools.drawing.shapes:Curve",
    "diagram": "holobij.tools.drawing.panels:Diagram",
    "equations": "holobij.holonomic.system:System",
    "forest": "holobij.trees.forests:forest_of_arrays",
    "grammar": "holobij.grammars.grammar:grammar_of",
    "grammar's type": "holobij.grammars.grammar_type:restored_type",
    "grammar's vocabulary": "holobij.grammars.typed_vocabulary:restored_vocabulary",
    "label": "holobij.tools.drawing.shapes:Label",
    "line": "holobij.tools.drawing.shapes:Line",
    "line of sizes": "holobij.bijections.size_maps:Affine",
    "monomial": "holobij.classes.combinatorial_class:Monomial",
    "number": "holobij.tools.drawing.shapes:Number",
    "origin": "holobij.holonomic.origins:Origin",
    "pairs": "holobij.classes.combinatorial_class:pairs",
    "pattern": "holobij.bijections.rules.syntax:Pattern",
    "polygon": "holobij.tools.drawing.shapes:Polygon",
    "raised": "holobij.bijections.checker.guarded_calls:Raised",
    "refuted map": "holobij.bijections.bijection:refuted_map",
    "root": "holobij.holonomic.system:Root",
    "rule": "holobij.bijections.rules.syntax:Rule",
    "text": "holobij.tools.drawing.shapes:Text",
    "tree panel": "holobij.tools.drawing.panels:TreePanel",
    "vocabulary": "holobij.grammars.vocabulary:Vocabulary",
}

Definition = TypeVar("Definition", bound=Callable[..., Any])
Value = TypeVar("Value", bound="Stored")


class Recipe:
    """A call that is yet to be made. An argument may be a recipe too.

    The maker is a public function, a key of `_MAKERS`, or "module:name" for a value that ships.
    """

    def __init__(self, maker: Callable[..., Any] | str, /, *arguments: Any, **options: Any) -> None:
        self.maker, self.arguments, self.options = maker, arguments, options

    def make(self) -> Any:
        if isinstance(self.maker, str) and ":" in self.maker:
            return _resolved(self.maker)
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
    return Recipe(maker, *arguments, **options)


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
        (own for own in _PUBLIC_MODULES if f"{definition.__module__}.".startswith(f"{own}.")),
        "holobij",
    )
    return public_in(module, definition)


def public_in(module: str, definition: Definition) -> Definition:
    definition.__module__ = module
    for base in getattr(definition, "__mro__", ()):
        for name, method in vars(base).items() if is_built_in(base) else ():
            method = getattr(method, "__func__", method)
            if isinstance(method, FunctionType) and method.__module__ not in _PUBLIC_MODULES:
                method.__module__, method.__qualname__ = module, f"{definition.__name__}.{name}"
    return definition


_PUBLIC_MODULES = "holobij.catalog", "holobij.holonomic", "holobij"


def is_built_in(definition: object) -> bool:
    """Whether holobij defines this function or type."""
    names = getattr(definition, "__globals__", {})  # a wrapper may have borrowed its __module__
    module = names.get("__name__") or getattr(definition, "__module__", "")
    return str(module).partition(".")[0] == "holobij"


class Stored:
    """A class or a bijection. It remembers the call that made it, and cannot be changed.

    A user's function may lead back to it, so a pickle's recipe is followed only on first use, when
    all of the pickle has been read. Attributes that users add are stored beside the recipe.
    """

    _recipe: Recipe
    _HOW_TO_CHANGE: ClassVar[str]

    def __setattr__(self, name: str, value: Any) -> None:
        # A subclass may set a name before it calls `__init__`, which then replaces that.
        if name[0] != "_" and self._is_own(name) and hasattr(self, "_recipe"):
            raise AttributeError(f"{name} cannot be assigned: {self._HOW_TO_CHANGE}")
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        kind, made = self._stored_as(), self._recipe
        hidden = {name for base in kind.__mro__ if not is_built_in(base) for name in vars(base)}
        added = {k: each for k, each in vars(self).items() if k in hidden or not self._is_own(k)}
        if _is_shipped(made) or (is_built_in(kind) and kind.__module__ not in _PUBLIC_MODULES):
            return (*made.reduced(), (None, added)) if added else made.reduced()
        return object.__new__, (kind,), (made, added)

    def __setstate__(self, state: tuple[Recipe | None, dict[str, Any]] | dict[str, Any]) -> None:
        if isinstance(state, dict):
            state = import_module("holobij.migrations").recipe_of_stored(self, state)
        unopened, added = state
        vars(self).update(added, **({"_unopened": unopened} if unopened else {}))

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if (unopened := vars(self).get("_unopened")) is not None:
                made = unopened.make()
                own = {"_recipe": made._recipe} | vars(made)
                vars(self).update({key: value for key, value in own.items() if made._is_own(key)})
                vars(self).pop("_unopened", None)
            return object.__getattribute__(self, name)

    def _made_by(self, made: Recipe) -> Self:
        vars(self)["_recipe"] = made
        vars(self).pop("statistics", None)  # each has the recipe of its owner
        return self

    @classmethod
    def _stored_as(cls) -> type:
        return cls

    @classmethod
    def _is_own(cls, name: str) -> bool:
        bases = (vars(base) for base in cls.__mro__ if is_built_in(base))
        return any(name in own or name in own.get("__annotations__", ()) for own in bases)


def made_by(value: Value, maker: Callable[..., Any] | str, /, *given: Any, **options: Any) -> Value:
    """Say how a new class or bijection is made again."""
    return value._made_by(Recipe(maker, *given, **options))


def recipe_of(value: Stored) -> Recipe:
    return value._recipe


def is_shipped(value: Stored) -> bool:
    return _is_shipped(value._recipe)


def _is_shipped(made: Recipe) -> bool:
    return isinstance(made.maker, str) and ":" in made.maker


def former_name(module: str, name: str) -> Any:
    """The `__getattr__` of a public module that had private names in an earlier release."""
    if name.startswith("_") and not name.startswith("__"):
        return import_module("holobij.migrations").former_private_name(module, name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")
