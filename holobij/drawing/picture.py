"""A finished picture, in any of its forms."""

from collections.abc import Sequence
from pathlib import Path

from holobij.drawing import terminal, vector
from holobij.drawing.panels import Panel
from holobij.drawing.scene import Scene
from holobij.support.files import PathLike, replacing

FORMS = {".svg": "svg", ".tex": "tikz", ".tikz": "tikz", ".txt": "text"}


class Picture:
    """What `draw` returns. It prints as text, and Jupyter shows it as SVG.

    Parameters
    ----------
    rows : sequence
        The trees, arrows and texts in each row, as `draw` has laid them out.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.draw(hb.Tree("200"))
      ●
    ┌─┴─┐
    ○   ○
    """

    def __init__(self, rows: Sequence[Sequence[Panel]]) -> None:
        self._rows = rows

    def svg(self) -> str:
        """Write the picture as SVG.

        Returns
        -------
        str
            One `svg` element, which can stand as a file or within HTML.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.draw(hb.Tree("200")).svg().count("<circle")
        3
        """
        return vector.as_svg(self._scene())

    def tikz(self) -> str:
        """Write the picture for LaTeX.

        Returns
        -------
        str
            A `tikzpicture`, which needs no TikZ library.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.draw(hb.Tree("200")).tikz().count("circle")
        3
        """
        return vector.as_tikz(self._scene())

    def text(self) -> str:
        """Write the picture for a terminal.

        Returns
        -------
        str
            Lines of box-drawing characters.

        Examples
        --------
        >>> import holobij as hb
        >>> print(hb.draw(hb.Tree("200"), labels="rab").text())
           ● r
        ┌──┴─┐
        ○ a  ○ b
        """
        return "\n\n".join(map(terminal.as_text, self._rows))

    def save(self, path: PathLike) -> None:
        """Write the picture to a file. An old file is replaced only once the new one is whole.

        Parameters
        ----------
        path : str or pathlib.Path
            Its suffix chooses the form: .svg, .tex, .tikz or .txt.

        Examples
        --------
        >>> import holobij as hb
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     hb.draw(hb.F).save(f"{folder}/cases.svg")
        """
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
