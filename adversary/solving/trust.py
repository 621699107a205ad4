"""A bound under a user's constraint is only as true as that code. These tests come before it counts."""

from dataclasses import replace

from adversary.models.goal import Goal
from adversary.rules.loaded import Loaded
from adversary.rules.proofs import grounds
from adversary.rules.self_check import require_trust
from adversary.solving.plan import SOLVERS, offered
from adversary.values.errors import PluginError
from adversary.values.instance import Instance
from adversary.values.steps import GaveUp, Lower, Upper, Working, in_turns

# A look beside the question must not hold its answer back, so it gets little effort, and only small models.
GLANCE = 0.3
GLANCE_MEMORY = 2**25


def trusted(bound: Upper, goal: Goal) -> Upper | GaveUp:
    """The bound, with what it has assumed of each plug-in. A plug-in that is caught in a slip raises."""
    if not (used := _plugins_under(bound, goal)):
        return bound
    if not goal.question.algorithm:
        if doubt := require_trust(used, goal.scope, bound.omega, goal.best):
            return GaveUp(detail=doubt)
        _search_on_the_predicates_alone(bound, goal)
    return replace(bound, assumed={rule.name: grounds(rule, goal.scope.family) for rule in used})


def retest_if_optimal(found: Lower, goal: Goal) -> None:
    """A bound may come before the witness that reaches it, and slips show best near the optimum."""
    bound = goal.sides.upper
    if bound and bound.assumed and not goal.question.algorithm and found.colors == bound.colors_allowed(goal.omega):
        require_trust(_plugins_under(bound, goal), goal.scope, bound.omega, found.instance)


def _plugins_under(bound: Upper, goal: Goal) -> list[Loaded]:
    return [rule for rule in goal.rules if not rule.is_built_in and rule.name in bound.scope.constraints]


def _search_on_the_predicates_alone(bound: Upper, goal: Goal) -> None:
    """For what the bound excludes. That need not be what the goal seeks, which may well exist."""
    suspects = [rule for rule in goal.rules if not rule.is_trusted and (rule.is_encoded or rule.survives)]
    if not suspects or not goal.omega or (most := bound.colors_allowed(goal.omega)) is None:
        return
    scope = goal.scope if bound.scope.covers(goal.scope) else replace(bound.scope, constraints=goal.scope.constraints)
    blind = [rule.blindfolded() if rule in suspects else rule for rule in goal.rules]
    question = replace(goal.question, scope=scope, colors=most + 1, challenge=False)
    limits = replace(goal.limits, memory=GLANCE_MEMORY, workers=1)
    if found := _glance(Goal(question, most + 1, limits, blind, turn=GLANCE / 6)):
        names = "; ".join(f"{rule.name}, {rule.where('encode')}" for rule in suspects)
        raise PluginError(
            f"every predicate accepts {found}, but a plug-in's encoding is too tight to allow it, "
            f"or it declares a reduction that it does not survive: {names}"
        )


def _glance(goal: Goal) -> Instance:
    spent = 0.0
    for _, step in in_turns((replace(each, share=1) for each in offered(goal, SOLVERS)), goal.turn):
        if isinstance(step, Lower):
            return step.instance
        if (spent := spent + (step.effort if isinstance(step, Working) else 0)) > GLANCE:
            break
    return Instance()
