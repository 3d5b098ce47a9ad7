"""Optional libraries."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def needing(extra: str, feature: str) -> Iterator[None]:
    """Wrap the import of an extra, so that its absence says what to install."""
    try:
        yield
    except ImportError as error:
        raise ImportError(
            f"{feature} needs {extra}: pip install 'holobij[{extra}]' ({error})"
        ) from error
