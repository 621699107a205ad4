"""Real processes, and what a night can do to them."""

import resource
import signal
from collections import Counter
from random import Random

import psutil
import pytest

from adversary.values.errors import Exit
from tests.campaigns.support import EASY, ENDLESS, RUN, UNFINISHED, search
from tests.processes import is_gone, solvers_of, wait_for

GLUTTON = """
import time
from adversary import Constraint
class Glutton(Constraint):
    def __init__(self):
        self.food = b"x" * 400_000_000
        time.sleep(0.2)
    def holds(self, instance):
        return True
"""


def test_signals_at_random_moments_lose_nothing_and_leave_no_solver(campaign, launch):
    many = search(omega=2, colors=[4, 5], grid=2, challenge=True, seed=list(range(15)))
    campaign.plan(ENDLESS, many)
    random, kept = Random(5), {}
    for number in [signal.SIGKILL, signal.SIGINT, signal.SIGHUP, signal.SIGTERM]:
        driver, enough = launch(*RUN, "--workers", 2, "--json"), len(kept) + random.randint(1, 3)
        wait_for(lambda: len(campaign.files()) >= enough)  # noqa: B023
        solvers, done = solvers_of(driver), campaign.status().done
        with pytest.raises(psutil.TimeoutExpired):
            psutil.Process(driver.pid).wait(random.uniform(0, 0.03))
        driver.send_signal(number)
        out, _ = driver.communicate(timeout=60)
        assert (driver.returncode, '"done"' in out) == ((-number, False) if number == signal.SIGKILL else (130, True))
        assert solvers and wait_for(lambda: all(map(is_gone, solvers)))  # noqa: B023
        assert campaign.files().items() >= kept.items() and campaign.status().done >= done
        kept = campaign.files()
    status = campaign.run(many)
    assert Counter((r["asked"], r["verdict"]) for r in status.results) == {(4, "found"): 15, (5, "refuted"): 15}
    assert sum(bool(result.lower or result.upper) for result in campaign.results()) == 30


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_signal_to_every_process_keeps_what_the_running_attempt_has_found(campaign, launch, number):
    campaign.plan(UNFINISHED)
    driver = launch(*RUN, "--workers", 1)
    wait_for(campaign.files)
    for process in [*psutil.Process(driver.pid).children(recursive=True), driver]:
        process.send_signal(number)
    _, err = driver.communicate(timeout=60)
    assert driver.returncode == (130 if number == signal.SIGTERM else -number), err
    (record,) = campaign.status().records
    assert (record.state, record.colors > 0, record.seconds > 0) == ("pending", True, number == signal.SIGTERM)
    assert not any(result.failure for result in campaign.results())


def test_a_second_run_is_refused_and_a_killed_solver_is_retried_then_reported(campaign, launch, cli):
    campaign.plan("retries = 1", ENDLESS, EASY)
    driver = launch(*RUN, "--workers", 1)
    (solver,) = wait_for(lambda: solvers_of(driver))
    second = cli(*RUN)
    assert (second.code, "another campaign is running" in second.err) == (2, True)
    assert cli("campaign", "status", "night", "--json").json["pending"] == 2
    solver.kill()
    wait_for(lambda: campaign.status().done)
    wait_for(lambda: [each.kill() for each in solvers_of(driver)])
    out, err = driver.communicate(timeout=60)
    assert (driver.returncode, "1 done, 0 pending, 1 failed" in out) == (Exit.UNDECIDED, True)
    assert "will be retried: the solver's process died" in err and "failed: the solver's process died" in err


def test_a_solver_over_its_memory_limit_fails_alone_and_the_next_run_tries_again(campaign):
    (campaign.folder / "rules.py").write_text(GLUTTON)
    glutton = search(omega=2, constraint="rules.py:Glutton", memory_limit="300M")
    status = campaign.run("retries = 0", glutton, EASY)
    assert (status.done, status.failed, status.exit_code) == (1, 1, Exit.UNDECIDED)
    assert "over the memory limit of 300 MB" in str(campaign.status())
    assert campaign.run().failed == 1
    assert sum(bool(result.failure) for result in campaign.results()) == 2


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk_ends_the_run_and_prints_what_it_could_not_save(campaign, launch):
    many = search(omega=2, colors=4, challenge=True, seed=list(range(40)))
    campaign.plan(many, ENDLESS)
    driver = launch(*RUN, "--workers", 1)
    wait_for(campaign.files)
    solvers = solvers_of(driver)
    resource.prlimit(driver.pid, resource.RLIMIT_FSIZE, (100, 100))  # Each write now breaks off midway.
    _, err = driver.communicate(timeout=60)
    assert (driver.returncode, "error: cannot write" in err, "Traceback" in err) == (2, True, False)
    assert all(map(is_gone, solvers))
    done = campaign.status().done
    assert done == len(list((campaign.dir / "results").iterdir())) > 0
    unsaved = next(line for line in err.splitlines() if "not saved" in line)
    (campaign.dir / "results/rescued.json").write_text(unsaved[unsaved.index("{") :])
    assert campaign.status().done == done + 1
    assert campaign.run(many).done == 40
