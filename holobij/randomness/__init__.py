"""Random bits, and exact draws from them."""

OFFERS = ["logconcave", "source", "tables"]
