"""Maps that are written as rules: their text, their meaning, and the bytecode that runs them."""
