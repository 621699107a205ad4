"""The Dask executor, on clusters inside this process. Most tasks only wait."""

import shutil
import subprocess
import threading
from dataclasses import dataclass
from queue import SimpleQueue

import pytest

from adversary.campaigns.running import run_campaign
from adversary.values.errors import BadInput
from adversary.values.limits import Limits
from adversary.values.verdict import Reason
from tests.campaigns.support import EASY, search
from tests.processes import wait_for

distributed = pytest.importorskip("distributed")
from adversary.campaigns.cluster import DaskExecutor  # noqa: E402


@dataclass(frozen=True)
class Waiting:
    is_endless: bool = True
    limits: Limits = Limits(60, 2**32)  # noqa: RUF009

    def perform(self, worker, is_canceled, hand_in):
        hand_in(distributed.get_worker().address)
        while self.is_endless and not is_canceled():
            threading.Event().wait(0.02)
        return f"done with {self.limits.workers}"

    def stopped(self, reason):
        return reason

    def failed(self, error):
        return error


class Started:
    def __init__(self, executor, task):
        self.executor, self.found, self.finished = executor, SimpleQueue(), SimpleQueue()
        self.cancel = executor.start(task, self.found.put, self.finished.put)

    def next(self, queue):
        wait_for(lambda: self.executor.cores() and not queue.empty())
        return queue.get()


@pytest.fixture
def opened(monkeypatch, tmp_path):
    """Opens a cluster without workers, and an executor on it."""
    monkeypatch.setattr("adversary.campaigns.cluster.RECOUNT_SECONDS", 0.05)
    things = []

    def open_cluster(handle=lambda cluster: cluster, protocol="tcp://", **options):
        local = {
            "host": "127.0.0.1",
            "dashboard_address": None,
            "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
        }
        local["scheduler_kwargs"]["dashboard"] = False
        workers = {"n_workers": 0, "threads_per_worker": 1, "memory_limit": "3GiB", "processes": False}
        cluster = distributed.LocalCluster(protocol=protocol, local_directory=tmp_path, **local, **workers, **options)
        things.append(cluster)
        things.append(DaskExecutor(handle(cluster)))
        return things[-2:]

    yield open_cluster
    for thing in reversed(things):
        thing.close()


def test_a_worker_that_joins_gets_work_while_the_others_are_busy(opened):
    cluster, executor = opened(lambda cluster: cluster.scheduler_address)
    cluster.scale(1)
    first = Started(executor, Waiting())
    busy = first.next(first.found)
    assert executor.cores() == 1
    cluster.scale(2)
    wait_for(lambda: executor.cores() == 2)
    second = Started(executor, Waiting())
    assert second.next(second.found) != busy
    for started in (first, second):
        started.cancel()
        assert started.next(started.finished) == "done with 1"


def test_a_task_outlives_every_worker_and_fits_itself_to_the_next(opened):
    cluster, executor = opened()
    cluster.scale(1)
    started = Started(executor, Waiting(limits=Limits(60, 2**32, workers=4)))
    gone = started.next(started.found)
    cluster.scale(0)
    wait_for(lambda: not cluster.workers)
    cluster.new_spec["options"]["memory_limit"] = "2GiB"
    cluster.scale(1)
    assert started.next(started.found) != gone
    started.cancel()
    assert started.next(started.finished) == "done with 1"
    assert started.finished.empty()


def test_an_adaptive_cluster_starts_a_worker_and_then_another(opened):
    cluster, executor = opened()
    cluster.adapt(maximum=2, interval="50ms", target_duration="100ms")
    running = []
    for _ in range(2):
        wait_for(lambda: executor.cores() > len(running))
        running.append(Started(executor, Waiting()))
    assert len({started.next(started.found) for started in running}) == 2
    for started in running:
        started.cancel()
        assert started.next(started.finished) == "done with 1"


def test_a_task_that_never_had_a_worker_can_be_canceled(opened):
    _, executor = opened()
    started = Started(executor, Waiting())
    started.cancel()
    assert started.next(started.finished) is Reason.INTERRUPT


def test_a_client_is_left_open(opened):
    clients = []
    cluster, executor = opened(lambda cluster: clients.append(distributed.Client(cluster)) or clients[0])
    with clients[0] as client:
        cluster.scale(1)
        started = Started(executor, Waiting(is_endless=False))
        assert started.next(started.finished) == "done with 1"
        executor.close()
        assert client.submit(abs, -1).result() == 1


def test_a_cluster_brings_its_tls(opened, tmp_path):
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    key, cert = str(tmp_path / "key.pem"), str(tmp_path / "cert.pem")
    command = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test"
    subprocess.run([*command.split(), "-keyout", key, "-out", cert], check=True, capture_output=True)
    roles = ("client", "scheduler", "worker")
    files = {f"tls_{role}_{part}": file for role in roles for part, file in (("key", key), ("cert", cert))}
    security = distributed.Security(require_encryption=True, tls_ca_file=cert, **files)
    cluster, executor = opened(protocol="tls://", security=security)
    cluster.scale(1)
    started = Started(executor, Waiting())
    assert started.next(started.found).startswith("tls://127.0.0.1")
    started.cancel()
    assert started.next(started.finished) == "done with 1"


def test_a_campaign_starts_an_adaptive_cluster_and_resumes_on_a_client(opened, campaign):
    cluster, _ = opened()
    cluster.adapt(maximum=1, interval="50ms")
    assert run_campaign(campaign.plan(search(omega=2)), campaign.dir, scheduler=cluster).rows[0]["lower"] == 4
    with distributed.Client(cluster) as client:
        status = run_campaign(campaign.plan(search(omega=[2, 3])), campaign.dir, scheduler=client)
    assert [(row["lower"], row["state"]) for row in status.rows] == [(4, "done"), (6, "done")]


def test_a_campaign_outlasts_its_first_worker(opened, campaign):
    cluster, _ = opened()
    cluster.scale(1)

    def replace_the_worker(done, total, running):
        if running and not replaced:
            replaced.extend(cluster.workers)
            cluster.scale(0)
            wait_for(lambda: not cluster.workers)
            cluster.scale(1)

    replaced = []
    status = run_campaign(campaign.plan(EASY), campaign.dir, None, cluster, replace_the_worker, time_limit=60)
    assert replaced and status.rows[0]["verdict"] == "refuted"


def test_anything_else_is_refused():
    with pytest.raises(BadInput, match="cannot reach a Dask scheduler"):
        DaskExecutor(8786)
