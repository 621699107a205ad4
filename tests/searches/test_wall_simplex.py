from adversary.lower.simplex.strategy import offer
from adversary.models.goal import Goal
from adversary.question import Question
from adversary.solving.scheduler import decide
from adversary.values.limits import Limits
from adversary.values.steps import Lower


def goal_of(omega, colors, **options):
    return Goal.of(Question.of(omega, colors, challenge=True, **options), Limits(60, 2**30))


def test_it_finds_47_colors_at_omega_20_with_lengths_just_above_1():
    goal = goal_of(20, 47, family="bounded", sigma="101/100", grid="real")
    outcome = decide(goal, list(offer(goal)), lambda doing: None, budget=60)
    assert isinstance(outcome, Lower)
    assert goal.is_met_by(outcome.instance)


def test_a_small_search_is_left_to_the_others():
    assert not list(offer(goal_of(7, 15)))
    (strategy,) = offer(goal_of(8, 16))
    assert strategy.delay > 0
    assert strategy.refutes is None
