"""The forms in which `guess` and its command take terms."""

import gzip
import json
from fractions import Fraction
from math import comb, factorial

import pytest

from holobij.holonomic import guess
from holobij.holonomic.reading.sequences import terms_of

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(30)]
COMMAS = ", ".join(map(str, CATALAN[:12]))
B_FILE = "# A000108\n\n" + "".join(f"{n} {term}\n" for n, term in enumerate(CATALAN[:12]))


@pytest.mark.parametrize(
    "text",
    [
        COMMAS,
        COMMAS.replace(",", ""),
        COMMAS.replace(", ", "\n"),
        f"[{COMMAS}]",
        f"{COMMAS}, ...",
        f"{{{COMMAS}, …}}",
        f"c({COMMAS})",
        "a = [" + COMMAS.replace(" ", "\n") + ", ...]",
        COMMAS.replace("14, ", "14,\n"),
        COMMAS.replace(", ", "\n\n"),
        "Catalan's numbers\n\ncount\n" + COMMAS.replace(", ", ";\r\n"),
        "\n".join(f"{term:.18e}" for term in CATALAN[:12]),
        "%S A000108 1,1,\n%T A000108 2,5,\n%U A000108 14,42,132,429,1430,4862,16796,58786",
        f"#OEIS!\n{B_FILE}",
        B_FILE.replace("3 5\n", "3 5\n\n#OEIS!\n"),
        "Table of n, a(n) for n = 0..11\n" + B_FILE,
        ",0\n" + B_FILE.replace(" ", ","),
        ",".join(f'"{term}"' for term in CATALAN[:12]),
        "%S A000108 1,1,2,5,14,42,\n%T A000108 132,429,1430,4862,16796,58786",
        B_FILE,
        "n,a(n)\n" + B_FILE.replace(" ", ","),
    ],
)
def test_text(text):
    found = guess(text)
    assert (list(found.given), found.terms(30)) == (CATALAN[:12], CATALAN)


@pytest.mark.parametrize(
    "data",
    [
        B_FILE.encode(),
        B_FILE.replace("\n", "\r\n").encode("utf-8-sig"),
        B_FILE.replace(" ", "\t").encode(),
    ],
    ids=["plain", "Windows", "a spreadsheet's"],
)
def test_files(data, tmp_path, cli):
    (path := tmp_path / "b000108.txt").write_bytes(data)
    assert guess(path).terms(30) == guess(str(path)).terms(30) == CATALAN
    assert cli("guess", path) == cli("guess", stdin=data) == cli("guess", COMMAS)
    (path := tmp_path / "b000108.txt.gz").write_bytes(gzip.compress(data))
    assert guess(path).terms(30) == CATALAN


@pytest.mark.parametrize("row", ["NaN,1", "#DIV/0!,1", "n/a,1", "about 0,1", ",1", "0"])
def test_a_damaged_first_row_is_not_passed_over(row):
    rows = [f"{n},{term}" for n, term in enumerate(CATALAN)]
    with pytest.raises(ValueError, match="line 2: "):
        guess("\n".join(["n,a(n)", row, *rows[1:]]))


def test_terms_that_start_like_indices():
    assert guess("1;\n2;\n3;\n5;\n8;\n13;\n21;\n34;\n55;\n").given[:4] == (1, 2, 3, 5)


def test_wide_digits_and_a_markdown_fence():
    rows = [f"{n} {term}" for n, term in enumerate(CATALAN)]
    text = "\n".join(["```text", "\uff10 \uff11", *rows[1:], "```"])
    assert list(guess(text).given) == CATALAN


@pytest.mark.parametrize("first", [1, 3, 100])
def test_an_offset_moves_the_terms(first):
    by_index = dict(enumerate(CATALAN[:14], first))
    b_file = "\n".join(f"{n} {term}" for n, term in by_index.items())
    for found in guess(by_index), guess(b_file), guess(CATALAN[:14], offset=first):
        assert (found.offset, found.terms(first + 30)) == (first, [0] * first + CATALAN)


def test_the_equation_has_the_offset_too():
    assert guess(CATALAN[:14], offset=1).derive().terms(31) == [0, *CATALAN]


def test_an_exponential_generating_function():
    labelled = [factorial(n) * term for n, term in enumerate(CATALAN)]
    found = guess(labelled[:12], egf=True)
    assert (found.terms(30), found.derive().terms(30)) == (labelled, CATALAN)
    assert "divided by n!" in str(found)
    ones = guess([1] * 9, egf=True, offset=2)
    assert ones.recurrence.term(10) == Fraction(1, factorial(10))


def test_terms_past_those_searched_test_the_guess():
    terms = [n * 2**n for n in range(700)]
    assert guess(terms).spare > 690
    with pytest.raises(ValueError, match="before index 699"):
        guess([*terms[:-1], 1])


@pytest.mark.parametrize(
    ("terms", "options", "cause"),
    [
        ("1, 1, 2, five, 14, 42", {}, "line 1: 'five' is no number"),
        ("1, 1, 2, __import__('os'), 14", {}, "is no number"),
        (B_FILE.replace("3 5\n", ""), {}, "line 6: '4 14' should be the index 3"),
        (B_FILE, {"offset": 1}, "start at index 0"),
        ({0: 1, 1: 1, 3: 5}, {}, "lacks 2"),
        ("-1 1\n" + B_FILE, {}, "first index"),
        ("", {}, "too few terms"),
        ("1, 1, 2, ..., 429, 1430", {}, "leaves out a value"),
        *((row, {}, "leaves out a value") for row in ("1,2,,14", ",1,2", "1\t\t2", "\t1\t2")),
        ('count\n""\n1\n2', {}, "line 2: .* leaves out a value"),
        ("1\n1\n\n5\n14", {}, "line 4: '5' follows an empty row"),
        ("1;\n1;\n;\n5;\n14;", {}, "line 4: '5;' follows an empty row"),
        ("n,a(n)\n0,\n1,\n2,\n3,\n4,", {}, "line 2: '0,' should be the index 0 and one value"),
        ("0,1\n1,\n2,2", {}, "line 2: '1,' should be the index 1 and one value"),
        ("132, 429, 1,430, 4,862", {}, "'1,430' can be read in two ways"),
        ("132, 429, 1 430, 4 862", {}, "'1 430' can be read in two ways"),
        ("132 429 1\xa0430 4\xa0862", {}, "two ways"),
        ("132\n429\n1\u202f430", {}, "line 3: .* their digits together"),
        ("132; 429; 1.430; 4.862", {}, "'1.430' can be read in two ways"),
        ("1; 0,5; 0,25", {}, "'0,5' is no number"),
        ('132\n429\n"1,430"\n"4,862"', {}, "line 3: .*1,430.* is no number"),
        ("132, 429, 1'430", {}, "is no number"),
        *((f"1, {x}", {}, "lost its last digits") for x in ("1.3E+12", "1E+12", f"{2**60}.0")),
        ("1\n(1)\n2\n(5)", {}, r"line 2: '\(1\)' is no number"),
        ("1\n1\n#N/A\n5", {}, "line 3: '#N/A' is no number"),
        ("count\nNaN\n1\n2", {}, "line 2: 'NaN' is no number"),
        *(
            (f"{first}\n1\n2\n5", {}, "line 1: .* is no number")
            for first in ("a(0) = 1", "a(0) is 1\n", "a = [1,", "The first terms are: 1, 1")
        ),
        ("0 1 2 3 4 5\n1 1 2 5 14 42", {}, "line 1: .* the index 0 and one value"),
        ("0,1,2,3,4,\n1,1,2,5,14,42", {}, "line 1: .* the index 0 and one value"),
        ("n,0,1,2,3\na(n),1,1,2,5", {}, "line 1: .* is no number"),
        ("n,a,b\n0,1,1\n1,1,2\n2,2,6", {}, "line 2: .* the index 0 and one value"),
        ("%S A000108 1,1,2,\n%U A000108 132,429", {}, "line 2: %U is out of place"),
        ("%T A000108 5,14,42", {}, "line 1: %T is out of place"),
        ([1, "2 = 3", 4], {}, "no number"),
    ],
    ids=lambda _: "",
)
def test_refusals(terms, options, cause):
    with pytest.raises(ValueError, match=cause):
        guess(terms, **options)


def test_the_command(cli, tmp_path):
    lines = cli("guess", *CATALAN[:12], "--terms", 2).splitlines()
    assert lines[0].startswith("Conjecture") and lines[-1].endswith("208012, 742900")
    facts = json.loads(cli("guess", "1,2,6,24,120,720,5040", "--offset", 1, "--egf", "--json"))
    assert (facts["status"], facts["next_terms"][0]) == ("conjectured", "40320")
    assert "1, -1" in cli("guess", "-1,1,-1,1,-1,1,-1", "--terms", 2)
    assert "no recurrence" in cli("guess", "2,3,5,7,11,13,17,19,23", status=2)
    assert "b1.txt" in cli("guess", tmp_path / "b1.txt", status=2)


@pytest.mark.parametrize("end", ["", ",", ", ...", ", . . .", ",\n…"])
def test_a_wrapped_list_may_trail_off(end):
    assert terms_of(f"1, 1, 2, 5,\n14, 42, 132{end}", None) == (0, [1, 1, 2, 5, 14, 42, 132])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,000\n2,500\n3,125", "line 1: '1,000' can be read in two ways"),
        ("1 000\n2 000\n3 000", "two ways"),
        ("1\n2\n###\n14\n42", "line 4: '14' follows an empty row"),
        ("1\n\n2\n\n\n\n14", "line 7: '14' follows an empty row"),
        ("Err:502\n1\n2", "line 1: 'Err:502' is no number"),
    ],
)
def test_what_a_spreadsheet_has_changed_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        terms_of(text, None)
