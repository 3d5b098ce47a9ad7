import gc

import pytest


def pytest_addoption(parser):
    parser.addoption(
        "--max-size", type=int, default=15, help="check the bijections up to this many nodes"
    )


@pytest.fixture(scope="session")
def max_size(request):
    return request.config.getoption("--max-size")


def pytest_collection_finish():
    """Spare the collector from walking through sympy and every test, again and again."""
    gc.freeze()
    gc.set_threshold(50_000)
