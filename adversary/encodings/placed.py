"""The wall model over a given list of placements."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from adversary.constraint.rules import Rule
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.encodings.model import Encoded, require_room
from adversary.searches.question import Question, Speedup
from adversary.verifier.replay import cliques
from adversary_solvers.walls.arrivals import Arrivals
from adversary_solvers.walls.boolean import Wall
from adversary_solvers.walls.counted import CountedWall, layer_kinds
from adversary_solvers.walls.ground import Ground


@dataclass(frozen=True)
class Site:
    placements: Sequence[Interval]
    supported: frozenset[int]
    top: int | None = None
    mirrored: tuple[int, int] | None = None
    highest_color: int | None = None  # Set to allow colors above the one asked for.


def wall_literals(placements: int, neighbors: int, colors: int, omega: int) -> int:
    """About how many literals a Boolean wall takes: its support, and the counters of its load."""
    return colors * placements * (3 * neighbors + omega)


def encode_site(
    site: Site, question: Question, colors: int, engine: str, rules: Sequence[Rule], memory: int
) -> Encoded:
    placements = site.placements
    ground = Ground(cliques(placements), site.supported, colors, question.omega, site.top, question.scope.max_size)
    if not rules and Speedup.MIRROR in question.speedups:
        ground = replace(ground, mirrored=site.mirrored)
    if not rules and engine == "cpsat" and Speedup.COUNT_LAYERS in question.speedups:
        kinds = layer_kinds(ground, prune=Speedup.PRUNE_KINDS in question.speedups)
        # Counting is by far the quicker way to refute. To find a wall, the model with fewer choices wins.
        is_relaxed = len(site.supported) < len(placements)
        if kinds is not None and (is_relaxed or len(kinds) < colors * len(placements)):
            counted = CountedWall(ground, kinds)
            return Encoded(
                counted.formula, lambda s: Instance(placements[p] for p, _ in counted.decode(s)), counted.split
            )
    widest = max(map(len, ground.cliques), default=0)
    require_room(wall_literals(len(placements), widest, site.highest_color or colors, question.omega), memory)
    arrivals = Arrivals(wall := Wall(ground, site.highest_color))
    for rule in rules:
        rule.encode(placements, arrivals)
    arrivals.require_support()
    return Encoded(
        wall.formula, lambda s: Instance(placements[p] for p, _ in arrivals.decode(s)), wall.split, wall, placements
    )
