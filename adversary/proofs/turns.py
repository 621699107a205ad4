"""Several searches share one core. Only one runs at a time, so none needs a lock."""

import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from queue import SimpleQueue
from typing import Any, NamedTuple

from adversary_solvers.process import clock

Work = Callable[[Callable[[str], None]], Iterator[Any]]  # It often says through its argument what it is doing.


class Turn(NamedTuple):
    work: Work
    delay: float = 0  # The seconds that each of the others gets before this one begins.
    share: float = 1


class _Over(BaseException):
    """Unwinds a search whose results are no longer wanted, or says that it has no more."""


def in_turns(turns: Sequence[Turn]) -> Generator[Any, None, None]:
    """All that the searches yield or say. Whichever has had the least time goes next."""
    with ExitStack() as stack:
        steps = [stack.enter_context(closing(_stepwise(turn.work))) for turn in turns]
        spent = {number: turn.delay for number, turn in enumerate(turns)}
        while spent:
            number, start = min(spent, key=spent.__getitem__), clock.now()
            if (step := next(steps[number], None)) is None:
                del spent[number]
            else:
                spent[number] += (clock.now() - start) / turns[number].share
                yield step


def _stepwise(work: Work) -> Generator[Any, None, None]:
    """A thread holds the search's place while it waits for its next turn."""
    said, may_go_on = SimpleQueue[Any](), SimpleQueue[bool]()

    def say(step: object) -> None:
        said.put(step)
        if not may_go_on.get():
            raise _Over

    def run() -> None:
        try:
            for result in work(say):
                say(result)
            raise _Over
        except BaseException as ending:
            said.put(ending)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        with suppress(_Over):
            while not isinstance(step := said.get(), BaseException):
                yield step
                may_go_on.put(True)
            raise step
    finally:
        may_go_on.put(False)
        thread.join()
