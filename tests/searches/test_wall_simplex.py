from adversary.core.limits import Limits
from adversary.searches.goal import Goal
from adversary.searches.question import Question
from adversary.searches.scheduler import decide
from adversary.searches.strategies.wall_simplex import offer
from adversary.searches.strategy import Proposal


def goal_of(omega, colors, **options):
    return Goal.of(Question.of(omega, colors, challenge=True, **options), Limits(60, 2**30))


def test_it_finds_47_colors_at_omega_20_with_lengths_just_above_1():
    goal = goal_of(20, 47, family="bounded", sigma="101/100", grid="real")
    outcome = decide(goal, list(offer(goal)), lambda doing: None, budget=60)
    assert isinstance(outcome, Proposal)
    assert goal.is_met_by(outcome.instance)


def test_a_small_search_is_left_to_the_others():
    assert not list(offer(goal_of(7, 15)))
    (strategy,) = offer(goal_of(8, 16))
    assert strategy.delay > 0
    assert strategy.refutes is None
