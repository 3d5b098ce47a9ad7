"""Combinatorial classes: their specifications, their algebra, and a pass for each job."""
