"""The CP-SAT model that a newcomer would write: a place and a color for each arrival.

usage: direct_model.py OMEGA COLORS ARRIVALS
"""

import sys

from ortools.sat.python import cp_model

WINDOW = 8


def can_force(omega: int, colors: int, arrivals: int) -> bool:
    """Open and closed unit intervals with whole ends. Even cells are points, and odd ones the gaps."""
    model, palette = cp_model.CpModel(), range(colors)
    spans, takes = list[tuple[cp_model.IntVar, cp_model.IntVar]](), list[list[cp_model.IntVar]]()
    boxes = []
    for _ in range(arrivals):
        start, is_open = model.new_int_var(0, WINDOW, ""), model.new_bool_var("")
        first, stop = (model.new_int_var(0, 2 * WINDOW + 3, "") for _ in range(2))
        model.add(first == 2 * start + is_open)
        model.add(stop == 2 * start + 3 - is_open)
        boxes.append(model.new_interval_var(first, 3 - 2 * is_open, stop, ""))
        color, blockers = [model.new_bool_var("") for _ in palette], [list[cp_model.IntVar]() for _ in palette]
        model.add_exactly_one(color)
        for (other_first, other_stop), other_color in zip(spans, takes, strict=True):
            before, after, meets = (model.new_bool_var("") for _ in range(3))
            model.add_exactly_one(before, after, meets)
            model.add(other_stop <= first).only_enforce_if(before)
            model.add(stop <= other_first).only_enforce_if(after)
            model.add(other_stop > first).only_enforce_if(meets)
            model.add(stop > other_first).only_enforce_if(meets)
            for each in palette:
                blockers[each].append(blocks := model.new_bool_var(""))
                model.add_bool_and(meets, other_color[each]).only_enforce_if(blocks)
                model.add_bool_or(~meets, ~other_color[each], ~color[each])
        for each in palette:
            model.add_bool_or(*blockers[each], *color[: each + 1])  # A color is skipped only if it is blocked.
        spans.append((first, stop))
        takes.append(color)
    model.add_cumulative(boxes, [1] * arrivals, omega)
    model.add_bool_or(color[-1] for color in takes)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return solver.solve(model) == cp_model.OPTIMAL


if __name__ == "__main__":
    print("found" if can_force(*map(int, sys.argv[1:])) else "refuted")
