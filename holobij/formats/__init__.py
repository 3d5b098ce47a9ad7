"""Reading and writing the words of trees. `registry` lists the formats."""

OFFERS = ["columns", "newick", "registry", "structures", "taxa", "text"]
