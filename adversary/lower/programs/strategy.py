"""The search for programs, as a strategy for intervals of any length at one omega."""

from collections.abc import Iterator
from functools import partial

from adversary.lower.programs.lines import SMALL_RUN, expanded, needed_for, program_of
from adversary.models.goal import Goal
from adversary.values.interval import CLOSED
from adversary.values.programs import Program
from adversary.values.steps import Lower, Steps, Strategy, TooLarge, Working

NAME = "the search for programs"
HIGHEST_OMEGA = 50  # The time grows with its sixth power, and is about a minute here.
DELAY = 0.1  # So that a search which the library settles never loads Numba.
INTERVALS_PER_EFFORT = 50_000


def offer(goal: Goal) -> Iterator[Strategy]:
    family = goal.scope.family
    suits = family.longest is None and CLOSED in family.ends and 0 < goal.omega <= HIGHEST_OMEGA
    if suits and goal.colors <= goal.notes.get(NAME, 5 * goal.omega) and not goal.challenges_bound:
        yield Strategy(NAME, partial(_steps, goal), share=4, delay=0 if goal.question.challenge else DELAY)


def _steps(goal: Goal) -> Steps:
    from adversary.lower.programs.search import JoinSearch, memory_needed  # Numba is slow to import.

    omega = goal.omega
    if memory_needed(omega) > goal.limits.memory:
        raise TooLarge
    search = goal.notes[JoinSearch] = goal.notes.get(JoinSearch) or JoinSearch(omega)
    while search.colors < (goal.question.colors or 5 * omega):
        if not search.add_color():
            goal.notes[NAME] = search.colors  # No higher aim needs to ask again.
            break
        yield Working((omega / 65) ** 5, f"{search.colors} colors by joins")
    for colors in range(search.colors, goal.colors - 1, -1):
        is_small = search.size(omega, colors) <= SMALL_RUN
        if goal.scope.is_limited and not is_small:  # Only a listed run can be tested against limits and constraints.
            continue
        program = program_of(needed_for(search.wall(omega, colors), list(search.lines)), {})
        example = expanded(program) if is_small else program
        if isinstance(example, Program) or not goal.scope.is_limited or goal.is_met_by(example):
            yield Lower(example, NAME)
            return
        yield Working(program.size / INTERVALS_PER_EFFORT)
