"""A full disk, a closed stream or a lack of memory gives the answer, or a message with the mend."""

import errno
import json
import os
import sys
import tempfile
from functools import partial

import pytest
from oxidd.util import DDMemoryError
from pytest import approx

import reasoner
from reasoner.analysis.probability import importance
from reasoner.engines import bdd, compiled, fussell_vesely, operations
from reasoner.runtime import worker
from tests.support import CABLE_SETS, CABLES, cli, codes, lattice, load, with_limits

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and Linux's limits")
EVEN = ("--tle", "f", "--default-probability", 0.5)


def limited(kind, amount):
    import resource

    limit = partial(resource.setrlimit, getattr(resource, kind), (amount, amount))
    return {"preexec_fn": limit}


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


def test_diagrams_need_no_temporary_file(monkeypatch):
    model = load(lattice(2, 3))
    options = {"default_probability": 0.1, "importance": True, "engine": "diagram"}
    expected = model.analyse("top", **options)
    monkeypatch.setattr(tempfile, "mkdtemp", raising(OSError(errno.ENOSPC, "No space")))
    result = model.analyse("top", **options)
    assert (result.cut_sets, result.findings) == (expected.cut_sets, ())
    assert result.probability == approx(expected.probability)
    for id, measures in result.importance.items():
        assert measures.fussell_vesely == approx(expected.importance[id].fussell_vesely)


@linux
@pytest.mark.parametrize("size", [0, 50, 150])
def test_a_diagram_is_not_read_from_a_file_that_was_cut_short(size):
    done = cli(CABLES, *EVEN, "--format", "json", **limited("RLIMIT_FSIZE", size))
    assert (done.returncode, json.loads(done.stdout)["probability"]) == (0, 57 / 64)


@linux
@pytest.mark.parametrize(
    "words", [(CABLES, *EVEN, "--format", "xlsx"), ("draw", CABLES, "--format", "svg")]
)
def test_a_library_with_no_room_for_its_file_is_a_resource_limit(words):
    done = cli(*words, **limited("RLIMIT_FSIZE", 20))
    assert done.returncode == 3 and "TMPDIR" in done.stderr


@linux
def test_a_full_disk_leaves_the_old_output(write):
    old = write("old", "out.json")
    done = cli(CABLES, *EVEN, "-o", old, **limited("RLIMIT_FSIZE", 20))
    assert done.returncode == 3 and "out.json cannot be written" in done.stderr
    assert old.read_text() == "old" and list(old.parent.iterdir()) == [old]


@linux
def test_full_standard_streams():
    with open("/dev/full", "w") as full, tempfile.TemporaryFile("w+") as other:
        done = cli(CABLES, *EVEN, capture_output=False, stdout=full, stderr=other)
        other.seek(0)
        assert done.returncode == 3 and "Free some disk space" in other.read()
        words = (CABLES, *EVEN, "--mission-time", 1)  # It has no effect, which a note says.
        assert cli(*words, capture_output=False, stdout=other, stderr=full).returncode == 0


@linux
def test_a_closed_standard_input_matters_only_to_a_model_that_is_read_from_it():
    closed = {"preexec_fn": partial(os.close, 0)}
    assert "0.890625" in cli(CABLES, *EVEN, **closed).stdout
    done = cli("-", **closed)
    assert done.returncode == 2 and "standard input is closed" in done.stderr


@pytest.mark.parametrize("error", [MemoryError, DDMemoryError])
@pytest.mark.parametrize("place", [(operations, "BDDManager"), (compiled, "read_table")])
def test_clingo_and_bounds_stand_in_for_a_diagram_with_no_memory(monkeypatch, place, error):
    monkeypatch.setattr(*place, raising(error))
    monkeypatch.setattr(worker, "_can_fork", lambda: sys.platform == "linux")
    result = reasoner.load(CABLES).analyse("f", default_probability=0.5)
    lower, upper = result.probability_bounds
    assert result.cut_sets == CABLE_SETS and lower <= 57 / 64 * (1 + 1e-9) <= upper * (1 + 2e-9)
    assert "ulimit -v" in result.findings[0].message


def test_the_probability_stays_exact_if_only_the_cut_sets_get_no_diagram(monkeypatch):
    monkeypatch.setattr(compiled, "ZBDDManager", raising(DDMemoryError))
    result = reasoner.load(CABLES).analyse("f", default_probability=0.5)
    assert (result.engine, result.cut_sets, result.probability) == ("asp", CABLE_SETS, 57 / 64)


def test_a_worksheet_is_not_written_with_its_criticalities_missing(monkeypatch):
    monkeypatch.setattr(operations, "BDDManager", raising(DDMemoryError))
    with pytest.raises(reasoner.LimitError, match="ulimit -v"):
        reasoner.render(reasoner.load(CABLES).fmea("f", default_probability=0.5), "csv")


def test_importance_with_no_memory_leaves_the_rest(monkeypatch):
    analyse = partial(reasoner.load(CABLES).analyse, "f", default_probability=0.5, importance=True)
    monkeypatch.setattr(fussell_vesely, "BDDManager", raising(DDMemoryError))
    assert codes(analyse().findings) == ["fussell-vesely-missing"]
    monkeypatch.setattr(importance, "importance", raising(MemoryError))
    result = analyse()
    assert result.probability == 57 / 64 and "memory ran out" in result.stopped


@linux
def test_a_library_that_aborts_ends_only_its_own_process(monkeypatch):
    monkeypatch.setattr(worker, "_can_fork", lambda: True)
    monkeypatch.setattr(bdd, "dump", lambda *_: os._exit(134))
    model = with_limits(reasoner.load(CABLES), shallow_variables=0, few_groups=0)
    assert model.analyse("f").cut_sets == CABLE_SETS


def test_any_other_lack_of_memory_is_a_limit_and_a_defect_is_not():
    with pytest.raises(reasoner.LimitError, match="ulimit -v"):
        worker.supervised(raising(RuntimeError("can't start new thread")))
    with pytest.raises(KeyError):
        worker.supervised(raising(KeyError("pump")))


@linux
def test_a_limit_on_address_space_and_a_huge_budget_still_give_the_exact_answer():
    words = (CABLES, *EVEN, "--node-budget", 2**28, "--importance", "--format", "json")
    done = cli(*words, **limited("RLIMIT_AS", 700 * 2**20))
    assert (done.returncode, json.loads(done.stdout)["probability"]) == (0, 57 / 64)
