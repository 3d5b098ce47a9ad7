"""Users' recursive classes, whose objects are `Expression`s: grammars, and `Expressions`."""
