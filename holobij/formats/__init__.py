"""Reading and writing the words of trees. `registry` lists the formats."""

OFFERS = ["brackets", "newick", "registry", "structures", "taxa", "text"]
