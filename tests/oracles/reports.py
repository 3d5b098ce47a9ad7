"""Long checks that several files read, each made once."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache


@cache
def report_of(phi, max_size):
    with ThreadPoolExecutor(2) as pool:
        return phi.check(max_size, executor=pool)
