"""The methods of proof and the search for walls, as a child process runs them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from adversary.proofs.aim import Aim
from adversary.proofs.turns import Turn
from adversary.rules.loaded import Loaded
from adversary.values.statement import Certificate

# Each is the module `method` in the package of its name. The quickest goes first.
METHODS = ("weighings", "pairs", "sweep", "pivots")
HEAD_START = 3.0  # The seconds that a method has to itself before the next joins in.


def applies(method: str, aim: Aim) -> bool:
    return bool(_module(f"{method}.method").applies(aim))


def proof_turns(aim: Callable[[], Aim], methods: Sequence[str] = METHODS, delay: float = 0) -> list[Turn]:
    """`aim` is asked when a method begins, so that it begins from all that is known by then."""

    def turn(method: str, place: int) -> Turn:
        def work(tell: Callable[[str], None]) -> Iterator[Certificate]:
            if applies(method, now := replace(aim(), tell=tell)):
                yield from _module(f"{method}.method").certificates(now)

        return Turn(work, delay + place * HEAD_START)

    return [turn(method, place) for place, method in enumerate(methods)]


def wall_turn(aim: Callable[[], Aim], delay: float = 0, share: float = 1) -> Turn:
    def work(tell: Callable[[str], None]) -> Iterator[Any]:
        if (module := _module("simplex.finding")).applies(now := replace(aim(), tell=tell)):
            yield from module.walls(now)

    return Turn(work, delay, share)


def assumes_only(rules: Sequence[Loaded], certificate: Certificate) -> bool:
    """Whether what a stored certificate assumes of its constraints is what they say today."""
    named = [rule for rule in rules if rule.name in certificate.statement.constraints]
    return not any(_module("weighings.rows").mismatch(certificate, rule) for rule in named)


def _module(name: str) -> Any:
    """Each is loaded only when its turn comes, as most import NumPy and a solver."""
    return import_module(
        f"adversary.{'proofs' if 'pivots' in name else 'lower' if 'simplex' in name else 'upper'}.{name}"
    )
