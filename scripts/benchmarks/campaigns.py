"""Two workers against one, the overhead of a question, and how a directory's cost grows. These are elapsed times."""

import gc
from functools import partial
from statistics import median
from tempfile import TemporaryDirectory
from time import monotonic
from timeit import repeat

from adversary import campaign_status, run_campaign
from benchmarks.timing import Figures, Settings

Plan = dict[str, dict[str, object]]


def challenge(**options: object) -> Plan:
    """No such question is implied by another, or by a bound."""
    return {"search": {"challenge": True, **options}}


PLANS = {
    "150 small questions": challenge(omega=12, colors=25, grid=6, seed=range(150)),
    "one search, real endpoints": challenge(omega=5, colors=11, grid="real"),
    "one search, grid 14": challenge(omega=14, colors=29, grid=14),
}


def run(plan: Plan, folder: str, workers: int) -> float:
    start = monotonic()
    status = run_campaign(plan, folder, workers)
    if status.pending or status.failed:
        raise SystemExit(f"the campaign did not finish: {status.summary()}")
    return monotonic() - start


def run_afresh(plan: Plan, workers: int) -> float:
    with TemporaryDirectory() as folder:
        return run(plan, folder, workers)


def measure(settings: Settings) -> Figures:
    for name, plan in PLANS.items():
        rounds = [[run_afresh(plan, workers) for workers in (1, 2)] for _ in range(settings.runs)]
        one, two = map(median, zip(*rounds, strict=True))
        yield name, f"one worker {one:.1f} s, two {two:.1f} s = {one / two:.2f}x"
    with TemporaryDirectory() as folder:
        start = monotonic()
        str(run_campaign({"search": {"omega": range(1, 201), "grid": range(1, 101)}}, folder, time_limit=8))
        yield "20,000 questions with a time limit of 8 s", f"{monotonic() - start:.1f} s, the printed table included"
    costs = []
    for count in (1_000, 10_000):
        with TemporaryDirectory() as folder:
            plan = challenge(omega=1, colors=1, seed=range(count))
            first = run(plan, folder, 1)
            status = median(repeat(partial(campaign_status, folder), number=1, setup=gc.enable))
            costs.append((first, status, median(run(plan, folder, 1) for _ in range(5))))
    small, large = costs
    yield "a trivial question, solving included", f"{(large[0] - small[0]) / 9_000 * 1000:.1f} ms"
    for place, name in enumerate(("status", "resume"), 1):
        yield name, f"10,000 results take {large[place]:.2f} s: {large[place] / small[place]:.1f}x the time of 1,000"
