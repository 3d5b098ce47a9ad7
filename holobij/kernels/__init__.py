"""Array code in plain Python, which runs as it stands or compiled by numba.

A kernel allocates nothing and checks nothing: its caller passes valid arrays of the right length.
Interpreted, it sees memoryviews, so it may only index, slice and measure them. Compiled, its
integers are signed and have 64 bits, so every value stays within 63.
"""
