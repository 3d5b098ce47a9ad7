"""The built-in classes, each with its enumerator, counts, ranks and sampler."""
