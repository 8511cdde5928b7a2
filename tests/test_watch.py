import threading

import pytest

import reasoner
from reasoner.engines import attempts
from reasoner.watch import checkpoint, supervised, within
from tests.support import codes, load, mesh


@pytest.fixture
def stuck():
    """Work that cannot be interrupted, like grounding, and ends only with the test."""
    release = threading.Event()
    yield lambda *_: release.wait()
    release.set()


def test_a_timeout_does_not_wait_for_what_cannot_be_interrupted(stuck):
    with pytest.raises(reasoner.LimitError, match="while grounding: the time limit"):
        supervised(lambda: checkpoint("grounding") or stuck(), timeout=0.05)


def test_a_part_with_its_own_limit_gives_way_and_still_obeys_the_whole(stuck):
    assert supervised(lambda: (within(0.05, stuck), within(60, lambda: 7))) == (None, 7)
    with pytest.raises(reasoner.LimitError):
        supervised(lambda: within(60, stuck), timeout=0.05)


def test_a_diagram_that_is_stuck_gives_way_to_clingo(stuck, monkeypatch):
    monkeypatch.setattr(attempts.Compiled, "build", stuck)
    monkeypatch.setattr(attempts, "within", lambda _, work: within(0.05, work))
    result = load(mesh(3)).analyse("n2x2", loops="grounded", by="object", default_probability=0.01)
    assert (result.engine, result.complete, codes(result.findings)) == ("asp", True, ["probability-bounded"])
