"""Statistics of many random trees, on any number of cores or machines."""
