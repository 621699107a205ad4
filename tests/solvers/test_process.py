import os
import signal
import time
from functools import partial

import pytest

from adversary.plugins.jobs import Runner
from adversary.values.errors import InternalError, PluginError
from adversary.values.limits import Limits
from adversary.values.verdict import Reason
from adversary_solvers.process.child import Worker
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
