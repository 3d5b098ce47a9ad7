"""`derive` on several equations and on classes, and `satisfies` in several series."""

import pickle
from itertools import accumulate, product
from math import comb

import pytest
import sympy

import holobij as hb
from holobij import Z, catalog
from holobij.holonomic import derive

MEANDERS = [comb(n, n // 2) for n in range(12)]
EXCURSIONS = [comb(n, n // 2) // (n // 2 + 1) * (n % 2 == 0) for n in range(12)]
PATHS = "M = E + z E M; E = 1 + z^2 E^2"
TYPED = hb.Grammar("""
    Num  = x | neg(Num) {u=1} | ite(Bool, Num, Num)
    Bool = yes | all(Bool+)
""")
z, u, M, E = sympy.symbols("z u M E")


@pytest.mark.parametrize(
    "system",
    [
        PATHS,
        "M = E + z E M, E = 1 + z^2 E^2",
        "M = E + z E M\r\n\r\nE = 1 + z^2 E^2\r\n",
        "M = E\n  + z E M\nE = 1 + z^2 E^2;",
        "{M(z) = E(z) + z*E(z)*M(z), E(z) = 1 + z^2*E(z)^2}",
        r"\begin{align} M &= E + zEM \\ E &= 1 + z^2 E^2 \end{align}",
        "Meander = Dyck + z Dyck Meander; Dyck = 1 + z^2 Dyck^2",
        "M = E/(1 - z E); E = (1 - sqrt(1 - 4z^2))/(2z^2)",
        "M (1 - z E) = E; z^2 E^2 - E + 1 = 0",
        "G.f.: c/(1 - x*c), where c = 1 + x^2*c^2.",
        PATHS.split(";"),
        [sympy.Eq(M, E + z * E * M), sympy.Eq(E, 1 + z**2 * E**2)],
    ],
    ids=str,
)
def test_systems_as_people_write_them(system):
    assert derive(system).terms(12) == MEANDERS


def test_the_first_unknown_is_the_default_and_another_can_be_chosen(cli):
    assert derive(PATHS).unknown == M
    assert derive(PATHS, unknown="E").terms(12) == EXCURSIONS
    assert "1, 0, 1, 0, 2\n" in cli("derive", PATHS, "--unknown", "E", "--terms", 5)


def test_the_polynomial_is_the_one_factor_that_has_the_series():
    """The resultant has another factor, for A and B as the two different roots."""
    twice = derive("S = A + B; A = 1 + z A^2; B = 1 + z B^2")
    assert twice.polynomial == twice.unknown**2 * z - 2 * twice.unknown + 4
    assert derive("D = A - B; A = 1 + z A^2; B = 1 + z B^2").terms(3) == [0, 0, 0]


def test_definitions_mean_their_limit_unless_first_terms_say_otherwise():
    trees = "T = z + F; F = T^2"
    assert derive(trees).terms(5) == [0, 1, 1, 2, 5]
    assert derive(trees, [1]).terms(5) == [1, -1, -1, -2, -5]


def test_parameters_stay_or_take_values():
    marked = "T = z F; F = u + T F"
    assert derive(marked).term(3) == 2 * u**3
    assert derive(marked, values={"u": 3}).terms(4) == [0, 3, 9, 54]


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        ("A = z + B; B = A", "contradict|no power series"),
        ("A + B = z; 2A + 2B = 2z", "determine"),
        ("A^2 = B; B^2 = 1 + z", "several"),
        ("A = z + B(z) C(z); B = z A", "as many unknowns"),
        ("A = z + z B; z A", "no equation"),
        ("A = 1/B; B = z + z B^2", "power series"),
        ("A = z + z B^4; B = 1 + z A^4", "past the limit"),
        ("; ".join(f"A{k} = z + z A{k + 1}" for k in range(51)) + "; A51 = z", "up to 50"),
    ],
)
def test_refusals(system, cause):
    with pytest.raises(ValueError, match=cause):
        derive(system)


@pytest.mark.parametrize(
    "cls",
    [
        TYPED["Num"],
        TYPED["Bool"],
        TYPED["Bool"].pointed(at="yes"),
        TYPED["Bool"].pointed(),
        TYPED["Bool"] * hb.binary_trees,
        Z * TYPED["Bool"] + hb.motzkin_trees,
        hb.Grammar("T = node(F); F = nil {size=0} | cons(T, F) {size=0}")["F"],
        hb.Grammar("T = node(T?, T*)")["T"],
    ],
    ids=str,
)
def test_a_class_has_the_series_of_its_counts(cls):
    terms = derive(cls, values=dict.fromkeys(cls.marks, 1)).terms(30)
    assert terms == list(map(cls.count, range(30)))


def test_a_grammars_marks_are_parameters_and_its_types_are_unknowns():
    numbers, truths = TYPED["Num"], TYPED["Bool"]
    assert derive(numbers).term(9) == sum(numbers.count(9, u=k) * u**k for k in range(9))
    assert derive(numbers, unknown="Bool").terms(9) == list(map(truths.count, range(9)))


def test_a_class_with_no_equation_is_not_enumerated():
    words = hb.CombinatorialClass("W", lambda n: product("ab", repeat=n), size=len)
    with pytest.raises(ValueError, match="no equation="):
        derive(words * hb.binary_trees)


def meanders(size):
    walks = product((1, -1), repeat=size)
    return (walk for walk in walks if min(accumulate(walk, initial=0)) == 0)


MEANDER = hb.CombinatorialClass("M", meanders, size=len, equation="z(2z - 1)M^2 + (2z - 1)M + 1")
EXCURSION = MEANDER.where(lambda walk: not sum(walk)).named("E", equation="E = 1 + z^2 E^2")


def last_step_from_the_ground(first):
    return hb.Bijection(
        hb.Sum(flat=EXCURSION, up=Z * (first * MEANDER)),
        MEANDER,
        forward={"flat": tuple, "up": lambda pair: (*pair[0], 1, *pair[1])},
    )


@pytest.mark.parametrize("source", [MEANDER, EXCURSION, PATHS], ids=str)
def test_an_equation_in_two_classes_gets_the_verdict_of_its_map(source):
    right, wrong = map(last_step_from_the_ground, (EXCURSION, MEANDER))
    assert (right.check(8).ok, wrong.check(8).ok) == (True, False)
    series = derive(source)
    assert (series.satisfies(right.equation()), series.satisfies(wrong.equation())) == (True, False)


@pytest.mark.parametrize("phi", [catalog.binary_to_dyck, catalog.binary_to_plane], ids=str)
def test_an_equation_between_classes_of_different_sizes(phi):
    assert derive(phi.domain).satisfies(phi.equation())
    assert derive(phi.codomain).satisfies(phi.equation())


def test_other_unknowns_and_other_series_go_by_their_names():
    paths, (m, e, c) = derive(PATHS), (sympy.Function(name) for name in "MEC")
    assert paths.satisfies(sympy.Eq((1 - 2 * z) * M, 1 - z * E))
    assert not paths.satisfies(sympy.Eq((1 - 2 * z) * M, 1 - z * E + z**100))
    assert pickle.loads(pickle.dumps(paths)).satisfies(sympy.Eq(m(z), e(z) / (1 - z * e(z))))
    by_catalan = sympy.Eq((1 - 2 * z) * m(z), 1 - z * c(z**2))
    assert paths.satisfies(by_catalan, others={"C": "y = 1 + z y^2"})
    with pytest.raises(ValueError, match="others="):
        paths.satisfies(by_catalan)


def test_two_roots_of_one_polynomial_are_told_apart():
    small, large = (derive("y = z + y^2", [start]) for start in (0, 1))
    y, w = sympy.Function("y")(z), sympy.Function("w")(z)
    for other, is_same in (small, True), (large, False):
        assert small.satisfies(sympy.Eq(y, w), others={"w": other}) == is_same
        assert small.satisfies(sympy.Eq(y + w, 1), others={"w": other}) != is_same


def words(size):
    return product("ab", repeat=size)


B = hb.binary_trees
LEAVES = hb.Grammar("T = leaf {leaves=1} | fork(T, T)")["T"]


@pytest.mark.parametrize(
    ("cls", "equation", "size"),
    [
        (B, "C = z + zC^2 + z^@", 5),
        (B, "C = z + zC^2 + z^@", 59),
        (B * B, "C = z^2 (1 + C)^2 + z^@", 40),
        (LEAVES, "C = leaves z + zC^2 + (leaves - 1) z^@", 30),
        (B.where(len), "C = z + zC^2 + z^@", 19),
        (B.marked(u=len), "C = uz + uzC^2 + (u - 1) z^@", 15),
        (hb.CombinatorialClass("W", words), "C = 1 + 2zC + z^@", 10),
        (hb.CombinatorialClass("W", words, count=lambda n: 2**n), "C = 1 + 2zC + z^@", 60),
    ],
    ids=str,
)
def test_a_declared_equation_that_goes_wrong_late_is_refused(cls, equation, size):
    right = cls.named("C", equation=equation.replace("z^@", "0*z").replace(") 0", ")*0"))
    wrong = cls.named("C", equation=equation.replace("@", str(size)))
    ones = dict.fromkeys(cls.marks, 1)
    assert derive(right, values=ones).terms(9) == list(map(cls.count, range(9)))
    for each, values in (wrong, {}), (Z * wrong, {}), (wrong, dict.fromkeys(cls.marks, 2)):
        with pytest.raises(ValueError, match=f"equation of C is wrong: at size {size} "):
            derive(each, values=values)


def test_a_declared_equation_may_leave_out_a_mark():
    trees = hb.weighted_trees
    assert derive(trees.named("M", equation="M = z(1 + M + M^2)")).terms(6) == [0, 1, 1, 2, 4, 9]
    with pytest.raises(ValueError, match="does not give its counts"):
        derive(trees.named("M", equation="M = z(1 + M^2)"))


def test_a_class_meets_no_limit_on_text():
    trees = hb.Grammar.from_equations("T = Z + 500*Z*T^2")["T"]
    assert derive(trees).terms(6) == [0, 1, 0, 500, 0, 2 * 500**2]
    with pytest.raises(ValueError, match="degree"):
        derive(hb.PlaneTrees(range(1000)))


def test_classes_of_one_name_are_kept_apart():
    own = hb.Grammar("B = leaf | one(B) {u=1}")["B"]
    for other in own, hb.PlaneTrees([0, 3], "B"):
        series = derive(B * other, values=dict.fromkeys(other.marks, 1))
        assert series.terms(12) == list(map((B * other).count, range(12)))
    true, false = (
        hb.Bijection(first * own, B * own, str).equation() for first in (Z + Z * (B * B), Z + Z * B)
    )
    assert sorted(true.classes) == ["B", "B_2"]
    for series in derive(B), derive(own):
        assert (series.satisfies(true), series.satisfies(false)) == (True, False)
    twins = hb.Bijection(B, hb.PlaneTrees([0, 3], "B"), str).equation()
    with pytest.raises(ValueError, match="two classes are called B"):
        derive(B).satisfies(twins)


def test_a_type_is_not_taken_for_a_class_of_its_name():
    trees = hb.Grammar("A = top(B); B = end | on(B)")["A"]
    equation = hb.Bijection((Z + Z * (B * B)) * trees, B * trees, str).equation()
    assert derive(trees).satisfies(equation)


@pytest.mark.parametrize("name", ["z", "u"])
def test_a_class_may_be_called_like_a_letter(name):
    trees = hb.Grammar(f"{name} = leaf | fork({name}, {name}) {{u=1}}")[name]
    by_root = hb.Bijection(Z + Z * hb.U * (trees * trees), trees, str)
    assert hb.holonomic.recurrence_of(by_root).terms(6) == [0, 1, 0, u, 0, 2 * u**2]
    assert derive(trees).satisfies(by_root.equation())
    assert not derive(trees).satisfies(hb.Bijection(Z + Z * hb.U * trees, trees, str).equation())
    outer = derive(hb.Grammar(f"T = top({name}); {name} = end | on({name}) {{u=1}}")["T"])
    assert outer.satisfies(sympy.Eq(sympy.Symbol("T") * (1 - u * z), z**2))


def test_a_name_that_is_meant_as_a_series_is_no_parameter():
    with pytest.raises(ValueError, match="A_3 has no equation"):
        derive("A_1 = z*A_2; A_2 = 1 + A_1*A_3")
    assert derive("A_1 = z*A_2; A_2 = 1 + A_1*A_3", values={"A_3": 2}).terms(4) == [0, 1, 2, 4]
    with pytest.raises(ValueError, match="write 1 for the empty object"):
        hb.Grammar.from_equations("T = Z*F; F = epsilon + T*F")
