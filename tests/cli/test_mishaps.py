"""Real processes with broken streams, full disks and signals."""

import json
import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from adversary.cli import COMMANDS

NOISY = """
import os
class Noisy:
    def color(self, interval):
        os.system("echo noise")
        self.count = getattr(self, "count", 0) + 1
        return self.count
"""
needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "w.txt").write_text("[0,1] [1,2]")
    (tmp_path / "false.json").write_text('{"colors": 2, "intervals": ["[0,1]"]}')

    def run(words, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        command = ["sh", "-c", f'exec "$0" -m adversary {words}', sys.executable]
        return subprocess.run(command, cwd=tmp_path, text=True, timeout=60, check=False, **options)

    return run


@pytest.mark.parametrize(("file", "code"), [("w.txt", 141), ("false.json", 1)])
def test_a_closed_pipe_is_quiet_and_hides_no_failed_check(shell, file, code):
    reader, writer = os.pipe()
    os.close(reader)
    done = shell(f"verify {file}", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (code, "")


@pytest.mark.parametrize("redirection", [">&-", pytest.param(">/dev/full", marks=needs_full_device)])
def test_a_useless_standard_output_is_named_and_the_file_is_still_written(shell, tmp_path, redirection):
    done = shell(f"convert w.txt --out w.json --json {redirection}")
    assert (done.returncode, done.stderr.startswith("error: cannot write to standard output")) == (2, True)
    assert json.loads((tmp_path / "w.json").read_text())["colors"] == 2


@pytest.mark.parametrize("redirection", ["2>&-", pytest.param("2>/dev/full", marks=needs_full_device)])
def test_a_useless_standard_error_changes_nothing(shell, redirection):
    done = shell(f"verify w.txt --json {redirection}")
    assert (done.returncode, json.loads(done.stdout)["colors"]) == (0, 2)


def test_a_closed_standard_input_is_bad_input(shell):
    done = shell("verify - <&-")
    assert (done.returncode, done.stderr) == (2, "error: standard input: it is closed\n")


def test_nothing_else_gets_into_json(shell, tmp_path):
    (tmp_path / "noisy.py").write_text(NOISY)
    done = shell("color w.txt --algorithm noisy.py:Noisy --json")
    assert (json.loads(done.stdout)["colors"], "noise" in done.stderr) == (2, True)
    assert json.loads(shell("convert w.txt --to text --out /dev/stdout --json").stdout)["ok"]


def test_the_file_behind_standard_output_is_written_to_and_not_replaced(shell, tmp_path):
    (tmp_path / "log").write_text("before\n")
    shell("convert w.txt --to text --out /dev/stdout >>log")
    assert (tmp_path / "log").read_text() == "before\n[0,1]\n[1,2]\nwrote /dev/stdout\n"


def test_an_answer_that_cannot_be_saved_is_printed(shell):
    done = shell(
        "worst-order w.txt --out w.json --json", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9))
    )
    assert (done.returncode, json.loads(done.stdout)["colors"]) == (2, 2)
    assert "cannot write w.json" in done.stderr


@pytest.mark.parametrize(("handler", "code"), [(signal.SIG_DFL, 130), (signal.SIG_IGN, 0)], ids=["plain", "nohup"])
def test_a_closed_terminal_interrupts(launch, tmp_path, handler, code):
    os.mkfifo(tmp_path / "slow")
    process = launch("verify", "slow", preexec_fn=lambda: signal.signal(signal.SIGHUP, handler))
    with (tmp_path / "slow").open("wb", buffering=0) as slow:  # This returns once the command is reading.
        slow.write(b"[0,1]")
        process.send_signal(signal.SIGHUP)
    assert process.wait(60) == code


def test_help_cuts_no_summary_short(cli):
    listing = cli("--help").out.partition("Commands:")[2]
    assert "..." not in listing
    assert all(f"\n  {name} " in listing for name in COMMANDS)


@pytest.mark.parametrize(
    ("pretense", "reason"),
    [("sys.version_info = (3, 15)", "it is Python"), ("platform.libc_ver = lambda: ('', '')", "not use glibc")],
)
@pytest.mark.skipif(sys.platform != "linux", reason="the C library matters on Linux alone")
def test_the_scripts_choose_a_python_that_works_or_say_why_none_does(tmp_path, pretense, reason):
    def find_python():
        script = f'source "{Path(__file__).parents[2]}/scripts/environment"; PATH="{tmp_path}"; PYTHON=; find_python'
        return subprocess.run(["bash", "-c", script], capture_output=True, text=True, timeout=60, check=False)

    def install(name, first):
        (tmp_path / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" -c "import platform, sys; {first}$2"\n')
        (tmp_path / name).chmod(0o755)

    install("python3", pretense)
    done = find_python()
    assert (done.returncode, "python3: it" in done.stderr, reason in done.stderr) == (2, True, True)
    install("python3.12", "pass")
    assert find_python().stdout == "python3.12\n"


def test_windows_is_refused_before_anything_that_it_lacks_is_imported():
    pretense = "import click, sys; sys.platform = 'win32'; sys.modules.update(fcntl=None, resource=None, termios=None)"
    command = [sys.executable, "-c", f"{pretense}; from adversary.cli import main; main()"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert (done.returncode, done.stderr.count("\n"), "WSL" in done.stderr) == (2, 1, True)
