"""From a system or a class to one root of an irreducible polynomial, as a power series."""
