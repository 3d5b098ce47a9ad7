"""The standard classes, whose objects are plain tuples, and the bijections between them."""

OFFERS = [
    "compositions",
    "conjugation",
    "foata",
    "franklin",
    "glaisher",
    "kreweras",
    "labelled_trees",
    "lehmer",
    "matchings",
    "noncrossing",
    "parking",
    "partitions",
    "permutations",
    "prufer",
    "rsk",
    "set_partitions",
    "standard_tableaux",
    "tableau_pairs",
    "tuples",
    "zeta",
]
