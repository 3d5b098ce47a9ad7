"""The public classes and bijections. They check their arguments, and leave the work to passes."""

OFFERS = ["bijection", "classes", "release_1"]
