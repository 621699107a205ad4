"""`solve`: hands a question to child processes, and believes only what the verifier accepts."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event, Lock

from adversary.plugins.jobs import Runner
from adversary.question import Question
from adversary.solving.bracket import Bracket
from adversary.solving.loop import Job
from adversary.upper.known import known_bounds
from adversary.values.limits import Limits, usable_cores
from adversary.values.steps import Lower, Upper
from adversary.values.verdict import Reason, Undecided
from adversary_solvers.process.signals import is_signaled, signals_held

MEMORY_PER_JOB = 2**29
FAVOR = 8


def solve(
    question: Question, runner: Runner, start: Bracket | None = None, given: Sequence[Lower | Upper] = ()
) -> Bracket:
    """Narrows the bracket until it settles the question, or a limit or Ctrl-C ends that. `given` may not serve."""
    bracket, lock = start or Bracket(question), Lock()

    def receive(report: Lower | Upper | Undecided) -> None:
        with lock:
            if isinstance(report, Undecided):
                bracket.stop = report
            else:
                bracket.offer(report)

    def tell(doing: str) -> None:
        if runner.progress:
            runner.progress(f"{bracket}: {doing}")

    with signals_held():
        for bound in known_bounds(question):
            bracket.keep(bound)
        if bracket.is_done and not question.plugins:  # A faulty plug-in should show, whatever the bounds say.
            return bracket
        held = [side for side in (bracket.lower, bracket.upper) if side]
        jobs = [replace(job, held=held, given=given) for job in _jobs(question, runner.limits)]
        telling = replace(runner, progress=tell, runs_plugins=bool(question.plugins) or question.command == "falsify")
        reason = _race(telling, jobs, receive, lambda: len(jobs) > 1 and bracket.is_done)
        reason = Reason.INTERRUPT if is_signaled() else None if bracket.is_done else reason
    if reason:
        bracket.stop = Undecided(bracket.colors, bracket.scope, reason, bracket.stop.detail if bracket.stop else "")
    return bracket


def _jobs(question: Question, limits: Limits) -> list[Job]:
    """How the cores are divided. Each further job has another seed."""
    count = min(limits.workers, usable_cores(), max(1, limits.memory // MEMORY_PER_JOB))
    if count == 1 or question.part or question.command in ("worst-order", "game"):  # These have threads.
        return [Job(question, limits)]
    if question.colors is None and question.command in ("ratio", "prove", "falsify"):
        shares = [(1, FAVOR**2)] + [(1, 0)] * (count - 1)  # One proves, and the others seek.
    else:
        # The first core does just what it would do alone, so that more cores never slow a search.
        shares = [(1, 1), (limits.workers - 1, FAVOR)]
    each = limits.memory // len(shares)
    return [
        Job(replace(question, seed=question.seed + number), Limits(limits.seconds, each, workers), favor=favor)
        for number, (workers, favor) in enumerate(shares)
    ]


def _race(
    runner: Runner,
    jobs: Sequence[Job],
    receive: Callable[[Lower | Upper | Undecided], None],
    is_done: Callable[[], bool],
) -> Reason | None:
    """The first job to end stops the others. Returns why the first was cut short, unless another has finished."""
    over = Event()

    def is_canceled() -> bool:
        return over.is_set() or is_done() or bool(runner.is_canceled and runner.is_canceled())

    def run(job: Job) -> Reason | None:
        own = runner if job is jobs[0] else Runner(job.limits)
        reason = None
        try:
            reason = replace(own, limits=job.limits, is_canceled=is_canceled).run(job.run, receive)
        finally:
            if job is jobs[0] or reason is None:  # The first goes on if another only runs out of memory.
                over.set()
        return reason

    with ThreadPoolExecutor(len(jobs)) as pool:
        others = pool.map(run, jobs[1:])
        reasons = [run(jobs[0]), *others]
    return None if None in reasons else reasons[0]
