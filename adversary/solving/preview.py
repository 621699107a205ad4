"""`search --dry-run`: the plan of a question, in words."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from textwrap import fill
from typing import Any, ClassVar

from adversary.lower.patterns.catalog import constructed_colors
from adversary.models.goal import Goal
from adversary.plugins.jobs import Runner
from adversary.question import Question
from adversary.solving.plan import advice, plan
from adversary.upper.known import known_bounds
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.values.verdict import Printable


@dataclass(frozen=True)
class Preview(Printable):
    verdict: ClassVar[str] = "plan"
    scope: Scope
    strategies: dict[str, Scope | None]  # Each with the widest scope that it could refute.
    caveat: str  # Empty if a strategy could refute the question as it is asked.

    @property
    def rules(self) -> dict[str, bool]:
        """Whether each constraint can take part in a refutation."""
        refuting = [scope for scope in self.strategies.values() if scope and self._refutes(scope)]
        return {name: any(name in scope.constraints for scope in refuting) for name in self.scope.constraints}

    def document(self) -> dict[str, Any]:
        listed = [
            {"name": name, "refutes": self._refutes(scope), "scope": scope and scope.document()}
            for name, scope in self.strategies.items()
        ]
        can_refute = any(each["refutes"] for each in listed)
        head = {"verdict": self.verdict, "scope": self.scope.document(), "strategies": listed}
        return head | {"can_refute": can_refute, "rules": self.rules, "caveat": self.caveat}

    def _refutes(self, scope: Scope | None) -> bool:
        return scope is not None and scope.covers(self.scope)

    def _only(self, scope: Scope) -> str:
        if self._refutes(scope):
            return ""
        return f" only on grid {scope.grid}" if self._refutes(replace(scope, grid="real")) else f" only in {scope}"

    def lines(self) -> Iterator[str]:
        yield f"plan for {self.scope}"
        for name, scope in self.strategies.items():
            if scope:
                yield f"  {name}: can refute{self._only(scope)}"
        if finders := [name for name, scope in self.strategies.items() if not scope]:
            yield fill("only to find: " + "; ".join(finders), 110, initial_indent="  ", subsequent_indent="    ")
        for name, takes_part in self.rules.items():
            yield f"constraint {name}: {'can take part in a refutation' if takes_part else 'only helps to find'}"
        yield from filter(None, [self.caveat])


def preview(question: Question, runner: Runner) -> Preview:
    """What a plug-in allows shows only once it is loaded, so this too runs in a child."""
    return runner.call(partial(_preview, question, runner.limits), "the plug-ins")


def _preview(question: Question, limits: Limits) -> Preview:
    """A maximization has a plan for each aim: these are the first, and one beyond what is known."""
    goal, scope = Goal.of(question, limits), question.scope
    aims = [question.colors] if question.colors else [1, constructed_colors(scope.family, goal.omega) + 1]
    strategies = {each.name: each.refutes for aim in aims for each in plan(replace(goal, colors=aim))}
    most = min((up.colors_allowed(goal.omega) or 0 for up in known_bounds(question, False)), default=0)
    if most and most < aims[-1]:
        strategies = {f"the known bound of {most} colors": replace(scope, constraints=()), **strategies}
    caveat = ""
    if not any(each and each.covers(scope) for each in strategies.values()):
        below = f" fewer than {most + 1} colors" * bool(most and not question.colors)
        caveat = f"nothing in this plan can refute{below}; {advice(goal)}"
    return Preview(scope, strategies, caveat)
