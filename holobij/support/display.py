"""How an object finds its picture in a notebook, without knowing who draws it."""

from pkgutil import resolve_name

_painters: list[str] = []


def register_painter(name: str) -> None:
    """Name a function, as "module:function", that gives an SVG or None. It loads on first use."""
    _painters.append(name)


class Pictured:
    """Jupyter shows such an object as a picture, if a painter has one for it."""

    __slots__ = ()

    def _repr_svg_(self) -> str | None:
        return next((svg for name in _painters if (svg := resolve_name(name)(self))), None)
