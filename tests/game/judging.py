"""Judges a finished game from its intervals and colors alone."""

from collections.abc import Callable, Iterator
from itertools import combinations

from adversary.lower.game.playing import play
from adversary.values.family import Family
from adversary.values.game import BuilderStrategy
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.verifier.replay import omega


def judged(strategy: BuilderStrategy, family: Family, choose: Callable[[list[int]], int], proper: bool = False) -> None:
    """Painter chooses among the free colors that he has used and one new one. He takes the last only if he must."""
    played: list[tuple[Interval, int]] = []

    def show(interval: Interval) -> int:
        taken = {color for old, color in played if old.meets(interval)}
        most = min(strategy.colors - 1, max((color for _, color in played), default=0) + 1)
        played.append((interval, choose([c for c in range(1, most + 1) if c not in taken] or [strategy.colors])))
        return played[-1][1]

    play(strategy, family, show)
    intervals = [interval for interval, _ in played]
    assert len({color for _, color in played}) == strategy.colors
    assert all(map(family.admits, intervals))
    assert omega(Instance(intervals)) <= strategy.omega
    assert not proper or all(a.contains(b) == b.contains(a) for a, b in combinations(intervals, 2))


def every_painter() -> Iterator[Callable[[list[int]], int]]:
    """Each must have played its game before the next is asked for."""
    waiting: list[list[int]] = [[]]
    while waiting:
        script, made = waiting.pop(), []

        def choose(free: list[int], script: list[int] = script, made: list[int] = made) -> int:
            if len(made) >= len(script):
                waiting.extend([*made, other] for other in free[1:])
            made.append(script[len(made)] if len(made) < len(script) else free[0])
            return made[-1]

        yield choose
