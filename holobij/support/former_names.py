"""Names that a module had in release 1.0.0, and that only pickles still ask for."""

from importlib import import_module
from typing import Any


def keep_former_names(module: dict[str, Any], *names: str) -> None:
    """Let a module, given by its `globals()`, find these names in `holobij.framework`."""

    def look_up(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {module['__name__']!r} has no attribute {name!r}")
        return getattr(import_module("holobij.framework"), name)

    module["__getattr__"] = look_up
