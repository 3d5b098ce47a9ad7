"""A class by its constructors, and all that is derived from those alone."""
