import gzip
import io
import pickle
import random
from collections import Counter
from fractions import Fraction

import dendropy
import numpy as np
import pytest
from Bio import Phylo

import holobij as hb
from holobij import Tree


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("A:3;", "0"),
        (";", "0"),
        ("(()A,(B,C));", "210200"),
        ("\ufeff[&R] (a:0.1,\r\n(b,c)90:2e-3);\r\n", "20200"),
        ("(a,b,c);", "3000"),
        ("(,(,));", "20200"),
        ("(a,b);;\n;", "200"),
        ('("a,b","c "" d");', "200"),
        ("('(;,':1[&x={1,2}[']],b [c] : [d] -1.E+2);", "200"),
    ],
)
def test_shapes(text, word, both_ways):
    assert Tree.from_newick(text) == Tree(word)


def test_labels_and_lengths_are_kept():
    first, second = hb.read_newick("('a''b':0.1,(é_1,'')90:2e-3)root;\n\nx;")
    assert first.labels == ("root", "a'b", "90", "é_1", "")
    assert first.lengths == (None, 0.1, 0.002, None, None)
    assert first.to_newick() == "('a''b':0.1,(é_1,t1)90:2e-3)root;"
    assert second.to_newick() == "x;"
    assert hb.LabelledTree(Tree("200"), [None, None, "t1"]).to_newick() == "(t2,t1);"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("((a,b);", "line 1, column 7: unexpected ';'"),
        ("(a,b));", "column 6: unexpected '\\)'"),
        ("(a,b)", "column 6: the text ends"),
        ("(é,\n'b);", "line 2, column 1: this quote"),
        ("(a[b,c);", "column 3: this comment"),
        ("(é:1x,b);", "column 4: a branch length"),
        ("(a:,b);", "column 4: a branch length"),
        ("(Homo sapiens,b);", "column 7.*needs quotes"),
        ("a,b;", "column 2"),
        ("#NEXUS\nbegin trees;", "NEXUS"),
        ("a;b;", "2 trees"),
        ("(c,\n‘a,b’);", "line 2, column 1: a label needs straight quotes"),
        ("(“Homo sapiens”,b);", "column 2: a label needs straight quotes"),
        ("((a:0,5,b:1,5E-3):0,25,c:2);", "column 5: this looks like a decimal comma"),
        ("((a:12,5,b:11,25):3,75,c:15,125);", "column 5: this looks like a decimal comma"),
        ("(a:1.5,b:12,5);", "column 10: this looks like a decimal comma"),
        ("(a:1,234.5[c],b:2);", "column 4: this looks like a decimal comma"),
        ("((a,b)0,95:0.1,c);", "column 7: this looks like a decimal comma"),
        ("(a,b);\nEND;", "line 2, column 1: 'END;' stands alone"),
        (";\n(a,b);", "line 1, column 1: ';' stands alone"),
        ("#N/A\n(a,b);", "line 1, column 1: .* missing value"),
        ("(a,b);\n#N/A;", "line 2, column 1: .* missing value"),
        ("(a,#WERT!);", "column 4: .* missing value"),
    ],
)
def test_errors_say_where(text, cause):
    with pytest.raises(ValueError, match=cause):
        Tree.from_newick(text)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("\ufeff(a,\xa0b\u2009:1\xa0)\xa0;\u200b", (None, "a", "b")),
        ("(O'Hara\xa0x,\xa0'\xa0‘b,'[‘])‘c’;", ("‘c’", "O'Hara\xa0x", "\xa0‘b,")),
        ("('x:1,000,000','y:2,000,000');", (None, "x:1,000,000", "y:2,000,000")),
        ("(1:2, 3,4:5.0,6):0.5;", (None, "1", "3", "4", "6")),
    ],
)
def test_pasted_blanks_go_and_odd_labels_stay(text, labels):
    assert [tree.labels for tree in hb.read_newick(text)] == [labels]


def test_any_label_survives():
    rng = random.Random(1)
    for _ in range(200):
        tree = hb.random_tree(8, offspring="geometric", rng=rng.getrandbits(32))
        labels = [
            "".join(rng.choices("'\"()[],:; _\n\xa0‘|té\\", k=rng.randint(1, 4))) for _ in range(8)
        ]
        labelled = hb.LabelledTree(tree, labels, [rng.expovariate(1) ** 9 for _ in labels])
        assert hb.read_newick(labelled.to_newick()) == [labelled]


@pytest.mark.parametrize("size", [2, 3, 60])
def test_real_readers_agree(size):
    tree = hb.random_tree(size, weights=[3, 1, 2, 1], rng=1)
    labels = [f"it's_no. {node}" for node in range(size)]
    for text in (
        tree.to_newick(permute=True, rng=1),
        hb.LabelledTree(tree, labels, range(size)).to_newick(),
    ):
        (ours,) = hb.read_newick(text)
        theirs = dendropy.Tree.get(data=text, schema="newick")
        assert Tree(len(node.child_nodes()) for node in theirs.preorder_node_iter()) == tree
        assert [leaf.taxon.label for leaf in theirs.leaf_node_iter()] == [
            ours.labels[k] for k in hb.leaf_nodes(tree)
        ]
        clades = list(Phylo.read(io.StringIO(text), "newick").find_clades())
        assert Tree(map(len, clades)) == tree
        assert [(c.name, c.branch_length) for c in clades] == list(
            zip(ours.labels, ours.lengths, strict=True)
        )
        assert hb.read_newick(theirs.as_string("newick")) == [ours]


def topology(text):
    (labelled,) = hb.read_newick(text)
    sizes = enumerate(labelled.tree.subtree_sizes())
    return frozenset(
        frozenset(labelled.labels[node : node + size]) - {None} for node, size in sizes
    )


def test_permuted_labels_give_the_uniform_model():
    law = hb.exact_law(lambda bits: hb.random_binary_tree(9, method="cycle", rng=bits))
    topologies = {}
    for tree, chance in law.items():
        for text, share in hb.exact_law(
            lambda bits, t=tree: t.to_newick(permute=True, rng=bits)
        ).items():
            topologies[topology(text)] = topologies.get(topology(text), 0) + chance * share
    assert list(topologies.values()) == [Fraction(1, 105)] * 105


def test_labelled_trees_are_written_whole(tmp_path):
    hb.write(hb.read_newick("(a:1,b);"), tmp_path / "t.nwk.gz")
    assert gzip.decompress((tmp_path / "t.nwk.gz").read_bytes()) == b"(a:1.0,b);\n"
    with pytest.raises(ValueError, match="no labels"):
        hb.write(iter(hb.read_newick("(a:1,b);")), tmp_path / "t.json")
    hb.write([*hb.read_newick("(a,b);"), "10"], tmp_path / "t.nwk")
    assert (tmp_path / "t.nwk").read_text() == "(a,b);\n(t1);\n"


def test_convert_drops_labels_only_when_told_to(cli, spawn, tmp_path):
    (path := tmp_path / "tree.nwk").write_bytes("[&R] (café:1.5,b);\r\n".encode())
    assert cli("convert", path, "--to", "newick") == "[&R]('café':1.5,b);\n"
    assert "pass --to newick" in cli("convert", path, "-o", tmp_path / "tree.txt", status=2)
    assert cli("convert", stdin="(t1,t2);\n") == cli("convert", stdin="(,);") == "200\n"
    out, err = spawn("convert", path, "--to", "word").communicate()
    assert out == "200\n" and "comments were dropped" in err


@pytest.mark.parametrize(
    "text",
    [
        "(a:0.1[&&NHX:S=x],b:0.2[&&NHX:S=y])r[&&NHX:D=N];\n",
        "[&R](a[&rate=0.5,range={1,2}]:1.5,(b:[&x]2.5,c)[&p=0.9]:1.0);\n[&U](a,b);\n",
        "([one][two](a,b)[3]90[4]:[5]1.0[6 [7]],[é]c);[8]\n(a,b);[9]\n",
        "(a:0.12345678901234567890123,b:1e-400,c:1e400,d:123456789012345678901.5);\n",
        "('#N/A','a\r\ufeff');\n'END';\n",
    ],
)
def test_nothing_is_lost_in_a_round_trip(text, cli, tmp_path, both_ways):
    hb.write(trees := hb.read_newick(text), path := tmp_path / "t.nwk")
    assert path.read_bytes().decode() == text == cli("convert", path, "--to", "newick")
    hb.write(iter(pickle.loads(pickle.dumps(trees))), path)
    assert path.read_bytes().decode() == text and hb.read_newick(path) == trees


def test_comments_belong_to_their_nodes():
    first, second = hb.read_newick("# by a tool\n(a[x]:1,b:2[y]);\n[&R] (c,d);\n[z]")
    assert first.comments == (
        (0, "before node", " by a tool"),
        (1, "after label", "x"),
        (2, "after length", "y"),
    )
    assert second.to_newick() == "[&R](c,d);[z]"
    theirs = dendropy.Tree.get(
        data=hb.read_newick("(a:1[&&NHX:S=x],b);")[0].to_newick(), schema="newick"
    )
    assert theirs.leaf_nodes()[0].annotations.get_value("S") == "x"
    for comment, cause in [
        ((0, "after label", "]x["), "pair up"),
        ((1, "after label", ""), "no node 1"),
        ((0, "above", ""), "after tree"),
    ]:
        with pytest.raises(ValueError, match=cause):
            hb.LabelledTree(Tree("0"), ["a"], comments=[comment])


def test_a_lone_word_is_a_tree_only_if_the_format_is_named():
    with pytest.raises(ValueError, match="'x;' stands alone.*name the format"):
        Tree.from_text("x;")
    assert Tree.from_text("x;", "newick") == Tree.from_text("t1;") == Tree("0")


def test_labelled_trees_read_back_or_ask_for_their_format(tmp_path):
    rng, path = random.Random(1), tmp_path / "t.nwk"
    names = ["0", "5", "10", "200", "-1", "1e3", "END", "#N/A", "#1", "#NEXUS", "t1", "a", "p="]
    for _ in range(400):
        trees = []
        for size in rng.choices([1, 1, 2, 5], k=rng.randint(1, 3)):
            shape = hb.random_tree(size, offspring="geometric", rng=rng.getrandbits(32))
            lengths = rng.choices([None, None, 0, 1, 1e22], k=size)
            trees.append(hb.LabelledTree(shape, rng.choices(names, k=size), lengths))
        hb.write(trees, path)
        assert hb.read_newick(path) == trees
        try:
            assert list(hb.read(path)) == [each.tree for each in trees]
        except ValueError as error:
            assert "name the format" in str(error)


@pytest.mark.parametrize("seed", [int, lambda k: (k, 3), np.random.SeedSequence])
def test_one_seed_for_the_shape_and_the_labels_is_uniform(seed):
    """There are 1,680 texts. Two of 3,360 draws agree with probability 1/1,680."""
    texts = Counter(
        hb.random_binary_tree(9, method="remy", rng=seed(k)).to_newick(permute=True, rng=seed(k))
        for k in range(3360)
    )
    assert sum(n * (n - 1) // 2 for n in texts.values()) == pytest.approx(3359, abs=200)  # 3.5 σ


def test_the_labels_have_a_stream_of_their_own(cli):
    tree = hb.random_binary_tree(41, rng=(seed := 2**127 + 7))

    def text(rng):
        return tree.to_newick(permute=True, rng=rng)

    shards = [seed, *((seed, shard) for shard in range(4))]
    assert text(seed) not in [text(hb.BitSource(shard)) for shard in shards]
    assert text(np.random.default_rng(seed)) == text(hb.BitSource(seed))
    assert (
        cli("sample", "binary", 41, "--seed", seed, "--to", "newick", "--permute")
        == f"{text(seed)}\n"
    )


def test_taxa_keep_their_names_for_other_readers(cli):
    text = "((Homo_sapiens,'Pan_paniscus'),'Gorilla gorilla');"

    def taxa(newick):
        return dendropy.Tree.get(data=newick, schema="newick").taxon_namespace.labels()

    assert taxa(cli("convert", "--to", "newick", stdin=text)) == taxa(text)


def test_a_labelled_file_is_read_from_its_path(tmp_path):
    hb.write(trees := hb.read_newick('(a:1,"b ""c""");'), path := tmp_path / "t.nwk.gz")
    assert hb.read_newick(path) == trees and trees[0].labels[2] == 'b "c"'
    with pytest.raises(ValueError, match="pass Path"):
        hb.read_newick(str(path))


@pytest.mark.parametrize("label", ["5'UTR_x", 'a_"b"', "a_\xa0b", "plain_é"])
def test_a_label_that_was_read_bare_stays_whole_for_others(label):
    (tree,) = hb.read_newick(f"({label},c);")
    text = tree.to_newick()
    assert hb.read_newick(text) == [tree] and ("'" in text) == (label != "plain_é")
    assert Phylo.read(io.StringIO(text), "newick").get_terminals()[0].name == label


@pytest.mark.parametrize(
    ("text", "word"),
    [("(‘Apapane,‘Iiwi);", "200"), ("((1:1,2:1):1,3:2);", "22000"), ("((1,2)0,3);", "22000")],
)
def test_what_only_looks_pasted_is_read_as_it_stands(text, word):
    assert [each.tree for each in hb.read_newick(2 * text)] == [hb.Tree(word)] * 2
