"""Testing a claim: on every object up to a size, on random large ones, or briefly."""

OFFERS = [
    "brief_check",
    "carried_statistics",
    "checker",
    "findings",
    "guarded_calls",
    "orbits",
    "random_check",
    "report",
    "self_maps",
]
