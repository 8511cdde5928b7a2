from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import reasoner
from reasoner.analysis.cutsets import parallel
from tests.support import ENGINE, cli, lattice, load

OPTIONS = {"default_probability": 0.01, "importance": True, "limit": 50}


@pytest.fixture(scope="module")
def engine():
    model = reasoner.load(*ENGINE)
    return model, reasoner.render(model.analyse_many(model.capabilities, **OPTIONS), "json")


def test_each_of_many_is_as_it_would_be_alone(engine):
    model, _ = engine
    tops = ["battery", "propeller", "gascolator"]
    assert model.analyse_many(tops, **OPTIONS) == tuple(
        model.analyse(top, **OPTIONS) for top in tops
    )


def test_processes_and_threads_give_the_same_bytes(engine):
    model, expected = engine
    done = cli(
        *ENGINE,
        "--all",
        "--jobs",
        2,
        "--default-probability",
        0.01,
        "--importance",
        "--limit",
        50,
        "--format",
        "json",
    )
    assert (done.stdout, done.stderr) == (expected, "")
    with ThreadPoolExecutor(3) as pool:
        assert (
            reasoner.render(
                model.analyse_many(model.capabilities, executor=pool, **OPTIONS), "json"
            )
            == expected
        )


def test_a_dask_cluster_gives_the_same_bytes(engine):
    distributed = pytest.importorskip("distributed")
    model, expected = engine
    with distributed.LocalCluster(
        host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None
    ) as cluster:
        results = model.analyse_many(
            model.capabilities, scheduler=cluster.scheduler_address, **OPTIONS
        )
    assert reasoner.render(results, "json") == expected


def test_a_timeout_reaches_the_workers():
    with ThreadPoolExecutor(1) as pool:
        results = load(lattice(3, 30)).analyse_many(
            ["top", "l29n0"], executor=pool, engine="asp", limit=None, timeout=2
        )
    assert [bool(result.stopped) and not result.complete for result in results] == [True, True]


def test_a_workers_error_reaches_the_user(engine):
    with ThreadPoolExecutor(1) as pool, pytest.raises(reasoner.UsageError, match="no failure data"):
        engine[0].analyse_many(["battery"], executor=pool, importance=True)


def test_a_scheduler_with_no_worker_is_reported(engine, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "_WORKER_SECONDS", 0.2)
    with (
        distributed.LocalCluster(host="127.0.0.1", n_workers=0, dashboard_address=None) as cluster,
        pytest.raises(reasoner.InputError, match="has no worker"),
    ):
        engine[0].analyse_many(["battery"], scheduler=cluster.scheduler_address)


def test_windows_gets_no_more_processes_than_it_can_wait_for(monkeypatch):
    sizes = []
    monkeypatch.setattr(parallel, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(
        parallel, "ProcessPoolExecutor", lambda n, *_: sizes.append(n) or ThreadPoolExecutor(1)
    )
    with parallel.processes(100):
        assert sizes == [61]
