"""Linear ODEs and recurrences: finding them, certifying them and printing them."""
