"""Asks a solver for one color more than the best order has."""

from collections.abc import Sequence

from adversary.lower.orders.orders import Neighbors, Orders
from adversary.values.steps import Steps, Working
from adversary.values.verdict import Evidence
from adversary_solvers.engines.catalog import ENGINES, solve
from adversary_solvers.engines.outcome import Satisfied, Unsatisfiable
from adversary_solvers.walls.boolean import Wall
from adversary_solvers.walls.ground import Ground

SIZE_PER_EFFORT = 25_000  # The size of a formula is its colors times the members of its cliques.
BYTES_PER_SIZE = 3000  # With room to spare: to run out of memory would end the annealer too.


def ask_solver(
    neighbors: Neighbors,
    cliques: Sequence[Sequence[int]],
    limits: Sequence[int],
    orders: Orders,
    engine: str,
    seed: int,
    memory: int,
) -> Steps:
    """Each vertex and each edge lies in one of the `cliques`, and `limits` bounds the color of each vertex."""
    # Twins, such as equal intervals, share one placement, which removes their symmetry.
    twins: dict[frozenset[int], list[int]] = {}
    for vertex, near in enumerate(neighbors):
        twins.setdefault(frozenset([vertex, *near]), []).append(vertex)
    copies = list(twins.values())
    placement_of = {vertex: placement for placement, vertices in enumerate(copies) for vertex in vertices}
    groups = sorted({tuple(sorted({placement_of[vertex] for vertex in clique})) for clique in cliques})
    effort, members = 0.25, sum(map(len, groups))
    while members * orders.colors * BYTES_PER_SIZE <= memory:
        building = members * orders.colors / SIZE_PER_EFFORT
        effort = max(effort, building)
        yield Working(building + effort)  # In advance, since a solve cannot be paused.
        colors = orders.colors + 1
        wall = Wall(Ground(groups, frozenset(range(len(copies))), colors))
        wall.require_support()
        for placement, vertices in enumerate(copies):
            wall.formula.at_most(len(vertices), wall.uses(placement))
            for too_high in wall.uses(placement)[limits[vertices[0]] :]:
                wall.formula.add(-too_high)
        # A step of the solver takes longer on a larger formula. With one thread its answer is repeatable.
        outcome = solve(wall.formula, engine, effort / (1 + building) ** 0.5, seed)
        if isinstance(outcome, Unsatisfiable):
            yield from orders.bound(colors - 1, Evidence.SOLVER, ENGINES[engine])
            return
        if isinstance(outcome, Satisfied):
            unused = [iter(vertices) for vertices in copies]
            yield from orders.if_better(
                [next(unused[placement]) for placement, _ in wall.decode(outcome)], ENGINES[engine]
            )
        else:
            effort *= 3
