"""Binary trees, beside section 2.1 of the paper: python verify/derive_binary.py"""

import sympy
from derivation import confirm, derive_by_hand, z

import holobij as hb

series = derive_by_hand(hb.binary_trees)
B = sympy.Function("B")(z)
pointed = z * B.diff(z)

confirm(
    "7. The paper's form, with B* = B + B• on the left:",
    series,
    B + pointed,
    2 * z + 4 * z**2 * pointed,
)
confirm(f"8. What the bijection states, read from {hb.F}", series, *hb.F.equation().args)
