"""The wall as one would first write it, on CaDiCaL: a closed top, one fixed window, and no speed-up.

usage: plain_wall.py OMEGA COLORS GRID [CONSTRAINT]
The colors may be `most`, and the constraint is `closed-first` or `max-open=N`.
"""

import sys
from itertools import combinations, count

from pysat.card import CardEnc
from pysat.formula import IDPool
from pysat.solvers import Cadical195

REACH = 4  # Units on each side of the top.


def can_force(omega: int, colors: int, grid: int, constraint: str = "") -> bool:
    # Even cells are the points of the grid, and odd ones the gaps.
    starts = range(-2 * grid * REACH, 2 * grid * REACH + 1, 2)
    placements = [range(start + inset, start + 2 * grid + 1 - inset) for start in starts for inset in (0, 1)]
    near = {p: [q for q in placements if p.start < q.stop and q.start < p.stop] for p in placements}
    opened = [p for p in placements if p.start % 2]
    pool, layers = IDPool(), range(1, colors + 1)
    with Cadical195() as solver:
        solver.add_clause([pool.id((range(2 * grid + 1), colors))])
        for color in layers:
            for p, q in combinations(placements, 2):
                if q in near[p]:
                    solver.add_clause([-pool.id((p, color)), -pool.id((q, color))])
            for p in placements:
                earlier = [q for q in near[p] if constraint != "closed-first" or p in opened or q not in opened]
                for lower in range(1, color):
                    solver.add_clause([-pool.id((p, color)), *(pool.id((q, lower)) for q in earlier)])
        if constraint.startswith("max-open="):
            uses = [pool.id((p, color)) for p in opened for color in layers]
            solver.append_formula(CardEnc.atmost(uses, int(constraint.partition("=")[2]), vpool=pool))
        for cell in {cell for p in placements for cell in p}:
            for color in layers:
                for p in (p for p in placements if cell in p):
                    solver.add_clause([-pool.id((p, color)), pool.id((cell, color))])
            solver.append_formula(CardEnc.atmost([pool.id((cell, color)) for color in layers], omega, vpool=pool))
        return bool(solver.solve())


def main(omega: str, colors: str, grid: str, constraint: str = "") -> str:
    if colors != "most":
        return "found" if can_force(int(omega), int(colors), int(grid), constraint) else "refuted"
    too_many = next(aim for aim in count(int(omega)) if not can_force(int(omega), aim, int(grid), constraint))
    return f"found: {too_many - 1} colors"


if __name__ == "__main__":
    print(main(*sys.argv[1:]))
