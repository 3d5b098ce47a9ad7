"""The recursive method: counts, ranks and exact draws, from the normal form of a specification."""
