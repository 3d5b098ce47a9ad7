"""Maps that are written as rules: their text, their meaning, and the tables that run them."""

OFFERS = [
    "chains",
    "conditions",
    "machine",
    "maps",
    "measures",
    "notation",
    "patterns",
    "program",
    "round_trips",
    "sides",
    "sorts",
    "splitting",
    "ways",
    "zippers",
]
