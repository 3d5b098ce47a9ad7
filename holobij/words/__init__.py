"""Trees as bare arrays of arities, which `Tree` and `Forest` wrap."""

OFFERS = ["batches", "shapes", "word"]
