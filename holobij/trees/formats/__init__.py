"""Reading and writing trees. `registry` lists the formats."""
