"""A finished picture, in any of its forms."""

from collections.abc import Sequence
from pathlib import Path

from holobij.drawing import terminal, vector
from holobij.drawing.panels import Panel
from holobij.drawing.scene import Scene
from holobij.support.files import PathLike, replacing

FORMS = {".svg": "svg", ".tex": "tikz", ".tikz": "tikz", ".txt": "text"}


class Picture:
    """What `draw` returns. Jupyter shows it as SVG, and it prints as text."""

    def __init__(self, rows: Sequence[Sequence[Panel]]) -> None:
        self._rows = rows

    def svg(self) -> str:
        return vector.as_svg(self._scene())

    def tikz(self) -> str:
        """A `tikzpicture`, which needs no TikZ library."""
        return vector.as_tikz(self._scene())

    def text(self) -> str:
        return "\n\n".join(map(terminal.as_text, self._rows))

    def save(self, path: PathLike) -> None:
        """Write the form that the suffix names: .svg, .tex, .tikz or .txt."""
        if (suffix := Path(path).suffix.lower()) not in FORMS:
            raise ValueError(f"a picture is saved as {', '.join(FORMS)}; plot() makes a PNG")
        with replacing(path) as file:
            file.write(f"{getattr(self, FORMS[suffix])()}\n".encode())

    def __repr__(self) -> str:
        return self.text()

    def _repr_svg_(self) -> str:
        return self.svg()

    def _scene(self) -> Scene:
        scene = Scene()
        for row in self._rows:
            scene.add_row(row)
        return scene
