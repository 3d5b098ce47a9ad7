"""Testing a claim: on every object up to a size, on random large ones, or briefly."""
