"""A scene as SVG, and as TikZ."""

from xml.sax.saxutils import escape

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
from holobij.tools.drawing.tex import as_math, as_tex

_LARGEST_IN_TEX = 16_000  # TeX has no length past 16,383 points, so a larger side is squeezed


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
                safe = as_math(text) if math and isinstance(text, Label) else as_tex(text)
                lines.append(rf"\node[anchor=west, inner sep=0] at {at(start)} {{{safe}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _rgb(color: str) -> str:
    red, green, blue = bytes.fromhex(color)
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"
