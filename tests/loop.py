"""The loop in this process, where effort ends it and speed does not."""

from dataclasses import replace
from math import inf

from adversary.models.goal import Goal
from adversary.plugins.jobs import Runner
from adversary.solving.bracket import Bracket
from adversary.solving.loop import Job
from adversary.values.limits import Limits
from adversary.values.steps import Lower, Upper, Working, in_turns
from adversary.values.verdict import Reason, Undecided

LIMITS = Limits(inf, 2**32)


def narrowed(question, limits=LIMITS):
    """The bracket at the loop's end, with every step through the gate. The table of bounds takes no part."""
    bracket = Bracket(question)

    def receive(report):
        if isinstance(report, Undecided):
            bracket.stop = report
        elif not isinstance(report, str):
            bracket.offer(report)

    Job(question, limits).run(receive)
    return bracket


def goal_of(question, colors=None, limits=LIMITS):
    colors = (question.colors or 1 if question.omega else 0) if colors is None else colors
    return replace(Goal.of(question, limits), colors=colors, sides=Bracket(question))


def findings(goal, strategies, budget=inf):
    """Their lower and upper steps, until they end or have spent the budget."""
    for _, step in in_turns(strategies, goal.turn):
        if isinstance(step, Lower | Upper):
            yield step
        elif isinstance(step, Working) and (budget := budget - step.effort) < 0:
            return


def in_this_process(monkeypatch, colors=None, patience=inf, ending=Reason.TIME):
    """From now on a job runs here. It is cut short at a number of colors, or after so many reports of progress."""

    def run(runner, job, receive):
        left = patience

        def report(news):
            nonlocal left
            if isinstance(news, str):
                left -= 1
            else:
                receive(news)
            if left <= 0 or (colors and isinstance(news, Lower) and news.colors >= colors):
                raise TimeoutError

        try:
            job(report)
        except TimeoutError:
            return ending

    monkeypatch.setattr(Runner, "run", run)


def planning(monkeypatch, *strategies):
    """From now on these are the whole plan."""
    monkeypatch.setattr("adversary.solving.loop.plan", lambda *_: strategies)
