"""Classes and maps from the whole algebra, whose seeds and ranks are pinned."""

from functools import partial
from itertools import combinations_with_replacement

import holobij as hb
from holobij import catalog

TERMS = hb.Expressions({0: ["x", "1"], 1: ["sin"], 2: ["+", "*"], 3: ["if"]})
RULES = """
    Num  = x | one | neg(Num) {u=1} | add(Num, Num) | ite(Bool, Num, Num)
    Bool = yes | lt(Num, Num) | all(Bool+) {size=2} | some(Num?, Bool*)
"""
GRAMMAR = hb.Grammar(RULES)
NUM = GRAMMAR["Num"]
EQUATIONS = "S = 2*Z + u*Z*Seq(Z + T)*S; T = Z*(1 + S)^2"
# With its weights and size, each takes another kind of table.
HARD_GRAMMARS = [
    ("S = A + Z*B; A = 9*Z^2 + A*A; B = Z^2 + B*B", None, 3001),
    ("S = Z + u*Z*S + Z*S^2", {"u": "1e-24"}, 3000),
    ("S = A + Z^500*B; A = Z + Z*A^2; B = Z + 50*Z*B^2", None, 601),
    ("S = (Z + 2*Z^2)*Seq(Z*(1 + S))", {"S_1_a_2": "2/3"}, 500),
]

B, M, A, Z, U, V = hb.binary_trees, hb.motzkin_trees, hb.weighted_trees, hb.Z, hb.U, hb.marker("v")
WORDS = hb.CombinatorialClass("W", partial(combinations_with_replacement, "abc"), size=len)
HIGH = M.marked(v=hb.Tree.height)
AT_LEAVES = A.pointed(at=hb.leaf_nodes, count=lambda n, u: (n + 1 - u) / 2)

# Each has a size, then values of its marks. The order of the marks in a census decides a seed.
COMPOUNDS = {
    "Num at neg": (NUM.pointed(at="neg"), 12),
    "Num": (NUM, 8, {"u": 2}),
    "Num at any node": (NUM.pointed(at="*"), 9),
    "templates": (hb.Grammar({"s": ["go", "{t};{s}"], "t": ["1", "({s} {t} {s})"]})["s"], 9),
    "equations": (hb.Grammar.from_equations(EQUATIONS)["S"], 8, {"u": 2}),
    "(B M) B": ((B * M) * B, 12),
    "B (M B)": (B * (M * B), 12),
    "M^4": (M**4, 11),
    "(B + M) (Z + M)": ((B + M) * (Z + M), 10),
    "1 + Z (B + 2 M) + B B": (1 + Z * (B + 2 * M) + B * B, 10),
    "named sums": (hb.Sum(p=hb.Sum(x=B, y=Z * M), q=M * hb.Sum(x=Z, y=B)), 9),
    "W W B": (WORDS * WORDS * B, 6),
    "A A": (A * A, 9, {"u": 3}),
    "(A A) A": ((A * A) * A, 9, {"u": 2}),
    "A (A A)": (A * (A * A), 9, {"u": 4}),
    "(A + U B) A": ((A + U * B) * A, 8, {"u": 2}),
    "A (V M + U A + B)": (A * (V * M + U * A + B), 8, {"u": 2}, {"v": 1}, {"u": 1, "v": 1}),
    "(V A) (A high)": ((V * A) * (A * HIGH), 8, {"u": 2}, {"v": 3}, {"v": 3, "u": 1}),
    "(high A) (A high)": ((HIGH * A) * (A * HIGH), 8, {"u": 1}, {"v": 2}, {"u": 1, "v": 2}),
    "(V (U M)) (high + A)": ((V * (U * M)) * (HIGH + A), 7, {"u": 2}, {"v": 3}),
    "U A + V A": (U * A + V * A, 8, {"u": 2}, {"v": 1}),
    "high": (HIGH, 8, {"v": 4}),
    "A, marked again": (A.marked(v=hb.Tree.height), 8, {"v": 4}, {"u": 3, "v": 4}),
    "(A A), marked again": ((A * A).marked(v=lambda pair: len(pair[0])), 8, {"u": 2, "v": 3}),
    "(A A), named": ((A * A).named("C") * A, 8, {"u": 1}),
    "(B M)•": ((B * M).pointed(), 10),
    "(B + M)•": ((B + M).pointed(), 9),
    "B• M•": (B.pointed() * M.pointed(), 10),
    "M••": (M.pointed().pointed(), 9),
    "(A A)•": ((A * A).pointed(), 8, {"u": 2}),
    "(A + U A)• A": ((A + U * A).pointed() * A, 8, {"u": 2}),
    "A at leaves": (AT_LEAVES, 9, {"u": 2}),
    "A at leaves, twice": (AT_LEAVES * AT_LEAVES, 8, {"u": 2}),
    "M at leaves, with no count": (M.pointed(at=hb.leaf_nodes) * B, 8),
    "(A A) by u": ((A * A).pointed(lambda p: range(units(p)), lambda n, u: u), 8, {"u": 2}),
    "(A + high) by u": (
        (A + HIGH).pointed(
            lambda case: range(1 + hb.unary_count(case.value) * (case.name == 0)),
            lambda n, u: u + 1,
        ),
        7,
        {"v": 3},
    ),
    "M at two places": (M.pointed(places=2), 9),
    "A at two leaves": (A.pointed("leaf", places=2), 8, {"u": 1}),
    "B by a count": (B.pointed(count=lambda n: n * n), 9),
    "Av(1342, 321)": (catalog.permutations.avoiding(1342, 321), 6),
    "low M": (M.where(lambda tree: tree.height() < 5) * B, 9),
    "low A": (A.where(lambda tree: tree.height() < 5) * A, 8, {"u": 2}),
}
MAPS = [
    (hb.F, 15),
    (hb.F.then(hb.repoint_binary), 15),
    (hb.F + hb.G, 9),
    (catalog.mirror(B) * catalog.mirror(M), 12),
    (catalog.binary_to_dyck, 10),
    (catalog.binary_to_triangulation, 10),
    (catalog.motzkin_to_path.inverse, 10),
]


def units(pair):
    return sum(map(hb.unary_count, pair))
