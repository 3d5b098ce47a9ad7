"""How an object finds its picture in a notebook, without knowing who draws it."""

from importlib import import_module  # not `pkgutil`, which would slow `import holobij`

_painters: list[tuple[str, str]] = []


def register_painter(module: str, function: str) -> None:
    """Name a function that gives an SVG or None. Its module loads on first use."""
    _painters.append((module, function))


class Pictured:
    """Jupyter shows such an object as a picture, if a painter has one for it."""

    __slots__ = ()

    def _repr_svg_(self) -> str | None:
        painters = (getattr(import_module(module), function) for module, function in _painters)
        return next((svg for paint in painters if (svg := paint(self))), None)
