import pytest


@pytest.fixture
def size(pytestconfig):
    """Chooses between the suite's size and the one that `--full` asks for."""
    return lambda quick, full: full if pytestconfig.getoption("full") else quick
