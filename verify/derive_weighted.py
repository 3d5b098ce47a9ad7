"""Weighted trees, beside section 4 of the paper: python verify/derive_weighted.py"""

import sympy
from derivation import confirm, derive_by_hand, u, z

import holobij as hb

series = derive_by_hand(hb.weighted_trees)
A = sympy.Function("A")(z, u)
pointed, green = z * A.diff(z), u * A.diff(u)
starred = A + pointed
on_a_leaf = (starred - green) / 2

confirm(
    "7. The paper's first form, whose negative term no bijection can have:",
    series,
    starred,
    2 * z + z * u * starred + z * u * pointed + 4 * z**2 * pointed - z**2 * u**2 * pointed,
)
confirm(
    "8. Case H3 alone: a green point is a node with a parent added.",
    series,
    *hb.H["H3"].equation().args,
)
confirm(
    "9. So z u A* - z^2 u^2 A• leaves the red and blue points. That is the paper's second form:",
    series,
    starred,
    2 * z + z * u * 2 * on_a_leaf + z * u * pointed + 4 * z**2 * pointed,
)
confirm(f"10. What the bijection states, read from {hb.H}", series, *hb.H.equation().args)
