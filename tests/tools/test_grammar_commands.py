import json
from pathlib import Path

import pytest

import holobij as hb

RULES = "Num = x | neg(Num) {u=1} | if(Bool, Num, Num)\nBool = yes | all(Bool+)\n"
LARK = """// lists of numbers
?value: NUMBER | "[" value ("," value)* "]" -> list
%import common.NUMBER
%ignore " "
"""
G = hb.Grammar(RULES)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.txt").write_text(RULES)
    Path("lists.lark").write_text(LARK)


def test_commands_give_what_python_does(cli):
    batch = G["Num"].sample_batch(9, count=4, weights={"neg": "1/4", "all": 2}, rng=1)
    options = "g.txt", 9, "--count", 4, "--weights", "neg:1/4, all=2", "--seed", 1
    assert cli("sample", *options).splitlines() == list(map(str, batch))
    assert cli("sample", *options, "--format", "word").split() == [str(e.tree) for e in batch]
    assert "mean number" in cli("sample", *options, "--stats")
    heights = hb.simulate(G["Num"].sample, 9, count=4, weights={"neg": "1/4", "all": 2}, rng=1)
    assert cli("simulate", *options).split() == ["height", *map(str, heights["height"])]
    assert int(cli("count", "g.txt", 30, "--mark", "u=3")) == G["Num"].count(30, u=3)
    assert int(cli("count", "g.txt", 9, "--type", "Bool")) == 1430


@pytest.mark.parametrize("name", ["lists.lark", "lists.txt"])
def test_a_lark_file(cli, name):
    Path(name).write_text(LARK)
    cli("sample", name, 21, "--terminal", "NUMBER=7", "--terminal", "NUMBER=8", "-o", "out.json")
    assert set(str(json.loads(Path("out.json").read_text()))) <= set("[], 78")
    assert int(cli("count", name, 5)) == 2


def test_equations_and_indented_rules(cli):
    Path("rna.txt").write_text("S = 1 + Z*S + Z^2*N*S\nN = Z*S + Z^2*N*S")
    Path("list.txt").write_text("T = node(T*)  # T = Z*Seq(T)")
    Path("indented.lark").write_text('  item: "a" | "(" item item ")"\n')
    found = [int(cli("count", name, 7)) for name in ("rna.txt", "list.txt", "indented.lark")]
    assert found == [37, 132, 2]


@pytest.mark.parametrize(
    "text", ["T = Z + Z*T*Seq(T)  # leaf | node", "T = Z×Seq(T)", "T = Z F\nF = Seq(T)"]
)
def test_equations_are_told_from_constructors(cli, text):
    Path("g.txt").write_text(text, "utf-8")
    assert int(cli("count", "g.txt", 5)) == 14


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T := a | f(T)", "column 3: expected '=', not ':' (read as constructors)"),
        ("T = a | f(T,\n right: T)", "line 2, column 7: expected ',' or ')'"),
        ("start: “a”", "column 8 in g.txt: '“' (read as Lark)"),
        ("%import nowhere.A\nstart: A", "g.txt: [Errno 2]"),
        ("start: " + "(" * 2000 + '"a"' + ")" * 2000, "nested too deep"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_by_the_right_reader(cli, text, cause):
    Path("g.txt").write_text(text, "utf-8")
    assert cause in cli("count", "g.txt", 5, status=2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_people_save_them(cli, encoding):
    Path("g.txt").write_text("# by rule: café\n" + RULES, encoding, newline="\r\n")
    Path("lists.lark").write_text(LARK, encoding, newline="\r\n")
    assert int(cli("count", "g.txt", 9, "--encoding", encoding)) == G["Num"].count(9)
    assert int(cli("count", "lists.lark", 5, "--encoding", encoding)) == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("count missing.txt 3", "nor a grammar's file"),
        ("count bad.txt 3", "bad.txt: line 2, column 5: the type V is not defined"),
        ("count bad.lark 3", "bad.lark: Rule 'missing' used but not defined"),
        ("count g.txt 3 --type Nun", "'Nun' is not among the types"),
        ("count lists.lark 3 --type nun", "nun"),
        ("count g.txt 3 --mark v=1", "no mark 'v'"),
        ("count g.txt 3 --mark u=x", "whole number"),
        ("count g.txt 3 --internal", "not for a grammar"),
        ("count binary 3 --type T", "for a grammar's file"),
        ("sample g.txt 3 --method cycle", "--method is not for a grammar"),
        ("sample g.txt 3 --weights neg", "as in neg:1/4"),
        ("sample g.txt 3 --terminal A=b", "for a Lark grammar"),
        ("sample lists.lark 4 -o g.txt", "the nearest sizes are 3 and 5"),
        ("simulate lists.lark 4", "the nearest sizes are 3 and 5"),
    ],
)
def test_bad_input_is_named(cli, arguments, cause):
    Path("bad.txt").write_text("T = a\nU = f(V)")
    Path("bad.lark").write_text("start: missing")
    assert cause in cli(*arguments.split(), status=2)
    assert Path("g.txt").read_text() == RULES


@pytest.mark.parametrize(
    ("rules", "name", "text"),
    [
        ("B = leaf | fork(B, B)", "out.nwk", "(t1,t2);"),
        ("B = leaf | fork(B, B)", "out.json", "[[],[]]"),
        ("B = leaf | fork(B, B)", "out.txt", "fork(leaf, leaf)"),
        ('start: "[" "1" "]"', "out.json", "[1]"),
    ],
)
def test_the_suffix_chooses_a_format_unless_it_may_describe_the_texts(
    cli, tmp_path, rules, name, text
):
    (path := tmp_path / "rules").write_text(rules)
    cli("sample", path, 3, "-o", tmp_path / name)
    assert (tmp_path / name).read_text() == f"{text}\n"


def test_derive_takes_a_grammar_s_file(cli, tmp_path):
    (path := tmp_path / "rules.txt").write_text("B = leaf | N; N = fork(B, B) {u=1}")
    assert cli("derive", path, "--terms", 6).endswith("0, 1, 0, u, 0, 2*u^2\n")
    assert cli("derive", path, "--terms", 6, "--unknown", "N", "--set", "u=2").endswith(
        "0, 0, 0, 2, 0, 8\n"
    )


@pytest.mark.parametrize(
    "equation",
    ["B(z) = z + z*B(z)^2", "y = z + zy^2", "C = 1 + x*C^2", "(1 - sqrt(1 - 4*z^2))/(2*z)"],
)
def test_derive_takes_a_file_of_equations(cli, equation):
    Path("b.txt").write_text(f"# binary trees\n{equation}\n", "utf-8-sig", newline="\r\n")
    assert cli("derive", "b.txt") == cli("derive", equation)


def test_derive_names_what_is_wrong_with_a_file(cli):
    for name in "nofile.txt", "./nofile", "no/such file.lark":
        assert "No such file" in cli("derive", name, status=2)
    for grammar in "T = Z*Seq(F)", "T = node(F)", "tree = Z + Z*F":
        Path("g.txt").write_text(grammar)
        assert "F is not defined" in cli("derive", "g.txt", status=2)
