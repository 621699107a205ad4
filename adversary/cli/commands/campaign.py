import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from adversary.campaigns.report.writing import campaign_report
from adversary.campaigns.running import run_campaign
from adversary.campaigns.status import Status, campaign_status
from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.verdicts import sound_alarm
from adversary.pictures.scene import plain
from adversary.values.errors import Exit
from adversary.values.limits import DEFAULT_MEMORY

HEARTBEAT_SECONDS = 60

log = logging.getLogger("adversary.campaigns")


@click.group()
def command() -> None:
    """Work through a plan of many questions, resume it, and report on it."""


@command.command()
@click.argument("plan", metavar="PLAN.toml")
@click.option("--dir", required=True, metavar="DIR", help="Where the results are kept. The same command resumes.")
@click.option("--workers", type=int, metavar="N", help="Cores to use.  [default: all]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--time-limit", metavar="T", help="Replaces the plan's budget.")
@click.option("--memory-limit", default=DEFAULT_MEMORY, show_default=True, metavar="M", help="For each question.")
@options.as_json
def run(as_json: bool, **arguments: Any) -> int:
    """Work through a plan within its budget."""
    with _logged(), _bar() if sys.stderr.isatty() else _heartbeat() as progress:
        outcome = run_campaign(**arguments, progress=progress)
    _show(outcome, as_json)
    return outcome.exit_code


@command.command()
@click.argument("dir")
@options.as_json
def status(dir: str, as_json: bool) -> int | None:
    """Print the lower and upper bounds so far."""
    with _logged():
        outcome = campaign_status(dir)
    _show(outcome, as_json)
    return Exit.BOUND_EXCEEDED if outcome.exceeded else None


@command.command()
@click.argument("dir")
@click.option("--out", required=True, metavar="FILE", help="A page (.html), tables (.tex, .md, .csv) or a plot (.svg).")
@options.as_json
def report(dir: str, out: str, as_json: bool) -> None:
    """Write the bounds as a page, a table or a plot."""
    with _logged():
        page = campaign_report(dir, out)
    show(as_json, {"ok": True, "out": str(page)}, f"wrote {page}")


def _show(outcome: Status, as_json: bool) -> None:
    show(as_json, outcome.document() if as_json else {}, "" if as_json else str(outcome))
    sound_alarm(outcome.exceeded, "a witness of this campaign")


class _Lines(logging.Handler):
    """Timestamped lines on standard error, above the bar if there is one."""

    def emit(self, record: logging.LogRecord) -> None:
        label = "warning: " if record.levelno == logging.WARNING else ""
        line = f"{time.strftime('%Y-%m-%d %H:%M:%S')} {label}{plain(record.getMessage())}"
        try:
            if sys.stderr.isatty():
                from tqdm import tqdm

                loud = record.levelno == logging.CRITICAL
                tqdm.write(click.style(f"\a{line}", bold=True, fg="red") if loud else line, sys.stderr)
            else:
                click.echo(line, err=True)
        except OSError:
            pass  # A log that cannot be written must not end the night's work.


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
def _bar() -> Iterator[Callable[[int, int, int], None]]:
    from tqdm import tqdm

    with tqdm(leave=False, miniters=0, bar_format="{elapsed} |{bar:20}| {desc}") as bar:

        def update(done: int, total: int, running: int) -> None:
            bar.total = total
            bar.set_description_str(_tally(done, total, running), refresh=False)
            bar.update(done - bar.n)

        yield update


@contextmanager
def _heartbeat() -> Iterator[Callable[[int, int, int], None]]:
    last = time.monotonic()

    def update(done: int, total: int, running: int) -> None:
        nonlocal last
        if time.monotonic() > last + HEARTBEAT_SECONDS:
            last = time.monotonic()
            log.info(_tally(done, total, running))

    yield update


def _tally(done: int, total: int, running: int) -> str:
    return f"{done} of {total} questions done, {running} running"
