import gzip
import io
import json
import random
import zipfile
from ast import literal_eval
from itertools import product

import networkx as nx
import numpy as np
import pytest

import holobij as hb
from holobij import Tree
from holobij.holonomic import guess
from holobij.trees.io.registry import _BY_SUFFIX, READABLE, WRITABLE

TEXTS = [name for name in READABLE if name != "npz"]
ARITIES = {"sage": [0, 2], "findstat": [0, 2], "dyck": [0, 2], "motzkin": [0, 1, 2]}


def some_trees(format):
    weights = dict.fromkeys(ARITIES.get(format, [0, 1, 2, 3, 12]), 1)
    return [hb.random_tree(size, weights=weights, rng=size) for size in (1, 3, 5, 21, 41, 201)]


@pytest.mark.parametrize(
    ("word", "format", "text"),
    [
        ("22000", "sage", "[[., .], .]"),
        ("20200", "findstat", "[.,[.,.]]"),
        ("2010", "sage-ordered", "[[], [[]]]"),
        ("2010", "findstat-ordered", "[[],[[]]]"),
        ("2010", "tuples", "((), ((),))"),
        ("22000", "dyck", "[1,1,0,0]"),
        ("2010", "contour", "[1,0,1,1,0,0]"),
        ("2010", "motzkin", "[1,-1,0]"),
        ("2010", "parents", "[-1,0,0,2]"),
        ("2010", "newick", "(t1,(t2));"),
        ("0", "newick", "t1;"),
        ("0", "sage", "."),
    ],
)
def test_known_texts(word, format, text):
    assert Tree(word).to_text(format) == text
    assert Tree.from_text(text, format) == Tree(word)


@pytest.mark.parametrize("format", READABLE)
def test_files_round_trip(format, tmp_path, both_ways):
    hb.write(some_trees(format), tmp_path / "trees", format)
    assert list(hb.read(tmp_path / "trees", format)) == some_trees(format)
    if format not in ("dyck", "contour"):
        assert list(hb.read(tmp_path / "trees")) == some_trees(format)
    hb.write([], tmp_path / "none", format)
    assert len(hb.read(tmp_path / "none")) == 0


@pytest.mark.parametrize("format", TEXTS)
def test_a_comb_of_depth_a_million(format):
    comb = Tree("2" * 10**6 + "0" * (10**6 + 1))
    assert Tree.from_text(comb.to_text(format), format) == comb


@pytest.mark.parametrize("format", TEXTS)
def test_damaged_text_gives_a_tree_or_a_placed_error(format, both_ways):
    rng, refused = random.Random(format), 0
    for _ in range(400):
        text = list(hb.random_binary_tree(9, rng=rng.getrandbits(32)).to_text(format))
        place = rng.randrange(len(text))
        text[place : place + rng.choice([0, 1, 99])] = rng.choice(["", *"[](),.;:'-0129 é\0"])
        try:
            tree = Tree.from_text("".join(text), format)
        except ValueError as error:
            assert str(error).startswith(("line 1", "the text has"))
            refused += 1
        else:
            assert Tree(tree.arities) == tree
    assert refused > 200


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("200\n\n2200\n", "line 3: the word ends too soon"),
        ("20000", "line 1: the tree is complete at node 2"),
        ("200\n 2x0", "line 2: unexpected 'x' at column 3"),
        ("[[.,.],\n [.,.,.]]", "line 2, column 2: this node must have two children"),
        ("[[],[]", "line 1, column 7: the text ends with 1 brackets open"),
        ("[[][]]", r"line 1, column 4: unexpected '\['"),
        ("[1,0,0,1]", "below 0 at step 3"),
        ("[1,0]", "could be dyck or contour"),
        ("(())", "could be dyck or contour or tuples"),
        ("UUDD", "could be dyck or contour: name its format"),
        ("[., .].", "column 7: unexpected .*one tree a line"),
        ("digraph {\n  0;\n}", "written but not read"),
    ],
)
def test_errors_say_where(text, cause):
    with pytest.raises(ValueError, match=cause):
        Tree.from_text(text)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: ("\n" + text.replace("\n", " \t\n\n")).rstrip().encode(),
    ],
)
@pytest.mark.parametrize("format", ["word", "newick", "sage", "json", "motzkin", "parents"])
def test_files_as_people_save_them(format, save, tmp_path):
    text = "".join(f"{tree.to_text(format)}\n" for tree in some_trees(format))
    (tmp_path / "trees").write_bytes(save(text))
    assert list(hb.read(tmp_path / "trees")) == some_trees(format)


READERS = {
    "read": (hb.read, "(é,b);\n"),
    "read_newick": (hb.read_newick, "(é,b);\n"),
    "guess": (guess, "# é\n1, 1, 2, 5, 14, 42, 132, 429, 1430\n"),
}


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("name", READERS)
def test_another_encoding_is_named_or_refused(name, encoding, tmp_path):
    read, text = READERS[name]
    (path := tmp_path / "data").write_text(text, "utf-8-sig")
    expected = repr(read(path))
    assert repr(read(path, encoding="utf-8")) == expected
    for written in text, text.replace("é", "e" if "16" in encoding else "é"):
        path.write_text(written, encoding)
        with pytest.raises(ValueError, match="data: line 1 is not text in UTF-8.*encoding="):
            read(path)
    path.write_text(text, encoding)
    assert repr(read(path, encoding=encoding)) == expected
    for unknown in "utf-17", "hex", "":
        with pytest.raises(ValueError, match="is no encoding for encoding= or --encoding"):
            read(path, encoding=unknown)


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("convert {} --to newick", "(é,b);"),
        ("convert --to newick", "(é,b);"),
        ("stats {}", "(é,b);"),
        ("draw {}", "(é,b);"),
        ("guess {}", READERS["guess"][1]),
        ("guess", READERS["guess"][1]),
        ("derive {}", "y = z + z*y^2  # é"),
        ("count {} 5", "T = é | f(T, T)"),
        ("sample {} 5 --seed 1", "T = é | f(T, T)"),
        ("simulate {} 5 --seed 1 --count 2", "T = é | f(T, T)"),
        ("sample binary --seed 1 --taxa {}", "é\nb"),
        ("sample binary --seed 1 --taxa -", "é\nb"),
    ],
)
def test_every_command_that_reads_takes_an_encoding(command, text, cli, tmp_path):
    def run(encoding, *more, status=0):
        (path := tmp_path / "data").write_bytes(data := text.encode(encoding))
        words = [word.format(path) for word in command.split()]
        return cli(*words, *more, stdin=data, status=status)

    assert run("utf-8") == run("utf-8-sig") == run("utf-16", "--encoding", "utf-16")
    assert "--encoding" in run("cp1252", status=2)


def test_gzip_goes_by_the_suffix(tmp_path):
    for name in "t", "t.gz":
        (tmp_path / name).write_bytes(gzip.compress(b"200\n"))
    assert hb.read(tmp_path / "t.gz") == hb.Forest(["200"])
    with pytest.raises(ValueError, match="end its name in .gz"):
        hb.read(tmp_path / "t")
    for data in b"200\n", gzip.compress(b"200\n")[:-4]:
        (tmp_path / "t.gz").write_bytes(data)
        with pytest.raises(ValueError, match="t.gz: this is no whole gzip file"):
            hb.read(tmp_path / "t.gz")


def forests(format, rng):
    """The empty forest, each tiny tree, each pair of the tiniest, and a random mix."""
    cls = hb.PlaneTrees(ARITIES[format]) if format in ARITIES else hb.plane_trees
    tiny = [tree for size in range(1, 7) for tree in cls.objects(size)]
    wide = [] if format in ARITIES else [Tree([k] + [0] * k) for k in (9, 10, 11, 128, 1000)]
    yield from ([], *([tree] for tree in tiny + wide), *map(list, product(tiny[:5], repeat=2)))
    for _ in range(30):
        yield rng.choices(tiny + 4 * wide + some_trees(format), k=rng.randint(1, 4))


@pytest.mark.parametrize("format", WRITABLE)
def test_what_is_written_reads_back_or_asks_for_its_format(format, tmp_path):
    rng, read_back = random.Random(format), 0
    suffixes = ["", ".txt", ".csv", ".npz", ".json", ".nwk", ".tre", ".dot", ".gz", ".nwk.gz"]
    for trees in forests(format, rng):
        hb.write(trees, path := tmp_path / f"t{rng.choice(suffixes)}", format)
        assert format == "dot" or list(hb.read(path, format)) == trees
        try:
            assert list(hb.read(path)) == trees
            read_back += 1
        except ValueError as error:
            assert ("not read" if format == "dot" else "name its format") in str(error)
    assert read_back > 30 or format in ("dyck", "contour", "dot")


@pytest.mark.parametrize("suffix", sorted({*_BY_SUFFIX, ".txt", ""} - {".dot", ".gv", ".npz"}))
def test_the_format_of_a_suffix_reads_back(suffix, tmp_path):
    for trees in [], [Tree("0")], [Tree("10")], some_trees("word"):
        for name in f"t{suffix}", f"t{suffix}.gz":
            hb.write(trees, tmp_path / name)
            assert list(hb.read(tmp_path / name)) == trees


def test_other_spellings():
    assert (
        Tree.from_text("(()())", "dyck")
        == Tree.from_text("110100", "dyck")
        == Tree.from_text("uududd", "dyck")
    )
    assert Tree.from_text("UFD") == Tree("2100")
    with pytest.raises(ValueError, match="arity 1.*sage-ordered"):
        Tree("10").to_text("sage")


def test_python_structures():
    for tree in some_trees("json"):
        assert Tree.from_nested(json.loads(tree.to_text("json"))) == tree
        assert Tree.from_text(json.dumps(tree.to_nested(), indent=1), "json") == tree
        assert literal_eval(tree.to_text("tuples")) == tree.to_nested()
        graph = tree.to_networkx()
        assert nx.is_arborescence(graph) and nx.dag_longest_path_length(graph) == tree.height()
        assert Tree.from_networkx(graph) == Tree.from_networkx(nx.Graph(graph), root=0) == tree
    deep = Tree("1" * 200_000 + "0")
    assert Tree.from_nested(deep.to_nested()) == Tree.from_networkx(deep.to_networkx()) == deep
    assert Tree.from_parents([3, 3, 0, -1]) == Tree("2100")
    assert Tree.from_networkx(nx.balanced_tree(2, 2), root=0) == Tree("2200200")


def test_structures_that_are_no_trees():
    loop = []
    loop.append(loop)
    for mistake, cause in [
        (lambda: Tree.from_nested(loop), "holds itself"),
        (lambda: Tree.from_nested([[], "a"]), "tuple or a list"),
        (lambda: Tree.from_parents([-1, 2, 1]), "own ancestors"),
        (lambda: Tree.from_parents([-1, -1]), "one root"),
        (lambda: Tree.from_parents([-1, 2]), "no node"),
        (lambda: Tree.from_networkx(nx.cycle_graph(3), 0), "cycle"),
        (lambda: Tree.from_networkx(nx.path_graph(3)), "root="),
        (lambda: Tree.from_networkx(nx.DiGraph([(0, 2), (1, 2)])), "away from the root"),
    ]:
        with pytest.raises((ValueError, TypeError), match=cause):
            mistake()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format_version": 2}, "version 2"),
        ({"arities": np.array([2, 0, 0], object)}, "cannot be read"),
        ({"arities": [2, 0, 1]}, "do not make trees"),
        ({"arities": [258, 0, 0]}, "do not make trees"),
        ({"arities": [3, -1, 0]}, "do not make trees"),
        ({"offsets": [0, 9, 3]}, "do not make trees"),
        ({"offsets": [0.0, 3.0]}, "do not make trees"),
    ],
)
def test_an_npz_file_is_not_trusted(changes, cause, tmp_path):
    np.savez(
        tmp_path / "t.npz",
        **{"format_version": 1, "arities": [2, 0, 0], "offsets": [0, 3]} | changes,
    )
    with pytest.raises(ValueError, match=cause):
        hb.read(tmp_path / "t.npz")


@pytest.mark.parametrize(
    ("shape", "cause"),
    [(None, "do not make"), (2, "do not make"), (4, "cut short"), (10**15, "shape beyond")],
)
def test_an_npz_member_that_lies(shape, cause, tmp_path):
    np.savez(path := tmp_path / "t.npz", format_version=1, offsets=[0, 3])
    member = io.BytesIO()
    if shape:
        header = {"descr": "|i1", "fortran_order": False, "shape": (shape,)}
        np.lib.format.write_array_header_1_0(member, header)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("arities.npy", member.getvalue() + bytes([2, 0, 0]))
    with pytest.raises(ValueError, match=cause):
        hb.read(path)


def test_a_truncated_npz_file(tmp_path):
    hb.write(Tree("200"), path := tmp_path / "t.npz")
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(ValueError, match="cut short"):
        hb.read(path)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "trees").write_text("old")
    with pytest.raises(ValueError, match="arity 1"):
        hb.write([Tree("200"), Tree("10")], path, "dyck")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_the_commands(cli, tmp_path):
    words = cli("sample", "motzkin", 30, "--count", 4, "--seed", 1)
    cli("sample", "motzkin", 30, "--count", 4, "--seed", 1, "-o", tmp_path / "t.npz")
    newick = cli("convert", tmp_path / "t.npz", "--format", "newick")
    assert cli("convert", stdin=newick) == words
    assert "0 -> 2;" in cli("convert", "--to", "dot", stdin="200")
    assert "or --from" in cli("convert", stdin="[1,0]", status=2)
    assert cli("convert", "--from", "dyck", stdin="[1,0]") == "200\n"
    assert "use draw" in cli("sample", "binary", 3, "-o", tmp_path / "t.png", status=2)
    assert "no npz" in cli("sample", "binary", 3, "--stats", "-o", tmp_path / "t.npz", status=2)


def test_a_contour_is_not_taken_for_a_binary_tree(cli, tmp_path):
    hb.write(
        tree := hb.random_tree(50, offspring="poisson", rng=1),
        path := tmp_path / "c.txt",
        "contour",
    )
    with pytest.raises(ValueError, match="could be dyck or contour: name its format"):
        hb.read(path)
    assert "--from" in cli("stats", path, status=2)
    assert cli("convert", path, "--from", "contour") == f"{tree}\n"
