"""Random bits, and exact draws from them."""
