"""Exhaustively checked bijections, and fast exact random trees built from them."""

import lazy_loader

__version__ = "1.0.0"

# The public names are listed in __init__.pyi.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
