"""The one loop, as it runs in a child process: aim after aim, each with a plan whose strategies take turns."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from adversary.models.goal import Goal
from adversary.models.passes import simplify
from adversary.models.serving import measured, served
from adversary.question import Question
from adversary.solving.bracket import Aim, Bracket
from adversary.solving.plan import advice, plan
from adversary.solving.trust import retest_if_optimal, trusted
from adversary.upper.known import known_bounds
from adversary.values.errors import BadInput, CheckFailed, InternalError
from adversary.values.instance import Instance
from adversary.values.limits import Limits
from adversary.values.steps import GaveUp, Lower, Step, Strategy, Upper, Working, in_turns
from adversary.values.verdict import Reason, Undecided

MOST_SIMPLIFIED, MOST_FOR_OTHERS = 5000, 400  # Intervals, for FirstFit and for an algorithm that may be slow.

Report = Callable[[Lower | Upper | Undecided | str], None]


@dataclass(frozen=True)
class Job:
    question: Question
    limits: Limits
    held: Sequence[Lower | Upper] = ()  # What the parent's bracket holds already.
    given: Sequence[Lower | Upper] = ()  # Results from elsewhere, which may or may not serve.
    favor: float = 1  # The factor on the shares of the strategies that can refute. With 0 they come last.

    def run(self, report: Report) -> None:
        """Reports each better step, and at last why it has stopped, if work was left."""
        bracket, remarks = Bracket(self.question), dict[str, str]()
        goal = replace(Goal.of(self.question, self.limits), sides=bracket, given=self.given)

        def keep(step: Step | None) -> None:
            if isinstance(step, Lower | Upper) and bracket.keep(step):
                report(replace(step, confirm=None) if isinstance(step, Upper) else step)

        for step in self.held:
            bracket.keep(step)
        for step in self.given:
            keep(trusted(known, goal) if isinstance(known := served(step, goal), Upper) else known)
        for plainer in _after_the_passes(goal) if self.question.command == "shrink" else ():
            keep(plainer)
        while not bracket.is_done:
            aim, ended = bracket.aim, list[Upper | GaveUp]()
            goal = _aiming(goal, aim)
            for outcome in self._steps(goal, aim):
                if isinstance(outcome, Working):
                    report(outcome.doing)
                    if outcome.remark != remarks.get(outcome.doing, ""):
                        remarks[outcome.doing] = outcome.remark
                        report(Undecided(goal.colors, goal.scope, Reason.GAVE_UP, max(remarks.values())))
                elif isinstance(outcome, GaveUp) or (isinstance(outcome, Upper) and not bracket.merit(outcome)):
                    ended.append(outcome)
                else:
                    keep(outcome)
                if bracket.aim != aim or bracket.is_done:
                    break
            else:
                report(_undecided(goal, ended, aim))
                return

    def _steps(self, goal: Goal, aim: Aim) -> Iterator[Step]:
        """Those of the aim's plan, each vetted as far as only this process can."""
        before = goal.spent
        yield from known_bounds(goal.question, False) if self.question.command == "shrink" else ()
        for strategy, step in in_turns(plan(goal, aim.is_settled, self.favor), goal.turn, before):
            if isinstance(step, Working):
                goal.notes[Working] = goal.spent + step.effort
                if aim.is_settled and 0 < self.question.certifying < goal.spent - before:
                    return
                yield replace(step, doing=step.doing or strategy.name)
            elif isinstance(step, Lower):
                retest_if_optimal(found := _plainest(step, strategy, goal), goal)
                yield found
            elif isinstance(step, Upper):
                if not (strategy.refutes and (step.certificate or strategy.refutes.covers(step.scope))):
                    raise InternalError(f"the strategy {strategy.name!r} may not refute {step.scope}")
                yield trusted(step, goal)
            else:
                yield step


def _after_the_passes(goal: Goal) -> Iterator[Lower | None]:
    """The witness that is to be shrunk, once its plug-ins agree with it, and then the plainest form of it."""
    given = goal.question.subject
    if broken := next((rule for rule in goal.rules if not rule.holds(given.instance)), None):
        raise BadInput(f"the intervals do not satisfy the constraint {broken.name}")
    goal.require_repeatable(given.instance, colors := goal.count(given.instance))
    if given.colors not in (None, colors):
        raise CheckFailed(f"the witness is wrong: it claims colors {given.colors}, but the replay gives {colors}")
    yield measured(Lower(given.instance, "the user"), goal)
    yield measured(Lower(simplify(given.instance, replace(goal, colors=colors).is_met_by), "the passes"), goal)


def _aiming(goal: Goal, aim: Aim) -> Goal:
    lower, question = goal.sides.lower, goal.question
    if question.command == "shrink":  # Each smaller size is a search of its own.
        goal = replace(goal, question=replace(question, scope=aim.scope, colors=aim.colors), notes={})
    is_in_scope = lower and question.command != "shrink"
    return replace(goal, colors=aim.colors, best=lower.instance if lower and is_in_scope else Instance())


def _plainest(step: Lower, strategy: Strategy, goal: Goal) -> Lower:
    if (known := measured(step, goal)) is None:
        raise InternalError(f"the strategy {strategy.name!r} proposed what does not answer the question")
    most = MOST_FOR_OTHERS if goal.question.algorithm else MOST_SIMPLIFIED
    if goal.colors and isinstance(step.example, Instance) and known.size <= most:
        plain = simplify(step.example, replace(goal, colors=known.colors).is_met_by)
        known = measured(Lower(plain, step.found_by), goal) or known
    if known.instance:
        goal.require_repeatable(known.instance, known.colors)
    return known


def _undecided(goal: Goal, ended: Sequence[Upper | GaveUp], aim: Aim) -> Undecided:
    """More memory might help, so its lack outranks all else. Only an exhausted scope is ever named as empty."""
    gave_up = [step for step in ended if isinstance(step, GaveUp)]
    if lack := next((step for step in gave_up if step.reason is Reason.MEMORY), None):
        return Undecided(goal.colors, goal.scope, Reason.MEMORY, lack.detail)
    detail = next((step.detail for step in reversed(gave_up) if step.detail), advice(goal, aim.is_settled))
    scopes = [replace(step.scope, constraints=goal.scope.constraints) for step in ended if isinstance(step, Upper)]
    if not scopes or not goal.colors:
        return Undecided(goal.colors, goal.scope, gave_up[-1].reason if gave_up else Reason.GAVE_UP, detail)
    widest = max(reversed(scopes), key=lambda scope: sum(map(scope.covers, scopes)))
    return Undecided(goal.colors, widest, Reason.SCOPE, detail)
