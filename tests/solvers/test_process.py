import os
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from adversary.plugins.jobs import Runner
from adversary.values.errors import InternalError, PluginError
from adversary.values.limits import Limits
from adversary.values.verdict import Reason
from adversary_solvers.process.child import Worker
from adversary_solvers.process.signals import is_signaled, signals_held
from tests.processes import wait_for
from tests.solvers import mishaps

LIMITS = Limits(120, 2**32)


@pytest.fixture
def as_in_a_command():
    before = {number: signal.signal(number, signal.default_int_handler) for number in (2, 15, 1)}
    yield
    for number, handler in before.items():
        assert signal.signal(number, handler) is signal.default_int_handler


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_killed_child_has_its_reports_delivered(number):
    reports = []
    assert Runner(LIMITS).run(partial(mishaps.reports_and_dies, number), reports.append) is Reason.KILLED
    assert reports == [0, 1, 2]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGINT])
def test_a_signal_to_every_process_is_an_interrupt(as_in_a_command, number):
    reports = []
    assert Runner(LIMITS).run(partial(mishaps.signals_everyone, number), reports.append) is Reason.INTERRUPT
    assert reports == [0]


def test_a_crash_is_our_fault_and_an_exit_is_the_plug_ins():
    with pytest.raises(InternalError, match="status -11"):
        Runner(LIMITS).run(partial(mishaps.reports_and_dies, signal.SIGSEGV), lambda _: None)
    with pytest.raises(PluginError, match="exited with status 0"):
        Runner(LIMITS).run(mishaps.exits, lambda _: None)


def test_a_signal_lets_receive_finish(as_in_a_command):
    reports = []

    def receive(report):
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(0.01)
        reports.append(report[0])

    assert Runner(LIMITS).run(mishaps.reports_and_waits, receive) is Reason.INTERRUPT
    assert reports[0] == 0


def test_a_canceled_job_ends_as_an_interrupted_one():
    reports = []
    runner = Runner(LIMITS, is_canceled=lambda: len(reports) == 2)
    assert runner.run(mishaps.reports_and_waits, reports.append) is Reason.INTERRUPT
    with pytest.raises(ProcessLookupError):
        os.kill(reports[0][1], 0)


def test_the_time_limit_stands_still_with_the_childs_clock():
    with Worker() as worker:
        Runner(LIMITS, worker=worker).run(mishaps.warms_up, lambda _: None)
        end = time.monotonic() + 1.5
        runner = Runner(Limits(1, 2**32), worker=worker, is_canceled=lambda: time.monotonic() > end)
        assert runner.run(mishaps.compiles, lambda _: None) is Reason.INTERRUPT


@pytest.mark.parametrize("how", ["solve", "solve_limited"])
def test_an_interrupt_inside_cadical_is_an_interrupt(how):
    def interrupt(report):
        solver = psutil.Process(report[0])
        start = solver.cpu_times().user
        wait_for(lambda: solver.cpu_times().user > start + 0.05)
        solver.send_signal(signal.SIGINT)

    assert Runner(LIMITS).run(partial(mishaps.solves_for_ever, how), interrupt) is Reason.INTERRUPT


def test_a_refutation_needs_no_disk():
    reports = []
    assert Runner(LIMITS).run(mishaps.refutes_without_a_disk, reports.append) is None
    assert reports == [[False, []]]


def test_a_fatal_signal_is_held_on_request_and_an_ignored_one_never():
    before = signal.signal(signal.SIGHUP, signal.SIG_IGN), signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with signals_held(also_fatal=True):
        signal.raise_signal(signal.SIGHUP)
        assert not is_signaled()
        with signals_held():
            signal.raise_signal(signal.SIGTERM)
        assert is_signaled()
    assert not is_signaled()
    assert signal.signal(signal.SIGHUP, before[0]) is signal.SIG_IGN
    assert signal.signal(signal.SIGTERM, before[1]) is signal.SIG_DFL


SUSPENDED = """
import signal
from adversary_solvers.process.child import Worker
from adversary_solvers.process.signals import signals_held
from tests.solvers import mishaps
signal.signal(signal.SIGTSTP, signal.SIG_DFL)
with signals_held(), Worker() as worker:
    list(worker.run(mishaps.warms_up, 120, 2**32))
    reports = filter(None, worker.run(mishaps.tells_the_time, 2, 2**32))
    pid, start = next(reports)
    print(pid, flush=True)
    signal.raise_signal(signal.SIGTSTP)
    print(max(next(reports)[1] for _ in range(10)) - start)
"""


def test_ctrl_z_stops_the_solver_and_the_clocks_of_both():
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-c", SUSPENDED]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment, process_group=0) as parent:
        try:
            both = psutil.Process(parent.pid), psutil.Process(int(parent.stdout.readline()))
            wait_for(lambda: all(process.status() == psutil.STATUS_STOPPED for process in both))
            time.sleep(2.1)
            parent.send_signal(signal.SIGCONT)
            assert float(parent.communicate(timeout=60)[0]) < 2
        finally:
            parent.kill()
