"""Expressions over operators of given arities: counted, ranked and drawn at an exact size."""
