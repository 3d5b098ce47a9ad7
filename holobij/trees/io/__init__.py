"""Reading and writing the words of trees. `registry` lists the formats."""
