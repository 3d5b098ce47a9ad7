"""The base of classes and bijections: each remembers the call that made it, and cannot change."""

from collections.abc import Callable, Iterator
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

from holobij._base.graphs import parts_first
from holobij.pickling import PUBLIC_MODULES, Recipe, is_built_in

Value = TypeVar("Value", bound="Stored")
_LEVELS_AT_ONCE = 8  # of values within values, that pickle is left to recurse through


class Stored:
    """A pickle has its recipe, and any attributes that a user has added.

    A user's function may lead back to it, so the recipe is followed only on first use, when all of
    the pickle has been read.
    """

    _recipe: Recipe
    _unopened: Recipe
    _depth: int
    _HOW_TO_CHANGE: ClassVar[str]

    def __setattr__(self, name: str, value: Any) -> None:
        # A subclass may set a name before it calls `__init__`, which then replaces that.
        if name[0] != "_" and self._is_own(name) and hasattr(self, "_recipe"):
            raise AttributeError(f"{name} cannot be assigned: {self._HOW_TO_CHANGE}")
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        kind, made = self._stored_as(), self._stored_recipe()
        hidden = {name for base in kind.__mro__ if not is_built_in(base) for name in vars(base)}
        added = {k: v for k, v in dict(vars(self)).items() if k in hidden or not self._is_own(k)}
        if made.is_a_name or (is_built_in(kind) and kind.__module__ not in PUBLIC_MODULES):
            return (*made.reduced(), ([], None, added)) if added else made.reduced()
        return object.__new__, (kind,), (self._to_store_first(), made, added)

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, dict):
            unopened, added = import_module("holobij.migrations").recipe_of_stored(self, state)
        else:
            _, unopened, added = state
        vars(self).update(added, **({"_unopened": unopened} if unopened else {}))

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            self._open_with_its_parts()
            return object.__getattribute__(self, name)

    def _open_with_its_parts(self) -> None:
        if "_unopened" in vars(self):
            for each in parts_first(self, lambda own: _parts_of(vars(own).get("_unopened"))):
                each._open()

    def _open(self) -> None:
        if (unopened := vars(self).get("_unopened")) is not None:
            made = unopened.make()
            own = {"_recipe": made._recipe} | vars(made)
            vars(self).update({key: value for key, value in own.items() if made._is_own(key)})
            vars(self).pop("_unopened", None)

    def _to_store_first(self) -> list["Stored"]:
        """Some of the values that it is made from, so that pickle never has far to recurse."""

        def unmeasured(value: Stored) -> Iterator[Stored]:
            return (part for part in _parts_of(value._recipe) if "_depth" not in vars(part))

        for each in parts_first(self, unmeasured):
            depths = (vars(part).get("_depth", 0) for part in _parts_of(each._recipe))
            each._depth = 1 + max(depths, default=0)
        if self._depth % _LEVELS_AT_ONCE:
            return []
        earlier = parts_first(self, lambda value: _parts_of(value._recipe))[:-1]
        return [each for each in earlier if each._depth % _LEVELS_AT_ONCE == 0]

    def _stored_recipe(self) -> Recipe:
        return self._recipe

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


if TYPE_CHECKING:
    derived = cached_property
else:

    class derived(cached_property):
        """A cached property, for which the recipe of a pickle may have a value."""

        def __get__(self, instance, owner=None):
            if instance is not None:
                instance._open_with_its_parts()
            return super().__get__(instance, owner)


def made_by(value: Value, maker: Callable[..., Any] | str, /, *given: Any, **options: Any) -> Value:
    """Say how a new class or bijection is made again."""
    return value._made_by(Recipe(maker, *given, **options))


def is_shipped(value: Stored) -> bool:
    return value._recipe.is_a_name


def _parts_of(recipe: Recipe | None) -> Iterator[Stored]:
    pending: list[Any] = [recipe]
    for each in pending:  # the list grows as it is read
        if isinstance(each, Stored):
            yield each
        elif type(each) is Recipe:
            pending += *each.arguments, each.options
        elif type(each) in (dict, list):
            pending += each.values() if isinstance(each, dict) else each
