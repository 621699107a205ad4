"""`adversary campaign`: its three commands, and its log on standard error."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import click

from adversary.campaigns.status import Status, campaign_status
from adversary.commands.common import Output, wrote
from adversary.pictures.scene import plain
from adversary.values.errors import Exit
from adversary.values.limits import DEFAULT_MEMORY

HEARTBEAT_SECONDS = 60

log = logging.getLogger(__package__)


def run(
    plan: str,
    dir: str,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: str | None = None,
    memory_limit: str = DEFAULT_MEMORY,
) -> Output:
    """Work through a plan on all cores. --time-limit replaces its budget, and --memory-limit is for each question."""
    from adversary.campaigns.running import run_campaign

    with _logged(), _progress() as tally:
        outcome = run_campaign(plan, dir, workers, scheduler, tally, time_limit=time_limit, memory_limit=memory_limit)
    return _output(outcome, outcome.exit_code)


def status(dir: str, /) -> Output:
    """Print the lower and upper bounds so far."""
    with _logged():
        return _output(campaign_status(dir), Exit.ANSWERED)


def report(dir: str, /, out: str) -> Output:
    """Write the bounds as a page (.html), tables (.tex, .md, .csv) or a plot (.pdf, .png, .pgf, .svg)."""
    from adversary.campaigns.report.writing import campaign_report

    with _logged():
        return wrote(campaign_report(dir, out))


def _output(outcome: Status, code: Exit) -> Output:
    return Output(outcome.document, lambda: [str(outcome)], code, outcome.exceeded)


class _Lines(logging.Handler):
    """Timestamped lines on standard error, above the bar if there is one."""

    def emit(self, record: logging.LogRecord) -> None:
        from tqdm import tqdm

        label = "warning: " if record.levelno == logging.WARNING else ""
        line = f"{time.strftime('%Y-%m-%d %H:%M:%S')} {label}{plain(record.getMessage())}"
        is_loud = record.levelno == logging.CRITICAL and sys.stderr.isatty()
        with suppress(OSError):  # A log that cannot be written must not end the night's work.
            tqdm.write(click.style(f"\a{line}", bold=True, fg="red") if is_loud else line, sys.stderr)


@contextmanager
def _logged() -> Iterator[None]:
    handler, level = _Lines(), log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


@contextmanager
def _progress() -> Iterator[Callable[[int, int, int], None]]:
    """A bar on a terminal, and otherwise a line now and then."""
    from tqdm import tqdm

    last, layout = time.monotonic(), "{elapsed} |{bar:20}| {desc}"

    def update(done: int, total: int, running: int) -> None:
        nonlocal last
        tally = f"{done} of {total} questions done, {running} running"
        if not bar.disable:
            bar.total, bar.desc = total, tally
            bar.update(done - bar.n)
        elif time.monotonic() > last + HEARTBEAT_SECONDS:
            last = time.monotonic()
            log.info(tally)

    with tqdm(leave=False, miniters=0, bar_format=layout, disable=not sys.stderr.isatty()) as bar:
        yield update
