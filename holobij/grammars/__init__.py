"""Classes that refer to each other: their readers, counts, ranks and sampler."""

OFFERS = ["grammar", "grammar_type", "lark_rules", "spelling"]
