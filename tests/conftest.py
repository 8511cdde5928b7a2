import gc
import os

import pytest
from hypothesis import HealthCheck, Phase, settings

from reasoner.model.supply import demands

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    phases=[Phase.explicit, Phase.generate],  # A case is a seed, which shrinking does not simplify.
    deadline=None,
    max_examples=int(os.environ.get("CIG_REASON_EXAMPLES", 20)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.support")


@pytest.fixture
def write(tmp_path):
    """Write a file into the test's folder, and return its path."""

    def write(content, name="model"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture(autouse=True)
def fresh_decisions():
    """Each test asks the rules itself, so that mutation testing sees which of them it reaches."""
    demands._reading.cache_clear()


def pytest_collection_finish():
    """The collector would otherwise scan all that was imported again and again."""
    gc.freeze()
    gc.set_threshold(50_000)
