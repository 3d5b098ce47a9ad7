"""Pictures of the standard objects, and labels as mathematics."""

import itertools
import pickle
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import holobij as hb
from holobij import catalog
from tests.oracles.classical import CLASSES

S = catalog.permutations
NAMES = [*CLASSES, "dyck_words", "motzkin_paths", "triangulations"]


def lines(subject, **options):
    return hb.draw(subject, **options).text().splitlines()


def test_each_kind_as_text():
    assert lines((1, 1, 0, 0, 1, 0)) == [" /\\", "/  \\/\\"]
    assert lines((1, 0, -1, 0)) == [" _", "/ \\_"]
    assert lines((2, 3, 1)) == ["· ● ·", "● · ·", "· · ●", "2 3 1"]
    assert lines((1, 1)) == ["┌───┐", "│   │", "├───┤", "│   │", "└───┘"]
    assert lines(((1, 3), (2,))) == ["┌───┬───┐", "│ 1 │ 3 │", "├───┼───┘", "│ 2 │", "└───┘"]
    assert lines(((1, 3), (2, 4))) == ["   ┌─────┐", "┌──┼──┐  │", "1  2  3  4"]
    assert lines(frozenset({(0, 1, 2), (0, 2, 3)})) == ["┌────────┐", "├─────┐  │", "0  1  2  3"]
    assert lines(((1, 3), (2, 3))) == ["● 1", "│", "● 3", "│", "○ 2"]


@pytest.mark.parametrize("name", NAMES)
def test_different_objects_look_different_and_stay_on_the_page(name):
    cls = getattr(catalog, name)
    pictures = [hb.draw(value, of=cls) for size in range(5) for value in cls.objects(size)]
    for form in ("text", "svg", "tikz"):
        assert len({getattr(picture, form)() for picture in pictures}) == len(pictures)
    for picture in (*pictures[-3:], hb.draw(cls.sample(200, rng=1), of=cls)):
        root = ElementTree.fromstring(picture.svg())
        for element, (keys, limit) in itertools.product(
            root, [(("x", "cx"), "width"), (("y", "cy"), "height")]
        ):
            places = [float(element.get(key)) for key in keys if element.get(key)]
            assert all(0 < place < float(root.get(limit)) for place in places)
    with pytest.raises(ValueError, match="up to size 200"):
        hb.draw(cls.sample(202, rng=1), of=cls)


def test_the_class_settles_what_a_tuple_is():
    assert lines((2, 1)) == lines((2, 1), of=S) != lines((2, 1), of=catalog.partitions)
    assert lines([(1,), "to", (1,)], of=catalog.partitions)[1] == "│   │   to   │   │"
    assert lines(((1,), (1,)), of=S * catalog.partitions)[:2] == ["●       ┌───┐", "1   ,   │   │"]
    assert "at 0" in hb.draw(hb.Case(1, hb.Pointed((1,), 0)), of=2 * S.pointed()).text()
    with pytest.raises(ValueError, match="is not in Partitions"):
        hb.draw((1, 2), of=catalog.partitions)
    with pytest.raises(TypeError, match="of="):
        hb.draw(catalog.rsk, of=S)


def test_a_list_or_an_orbit_has_one_kind():
    for cls in (catalog.partitions, catalog.set_partitions):
        assert lines(list(cls.objects(3))) == lines(list(cls.objects(3)), of=cls)
    orbit, cls = catalog.kreweras.orbits(3)[0], catalog.noncrossing_partitions
    assert lines(orbit, of=cls) == lines(list(orbit), of=cls)


def test_only_a_node_is_marked_on_a_tree():
    B, tree = hb.binary_trees, hb.Tree("200")
    assert lines(hb.Pointed(tree, (1, 2)), of=B.pointed("leaf", places=2))[2] == "◉   ◉"
    by_index = lines(hb.Pointed(tree, 1), of=B.pointed(count=lambda n: 2 * n))
    assert by_index[1:] == ["┌─┴─┐   at 1", "○   ○"]


def test_a_counterexample_is_drawn_on_each_side():
    report = catalog.rsk.check(4, statistics=[("descents", "p_descents")])
    assert "● · · ·   ──>   ├───┼───┤   ├───┼───┤" in lines(report)
    assert "(2, 4, 1, 3)   ──>" in hb.draw(pickle.loads(pickle.dumps(report))).text()
    missed = hb.Bijection(S.avoiding(21), catalog.compositions, lambda p: (1,) * len(p)).check(3)
    assert lines(missed)[-2] == "│   │   │"
    assert hb.draw(catalog.kreweras.check(3, involution=True)).text().count("──>") == 2


def test_a_users_own_class_and_a_wrong_image_are_drawn():
    own = hb.CombinatorialClass("S", lambda n: itertools.permutations(range(1, n + 1)))
    report = hb.Bijection(own, catalog.dyck_words, lambda p: (0, 1) * len(p)).check(3)
    assert lines(report)[-2:] == ["●   ──>   \\/   (0, 1)", "1"]
    for junk in (None, (10**9,), ((),), "x", (1.5,)):
        assert lines(hb.Bijection(S, S, lambda p, junk=junk: p and junk).check(2))[-1] == "1"
    assert "(" in lines(catalog.lehmer)[2]  # a code has no diagram


def test_labels_are_mathematics_only_on_request(tmp_path, cli):
    picture = hb.draw(hb.Tree("3000"), labels=["x_1", "$a$ or b", "5%", "α"])
    assert "x_1" not in picture.tikz()
    for expected in ("{$x_1$}", "{$a$ or b}", r"{$5\%$}", r"\alpha"):
        assert expected in picture.tikz(math=True)
    picture.save(tmp_path / "a.tex", math=True)
    assert (tmp_path / "a.tex").read_text() == picture.tikz(math=True) + "\n"
    assert "{$x^2$}" in cli("draw", "--format", "tikz", "--math", stdin="(x^2,y);")
    assert "--math is for TikZ" in cli("draw", "200", "--math", status=2)
    with pytest.raises(ValueError, match="only in TikZ"):
        picture.save(tmp_path / "a.svg", math=True)
    for label in ("}{", "{", "$", "x\\"):
        with pytest.raises(ValueError, match="no formula"):
            hb.draw([label]).tikz(math=True)
    message = hb.draw(catalog.foata.check(3, statistics=["major_index"])).tikz(math=True)
    assert "major_index" not in message and r"major{\char95}index" in message


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX with TikZ")
def test_latex_accepts_every_kind(tmp_path):
    pictures = [hb.draw((cls := getattr(catalog, n)).sample(14, rng=1), of=cls) for n in NAMES]
    pictures += [hb.draw([r"\frac{1}{2}", "é²_α", "50% #", "$x$ & y"]), hb.draw(hb.G, rules=True)]
    body = "\n\n".join(each.tikz(math=math) for each in pictures for math in (False, True))
    start = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    (tmp_path / "a.tex").write_text(f"{start}\n{body}\n\\end{{document}}")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0, done.stdout[-600:]
