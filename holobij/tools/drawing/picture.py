"""A finished picture, in any of its forms."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from holobij._base.arguments import instance
from holobij._base.files import PathLike, replacing
from holobij.pickling import Recipe, public
from holobij.tools.drawing import terminal, vector
from holobij.tools.drawing.panels import Panel
from holobij.tools.drawing.scene import Scene

FORMS = {".svg": "svg", ".tex": "tikz", ".tikz": "tikz", ".txt": "text"}


@public
class Picture:
    """What `draw` returns. It prints as text, and Jupyter shows it as SVG.

    Parameters
    ----------
    rows : sequence
        The trees, diagrams, arrows and texts in each row, as `draw` has laid them out.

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

    def tikz(self, *, math: bool = False) -> str:
        r"""Write the picture for LaTeX.

        Parameters
        ----------
        math : bool
            Whether labels, and the texts in a list, are LaTeX formulas such as `x_1`. A label with
            `$` signs of its own is left as it is. LaTeX then runs the labels, so ask for this
            only with your own. By default every label is shown letter for letter.

        Returns
        -------
        str
            A `tikzpicture`, which needs no TikZ library.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.draw(hb.Tree("200")).tikz().count("circle")
        3
        >>> r"{$\alpha_1$}" in hb.draw(hb.Tree("0"), labels=[r"\alpha_1"]).tikz(math=True)
        True
        """
        return vector.as_tikz(self._scene(), instance(math, bool, "math="))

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

    def save(self, path: PathLike, *, math: bool = False) -> None:
        """Write the picture to a file. An old file is replaced only once the new one is whole.

        Parameters
        ----------
        path : str or pathlib.Path
            Its suffix chooses the form: .svg, .tex, .tikz or .txt.
        math : bool
            For TikZ, whether labels are formulas, as in `tikz`.

        Examples
        --------
        >>> import holobij as hb
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     hb.draw(hb.F).save(f"{folder}/cases.svg")
        """
        if (suffix := Path(path).suffix.lower()) not in FORMS:
            raise ValueError(f"a picture is saved as {', '.join(FORMS)}; plot() makes a PNG")
        content = written(self, FORMS[suffix], math)
        with replacing(path) as file:
            file.write(content)

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe(Picture, self._rows).reduced()

    def __repr__(self) -> str:
        return self.text()

    def _repr_svg_(self) -> str:
        return self.svg()

    def _scene(self) -> Scene:
        scene = Scene()
        for row in self._rows:
            scene.add_row(row)
        return scene


def written(picture: Picture, form: str, math: bool) -> bytes:
    """The content of a file in one of the `FORMS`."""
    if math and form != "tikz":
        raise ValueError(f"labels are set as mathematics only in TikZ, and not in {form}")
    return f"{picture.tikz(math=math) if math else getattr(picture, form)()}\n".encode()
