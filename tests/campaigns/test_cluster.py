import json
import socket
import subprocess
import sys

import psutil
import pytest

from adversary.campaigns.running import run_campaign
from adversary.core.errors import BadInput
from tests.campaigns.support import EASY, ENDLESS, RUN, search
from tests.processes import is_gone, solvers_of, wait_for

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
STALLS_ONCE = """
import os, pathlib, time
from adversary import Constraint
class StallsOnce(Constraint):
    def holds(self, instance):
        marker = pathlib.Path({marker!r})
        if not marker.exists():
            marker.write_text(str(os.getpid()))
            time.sleep(50)
        return True
"""


@pytest.fixture
def cluster(tmp_path_factory):
    """The address, the scheduler and two workers. They run in a folder that holds no plug-in."""
    folder, started = tmp_path_factory.mktemp("cluster"), []

    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--scheduler-file", "address.json"]
        started.append(subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))

    try:
        dask("scheduler", "--port", "0")
        for _ in range(2):
            dask("worker", "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        wait_for(lambda: (folder / "address.json").exists() and (folder / "address.json").read_text().endswith("}"))
        yield json.loads((folder / "address.json").read_text())["address"], started[0], started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_a_cluster_survives_the_death_of_a_worker_and_of_the_driver(cluster, campaign, launch):
    (address, scheduler, workers), marker = cluster, campaign.folder / "marker"
    (campaign.folder / "rules.py").write_text(STALLS_ONCE.format(marker=str(marker)))
    campaign.plan(search(omega=2, colors=3, constraint="rules.py:StallsOnce"), EASY)
    driver = launch(*RUN, "--scheduler", address, "--json")
    solver = psutil.Process(int(wait_for(lambda: marker.exists() and marker.read_text())))
    victim, survivor = sorted(workers, key=lambda worker: worker.pid != solver.ppid())
    assert victim.pid == solver.ppid()
    victim.kill()
    out, err = driver.communicate(timeout=60)
    assert (driver.returncode, [r["verdict"] for r in json.loads(out)["results"]]) == (0, ["found", "refuted"]), err
    assert is_gone(solver) and not solvers_of(survivor)

    campaign.plan(ENDLESS)
    for loser in ("driver", "scheduler"):
        driver = launch(*RUN, "--scheduler", address)
        (solver,) = wait_for(lambda: solvers_of(survivor))
        (driver if loser == "driver" else scheduler).kill()
        assert wait_for(lambda: is_gone(solver), seconds=45)  # noqa: B023
    _, err = driver.communicate(timeout=60)
    assert (driver.returncode, "error: lost the Dask scheduler" in err) == (2, True), err


def test_an_absent_scheduler_is_named(campaign, monkeypatch):
    monkeypatch.setattr("adversary.campaigns.run.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(BadInput, match="cannot reach a Dask scheduler"):
            run_campaign(campaign.plan(EASY), campaign.dir, scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert not campaign.dir.exists()
