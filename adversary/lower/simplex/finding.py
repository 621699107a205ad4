"""Walls of ever greater ratio, for `ratio` and `prove`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from adversary.proofs.aim import Aim
from adversary.proofs.witnesses import ratio_of
from adversary.rules.loaded import Loaded
from adversary.values.instance import Instance
from adversary.values.scope import FIRST_FIT, Scope

PAUSE = 0.3  # Effort between reports. Rounding and verifying a wall take about as much.


def suits(scope: Scope, rules: Sequence[Loaded]) -> bool:
    """Whether a wall can be repeated within the scope. Of a bare predicate, no test can tell."""
    has_shapes = scope.grid == "real" or scope.family.longest is None or bool(scope.family.steps(scope.grid))
    is_unlimited = (scope.max_size, scope.window, scope.cells) == (None, None, None)
    return has_shapes and is_unlimited and scope.algorithm == FIRST_FIT and all(rule.is_encoded for rule in rules)


def applies(aim: Aim) -> bool:
    return suits(aim.scope, aim.rules)


def walls(aim: Aim) -> Iterator[Instance]:
    """It goes on until it has passed the ratio that is to be proved, or met the certificate."""
    from adversary.lower.simplex.integers import SLIP, best_counts  # These load Numba.
    from adversary.lower.simplex.rounds import rounds

    reached, waited, pause = ratio_of(aim.wall), 0.0, PAUSE / 16
    best, tried = None, 0.0
    for found in rounds(aim.scope, aim.rules, aim.seed, aim.wall):
        if _is_done(aim, reached):
            return
        # Caps can make a wall worth less than its value, so under caps a lesser one may do better.
        if found.best.value > max(reached + SLIP, best.best.value if best else 0 if found.site.rows.quotas else tried):
            best = found
        waited += found.effort
        if waited < pause:
            continue
        if best and (counts := best_counts(best, reached)):
            wall = best.site.instance(best.best.layers, counts)
            if all(rule.holds(wall) for rule in aim.rules) and (ratio := ratio_of(wall)) > reached:
                reached = ratio
                yield wall
        tried = best.best.value - SLIP if best else tried
        best, waited, pause = None, 0.0, min(2 * pause, PAUSE)
        aim.tell(f"wall simplex: {found.best.value:.4f} on {found.site.ruler.cells} cells")


def _is_done(aim: Aim, reached: Fraction) -> bool:
    proved = aim.certificate and aim.certificate.statement
    if proved and proved.omega is None and reached >= proved.ratio:
        return True
    return aim.ratio is not None and reached > aim.ratio
