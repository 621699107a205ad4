"""Jobs that end badly. A child process imports them from here."""

import os
import signal
import time

from adversary_solvers.process import clock


def reports_and_dies(number, report):
    for each in range(3):
        report(each)
    signal.raise_signal(number)


def signals_everyone(number, report):
    report(0)
    os.kill(os.getppid(), number)
    signal.raise_signal(number)


def exits(report):
    os._exit(0)


def reports_and_waits(report):
    report([0, os.getpid()])
    report([1, os.getpid()])
    time.sleep(600)


def compiles(report):
    clock.pause()
    report("compiling")
    time.sleep(600)


def warms_up(report):
    pass
