"""Lists as other programs print them."""

import io
import random

import numpy as np
import pytest

import holobij as hb
from holobij import Tree
from holobij.trees.forests import forest_of
from holobij.trees.io.registry import parse


@pytest.mark.parametrize("format", [None, "parents"])
@pytest.mark.parametrize(
    "text",
    [
        "[-1,0,1,1,0];",
        "p=[-1,0,1,1,0];",
        "p := [ -1, 0, 1,\n  1, 0 ];;",
        "% made by f(x)\np = [-1 0 1 1 0]; % five nodes",
        "[-1;0;1;1;0];",
        "-1;0;1;1;0",
        "-1,0,1,1,0;",
        "-1\n0\n1\n1\n0\n",
        "parent\n-1\n0\n1\n1\n0\n",
        '"parent"\n"-1"\n"0"\n"1"\n"1"\n"0"\n',
        "Forest 1 (run 2); five nodes\n\nparent\n-1\n0\n1\n1\n0\n",
        'Report\n""\nparent\n-1\n0\n1\n1\n0\n',
        "# parents (preorder)\n[-1,0,1,1,0];",
        "parents, with -1 for the root\n-1\n0\n1\n1\n0",
        "gap> [-1,0,1,1,0];",
        "# parents\n-1 0 1 1 0\n",
        "parents\n-1,0,1,1,0",
        "[-1  0  1\n  1  0]",
        "[\n  -1,\n  0,\n  1,\n  1,\n  0\n]",
        "[-1.  0.  1.  1.  0.]",
        "-1, 0,\n1, 1,\n0",
        "−1 0 1\n1 0",
        ",parent\n0,-1\n1,0\n2,1\n3,1\n4,0\n",
        ",0\r\n0,-1\r\n1,0\r\n2,1\r\n3,1\r\n4,0\r\n",
        '"","x"\n"1",-1\n"2",0\n"3",1\n"4",1\n"5",0\n',
        '"x"\n"1" -1\n"2" 0\n"3" 1\n"4" 1\n"5" 0\n',
        "node;parent;\n0;-1;\n;;\n1;0;\n2;1;\n3;1;\n4;0;\n",
        "-1\n\n0\n\n1\n\n1\n\n0\n",
        "-1\n0\n# the left\n1\n1\n0\n",
    ],
)
def test_a_parent_array(text, format):
    assert Tree.from_text(text, format) == Tree("22000")


@pytest.mark.parametrize("options", [{}, {"fmt": "%d"}, {"fmt": "%g", "header": "parents"}])
def test_what_numpy_saves(options):
    trees = hb.random_motzkin_trees(300, count=3, rng=1)
    for array, expected in [
        (trees[0].parents(), trees[:1]),
        (trees.parents().reshape(3, -1), trees),
    ]:
        np.savetxt(file := io.BytesIO(), array, **options)
        batch, format = parse(file.getvalue().decode(), None)
        assert (forest_of(batch), format) == (expected, "parents")
    assert Tree.from_text(str(trees[0].parents())) == trees[0]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("A:3;", "0"),
        ("[&R] 'A';", "0"),
        ("[1] (a,b);", "200"),
        ("# from a run; the second\n(a,b);", "200"),
        ("# words\n200", "200"),
        ("t = [[], []];", "200"),
        ("[[., .], .];", "22000"),
        ("[1,1,\n -1,-1];", "22000"),
    ],
)
def test_other_formats(text, word):
    assert Tree.from_text(text) == Tree(word)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[0,1,2,2,1]", "counted from 1"),
        ("0 1 2 2 1", "counted from 1"),
        ("parent\n0\n1\n2\n2\n1", "counted from 1"),
        ("[-1,1,2,2,1]", "counted from 1"),
        ("[-1,0,1,9,0];", "node 3 has the parent 9"),
        ("[-1,0,1,1,0", r"'\[-1,0,1,1,0' is no number"),
        ("-1\n0\n0\n-1\n0", "one root"),
        ("-1\n0\n0.5", "line 3: '0.5' has a number that is not whole"),
        ("-1\n0\n1.23e+03", "line 3: '1.23e.03' may have lost its last digits"),
        ("-1,0\n0,0\n1,0", "counts the nodes from -1"),
        ("1,2\n2,3\n3,-1\n4,2", "counts the nodes from 1"),
        ("node,parent,depth\n0,-1,0\n1,0,1\n2,0,1", "line 2: .* the index 0 and one value"),
        ("0 1 2 3 4\n-1 0 1 1", "line 1: .* the index 0 and one value"),
        ("-1,0,x\n-1,0,0", "line 1: 'x' is no number"),
        ("NaN,0,0\n-1,0,0", "line 1: 'NaN,0,0' is no number"),
        ("#N/A,0,0\n-1,0,0", "line 1: '#N/A,0,0' is no number"),
        ("[-1,0,0]\n#N/A\n[-1,0]", "line 2: '#N/A' is no number"),
        ("NA\n-1\n1\n1", "line 1: 'NA' is no number"),
        ("p(0) = 2\n-1\n1\n1", r"line 1: 'p\(0\) = 2' is no number"),
        ("-1\n0\n#DIV/0!\n0", "line 3: '#DIV/0!' is no number"),
        ('parent\n-1\n0\n""\n0', "line 4: .* leaves out a value"),
        ("-1\n0\n\n1\n0", "line 4: '1' follows an empty row"),
        ("[-1, 0, 1,000]", "'1,000' can be read in two ways"),
        ("[-1 0 1\xa0000]", "can be read in two ways"),
        ("words\n200\n22000", "a heading needs # in front"),
        ("5\n-1 0 0 1 1", "may be the array's size"),
        ("5\n-1\n0\n0\n1\n1", "may be the array's size"),
        ("parent,depth,size\n-1,0,4\n0,1,2\n1,2,1\n0,1,1", r"line 2: .* put \[ \] around"),
        ("-1 0 0 0 0\n0 1 1 1 1", r"line 1: .* put \[ \] around"),
        ("[NaN,0,0];", "'NaN,0,0' is no number"),
        ("((a,b),c):0.1", "ends before"),
        ("0200", "the word goes on"),
        ("UUDX\n200", "line 1"),
        ("22000;", "name the format"),
        ("# nothing else", "line 1"),
        ("[made by a tool]\n#NEXUS\nbegin trees;\ntree t = (a,b);\nend;", "NEXUS file"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        Tree.from_text(text)


@pytest.mark.parametrize("format", [None, "motzkin"])
@pytest.mark.parametrize("heading", ["", "# paths\n", "paths\n"])
def test_paths_stay_apart(heading, format):
    assert forest_of(parse(f"{heading}0 0 0\n1 -1\n", format)[0]) == hb.Forest(["1110", "200"])


def test_no_layout_changes_a_tree():
    rng = random.Random(1)
    for _ in range(300):
        tree = hb.random_tree(rng.randint(4, 30), offspring="poisson", rng=rng.getrandbits(32))
        write_number, comma = (
            rng.choice([str, "{:.1f}".format, "{:e}".format]),
            rng.choice([",", " ", "\t"]),
        )
        entries, width = list(map(write_number, tree.parents().tolist())), rng.choice([1, 7, 99])
        lines = [comma.join(entries[k : k + width]) for k in range(0, len(entries), width)]
        frame = rng.choice(["{}", "[{}]", "a = [{}];", "# a\n{}\n", "Title\n[{}]"])
        if "[" not in frame and width == 7 and len(tree) % 7 == 0 and len(tree) > 7:
            with pytest.raises(ValueError, match="should be the index"):  # it may be a table
                Tree.from_text(frame.format("\n".join(lines)))
            continue
        assert Tree.from_text(frame.format("\n".join(lines))) == tree


@pytest.mark.parametrize("name", ["t.nw", "t.treefile", "T.NWK.GZ"])
def test_newick_suffixes(name, tmp_path):
    hb.write(Tree("200"), tmp_path / name)
    assert hb.read_newick(tmp_path / name)[0].labels == (None, "t1", "t2")
    assert (tmp_path / name).read_bytes().startswith(b"\x1f\x8b") == name.endswith("GZ")
    with pytest.raises(ValueError, match="NEXUS"):
        hb.write(Tree("200"), tmp_path / "t.nex")
