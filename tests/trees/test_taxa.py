"""Trees on named taxa: `taxa=` and `--taxa`."""

import io

import dendropy
import numpy as np
import pytest
from Bio import Phylo, SeqIO

import holobij as hb
from holobij.trees.io.taxa import read_taxa
from holobij.trees.samplers.binary import BINARY_METHODS

TAXA = ["Homo_sapiens", "Pan troglodytes", "Gorilla", "Cebú", "O'Hara's (2)"]
TEXT = "".join(f"{name}\n" for name in TAXA)


def newick(trees):
    return "".join(f"{tree.to_newick()}\n" for tree in trees)


@pytest.mark.parametrize("method", BINARY_METHODS)
def test_the_shape_and_then_the_order_come_from_one_source(method, both_ways):
    taxa, bits = [f"t{number}" for number in range(1, 41)], hb.BitSource(3)
    expected = [
        hb.random_binary_tree(79, method=method, rng=bits).to_newick(permute=True, rng=bits)
        for _ in range(4)
    ]
    trees = hb.random_binary_trees(taxa=taxa, count=4, method=method, rng=3)
    assert newick(trees).split() == expected
    bits = hb.BitSource(3)
    assert [hb.random_binary_tree(taxa=taxa, method=method, rng=bits) for _ in range(4)] == trees


@pytest.mark.parametrize(
    "kind",
    [tuple, iter, np.array, lambda t: np.array(t, object), lambda t: dict.fromkeys(t).keys()],
)
def test_any_ordered_collection_will_do(kind):
    trees = hb.random_binary_trees(taxa=kind(TAXA), count=3, rng=1)
    assert trees == hb.random_binary_trees(taxa=TAXA, count=3, rng=1)
    assert {type(label) for label in trees[0].labels} == {str, type(None)}


def test_the_smallest_cases():
    assert hb.random_binary_tree(taxa=["a"]).to_newick() == "a;"
    assert set(hb.random_binary_tree(taxa=np.arange(2)).labels) == {None, "0", "1"}
    assert hb.random_binary_trees(taxa=TAXA, count=0) == []


def test_a_size_must_agree():
    tree = hb.random_binary_tree(taxa=TAXA, rng=1)
    assert hb.random_binary_tree(9, taxa=TAXA, rng=1) == tree
    assert hb.random_binary_tree(internal=4, taxa=TAXA, rng=1) == tree
    with pytest.raises(ValueError, match="5 taxa has 9 nodes, not 5"):
        hb.random_binary_tree(5, taxa=TAXA)
    with pytest.raises(ValueError, match="5 taxa has 4 internal nodes, not 5"):
        hb.random_binary_trees(internal=5, taxa=TAXA, count=1)


@pytest.mark.parametrize(
    ("taxa", "error", "cause"),
    [
        ([], ValueError, "at least one"),
        (["a", "b", "a"], ValueError, "'a' comes twice"),
        ([1, "1"], ValueError, "'1' comes twice"),
        (["a", ""], ValueError, "empty"),
        (["a", " "], ValueError, "empty"),
        (["a\n", "b"], ValueError, "line break"),
        (["a\rb"], ValueError, "line break"),
        ("abc", TypeError, "list of names"),
        (b"abc", TypeError, "list of names"),
        ({"a", "b"}, TypeError, "no order.*sorted"),
        (["a", None], TypeError, "not None"),
        (["a", float("nan")], TypeError, "not nan"),
        (np.array([["a", "b"]]), TypeError, "a str or an integer"),
        (5, TypeError, "must be a list"),
    ],
)
def test_bad_taxa_are_refused(taxa, error, cause):
    with pytest.raises(error, match=cause):
        hb.random_binary_tree(taxa=taxa)


def test_too_many_trees_are_refused_before_the_work():
    with pytest.raises(ValueError, match="memory"):
        hb.random_binary_trees(taxa=TAXA, count=10**15)


def test_other_readers_find_the_taxa_of_an_alignment(cli):
    text = cli("sample", "binary", "--taxa", "-", stdin=TEXT.encode())
    fasta = "".join(f">{name}\nACGT\n" for name in TAXA)
    known = dendropy.DnaCharacterMatrix.get(data=fasta, schema="fasta").taxon_namespace
    tree = dendropy.Tree.get(data=text, schema="newick", taxon_namespace=known)
    assert known.labels() == TAXA and {leaf.taxon for leaf in tree.leaf_nodes()} == set(known)
    leaves = Phylo.read(io.StringIO(text), "newick").get_terminals()
    records = SeqIO.parse(io.StringIO(fasta), "fasta")
    assert {leaf.name for leaf in leaves} == {record.description for record in records}


def test_a_nexus_alignment_agrees_if_it_keeps_its_underscores():
    nexus = "#NEXUS\nbegin data; dimensions ntax=2 nchar=1; format datatype=dna;\n"
    nexus += "matrix\na_1 A\nb_2 C\n;\nend;"
    matrix = dendropy.DnaCharacterMatrix.get(data=nexus, schema="nexus", preserve_underscores=True)
    text = hb.random_binary_tree(taxa=["a_1", "b_2"]).to_newick()
    dendropy.Tree.get(data=text, schema="newick", taxon_namespace=matrix.taxon_namespace)
    assert matrix.taxon_namespace.labels() == ["a_1", "b_2"]


def test_labels_from_newick_are_written_as_they_were_read():
    taxa = hb.read_newick("(a_1,'b_2');")[0].labels[1:]
    assert hb.random_binary_tree(taxa=taxa).to_newick() in ("(a_1,'b_2');", "('b_2',a_1);")


def test_a_list_is_written_and_read_back(tmp_path):
    trees = hb.random_binary_trees(taxa=TAXA, count=5, rng=1)
    hb.write(trees, tmp_path / "null.nwk")
    assert hb.read_newick(tmp_path / "null.nwk") == trees


def test_simulate_hands_over_labelled_trees():
    statistics = {"height": "height", "tree": lambda tree: tree}
    options = {"count": 20, "statistics": statistics, "method": "remy", "rng": 1}
    results = hb.simulate(hb.random_binary_tree, taxa=iter(TAXA), **options)
    bits = hb.BitSource(np.random.SeedSequence(1, spawn_key=(0,)))
    trees = hb.random_binary_trees(taxa=TAXA, count=20, method="remy", rng=bits)
    assert list(results["tree"]) == trees
    assert list(results["height"]) == [each.tree.height() for each in trees]
    assert list(hb.simulate(hb.random_binary_tree, 9, taxa=TAXA, **options)["tree"]) == trees
    assert len(hb.simulate(hb.random_binary_tree, 9, taxa=None, **options)["tree"][0]) == 9
    with pytest.raises(ValueError, match="has 9 nodes"):
        hb.simulate(hb.random_binary_tree, 11, taxa=TAXA, **options)


@pytest.fixture
def taxa_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taxa.txt").write_text(TEXT, "utf-8")
    (tmp_path / "grammar.txt").write_text("T = x | f(T, T)")
    return tmp_path / "taxa.txt"


@pytest.mark.parametrize("flags", ["", "9", "4 --internal", "--format newick"])
@pytest.mark.parametrize("method", ["graft", "cycle"])
def test_the_command_prints_what_the_library_draws(cli, taxa_file, flags, method):
    flags += f" --count 7 --seed 5 --method {method}"
    expected = newick(hb.random_binary_trees(taxa=TAXA, count=7, method=method, rng=5))
    assert cli("sample", "binary", "--taxa", taxa_file, *flags.split()) == expected


@pytest.mark.parametrize("name", ["null.nwk", "null.txt", "null.trees.gz"])
def test_a_file_is_newick_unless_its_suffix_names_another_format(cli, taxa_file, name):
    cli("sample", "binary", "--taxa", taxa_file, "--seed", 5, "-o", name)
    assert hb.read_newick(taxa_file.with_name(name)) == [hb.random_binary_tree(taxa=TAXA, rng=5)]


def test_the_command_streams(spawn, taxa_file):
    with spawn("sample", "binary", "--taxa", taxa_file, "--seed", 5, "--count", 10**15) as process:
        first = process.stdout.readline()
        process.kill()
    assert first == newick([hb.random_binary_tree(taxa=TAXA, rng=5)])


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("sample motzkin", "only for the family binary"),
        ("sample tree 9 --offspring poisson", "only for the family binary"),
        ("sample grammar.txt", "only for the family binary"),
        ("sample binary --permute", "--permute is not for --taxa"),
        ("sample binary --stats", "--stats is not for --taxa"),
        ("sample binary --format word", "word would lose the names"),
        ("sample binary -o null.npz", "npz would lose the names"),
        ("sample binary 5", "5 taxa has 9 nodes"),
        ("simulate binary 9", "unexpected extra arguments"),
    ],
)
def test_usage_errors(cli, taxa_file, command, cause):
    assert cause in cli(*command.split(), "--taxa", taxa_file, status=2)


def test_an_error_names_the_file(cli, taxa_file):
    assert "absent.txt: No such" in cli("sample", "binary", "--taxa", "absent.txt", status=2)
    error = cli("sample", "binary", "--taxa", "-", stdin="a\nb\n\na\n", status=2)
    assert "standard input: line 4: 'a' is on line 1 too" in error


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        *(
            TEXT.replace("\n", end).encode()
            for end in ("\r\n", "\r", " \t\n\n ", ",,\n", "\xa0\n\t")
        ),
        TEXT.rstrip().encode(),
        *(
            f"{top}\n{TEXT}".encode()
            for top in ("Species", "tip.label", "0", "Apes\n\ntaxon", 'Apes\n""\ntaxon')
        ),
        *("".join(f'"{x}"\n' for x in [top, *TAXA]).encode() for top in ("species", "x", "V1")),
        ('"","x"\n' + "".join(f'"{k}","{x}"\n' for k, x in enumerate(TAXA, 1))).encode(),
        ('"ape"\n' + "".join(f'"{k}" "{x}"\n' for k, x in enumerate(TAXA, 1))).encode(),
        (",ape\n" + "".join(f"{k},{x}\n" for k, x in enumerate(TAXA))).encode(),
        f"# the apes\n{TEXT}".encode(),
        "".join(f'"{name}"\n' for name in TAXA).encode(),
    ],
    ids=lambda _: "",
)
def test_files_as_people_save_them(data):
    assert read_taxa(data) == TAXA


@pytest.mark.parametrize(
    "names",
    [
        ["[Clostridium] difficile", "gi|123|ref|NC_1.1|", "A/Perth/16/2009(H3N2)", "chr1:5-9"],
        ["strain 1", "strain 2"],
        ["strain 1", "strain 2", "strain 3"],
        ["Homo sapiens", "Escherichia coli 536"],
        ["1", "2", "007"],
        ["x", "y", "z"],
        ["0", "1", "2"],
        ["Homo sapiens", "Pan", "Gorilla", "Pongo"],
    ],
)
def test_odd_names_are_names(names):
    assert read_taxa("\n".join(names).encode()) == names


def test_quotes_make_anything_a_name():
    text = b'"taxon"\n"Pan, ""1816"""\n">it\'s"\nb'
    assert read_taxa(text) == ["taxon", 'Pan, "1816"', ">it's", "b"]


def test_a_heading_makes_the_next_line_a_name():
    assert read_taxa(b"taxon\noutgroup\nt1\nt2\nt3") == ["outgroup", "t1", "t2", "t3"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n \n", "no taxa"),
        ('a\n" "\n', "line 2: .* is empty"),
        (">a\nACGT\n>b\nACGA\n", "line 1.*FASTA"),
        ("((a,b),c);\n", "Newick"),
        ("[&R] (a:1,\nb:2);\n", "Newick"),
        ("#NEXUS\nbegin taxa;\n", "NEXUS"),
        (" 2 4\na ACGT\nb ACGA\n", "PHYLIP"),
        ("CLUSTAL W\n\na ACGT\n", "Clustal"),
        ("@read\nACGT\n+\nIIII\n", "markup"),
        ('[\n"a",\n"b"\n]', "JSON"),
        ("a\nspecies\nb\n", "line 2.*heading"),
        ('"x"\n"a"\n"b"\n', "line 1.*may be a heading"),
        ('"Name of ape"\n"Homo"\n"Pan"\n"Pongo"\n', "line 1.*may be a heading"),
        ("Primates\nHomo sapiens\nPan paniscus\nPongo abelii\n", "line 1.*may be a heading"),
        ("My apes\n\nHomo\nPan\n", "line 1.*may be a heading"),
        ("Apes:\nHomo\nPan\n", "line 1.*may be a heading"),
        ("a\nNA\nb\n", "line 2.*missing value"),
        ('a\n"b\nc\n', "line 2.*stray quote"),
        ("a\n\ufeffb\n", "line 2.*invisible"),
        *((f"a\nb{gap}x\n", "line 2.*several columns") for gap in (",", ";", "\t", "  ", " | ")),
        ('"x" "a"\n"y" "b"\n', "several columns"),
        ("a b c d\n", "columns"),
        ("ape mass\na 1.5\nb 20\n", "columns"),
        ("1 a\n2 b\n", "columns"),
        ("PK\x03\x04", "invisible"),
    ],
)
def test_other_kinds_of_file_are_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        read_taxa(text.encode())


@pytest.mark.parametrize("missing", ["N/A", "nan", "NULL"])
def test_a_missing_value_is_no_taxon(missing):
    with pytest.raises(ValueError, match="line 2.*missing value"):
        read_taxa(f"Homo\n{missing}\nPan".encode())
