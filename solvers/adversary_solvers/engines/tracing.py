"""An incremental CaDiCaL that can say why its clauses contradict each other."""

import socket
import subprocess
import sys
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

import pysolvers  # type: ignore[import-not-found]

from adversary_solvers.engines.cadical import Cadical

# The trace waits in another process, since a disk may be full, and CaDiCaL lets no thread of ours run beside it.
_KEEPER = "import sys; sys.stdout.buffer.writelines([line for line in sys.stdin.buffer if b'd' not in line])"


class Step(NamedTuple):
    clause: list[int]
    hints: list[int]  # Earlier steps, counted from 1, along which unit propagation refutes the clause's negation.
    given: int | None  # If there are no hints: which of the added clauses it is, counted from 0.


class Tracing(Cadical):
    def __init__(self) -> None:
        super().__init__()
        self.configure({"quiet": 1, "lrat": 1, "binary": 0})  # PySAT's own `with_proof` gives no hints.
        # These cost more than they save in many short solves.
        self.configure(dict.fromkeys(("elim", "inprocessing", "lucky", "stabilize", "shrink", "chrono"), 0))
        self.prfile, theirs = socket.socketpair()
        with theirs:
            self._keeper = subprocess.Popen(
                [sys.executable, "-I", "-S", "-c", _KEEPER],
                stdin=theirs.fileno(),
                stdout=theirs.fileno(),
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        self.prfp = pysolvers.cadical195_tracepr(self.cadical, self.prfile)
        self.given: list[list[int]] = []

    def add(self, clauses: Iterable[list[int]]) -> None:
        for clause in clauses:
            self.given.append(clause)
            pysolvers.cadical195_add_cl(self.cadical, clause)

    def delete(self) -> None:
        self._keeper.kill()
        self._keeper.wait()
        super().delete()

    def refutation(self) -> list[Step]:
        """Once, after `solve` has failed: only the steps that the empty clause needs."""
        if [] in self.given:
            return [Step([], [], self.given.index([]))]
        pysolvers.flushpr(self.prfp)
        self.prfile.shutdown(socket.SHUT_WR)
        with self.prfile.makefile("rb") as trace:
            derived = {int(name): rest for name, _, rest in (line.partition(b" ") for line in trace)}
        # The trace leaves out added clauses. They have the numbers that it skips.
        given = dict(zip((name for name in count(1) if name not in derived), range(len(self.given)), strict=False))
        needed: dict[int, Step] = {}
        waiting = {next(name for name, rest in derived.items() if rest.startswith(b"0 "))}
        while waiting:
            name = waiting.pop()
            if name in given:
                needed[name] = Step(self.given[given[name]], [], given[name])
            else:
                words = list(map(int, derived[name].split()))
                needed[name] = step = Step(words[: words.index(0)], words[words.index(0) + 1 : -1], None)
                waiting.update(hint for hint in step.hints if hint not in needed)
        number = {name: place for place, name in enumerate(sorted(needed), 1)}
        return [needed[name]._replace(hints=[number[hint] for hint in needed[name].hints]) for name in number]
