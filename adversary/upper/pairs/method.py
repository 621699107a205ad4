"""Pair weighings as a method of proof."""

from collections.abc import Iterator
from fractions import Fraction

from adversary.proofs.aim import Aim
from adversary.upper.pairs.marks import Layout, layouts
from adversary.values.statement import Certificate, Statement

# Rough costs of a search and its check, by the square of the number of types.
SECONDS_PER_PAIR, BYTES_PER_PAIR = 2.5e-6, 10


def applies(aim: Aim) -> bool:
    return bool(layouts(aim.scope.family))


def certificates(aim: Aim) -> Iterator[Certificate]:
    """At most one for each choice of marks. They hold for real endpoints, every omega and no constraint."""
    best = aim.certificate.statement.ratio if aim.certificate else None
    for layout in layouts(aim.scope.family):
        pairs = len(layout.types) ** 2
        if pairs * SECONDS_PER_PAIR > aim.limits.seconds or pairs * BYTES_PER_PAIR > aim.limits.memory:
            return
        if certificate := _certificate(layout, aim, best):
            yield certificate
            best = certificate.statement.ratio
            if best == aim.ratio:
                return


def _certificate(layout: Layout, aim: Aim, to_beat: Fraction | None) -> Certificate | None:
    from adversary.upper.pairs import rounding  # Numba is slow to import.
    from adversary.upper.pairs.descent import Descent

    doing = f"weighing pairs of {len(layout.types):,} types"
    descent = Descent(layout, aim.seed, lambda: aim.tell(doing))
    best = 0.0, descent.weights()
    for each in descent.rounds():
        best = max(best, each, key=lambda found: found[0])
        if aim.ratio and rounding.suffices(0.998 * best[0], aim.ratio):  # Room to spare makes the file short.
            break
    share, weights = best
    ratio = aim.ratio if aim.ratio and rounding.suffices(share, aim.ratio) else rounding.in_hundredths(share)
    if to_beat and ratio >= to_beat and ratio != aim.ratio:
        return None
    if not (whole := rounding.rounded(descent, weights, ratio)):
        return None
    statement = Statement(ratio, family=aim.scope.family)
    return Certificate(statement, method="pairs", proof=rounding.proof(layout, whole))
