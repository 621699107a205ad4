"""The search for programs, as a strategy for intervals of any length at one omega."""

from collections.abc import Iterator
from functools import partial

from adversary.lower.programs.lines import SMALL_RUN, expanded, needed_for, program_of
from adversary.models.goal import Goal
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED
from adversary.values.programs import Program
from adversary.values.steps import Lower, Steps, Strategy, TooLarge, Working

NAME = "the search for programs"
HIGHEST_OMEGA = 50  # The time grows with its sixth power, and is about a minute here.
WOVEN = range(6, 9)  # Below, plain joins are the best possible. Above, there are too many pieces.
DELAY = 0.1  # So that a search which the library settles never loads Numba.
INTERVALS_PER_EFFORT = 50_000


def offer(goal: Goal) -> Iterator[Strategy]:
    family = goal.scope.family
    suits = family.longest is None and CLOSED in family.ends and 0 < goal.omega <= HIGHEST_OMEGA
    if suits and not goal.challenges_bound:
        yield Strategy(NAME, partial(_steps, goal), share=2, delay=0 if goal.question.challenge else DELAY)


def _steps(goal: Goal) -> Steps:
    from adversary.lower.programs.search import JoinSearch, memory_needed  # Numba is slow to import.
    from adversary.lower.programs.weaving import Weaving

    def example_at(last: int) -> Instance | Program:
        program = program_of(needed_for(last, list(search.lines)), {})
        return expanded(program) if program.size <= SMALL_RUN else program

    omega, is_limited = goal.omega, goal.scope.is_limited
    if memory_needed(omega) > goal.limits.memory:
        raise TooLarge
    search = goal.notes[JoinSearch] = goal.notes.get(JoinSearch) or JoinSearch(omega)
    while search.colors < (goal.question.colors or 5 * omega) and search.add_color():
        yield Working((omega / 65) ** 5, f"{search.colors} colors by joins")
    for colors in range(search.colors, goal.colors - 1, -1):
        if not is_limited:
            yield Lower(example_at(search.wall(omega, colors)), NAME)
            break
        # Only a listed run can be tested against limits and constraints.
        if (size := search.size(omega, colors)) <= min(goal.scope.max_size or SMALL_RUN, SMALL_RUN):
            if isinstance(run := example_at(search.wall(omega, colors)), Instance) and goal.is_met_by(run):
                yield Lower(run, NAME)
                break
            yield Working(size / INTERVALS_PER_EFFORT)
    if search.colors < goal.colors and omega in WOVEN and not is_limited:
        weaving = goal.notes[Weaving] = goal.notes.get(Weaving) or Weaving(search, omega)
        for effort in goal.notes.setdefault(weaving, weaving.work()):
            if weaving.colors >= goal.colors:
                yield Lower(example_at(weaving.wall()), NAME)
                return
            yield Working(effort, "joins that interleave colors")
