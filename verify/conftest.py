import pytest


def pytest_addoption(parser):
    parser.addoption(
        "--max-size", type=int, default=15, help="check the bijections up to this many nodes"
    )


@pytest.fixture(scope="session")
def max_size(request):
    return request.config.getoption("--max-size")
