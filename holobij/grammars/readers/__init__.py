"""The ways to write a grammar, and the text of its objects."""
