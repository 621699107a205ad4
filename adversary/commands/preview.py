"""`search --dry-run`: the plan of a question, in words."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar, cast

from adversary.lower.patterns.catalog import constructed_colors
from adversary.models.goal import Goal
from adversary.plugins.jobs import Runner
from adversary.question import Question
from adversary.solving.plan import plan
from adversary.solving.scheduler import advice
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.verifier.bounds import stopping_bound


@dataclass(frozen=True)
class Preview:
    verdict: ClassVar[str] = "plan"
    scope: Scope
    strategies: dict[str, Scope | None]  # Each with the widest scope that it could refute.
    caveat: str  # Empty if a strategy could refute the question as it is asked.

    def document(self) -> dict[str, Any]:
        listed = [
            {"name": name, "refutes": self._refutes(scope), "scope": scope and scope.document()}
            for name, scope in self.strategies.items()
        ]
        can_refute = any(each["refutes"] for each in listed)
        return {"verdict": self.verdict, "scope": self.scope.document(), "strategies": listed} | {
            "can_refute": can_refute,
            "caveat": self.caveat,
        }

    def _refutes(self, scope: Scope | None) -> bool:
        return scope is not None and scope.covers(self.scope)

    def _role(self, scope: Scope | None) -> str:
        if scope is None:
            return "only finds"
        if not self._refutes(scope):
            return f"can refute only {scope}"
        ignored = [name for name in self.scope.constraints if name not in scope.constraints]
        return "can refute" + f", but only what is impossible even without {' and '.join(ignored)}" * bool(ignored)

    def __str__(self) -> str:
        lines = [f"  {name}: {self._role(scope)}" for name, scope in self.strategies.items()]
        return "\n".join([f"plan for {self.scope}", *lines, *filter(None, [self.caveat])])


def preview(question: Question, runner: Runner) -> Preview:
    """What a plug-in allows shows only once it is loaded, so this too runs in a child."""
    complaint = "the plug-ins could not be loaded within the limits ({reason})"
    return cast(Preview, runner.ask(partial(_run, question, runner.limits), complaint))


def _run(question: Question, limits: Limits, report: Callable[[Preview], None]) -> None:
    """A maximization has a plan for each aim: these are the first, and one beyond what is known."""
    goal, scope = Goal.of(question, limits), question.scope
    aims = [question.colors] if question.colors else [1, constructed_colors(scope.family, question.omega) + 1]
    strategies = {each.name: each.refutes for aim in aims for each in plan(replace(goal, colors=aim))}
    covering = [each for each in strategies.values() if each and each.covers(scope)]
    caveat = ""
    if not covering:
        bound = stopping_bound(scope.family, scope.grid, question.omega).value
        below = f" fewer than {bound + 1} colors" * (not question.colors and not question.algorithm)
        caveat = f"nothing in this plan can refute{below}; {advice(goal)}"
    elif not any(set(each.constraints) == set(scope.constraints) for each in covering):
        caveat = f"nothing in this plan can refute by means of every constraint; {advice(goal)}"
    report(Preview(scope, strategies, caveat))
