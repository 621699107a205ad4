"""The counted wall, grown around the top as far as it is needed. docs/proofs/models.md has the argument.

Only some placements need support, so having no solution refutes. Those that a solution uses without support need it
from then on, which brings in their neighbors and the layers that hold them.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, takewhile

from adversary.models.asking import End, Loose, Solving, Work, counts, grids_to_try
from adversary.models.goal import Goal
from adversary.models.grid import Placements, around, within_hops
from adversary.models.model import Demand
from adversary.models.placed import LITERALS_PER_KIND, MOST_KINDS, Counted
from adversary.values.interval import Interval
from adversary.values.scope import Scope
from adversary.values.steps import Steps, Strategy, TooLarge, Working, in_turns
from adversary.verifier.bounds import stopping_bound

KINDS_PER_EFFORT = 3000
MOST_KINDS_IN_A_DIVE = 4000
DEEPEST_DIVE = 10
TYPICAL_OMEGA = 24
SHORTFALLS = 0, 1, 2, 0, 4, 0, 8, 12  # Where dives aim: in twelfths of the way from the upper bound to the lower.
ROUNDS = 4  # Of those. About every other dive reaches an aim that any can.
OWN_GRID = 3  # The share of the dives on it, for unit lengths. For others, the wall simplex finds more.


def offer(goal: Goal) -> Iterator[Strategy]:
    if not counts(goal, ()):
        return
    local = [rule for rule in goal.imposed if rule.is_local and rule.is_countable]
    takes_all = counts(goal, goal.imposed)
    grids, finding = grids_to_try(goal), partial(Solving, goal, goal.imposed)
    if takes_all and not goal.challenges_bound:
        for grid in sorted(grids):  # What a coarse grid can reach, it reaches far sooner.
            name = f"counted wall on grid {grid}, from above (CP-SAT)"
            delay = goal.spent + goal.turn if goal.question.colors else 0
            share = OWN_GRID if grid == goal.scope.grid and goal.scope.family.is_unit and not delay else 1
            yield Strategy(name, partial(_for_each_top, _descend, finding(), grid), share=share, delay=delay)
    for grid in grids:
        name = f"counted wall on grid {grid}"
        if goal.scope.grid == grid or local == goal.imposed:
            solving, scope = Solving(goal, local, stays_local=True), goal.scope_under(local, grid=grid, window=None)
            steps = partial(_for_each_top, _is_empty, solving, grid, scope)
            yield Strategy(f"{name} (CP-SAT)", steps, scope)
        if takes_all and local != goal.imposed:
            yield Strategy(f"{name}, every constraint (CP-SAT)", partial(_for_each_top, _is_empty, finding(), grid))


def lessons(goal: Goal) -> Steps:
    """Before a proof: rules that list no cases learn those that the fullest walls break, and so have rows."""
    rules = [rule for rule in goal.imposed if rule.is_local and rule.is_countable]
    rules, grid = [rule for rule in rules if rule.is_encoded or rule.offenses], goal.scope.grid
    if grid == "real" or not any(rule.offenses for rule in rules):
        return
    question = replace(goal.question, omega=goal.omega or TYPICAL_OMEGA)
    with suppress(TooLarge):
        for top in goal.scope.family.shapes(grid):
            for colors in [goal.colors] if goal.colors else count(TYPICAL_OMEGA):
                solving = Solving(replace(goal, question=question, colors=colors), rules)
                near = within_hops(solving.goal.demand, grid, top, 2, relaxed=True)
                steps = solving.briefly(Counted(solving.goal.demand, near))
                yield from takewhile(lambda step: isinstance(step, Working), steps)
                if solving.emptied:
                    break


def has_dived(goal: Goal) -> bool:
    """Whether the best wall is from a dive on the question's own grid. It is then likely to be near the optimum."""
    return goal.notes.get(_dive) == (goal.scope.grid, goal.colors - 1)


@dataclass
class _Growth:
    """The placements that need support, around one top.

    It grows by whole hops while they fit, since a gap among the supported placements multiplies the kinds of layer.
    """

    grid: int
    top: Interval
    used: set[Interval]  # The top, and what solutions have used.
    hops: int = 2  # 0 once whole hops have too many kinds of layer. Then only the used placements need support.
    most_kinds: int = MOST_KINDS

    def placements(self, demand: Demand) -> Placements:
        if self.hops:
            return within_hops(demand, self.grid, self.top, self.hops, relaxed=True)
        return around(demand, self.grid, self.top, self.used)

    def ask(self, demand: Demand, ask: Callable[[Counted], Work[End | Loose]]) -> Work[End | Loose]:
        """With too many kinds of layer it gives up whole hops, and after that pays for listing more."""
        while True:
            with suppress(TooLarge):
                return (yield from ask(Counted(demand, self.placements(demand), most_kinds=self.most_kinds)))
            if self.hops:
                self.hops = 0
                continue
            demand.require_room(self.most_kinds * LITERALS_PER_KIND)
            self.most_kinds *= 3
            yield Working(self.most_kinds / KINDS_PER_EFFORT)

    def grow(self, solution: Loose) -> bool:
        """False if there is nothing to add, as when a constraint on the order has not told the model all."""
        self.used = self.used.union(solution.intervals)
        self.hops += bool(self.hops)
        return not set(solution.intervals) <= set(solution.ranking)


def _for_each_top(
    case: Callable[[Solving, _Growth], Work[bool]], solving: Solving, grid: int, scope: Scope | None = None
) -> Steps:
    tops, empty = solving.goal.scope.family.shapes(grid), list[bool]()

    def steps(top: Interval) -> Steps:
        empty.append((yield from case(solving, _Growth(grid, top, {top}))))

    for _, step in in_turns((Strategy(str(top), partial(steps, top)) for top in tops), solving.goal.turn):
        yield step
    if scope and sum(empty) == len(tops):
        yield solving.exhausted(scope)


def _is_empty(solving: Solving, growth: _Growth) -> Work[bool]:
    goal, effort = solving.goal, solving.refuting_effort()
    while isinstance(end := (yield from growth.ask(goal.demand, partial(solving.settle, effort=effort))), Loose):
        # In a maximization, `_descend` dives from the first relaxation, and aims higher.
        if not goal.challenges_bound and (goal.question.colors or growth.hops != 2):
            yield from _dive(Solving(goal, solving.rules), growth, end)
        if not growth.grow(end):
            return False
    return end is End.EMPTY


def _descend(solving: Solving, growth: _Growth) -> Work[bool]:
    """Bisects for the most colors that the first relaxation allows, and dives from many solutions. This only finds."""
    goal, key, upper = solving.goal, (__name__, growth.grid, growth.top), solving.goal.sides.upper

    def aiming(colors: int, tries: int = 0) -> Solving:
        return Solving(replace(goal, colors=colors), solving.rules, tries=tries)

    def solution(aim: Solving) -> Work[End | Loose]:
        return growth.ask(aim.goal.demand, aim.briefly)

    cited = stopping_bound(goal.scope.family, growth.grid, goal.omega).value
    low, high = goal.notes.get(key, (0, min(cited, (goal.question.colors or cited) + 1)))
    while (low := max(low, goal.colors - 1)) < high:
        middle = (low + high + 1) // 2
        is_allowed = isinstance((yield from solution(aiming(middle))), Loose)
        low, high = goal.notes[key] = (middle, high) if is_allowed else (low, middle - 1)
    most = min(high, goal.question.colors or (upper and upper.colors_allowed(goal.omega)) or high)
    for tries, shortfall in enumerate(SHORTFALLS * ROUNDS if most >= goal.colors else (), goal.colors * 100):
        colors = most - (most - goal.colors) * shortfall // 12
        goal.notes[_dive] = growth.grid, colors
        # A solution with a color to spare leads to a wall more often.
        end = yield from solution(aiming(min(colors + 1, high), tries))
        yield from _dive(aiming(colors, tries), growth, end)
    return False


def _dive(solving: Solving, growth: _Growth, end: End | Loose) -> Work[None]:
    """Keeps a solution's placements and their ranking, and adds what could support the outer ones. This only finds."""
    demand, kept = solving.goal.demand, {growth.top}
    offered = growth.placements(demand)
    with suppress(TooLarge):
        for _ in range(DEEPEST_DIVE):
            if not isinstance(end, Loose):
                return
            kept |= set(end.intervals)
            barred, ranking = offered.barred | (offered.supported - kept), [p for p in end.ranking if p in kept]
            offered = replace(around(demand, growth.grid, growth.top, kept), barred=barred, ranking=ranking)
            end = yield from solving.briefly(Counted(demand, offered, "support", MOST_KINDS_IN_A_DIVE))
