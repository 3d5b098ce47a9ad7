"""Reading an exact sampler off a claim."""

OFFERS = ["grower", "rule_grower"]
