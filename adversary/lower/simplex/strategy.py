"""The wall simplex finds where a Boolean wall is too large, and for every omega at once. Its walls are then rounded."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from adversary.models.goal import Goal
from adversary.models.serving import served
from adversary.values.steps import Lower, Steps, Strategy, Working

NAME = "the wall simplex"
TRIES = 3  # Numbers of colors for each wall, from the most that it promises down.
DELAY = 0.8  # So that a quick search never loads Numba.
PAUSE = 0.3  # Effort between two walls for a ratio. Rounding and verifying one take about as much.


def offer(goal: Goal) -> Iterator[Strategy]:
    scope, family = goal.scope, goal.scope.family
    # A wall must be repeated within the scope. Of a bare predicate, no test can tell whether it may be.
    has_rows = all(rule.is_encoded or (rule.offenses and scope.grid != "real") for rule in goal.rules)
    if (scope.max_size, scope.window, scope.cells) != (None, None, None) or not has_rows:
        return
    # With several lengths and real endpoints no solver can refute, and this finds more than SAT does.
    is_best = scope.grid == "real" and family.longest not in (None, family.shortest)
    if not goal.omega:
        # Listing a rule's cases for real endpoints is slow, so the library's walls are tried first.
        yield Strategy(NAME, partial(_for_ratio, goal), delay=6 if goal.rules and scope.grid == "real" else 0)
    elif goal.omega >= (2 if is_best else 8) and not goal.challenges_bound:
        yield Strategy(NAME, partial(_at_omega, goal), share=8 if is_best else 1, delay=DELAY)


def _at_omega(goal: Goal) -> Steps:
    from adversary.lower.simplex.integers import EFFORT, exact_counts, promise  # These load Numba.
    from adversary.lower.simplex.rounds import rounds

    for found in goal.notes.setdefault(__name__, rounds(goal.scope, goal.rules, goal.question.seed)):
        effort, most = found.effort, promise(found, goal.omega)
        for colors in range(goal.question.colors or most, goal.colors - 1, -1)[:TRIES] if most >= goal.colors else ():
            counts = exact_counts(found, goal.omega, colors)
            if counts and goal.is_met_by(wall := found.site.instance(found.best.layers, counts)):
                yield Lower(wall, NAME)
            effort += EFFORT
        yield Working(effort)


def _for_ratio(goal: Goal) -> Steps:
    """Walls of ever greater ratio."""
    from adversary.lower.simplex.integers import SLIP, best_counts
    from adversary.lower.simplex.rounds import rounds

    start, waited, pause, best, tried = goal.sides.lower, 0.0, PAUSE / 16, None, 0.0
    reached = start.ratio if start else Fraction(0)
    for found in rounds(goal.scope, goal.rules, goal.question.seed, start.instance if start else None):
        yield Working(found.effort, f"{NAME}, at {found.best.value:.4f} on {found.site.ruler.cells} cells")
        # Quotas can make a wall worth less than its value, so under them a lesser one may do better.
        if found.best.value > max(reached + SLIP, best.best.value if best else 0 if found.site.rows.quotas else tried):
            best = found
        if (waited := waited + found.effort) < pause:
            continue
        if best and (counts := best_counts(best, reached)):
            wall = served(Lower(best.site.instance(best.best.layers, counts), NAME), goal)
            if wall and wall.ratio > reached:
                reached = wall.ratio
                yield wall
        tried = best.best.value - SLIP if best else tried
        best, waited, pause = None, 0.0, min(2 * pause, PAUSE)
