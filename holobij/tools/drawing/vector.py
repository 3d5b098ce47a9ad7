"""A scene as SVG, and as TikZ.

TikZ shows any text literally, and compiles with no package. LaTeX interprets a label only if the
user asks for `math`.
"""

import re
import unicodedata
from itertools import accumulate
from xml.sax.saxutils import escape

from holobij._base.text import brief
from holobij.tools.drawing.scene import Scene
from holobij.tools.drawing.shapes import (
    FONT,
    Circle,
    Curve,
    Label,
    Line,
    Number,
    Point,
    Polygon,
    Text,
)

_LARGEST_IN_TEX = 16_000  # TeX has no length past 16,383 points, so a larger side is squeezed
_TEX_SPECIALS = {sign: f"{{\\char{ord(sign)}}}" for sign in "\\{}$&#^_%~`"} | {
    " ": "\\ ",
    "\xa0": "\\ ",
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_MATH = {chr(ord("α") + k): rf"\{name}" for k, name in enumerate(_GREEK.split())} | {"ο": "o"}
_MATH |= {sign: "\\" + _MATH[sign.lower()][1:].title() for sign in "ΓΔΘΛΞΠΣΥΦΨΩ"}
_MATH |= {"•": r"\bullet", "→": r"\to", "⊥": r"\bot", "∘": r"\circ", "×": r"\times", "−": "-"}
_MATH |= {"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "∞": r"\infty", "∅": r"\emptyset", "·": r"\cdot"}
_MATH |= {"µ": r"\mu", "⁻": "^-"} | {sign: f"^{k}" for k, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_MATH |= {sign: f"_{k}" for k, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"


def as_svg(scene: Scene) -> str:
    size = f'width="{scene.width:.0f}" height="{scene.height:.0f}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
        f'viewBox="0 0 {scene.width:.0f} {scene.height:.0f}" stroke="#000" stroke-width="1.1" '
        f'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="{FONT}">',
        f'<rect {size} fill="#fff" stroke="none"/>',  # so that it shows on a dark page
    ]
    for shape in scene.shapes:
        match shape:
            case Line((x1, y1), (x2, y2)):
                lines.append(f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}"/>')
            case Curve(points, is_faint):
                path = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
                style = ' stroke="#bbb" stroke-width="0.6"' if is_faint else ""
                lines.append(f'<path d="M{path}" fill="none"{style}/>')
            case Number((x, y), value):
                place = f'x="{x:.1f}" y="{y + FONT / 3:.1f}" text-anchor="middle"'
                lines.append(f'<text {place} stroke="none">{value:d}</text>')
            case Circle((x, y), radius, fill):
                lines.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="#{fill}"/>')
            case Polygon(corners, fill):
                outline = " ".join(f"{x:.1f},{y:.1f}" for x, y in corners)
                lines.append(f'<polygon points="{outline}" fill="#{fill}" stroke="none"/>')
            case Text((x, y), text):
                place = f'x="{x:.1f}" y="{y + FONT / 3:.1f}"'
                lines.append(f'<text {place} stroke="none">{escape(text)}</text>')
    return "\n".join([*lines, "</svg>"])


def as_tikz(scene: Scene, math: bool) -> str:
    across, down = (max(1, side / _LARGEST_IN_TEX) for side in (scene.width, scene.height))

    def at(point: Point) -> str:
        return f"({point[0] / across:.1f},{point[1] / down:.1f})"

    lines = [r"\begin{tikzpicture}[x=0.7pt, y=-0.7pt, font=\ttfamily\footnotesize]"]
    for shape in scene.shapes:
        match shape:
            case Line(start, end):
                lines.append(rf"\draw {at(start)} -- {at(end)};")
            case Curve(points, is_faint):
                style = "[black!25, very thin]" if is_faint else ""
                lines.append(rf"\draw{style} {' -- '.join(map(at, points))};")
            case Number(centre, value):
                number = f"${value:d}$" if math else f"{value:d}"
                lines.append(rf"\node[inner sep=0] at {at(centre)} {{{number}}};")
            case Circle(centre, radius, fill):
                lines.append(rf"\draw[fill={_rgb(fill)}] {at(centre)} circle[radius={radius}];")
            case Polygon(corners, fill):
                lines.append(rf"\fill[fill={_rgb(fill)}] {' -- '.join(map(at, corners))} -- cycle;")
            case Text(start, text):
                safe = _as_math(text) if math and isinstance(text, Label) else _as_tex(text)
                lines.append(rf"\node[anchor=west, inner sep=0] at {at(start)} {{{safe}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _rgb(color: str) -> str:
    red, green, blue = bytes.fromhex(color)
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _as_tex(text: str) -> str:
    return "".join(map(_escaped, unicodedata.normalize("NFC", text)))


def _as_math(label: str) -> str:
    """A label is a formula, unless it has `$` signs of its own around those."""
    signs = re.findall(r"\\.?|.", unicodedata.normalize("NFC", label))
    depths = list(accumulate(((s == "{") - (s == "}") for s in signs), initial=0))
    if min(depths) < 0 or depths[-1] or signs.count("$") % 2 or "\\" in signs:
        raise ValueError(f"the label {brief(label)} is no formula: its braces or its $ do not pair")
    formula = "".join(map(_in_math, signs))
    return formula if "$" in signs or not label.strip() else f"${formula}$"


def _in_math(sign: str) -> str:
    if sign in ("%", "#", "&"):  # these would end or break the picture
        return f"\\{sign}"
    if sign.isascii() or len(sign) > 1:
        return sign
    return rf"\ensuremath{{{{{_MATH[sign]}}}}}" if sign in _MATH else rf"\mbox{{{_escaped(sign)}}}"


def _escaped(sign: str) -> str:
    if sign in _TEX_SPECIALS:
        return _TEX_SPECIALS[sign]
    if sign in _MATH:
        return f"${_MATH[sign]}$"
    letter, *accents = list(unicodedata.normalize("NFD", sign))
    is_latin = sign <= "ž" and letter.isascii() and all(accent in _ACCENTS for accent in accents)
    if is_latin or sign in "ßæÆœŒøØ":
        return sign
    # XeLaTeX and LuaLaTeX take any character. pdfLaTeX would stop, so it shows the number.
    return rf"{{\ifdefined\Umathchar {sign}\else [U+{ord(sign):04X}]\fi}}"
