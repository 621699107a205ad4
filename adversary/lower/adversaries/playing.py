"""An adversary is a function `play(show, omega)`. It runs in a thread, so that it can be paused between two moves."""

import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from inspect import isgenerator
from queue import SimpleQueue
from threading import Thread
from typing import Any

from adversary.lower.adversaries.referee import Match, Referee, refereed
from adversary.models.goal import Goal
from adversary.plugins.blame import Patience, PluginHangs, blamed, is_users
from adversary.plugins.spec import Spec
from adversary.values.errors import BadInput, PluginError
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.steps import Strategy

Show = Callable[[Interval], int]
Play = Callable[[Show, int], object]


def played(goal: Goal, name: str, play: Play) -> Strategy:
    """For a play that knows nothing of the scope's limits: the match ends at its first move beyond them."""

    def matches(referee: Referee) -> Iterator[Match]:
        match = Match(referee)
        with closing(_Player(play, goal.omega, nullcontext)) as player:
            while (move := player.move()) and not match.foul(move) and match.has_room_for(move):
                player.color = match.show(move)
                yield match

    return refereed(goal, name, matches)


def users(goal: Goal, spec: Spec) -> Strategy:
    """The user's own play, which is told of its faults by their line."""

    def matches(referee: Referee) -> Iterator[Match]:
        patience, match, referee.remarks_on_flaws = Patience(goal.limits.seconds), Match(referee), True

        @contextmanager
        def watched() -> Iterator[None]:
            try:
                with patience.timed(), blamed(spec.name):
                    yield
            except PluginHangs as hang:
                raise PluginHangs(f"{hang}{player.line()}") from hang

        with patience.timed():
            play = spec.load()
        if not callable(play):
            raise PluginError(f"{spec.name} is not an adversary: it must be a function play(show, omega)")
        with closing(player := _Player(play, goal.omega, watched)):
            while move := player.move():
                if foul := match.foul(move):
                    raise PluginError(f"the plug-in {spec.name} showed {move}{player.line()}, which {foul}")
                if not match.has_room_for(move):
                    referee.remark = f"{spec.name} was stopped{player.line()}: no room for {move} in {goal.scope}"
                    return
                player.color = match.show(move)
                yield match

    return refereed(goal, spec.name, matches)


class _Over(BaseException):
    """Ends a play from within `show`. `except Exception` does not catch it."""


class _Player:
    """Only one of the two threads runs at any time, so a seed still fixes every step."""

    def __init__(self, play: Play, omega: int, watched: Callable[[], AbstractContextManager[None]]) -> None:
        self._play, self._omega, self._watched = play, omega, watched
        self._moves: SimpleQueue[Interval | BaseException | None] = SimpleQueue()
        self._colors: SimpleQueue[int | None] = SimpleQueue()
        self._thread = Thread(target=self._run, daemon=True)
        self.color = 0  # Of the last move.

    def move(self) -> Interval | None:
        """None once the play has returned."""
        with self._watched():
            if self.color:
                self._colors.put(self.color)
            else:
                self._thread.start()
            if isinstance(move := self._moves.get(), BaseException):
                raise move
        return move

    def line(self) -> str:
        """Where the user's code stands."""
        frame = sys._current_frames().get(self._thread.ident or 0)
        theirs = [each for each in traceback.extract_stack(frame) if is_users(each.filename)] if frame else []
        return f" at {theirs[-1].filename}, line {theirs[-1].lineno}" if theirs else ""

    def close(self) -> None:
        self._colors.put(None)

    def _run(self) -> None:
        try:
            if isgenerator(self._play(self._show, self._omega)):
                raise BadInput("an adversary calls show(interval), and does not yield")
            self._moves.put(None)
        except BaseException as error:
            self._moves.put(error)

    def _show(self, interval: Any) -> int:
        self._moves.put(Instance([interval])[0])
        if (color := self._colors.get()) is None:
            raise _Over
        return color
