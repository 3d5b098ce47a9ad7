"""The language of equations, which `derive` and `Grammar.from_equations` both read."""
