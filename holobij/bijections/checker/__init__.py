"""Testing a claim: on every object up to a size, and on random large ones."""
