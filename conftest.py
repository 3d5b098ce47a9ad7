import gc

import pytest

# These take longest, so they start first, and no worker is left alone with one at the end.
LONGEST = """
    lean kernel_proofs compatibility strategies sampler_laws grammar_laws docs exit_statuses
    tree_maps kernel_faults stress data_sets grow bit_source_exactness simulate random_systems
"""


def pytest_addoption(parser):
    parser.addoption(
        "--max-size", type=int, default=15, help="check the bijections up to this many nodes"
    )


@pytest.fixture(scope="session")
def max_size(request):
    return request.config.getoption("--max-size")


def pytest_configure(config):
    config.option.loadscopereorder = False  # or xdist starts with the files that have most tests


def pytest_collection_modifyitems(config, items):
    if hasattr(config, "workerinput"):
        places = {f"test_{name}.py": place for place, name in enumerate(LONGEST.split())}
        items.sort(key=lambda item: places.get(item.path.name, len(places)))


def pytest_collection_finish():
    """Spare the collector from walking through sympy and every test, again and again."""
    gc.freeze()
    gc.set_threshold(50_000)
