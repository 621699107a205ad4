"""Checks that clauses contradict each other, by unit propagation along hints as in LRAT."""

from collections.abc import Callable, Iterable

from adversary.values.errors import CheckFailed

Clause = frozenset[int]


def check_refutation(steps: Iterable[str], is_premise: Callable[[Clause], bool]) -> None:
    """A step is a clause's literals, 0, and its hints: earlier steps, counted from 1. A premise has no hints."""
    known: dict[int, Clause] = {}
    for number, step in enumerate(steps, 1):
        words = list(map(int, step.split()))
        end = words.index(0)
        clause, hints = frozenset(words[:end]), words[end + 1 :]
        if not (_follows(clause, (known[hint] for hint in hints)) if hints else is_premise(clause)):
            raise CheckFailed(f"step {number} of a refutation " + ("does not follow" if hints else "is no premise"))
        if not clause:
            return
        known[number] = clause
    raise CheckFailed("a refutation reaches no contradiction, so some ranking may escape the weighings")


def _follows(clause: Clause, hints: Iterable[Clause]) -> bool:
    """Were the clause false, each hint would force one more literal, until one could not be satisfied."""
    false = set(clause)
    for hint in hints:
        remaining = hint - false
        if len(remaining) != 1:
            return not remaining
        (forced,) = remaining
        false.add(-forced)
    return False
