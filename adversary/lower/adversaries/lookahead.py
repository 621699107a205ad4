"""An adversary for algorithms that remember. It tries each move on a copy, and keeps only those that gain.

A *site* is the place of a future cover. Below the cover stand columns, which collect as many different colors as they
can. Where the algorithm offers only colors that a site has, intervals are spent far away until it changes its mind.
"""

from collections import Counter
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from math import ceil, inf
from random import Random
from typing import NamedTuple, TypeVar

from adversary.lower.adversaries.published import extreme_lengths
from adversary.lower.adversaries.referee import Match, Referee
from adversary.values.errors import PluginError
from adversary.values.instance import Instance
from adversary.values.interval import Ends, Interval
from adversary.values.scope import Scope

NO_BOUND = "the colors keep rising at this omega, so no bound is in sight"
RISING = 5  # Times omega, which FirstFit never passes. Fewer colors are no sign of anything.
MAX_SIZE = 20_000
MAX_COLUMNS = 512
SITES = (1, 6, 24, 96, 384)
ODDITIES = 12

T = TypeVar("T")
Trying = Generator[None, None, T]  # It pauses after each interval.


class Design(NamedTuple):
    """A site, if it begins at 0."""

    cover: Interval
    columns: list[Interval]  # They meet the cover, and not each other.


@dataclass
class CoverSite:
    place: int
    colors: set[int] = field(default_factory=set)
    heights: Counter[int] = field(default_factory=Counter)  # Of the columns in use.


def matches(referee: Referee) -> Iterator[Match]:
    """Each design is tried from nothing, and on top of the best, in case the algorithm keeps several palettes."""
    seeker, gained_at = Seeker(referee), 0.0
    best, scope = Match(referee), referee.goal.scope
    notable = inf if scope.max_size or scope.window or scope.cells else RISING * referee.goal.omega
    for design in designs(scope):
        for start in [Match(referee), best] if best.intervals else [best]:
            reached = 0
            # An algorithm may never offer an old color again. Then many sites must collect it while they can.
            for sites in SITES:
                for match in seeker.attempt(start, design, sites):
                    if match.colors > best.colors:
                        best, gained_at = match, referee.effort
                    is_rising = best.colors > notable and referee.effort < 10 * gained_at
                    referee.remark = NO_BOUND if is_rising else ""
                    yield best
                if len(match.intervals) >= MAX_SIZE and match.colors == best.colors:
                    return
                if match.colors <= reached:
                    break
                reached = match.colors
    referee.remark = ""


def designs(scope: Scope) -> Iterator[Design]:
    family, grid = scope.family, scope.grid
    if family.longest is None:
        scales = [Fraction(1), Fraction(2**20), *([Fraction(1, 2**20)] if grid == "real" else [])]
        sizes = [(short, 2 * MAX_COLUMNS * short, short) for short in scales]
    else:
        shortest, longest = extreme_lengths(scope)
        tick = shortest / 64 / ceil(longest / shortest) if grid == "real" else Fraction(1, grid)
        sizes = [(shortest, longest, tick), (shortest, shortest, tick), (longest, longest, tick)]
    for ends in dict.fromkeys([family.ends, *((each,) for each in family.ends[:2])]):
        yield from (_packed(ends, *size) for size in dict.fromkeys(sizes))


def _packed(kinds: tuple[Ends, ...], short: Fraction, long: Fraction, tick: Fraction) -> Design:
    """The most columns: each ends as early as it can.

    >>> _packed(((True, True), (False, False)), Fraction(1), Fraction(1), Fraction(1, 2))
    Design(cover=[1,2], columns=[[0,1], (1,2), [2,3]])
    """
    cover, columns = Interval(short, short + long, *kinds[0]), list[Interval]()
    while len(columns) < MAX_COLUMNS:
        start = columns[-1].right if columns else Fraction(0)
        near = (Interval(left, left + short, *ends) for left, ends in product((start, start + tick), kinds))
        fitting = [each for each in near if each.meets(cover) and not (columns and each.meets(columns[-1]))]
        if not fitting:
            break
        columns.append(min(fitting, key=lambda each: (each.right, each.right_closed)))
    return Design(cover, columns)


class Seeker:
    """No match is changed once it has been yielded: every move is made on a copy."""

    def __init__(self, referee: Referee) -> None:
        self._referee, self._goal, self._random = referee, referee.goal, Random(referee.goal.question.seed)
        self._copy = Match.copy if self._copies_are_true() else Match.replayed

    def attempt(self, start: Match, design: Design, sites: int) -> Iterator[Match]:
        self._match, self._design = start, design
        self._free = ceil(max((each.right + 1 for each in start.intervals), default=0))  # All from here on is empty.
        yield start
        for _ in self._gains([CoverSite(self._far()) for _ in range(sites)]):
            yield self._match
            if len(self._match.intervals) >= MAX_SIZE:
                return
        yield self._match

    def _gains(self, sites: list[CoverSite]) -> Trying[None]:
        while True:
            # The fullest go first, since a move in one site may change what the algorithm offers in the next.
            for site in sorted(sites, key=lambda site: -len(site.colors)):
                while (yield from self._collect(site, self._match)):
                    pass
            best = max(sites, key=lambda site: len(site.colors))
            if (yield from self._stack(self._design.cover.shifted(best.place))):
                sites[sites.index(best)] = CoverSite(self._far())
            elif not (yield from self._steer(best)):
                stuck = self._match
                while (yield from self._explore()):
                    pass
                if self._match is stuck:
                    return

    def _collect(self, site: CoverSite, match: Match, in_any_column: bool = False) -> Trying[bool]:
        """Goes on from the match with one more color in the site, if a column gets one."""
        heights, room = site.heights, max(self._goal.omega - 1, 1)
        near = range(min(len(self._design.columns), 2 * len(heights) + 8))
        unfilled = sorted((column for column in near if heights[column] < room), key=heights.__getitem__)
        # A low column leaves room for more covers, and a high one blocks more colors.
        choices = dict.fromkeys(unfilled[:1] + unfilled[-1:])
        for column in [self._random.choice(unfilled)] if in_any_column else choices:
            trial = self._copy(match)
            color = yield from self._show(trial, self._design.columns[column].shifted(site.place))
            if color and color not in site.colors:
                heights[column] += 1
                site.colors.add(color)
                self._match = trial
                return True
        return False

    def _stack(self, interval: Interval) -> Trying[bool]:
        """Shows it as often as omega allows, if that brings a new color."""
        trial = self._copy(self._match)
        while (yield from self._show(trial, interval)):
            pass
        if gains := trial.colors > self._match.colors:
            self._match = trial
        return gains

    def _steer(self, site: CoverSite) -> Trying[bool]:
        """Lone intervals use up what the algorithm prefers. Fans promote the colors that it likes less."""
        match, omega, (cover, columns) = self._match, self._goal.omega, self._design
        if len(site.colors) in (match.colors, len(columns) * max(omega - 1, 1)):
            return False
        patience = 20 + 6 * match.colors + 3 * len(match.intervals) // max(match.colors, 1)
        for blockers in dict.fromkeys((0, omega - 1, omega // 2)):
            trial, fan = self._copy(match), [cover] * blockers + columns[:patience] * (omega - blockers)
            for _ in range(max(patience // len(fan), 4) if blockers else patience):
                place = self._far(None if blockers else columns[0].right)
                for interval in fan if blockers else columns[:1]:
                    if not (yield from self._show(trial, interval.shifted(place))):
                        return False
                if (yield from self._collect(site, trial, in_any_column=True)):
                    return True
        return False

    def _explore(self) -> Trying[bool]:
        """An odd length, kind or place may have a palette of its own."""
        scope, random = self._goal.scope, self._random
        for _ in range(ODDITIES):
            scale = 2 ** random.randint(0, min(8 + self._match.colors, 100))
            grid = 12 * scope.family.coarsest_grid if scope.grid == "real" else scope.grid
            if scope.family.longest is None:
                length = Fraction(scale) ** (random.choice((1, -1)) if scope.grid == "real" else 1)
            else:
                steps = scope.family.steps(grid)
                length = Fraction(random.choice((steps[0], steps[-1], random.choice(steps[: 10**9]))), grid)
            skipped = Fraction(random.randrange(grid * (1 if scope.window else min(scale, 2**20))), grid)
            left = self._far(skipped + length) + skipped
            if (yield from self._stack(Interval(left, left + length, *random.choice(scope.family.ends)))):
                return True
        return False

    def _show(self, trial: Match, interval: Interval) -> Trying[int]:
        """The color, or 0 if the move is not allowed. Then the trial is as it was."""
        yield
        referee, is_narrow = self._referee, bool(self._goal.rules or self._goal.scope.cells)
        referee.effort += 3e-5 + 2e-5 * len(trial.intervals) * is_narrow
        if not trial.has_room_for(interval) or trial.foul(interval):
            return 0
        return 0 if is_narrow and referee.flaw(Instance([*trial.intervals, interval])) else trial.show(interval)

    def _far(self, width: Fraction | None = None) -> int:
        """Where an empty stretch of this width begins, or one that holds a site."""
        width = width or max(self._design.cover.right, self._design.columns[-1].right)
        place, self._free = self._free, self._free + ceil(width) + 1
        return place

    def _copies_are_true(self) -> bool:
        """A deep copy shares what a closure holds, and fails on a generator."""
        shape, height = next(designs(self._goal.scope)).columns[0], min(self._goal.omega, 3)
        moves = [shape.shifted(n // height * ceil(shape.right + 1)) for n in range(24)]
        coloring, match = list(map(Match(self._referee).show, moves)), Match(self._referee)
        try:
            return [(match.copy().show(move), match.show(move)) for move in moves] == [(c, c) for c in coloring]
        except PluginError:
            return False
