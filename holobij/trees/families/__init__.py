"""The classes of plane trees, each with its enumerator, counts, ranks and sampler."""
