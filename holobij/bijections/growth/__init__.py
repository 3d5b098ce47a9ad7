"""Reading an exact sampler off a claim."""
