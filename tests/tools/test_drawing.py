import shutil
import subprocess
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

import holobij as hb
from holobij import Tree
from holobij.tools.drawing import scene
from holobij.tools.drawing.panels import tidy_positions

NASTY = ["<script>&\"'", r"\input{x} 50% $_#^~", "a\x00\x1b[2J\nb"]


def elements(picture, tag):
    return ElementTree.fromstring(picture.svg()).findall(f"{{*}}{tag}")


@pytest.mark.parametrize("seed", range(20))
def test_the_layout_is_tidy(seed):
    tree = hb.random_tree(150, offspring="geometric", rng=seed)
    xs, depths = tidy_positions(tree), tree.depths()
    for depth in range(tree.height() + 1):
        level = [x for x, own in zip(xs, depths, strict=True) if own == depth]
        assert all(right - left > 1 - 1e-9 for left, right in pairwise(level))
    for node in range(len(tree)):
        if children := tree.children(node):
            assert xs[node] == pytest.approx((xs[children[0]] + xs[children[-1]]) / 2)


def test_points_differ_by_shape():
    points = [(2, "red"), (2, "blue"), (1, "green")]
    pictures = [hb.draw(hb.ColorPointed(Tree("2100"), *point)) for point in points]
    assert len({picture.text() for picture in pictures}) == 3
    assert len({elements(picture, "polygon")[0].get("points") for picture in pictures}) == 3
    assert all(len(elements(picture, "circle")) == 3 for picture in pictures)


def test_users_text_stays_text():
    picture = hb.draw(Tree("200"), labels=NASTY)
    assert [text.text for text in elements(picture, "text")] == [*NASTY[:2], "a  [2J b"]
    assert r"\input" not in picture.tikz() and "%" not in picture.tikz()
    assert "\x1b" not in picture.text()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX with TikZ")
def test_latex_accepts_the_tikz(tmp_path):
    pictures = [hb.draw(Tree("200"), labels=NASTY), hb.draw(hb.G), hb.draw_run("binary", 15, rng=3)]
    pictures += [
        hb.draw(Tree("0"), labels=["".join(map(chr, range(start, start + 16)))])
        for start in [*range(0xA0, 0x450, 16), 0x2070, 0x2080, 0x2210, 0x2260, 0x4E00, 0x1F600]
    ]
    body = "\n\n".join(picture.tikz() for picture in pictures)
    start = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    (tmp_path / "a.tex").write_text(f"{start}\n{body}\n\\end{{document}}")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0, done.stdout[-600:]


def test_a_notebook_shows_small_trees_only():
    assert Tree("200")._repr_svg_().startswith("<svg")
    assert hb.random_binary_tree(10_001)._repr_svg_() is None
    assert hb.Pointed("word", 0)._repr_svg_() is None


@pytest.mark.parametrize("phi", [hb.F, hb.H, hb.repoint_motzkin, hb.catalog.balanced_graft])
def test_each_case_is_shown(phi):
    assert all(f"─{case}─>" in hb.draw(phi).text() for case in phi.cases)


@pytest.mark.parametrize("seed", range(5))
def test_a_run_ends_at_the_samplers_tree(seed):
    for family, expected in [
        ("binary", hb.random_binary_tree(13, rng=seed)),
        ("motzkin", hb.random_motzkin_tree(13, method="restart", rng=seed)),
    ]:
        assert hb.draw_run(family, 13, rng=seed)._rows[-1][-1].tree == expected


def test_a_counterexample():
    trees = hb.motzkin_trees
    report = hb.Bijection(trees, trees, lambda tree: trees.unrank(len(tree), 0)).check(5)
    rows = hb.draw(report)._rows
    assert [[str(row[0].tree), str(row[2].tree)] for row in rows[1:]] == [
        ["110", "110"],
        ["200", "110"],
    ]
    with pytest.raises(ValueError, match="no counterexample"):
        hb.draw(hb.F.check(3))


@pytest.mark.parametrize("size", [1, 200_001])
def test_a_plot(size, tmp_path):
    tree = hb.random_binary_tree(size, rng=1)
    figure = hb.plot(tree, tmp_path / "tree.png")
    assert (tmp_path / "tree.png").read_bytes().startswith(b"\x89PNG")
    assert f"height {tree.height():,}" in figure.axes[0].get_title()


def test_the_command(cli, tmp_path):
    assert cli("draw", "200", "--point", 1, "--color", "blue") == "  ●\n┌─┴─┐\n▲   ○\n"
    assert "○ a" in cli("draw", stdin="(a,b);")
    assert cli("draw", "--cases", "F", "--format", "tikz").startswith(r"\begin{tikzpicture}")
    cli("draw", "--run", "motzkin", 6, "-o", tmp_path / "run.svg")
    assert ElementTree.parse(tmp_path / "run.svg").getroot().tag.endswith("svg")
    assert "plot a larger tree" in cli("draw", "1" * 3000 + "0", status=2)
    assert "no file, and no tree" in cli("draw", "absent.txt", status=2)


def test_tikz_spells_what_pdflatex_cannot_read():
    tikz = hb.draw(Tree("200"), labels=["αΩ", "é", "中"]).tikz()
    assert r"{$\alpha$$\Omega$}" in tikz and "{é}" in tikz and r"中\else [U+4E2D]" in tikz


@pytest.mark.parametrize("seed", range(10))
def test_no_edge_crosses_a_label(seed):
    tree = hb.random_tree(25, offspring="geometric", rng=seed)
    labels = ["label"[: 1 + (node + seed) % 5] for node in range(25)]
    shapes = hb.draw(tree, labels=labels)._scene().shapes
    lines = [np.linspace(*shape, 200) for shape in shapes if isinstance(shape, scene.Line)]
    x, y = np.concatenate(lines).T
    for (left, middle), text in (shape for shape in shapes if isinstance(shape, scene.Text)):
        across = (left <= x) & (x <= left + scene.LETTER * len(text))
        assert not (across & (abs(y - middle) <= scene.FONT / 2)).any()
