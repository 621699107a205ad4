"""The one test of whether a known result serves a question: for the library, for `--start`, and within a campaign."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import floor

from adversary.models.goal import Goal
from adversary.rules.constraint import Reduction
from adversary.rules.loaded import is_repeatable
from adversary.rules.proofs import mismatch
from adversary.rules.ways import allows_all
from adversary.values.instance import Instance
from adversary.values.steps import Lower, Order, Upper
from adversary.values.witness import Witness
from adversary.verifier.examples import family_of, figures, lies_in
from adversary.verifier.fit import misfit
from adversary.verifier.replay import omega

MAX_SIZE = 1_000_000  # Of an instance that is made by repeating one.
SAMPLE = 100


def served(step: Lower | Upper, goal: Goal) -> Lower | Upper | None:
    """The result as it bears on the goal's question, if it does. An instance may be moved, mirrored or repeated."""
    if isinstance(step, Upper):
        named = [rule for rule in goal.rules if rule.name in step.scope.constraints]
        is_honest = not (step.certificate and any(mismatch(step.certificate, rule) for rule in named))
        return step if step.scope.covers(goal.scope) and is_honest else None
    if not step.instance:
        return measured(step, goal)
    versions = (measured(Lower(each, step.found_by), goal) for each in _versions(step, goal))
    if known := next(filter(None, versions), None):
        goal.require_repeatable(known.instance, known.colors)
    return known


def measured(step: Lower, goal: Goal) -> Lower | None:
    """The step with its figures, or None if its example lies outside the goal's scope or passes its omega."""
    example, instance, most = step.example, step.instance, goal.question.omega
    if isinstance(example, Order):
        return step
    if isinstance(example, Instance | Witness):
        if not instance or misfit(instance, goal.scope, most) or not all(rule.holds(instance) for rule in goal.rules):
            return None
        repeats = not most and is_repeatable(instance, goal.rules)
        return replace(step, colors=goal.count(instance), omega=omega(instance), repeats=repeats)
    # It is too large to test, so each constraint must allow all that it could hold. The game knows its own.
    family, (colors, load) = family_of(example), figures(example)
    if not lies_in(example, goal.scope) or (family and not all(allows_all(rule, family) for rule in goal.rules)):
        return None
    return replace(step, colors=colors, omega=load, repeats=family is not None)


def _versions(step: Lower, goal: Goal) -> Iterator[Instance | Witness]:
    moves: list[Callable[[Instance], Instance]] = [Instance]
    if goal.scope.is_limited or not goal.scope.family.is_symmetric:
        moves += [Instance.at_origin, lambda instance: instance.mirrored().at_origin()]
    # A large instance that breaks a rule mostly does so in a sample, which is far quicker to move and to test.
    dropping = [rule for rule in goal.rules if rule.is_trusted and Reduction.DROP in rule.survives]
    if dropping and step.size > 2 * SAMPLE:
        sample = _sample(step.instance)
        moves = [move for move in moves if all(rule.holds(move(sample)) for rule in dropping)]
    for times in dict.fromkeys((_repeats(step.instance, goal), 1)):
        for move in moves if times * step.size <= max(MAX_SIZE, step.size) else ():
            yield step.example if (move, times) == (Instance, 1) else move(step.instance).repeated(times)


def _sample(instance: Instance) -> Instance:
    """It has both outermost intervals, so it moves as the whole does."""
    arrivals = range(len(instance))
    outermost = min(arrivals, key=lambda n: instance[n].left), max(arrivals, key=lambda n: instance[n].right)
    return Instance(instance[n] for n in sorted({*arrivals[:: len(instance) // SAMPLE], *outermost}))


def _repeats(instance: Instance, goal: Goal) -> int:
    """As often as the omega has room for, or just often enough to reach the target."""
    question = goal.question
    if question.algorithm or question.command == "shrink" or not (question.omega or question.plus > 0):
        return 1
    if question.omega:
        room = question.omega // omega(instance)
        return max(1, min(room, -(-question.colors // goal.count(instance))) if question.colors else room)
    gain = goal.count(instance) - question.statement.ratio * omega(instance)
    return floor(question.plus / gain) + 1 if gain > 0 else 1
