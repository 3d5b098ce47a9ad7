"""Motzkin trees, beside section 2.1 of the paper: python verify/derive_motzkin.py"""

import sympy
from derivation import confirm, derive_by_hand, z

import holobij as hb

series = derive_by_hand(hb.motzkin_trees)
M = sympy.Function("M")(z)
pointed = z * M.diff(z)
starred = M + pointed

confirm(
    "7. The paper's form, M* = 2z + z M* + z M• + 3z^2 M•:",
    series,
    starred,
    2 * z + z * starred + z * pointed + 3 * z**2 * pointed,
)
confirm(f"8. What the bijection states, read from {hb.G}", series, *hb.G.equation().args)
