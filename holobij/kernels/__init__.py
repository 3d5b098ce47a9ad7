"""Array code in plain Python, which runs as it stands or compiled by numba.

A kernel allocates nothing and checks nothing: its caller passes valid arrays of the right length.
Interpreted, it sees memoryviews, so it may only index, slice and measure them. Compiled, its
integers are signed and have 64 bits, so every value stays within 63.
"""

OFFERS = [
    "bounds",
    "brackets",
    "counts",
    "cycle",
    "cycled",
    "derivations",
    "distinct",
    "fft",
    "flatten",
    "flatten_binary",
    "graft_rows",
    "grafts",
    "growth",
    "halving",
    "measures",
    "newick",
    "poisson",
    "primitives",
    "rewriting",
    "routes",
    "rule_growth",
    "runtime",
    "stream",
    "subdivision",
    "systems",
    "terms",
    "traversals",
    "typed_rows",
    "unary",
    "words",
]
