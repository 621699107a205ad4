import json
import re
import signal
import socket
import subprocess
import sys

import pytest

from adversary.campaigns.running import run_campaign
from adversary.values.errors import BadInput
from tests.campaigns.support import EASY, ENDLESS, RUN, UNFINISHED, ratio, search
from tests.processes import is_gone, solvers_of, wait_for

Client = pytest.importorskip("distributed").Client

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
BESIDE = """
import pathlib
from adversary import Constraint
from helper import MOST
class Few(Constraint):
    def holds(self, instance):
        return len(instance) <= MOST
class Lost(Few):
    data = pathlib.Path("most.txt").read_text()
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
            dask("worker", "--nthreads", "1", "--memory-limit", "3GiB", "--no-nanny", "--local-directory", ".")
        wait_for(lambda: (folder / "address.json").exists() and (folder / "address.json").read_text().endswith("}"))
        yield json.loads((folder / "address.json").read_text())["address"], started[0], started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_a_cluster_survives_the_death_of_a_worker_and_of_the_driver(cluster, campaign, launch):
    address, scheduler, workers = cluster
    campaign.plan(UNFINISHED)
    driver = launch(*RUN, "--scheduler", address, "--json")
    wait_for(campaign.files)
    survivor, victim = sorted(workers, key=lambda worker: len(solvers_of(worker)))
    with Client(address, set_as_default=False) as client:
        (asked,) = client.run_on_scheduler(
            lambda dask_scheduler: [t.resource_restrictions for t in dask_scheduler.tasks.values()]
        )
    assert asked == {"adversary-threads": 1, "adversary-memory": 3 * 2**30}  # No worker has the default of 4G.
    (solver,) = solvers_of(victim)
    victim.kill()
    wait_for(lambda: is_gone(solver) and solvers_of(survivor))
    driver.send_signal(signal.SIGINT)
    out, err = driver.communicate(timeout=60)
    (result,) = json.loads(out)["results"]
    assert (driver.returncode, result["verdict"], result["seconds"] > 0) == (130, "found", True), err
    assert not solvers_of(survivor)

    files = {"rules.py": BESIDE.partition("class Lost")[0], "lost.py": BESIDE, "helper.py": "MOST = 2", "most.txt": "2"}
    for name, text in files.items():
        (campaign.folder / name).write_text(text)
    plugins = search(omega=2, window=2, constraint=[["rules.py:Few"], ["lost.py:Lost"]])
    campaign.plan(plugins, ratio(family="closed", grid=2))
    out, err = launch(*RUN, "--scheduler", address, "--json").communicate(timeout=120)
    status = json.loads(out)
    assert (status["results"][0]["colors"], status["ratios"][0]["upper"]) == (2, "7/4"), err
    assert re.search("loads most.txt, which on .* is missing", status["unanswered"][0]["remarks"][0])

    campaign.plan(ENDLESS)
    for loser in ("driver", "scheduler"):
        driver = launch(*RUN, "--scheduler", address)
        (solver,) = wait_for(lambda: solvers_of(survivor))
        (driver if loser == "driver" else scheduler).kill()
        assert wait_for(lambda: is_gone(solver), seconds=45)  # noqa: B023
    _, err = driver.communicate(timeout=60)
    assert (driver.returncode, "error: lost the Dask scheduler" in err) == (2, True), err


def test_an_absent_scheduler_is_named(campaign, monkeypatch):
    monkeypatch.setattr("adversary.campaigns.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(BadInput, match="cannot reach a Dask scheduler"):
            run_campaign(campaign.plan(EASY), campaign.dir, scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert not campaign.dir.exists()
