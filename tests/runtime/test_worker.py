"""A stop leaves nothing running, whatever the work was in the middle of."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

import reasoner
from reasoner.runtime import worker
from reasoner.runtime.progress import announce
from reasoner.runtime.stopping import interruptible
from tests.support import (
    CABLE_SETS,
    CABLES,
    COMMAND,
    ENGINE,
    ENVIRONMENT,
    codes,
    lattice,
    load,
    mesh,
    with_limits,
)

ENDLESS = "n(0). n(X + 1) :- n(X)."
linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@pytest.fixture(params=["fork", "spawn"])
def either_start(request, monkeypatch):
    if request.param == "fork" and sys.platform != "linux":
        pytest.skip("only Linux forks")
    monkeypatch.setattr(worker, "_can_fork", lambda: request.param == "fork")


def processes_in(session):
    """The live processes of a session, other than its leader."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, _, its_session = path.read_text().rpartition(")")[2].split()[:4]
        except OSError:
            continue
        if int(its_session) == session != int(path.parent.name) and state != "Z":
            found.append(int(path.parent.name))
    return found


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def start(*words):
    # A shell that runs the tests in the background has SIGINT ignored, and children inherit that.
    return subprocess.Popen(
        words,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=ENVIRONMENT,
        text=True,
        start_new_session=True,
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    )


def stuck():
    announce("grounding")
    time.sleep(600)


def counting():
    numbers = []
    try:
        interruptible(lambda: numbers.extend(time.sleep(0.01) for _ in iter(int, 1)))
    except reasoner.LimitError as error:
        return len(numbers), str(error)


@linux
def test_work_with_nothing_to_hand_over_is_killed_and_its_phase_is_named(monkeypatch):
    monkeypatch.setattr(worker, "_can_fork", lambda: True)
    with pytest.raises(reasoner.LimitError, match="while grounding: the time limit"):
        worker.supervised(stuck, timeout=1)


@linux
def test_an_interruptible_step_hands_over_what_it_has(monkeypatch):
    monkeypatch.setattr(worker, "_can_fork", lambda: True)
    found, reason = worker.supervised(counting, timeout=1)
    assert found > 0 and reason == "the time limit was reached"


def test_a_worker_that_dies_is_reported(either_start):
    with pytest.raises(reasoner.LimitError, match="ended abruptly"):
        worker.supervised(partial(os._exit, 9), timeout=60)


def test_results_from_a_worker_are_those_from_this_process(either_start):
    here, there = reasoner.load(*ENGINE), reasoner.load(*ENGINE, timeout=60)
    options = {"default_probability": 0.01, "importance": True}
    for format in ("json", "mef", "svg"):
        assert reasoner.render(there.analyse(timeout=60, **options), format) == reasoner.render(
            here.analyse(**options), format
        )
    assert reasoner.render(there, "turtle") == reasoner.render(here, "turtle")
    with pytest.raises(reasoner.UnknownNameError) as refusal:
        there.analyse("propellor", timeout=60)
    assert "propeller" in refusal.value.candidates


@linux
@pytest.mark.parametrize("stop", ["timeout=0.5", "timeout=None"])
def test_after_a_stop_a_script_goes_on_with_nothing_in_the_background(stop):
    script = f"""
import reasoner, threading
try:
    reasoner.load({str(CABLES)!r}).query({ENDLESS!r}, {stop})
except (reasoner.LimitError, KeyboardInterrupt) as error:
    print(type(error).__name__, threading.active_count(), flush=True)
input()
"""
    with start(sys.executable, "-c", script) as process:
        if "None" in stop:
            assert eventually(lambda: processes_in(process.pid))
            time.sleep(0.2)
            process.send_signal(signal.SIGINT)
        expected = "KeyboardInterrupt" if "None" in stop else "LimitError"
        assert process.stdout.readline() == f"{expected} 1\n"
        assert not processes_in(process.pid)
        process.communicate("\n")


@linux
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize("jobs", [1, 2])
def test_no_process_outlives_the_command(how, jobs, write):
    words = ["--tle", "top", "--tle", "l29n0", "--engine", "asp", "--limit", "all"]
    with start(*COMMAND, write(lattice(3, 30)), *words, "--jobs", str(jobs)) as process:
        assert eventually(lambda: len(processes_in(process.pid)) >= 2 * jobs - 1)
        time.sleep(1)
        process.send_signal(how)
        _, errors = process.communicate(timeout=60)
        assert eventually(lambda: not processes_in(process.pid))
        if how == signal.SIGINT:
            assert process.returncode == 130 and "Traceback" not in errors


def test_a_diagram_with_huge_functions_gives_way_to_clingo():
    model = with_limits(load(mesh(3)), shallow_variables=0, largest_loop_function=5, least_mesh=999)
    result = model.analyse("n2x2", loops="grounded", by="object", default_probability=0.01)
    assert (result.engine, result.complete) == ("asp", True)
    assert codes(result.findings) == ["probability-bounded"]


def test_a_diagram_that_a_worker_builds_is_the_same(either_start):
    model = with_limits(reasoner.load(CABLES), shallow_variables=0)
    result = model.analyse("f", default_probability=0.5)
    assert (result.engine, result.cut_sets, result.probability) == ("diagram", CABLE_SETS, 57 / 64)
