"""An incremental CaDiCaL that can say why its clauses contradict each other."""

import tempfile
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

import pysolvers  # type: ignore[import-not-found]
from pysat.solvers import Cadical195


class Step(NamedTuple):
    clause: list[int]
    hints: list[int]  # Earlier steps, counted from 1, along which unit propagation refutes the clause's negation.
    given: int | None  # If there are no hints: which of the added clauses it is, counted from 0.


class Tracing(Cadical195):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.configure({"quiet": 1, "lrat": 1, "binary": 0})  # PySAT's own `with_proof` gives no hints.
        # These cost more than they save in many short solves.
        self.configure(dict.fromkeys(("elim", "inprocessing", "lucky", "stabilize", "shrink", "chrono"), 0))
        self.prfile = tempfile.TemporaryFile()  # noqa: SIM115
        self.prfp = pysolvers.cadical195_tracepr(self.cadical, self.prfile)
        self.given: list[list[int]] = []

    def add(self, clauses: Iterable[list[int]]) -> None:
        for clause in clauses:
            self.given.append(clause)
            pysolvers.cadical195_add_cl(self.cadical, clause)

    def refutation(self) -> list[Step]:
        """After `solve` has failed: only the steps that the empty clause needs."""
        if [] in self.given:
            return [Step([], [], self.given.index([]))]
        pysolvers.flushpr(self.prfp)
        self.prfile.seek(0)
        lines = (line.partition(b" ") for line in self.prfile if b"d" not in line)
        derived = {int(name): rest for name, _, rest in lines}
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
