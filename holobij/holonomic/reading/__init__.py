"""From text, sympy or a file to a system of equations, or to the terms of a sequence."""
