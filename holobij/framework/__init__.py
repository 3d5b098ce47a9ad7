"""Classes, their algebra, bijections and the checker. Nothing here knows what a tree is."""
