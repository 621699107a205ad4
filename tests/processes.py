"""Watching real processes."""

import os
import time
from contextlib import suppress

import psutil


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value


def solvers_of(process):
    found = []
    for child in psutil.Process(process.pid).children():
        with suppress(psutil.Error, OSError):
            words, is_leader = child.cmdline(), os.getsid(child.pid) == child.pid
            is_copy = is_leader and words == psutil.Process(process.pid).cmdline() and child.cpu_times().user > 0
            found += [child] if is_copy or "adversary_solvers.process.serving" in words else []
    return found


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
