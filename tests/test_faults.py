"""Real processes, interrupted, killed, and sharing a cache or a cluster."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace

import pytest

from sparrow.cli import main
from sparrow.errors import SparrowError
from sparrow.runs import parquet, workers
from sparrow.runs.book_runs import BookRuns
from sparrow.runs.record import measure

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these send POSIX signals")

PARAMETERS = {
    "runs": 4,
    "iterations": 3000,
    "population": 20,
    "algorithms": ["pso"],
    "problems": [f"F{n}" for n in range(1, 8)],
}
ARGUMENTS = ["reproduce", "ssa", *(a for k, v in PARAMETERS.items() for a in ("-p", k, str(v)))]


@pytest.fixture(scope="module")
def unbroken():
    shipped, sizes = (
        BookRuns("ssa"),
        {k: PARAMETERS[k] for k in ("runs", "iterations", "population")},
    )
    cells = [
        replace(cell, **sizes)
        for cell in shipped.cells.values()
        if cell.algorithm == "pso"
        and shipped.manifest["labels"].get(cell.problem) in PARAMETERS["problems"]
    ]
    return {cell.key: measure(cell).value.tolist() for cell in cells}


@pytest.fixture
def start():
    """Start a Python module in a process group of its own, and end the group afterwards."""
    processes = []

    def listen():  # a test run started in the background inherits a deaf ear for Ctrl-C
        signal.signal(signal.SIGINT, signal.default_int_handler)

    def start(*arguments):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        processes.append(
            subprocess.Popen(
                [sys.executable, "-m", *arguments],
                start_new_session=True,
                preexec_fn=listen,
                **pipes,
            )
        )
        return processes[-1]

    yield start
    for process in processes:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()


def stored(cache):
    return {
        r.cell.key: r.value.tolist() for path in cache.glob("*.parquet") for r in parquet.read(path)
    }


def wait_for_a_cell(cache):
    deadline = time.monotonic() + 180
    while not any(cache.glob("*.parquet")):
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL], ids=["ctrl-c", "kill-9"])
def test_a_stopped_job_resumes_to_the_same_values(sent, start, cache, unbroken, capsys):
    job = start("sparrow", *ARGUMENTS, "--workers", "2", "--fresh")
    wait_for_a_cell(cache)
    os.killpg(job.pid, sent)
    _, said = job.communicate()
    if sent == signal.SIGINT:
        assert job.returncode == 130 and "rerun to resume" in said and "Traceback" not in said
    kept = len(stored(cache))
    assert 0 < kept < len(unbroken)

    assert main([*ARGUMENTS, "--workers", "1", "--fresh"]) == 0
    assert f"{kept} cached, {len(unbroken) - kept} computed" in capsys.readouterr().out
    assert stored(cache) == unbroken


def test_two_jobs_share_a_cache(start, cache, unbroken):
    jobs = [start("sparrow", *ARGUMENTS, "--workers", "1") for _ in range(2)]
    assert [job.wait() for job in jobs] == [0, 0]
    assert stored(cache) == unbroken


def test_a_cluster_that_loses_a_worker_gives_the_same_values(start, cache, unbroken):
    distributed = pytest.importorskip("distributed", reason="the extra [dask] is not installed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=0, **loopback) as cluster,
        cluster.get_client() as client,
    ):
        address = cluster.scheduler_address
        plain = ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
        team = [start("distributed.cli.dask_worker", address, *plain) for _ in range(2)]
        client.wait_for_workers(2, timeout=120)
        job = start("sparrow", *ARGUMENTS, "--scheduler", address)
        wait_for_a_cell(cache)
        team[0].kill()
        assert len(stored(cache)) < len(unbroken)
        assert job.wait(timeout=180) == 0
    assert stored(cache) == unbroken


class Fatal:
    """Stands for a cell that exhausts memory: the worker that receives it dies."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_on_this_machine_gets_a_plain_message():
    with pytest.raises(SparrowError, match="worker died.*memory.*rerun to resume"):
        list(workers.measure_all([Fatal()], workers=2))


def test_a_cell_that_kills_every_dask_worker_gets_a_plain_message(monkeypatch):
    distributed = pytest.importorskip("distributed", reason="the extra [dask] is not installed")
    monkeypatch.setattr(workers, "_signed", lambda cell: os._exit(1))
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    impatient = {"allowed_failures": 0}
    with (
        distributed.LocalCluster(n_workers=1, scheduler_kwargs=impatient, **loopback) as cluster,
        pytest.raises(SparrowError, match="Dask worker.*died.*memory"),
    ):
        list(workers.measure_all(["a cell"], scheduler=cluster.scheduler_address))
