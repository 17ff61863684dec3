import os
import queue
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from consequent.workspace.frames import Failure
from consequent.workspace.pool import Job, Pool, Rank
from tests.waiting import eventually, is_running, posix_only
from tests.workspace import jobs


class Harness:
    def __init__(self, size):
        self.pool = Pool(size, preload=())
        self._results = queue.SimpleQueue()

    def job(self, function, *args, seconds=60, rank=(0, 0)):
        return Job(function, args, self._results.put, seconds, Rank(*rank))

    def submit(self, function, *args, **options):
        job = self.job(function, *args, **options)
        self.pool.submit([job])
        return job

    def results(self, count=1):
        return [self._results.get(timeout=60) for _ in range(count)]

    def close(self):
        self.pool.close()


@pytest.fixture
def one():
    with closing(Harness(1)) as harness:
        yield harness


def started(marker):
    eventually(marker.exists)
    return int(marker.read_text())


def test_jobs_run_in_the_order_of_their_ranks(one):
    ranks = [(0, 5), (-1, 9), (0, 1), (-1, 2), (0, 5)]
    one.pool.submit([one.job(jobs.echo, n, rank=rank) for n, rank in enumerate(ranks)])
    assert one.results(5) == [3, 1, 2, 0, 4]


@pytest.mark.parametrize(
    ("function", "args", "reason"),
    [
        (os._exit, (3,), "the worker crashed (exit code 3)"),
        (jobs.fail, (), "internal error (ValueError: no good)"),
        (jobs.echo, (lambda: 0,), "internal error (PicklingError"),
        pytest.param(
            signal.raise_signal, (signal.SIGTERM,), "the worker crashed (term", marks=posix_only
        ),
        pytest.param(
            jobs.exhaust_memory,
            (),
            "the worker ran out of memory",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="the limit is not enforced"),
        ),
    ],
)
def test_a_failure_costs_one_job_of_a_batch(one, function, args, reason):
    batch = [one.job(jobs.echo, n, rank=(0, n)) for n in range(20)]
    batch[2] = one.job(function, *args, rank=(0, 2))
    one.pool.submit(batch)
    results = one.results(20)
    assert results.pop(2).reason.startswith(reason)
    assert results == [n for n in range(20) if n != 2]


def test_a_hung_worker_is_replaced(one):
    one.submit(jobs.echo, "warm")
    one.submit(jobs.sleep, seconds=0.05)
    one.submit(jobs.echo, "next")
    assert one.results(3) == ["warm", Failure("the worker did not answer in 2 s"), "next"]


@posix_only
def test_a_worker_that_computes_for_ever_is_replaced(one):
    one.submit(jobs.spin, seconds=0.2)
    one.submit(jobs.echo, "next")
    assert one.results(2) == [Failure("the worker ran out of time"), "next"]


@posix_only
def test_a_worker_that_is_stopped_and_continued_gives_the_same_verdict(one, tmp_path):
    seconds = 2
    one.submit(jobs.refute_after_a_pause, tmp_path / "pid", seconds, seconds=seconds)
    worker = psutil.Process(started(tmp_path / "pid"))
    eventually(lambda: worker.status() == psutil.STATUS_STOPPED)
    time.sleep(seconds + 0.5)  # all of the budget, on the wall clock
    worker.resume()
    assert one.results() == ["refuted"]


def test_cancelled_jobs_deliver_nothing_and_free_their_worker(one, tmp_path):
    running = one.submit(jobs.block, tmp_path / "running")
    started(tmp_path / "running")
    one.submit(jobs.echo, "cancelled").cancel()
    running.cancel()
    one.submit(jobs.echo, "wanted")
    assert one.results() == ["wanted"]


def test_newer_work_interrupts_a_slow_job_which_runs_again(one, tmp_path):
    one.submit(jobs.block, tmp_path / "slow", tmp_path / "release")
    started(tmp_path / "slow")
    one.submit(jobs.echo, "newer", rank=(-1, 0))
    assert one.results() == ["newer"]
    (tmp_path / "release").touch()
    assert one.results() == ["released"]


def test_a_slow_job_does_not_hold_up_the_rest_of_its_batch(tmp_path):
    with closing(Harness(2)) as two:
        slow = two.job(jobs.block, tmp_path / "slow")
        two.pool.submit([slow, *(two.job(jobs.echo, n) for n in range(9))])
        assert sorted(two.results(9)) == list(range(9))


@posix_only
def test_a_worker_that_dies_idle_costs_nothing(one):
    one.submit(os.getpid)
    (pid,) = one.results()
    os.kill(pid, signal.SIGKILL)
    eventually(lambda: not is_running(pid))
    one.submit(jobs.echo, "fine")
    assert one.results() == ["fine"]


def test_jobs_fail_when_no_worker_can_start(one, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    one.submit(jobs.echo, 1)
    assert one.results()[0].reason.startswith("no worker could be started")


def test_output_and_deep_values_do_no_harm(one):
    nested = ()
    for _ in range(5000 if sys.version_info < (3, 12) else 300):  # later ones cap C recursion
        nested = (nested,)
    one.submit(jobs.noisy, "quiet")
    one.submit(jobs.depth, nested)
    assert one.results(2) == ["quiet", jobs.depth(nested)]


def test_a_worker_loads_the_solver_and_nothing_of_the_front_end():
    results = queue.SimpleQueue()
    front_end = ("tree_sitter", "rich", "pygls", "sqlite3", "consequent.frontend.project")
    modules = ("consequent.smt.z3_api", "z3", *front_end)
    with closing(Pool(1)) as pool:  # the shared workers have loaded more for other tests' fixes
        pool.submit([Job(jobs.loaded, modules, results.put, 60)])
        assert results.get(timeout=60) == ["consequent.smt.z3_api"]


@posix_only
def test_closing_ends_a_busy_worker(one, tmp_path):
    one.submit(jobs.block, tmp_path / "busy")
    pid = started(tmp_path / "busy")
    one.close()
    assert not is_running(pid)


@posix_only
def test_no_worker_outlives_a_killed_parent(tmp_path):
    script = (
        "import sys; from consequent.workspace.pool import Job, Pool; "
        "from tests.workspace.jobs import block; "
        "Pool(1, ()).submit([Job(block, (sys.argv[1],), print, 60)]); input()"
    )
    command = [sys.executable, "-c", script, str(tmp_path / "busy")]
    root = Path(__file__).parents[2]
    environment = {**os.environ, "PYTHONPATH": str(root)}
    with subprocess.Popen(command, stdin=subprocess.PIPE, env=environment) as parent:
        pid = started(tmp_path / "busy")
        parent.kill()
    eventually(lambda: not is_running(pid))
