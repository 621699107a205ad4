import importlib
import resource
import signal
import sys

import pytest

from adversary_solvers.process import clock

HEADER = "from adversary_solvers.numeric.compiling import compiled\n"


@pytest.fixture
def call(tmp_path, monkeypatch):
    """Runs a kernel as a new process would. Gives its result, and whether the clock stood still for a compile."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    caller = "from callee import STEP, inner\n@compiled\ndef outer(x):\n    return inner(x) + STEP\n"
    (tmp_path / "caller.py").write_text(HEADER + caller)

    def run(factor=None, step=0):
        if factor:
            callee = f"STEP = {step}\n@compiled\ndef inner(x):\n    return {factor} * x\n"
            (tmp_path / "callee.py").write_text(HEADER + callee)
        importlib.invalidate_caches()
        stands = []
        monkeypatch.setattr(clock, "watchers", [lambda state: stands.append(state.stands_at is not None)])
        try:
            return importlib.import_module("caller").outer(1), stands == [True, False]
        finally:
            del sys.modules["caller"], sys.modules["callee"]

    return run


def test_the_cache_notices_a_change_in_another_file(call):
    assert [call(2), call(), call(3), call(3, step=10)] == [(2, True), (2, False), (3, True), (13, True)]


def test_a_kernel_needs_no_folder_for_its_cache(call, tmp_path):
    (tmp_path / "cache").write_text("a file is in the way")
    assert [call(2), call()] == [(2, True), (2, True)]


def test_a_kernel_needs_no_room_for_its_cache(call):
    assert call(2) == (2, True) and signal.getsignal(signal.SIGXFSZ) is signal.SIG_IGN
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1500, before[1]))
    try:
        results = [call(5), call()]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert results == [(5, True), (5, True)]
