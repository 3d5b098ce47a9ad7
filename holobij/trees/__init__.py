"""Trees and forests, their statistics and their formats."""

OFFERS = ["colors", "forest", "labelled", "named_statistics", "tree"]
