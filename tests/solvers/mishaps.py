"""Jobs that end badly. A child process imports them from here."""

import os
import signal
import time
from itertools import combinations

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


def pigeonhole(holes):
    pigeons = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    return pigeons + [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]


def solves_for_ever(how, report):
    from adversary_solvers.engines.tracing import Tracing

    solver = Tracing()
    solver.add(pigeonhole(14))
    report([os.getpid()])
    getattr(solver, how)()


def refutes_without_a_disk(report):
    import resource

    from adversary_solvers.engines.tracing import Tracing

    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
    solver = Tracing()
    solver.add(pigeonhole(6))
    report([solver.solve(), solver.refutation()[-1].clause])


def tells_the_time(report):
    while True:
        report([os.getpid(), clock.now()])
        time.sleep(0.02)
