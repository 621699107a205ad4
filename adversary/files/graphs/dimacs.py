"""DIMACS .col: a line `p edge VERTICES EDGES`, then a line `e A B` for each edge, with vertices from 1."""

import re

from adversary.files.graphs.interchange import simple_graph, without_loops
from adversary.files.limits import MAX_EDGES, MAX_VERTICES, require_at_most, require_plausible_count
from adversary.files.notices import notify
from adversary.files.text.decoding import at_line, lines_of
from adversary.values.errors import BadInput, excerpt
from adversary.values.witness import Graph

_START = re.compile(r"(?:\s*+(?:c(?!\w)|[#%]).*+|(?!))*+\s*+(?:p[ \t]++[a-z]++|e)[ \t]++-?\d", re.IGNORECASE)
_PROBLEM = re.compile(r"p\s++(?:edges?|col)\s++(\d{1,18})\s++(\d{1,18})")
_EDGE = re.compile(r"e\s++(\d{1,18})\s++(\d{1,18})")
_IGNORED = re.compile(r"$|c(?!\w)|[#%]|n\s")  # The lines `n` weigh vertices.


def is_dimacs(text: str) -> bool:
    return bool(_START.match(text))


def read_dimacs(text: str) -> Graph:
    require_plausible_count(text.count("\n"))
    size, declared = None, 0
    edges: list[tuple[int, int]] = []
    for number, raw in enumerate(lines_of(text), 1):
        line = raw.strip().lower()
        try:
            if size is not None and (edge := _EDGE.fullmatch(line)):
                edges.append(_edge(int(edge[1]), int(edge[2]), size))
            elif size is None and (problem := _PROBLEM.fullmatch(line)):
                size, declared, problem_line = int(problem[1]), int(problem[2]), number
                require_at_most(MAX_VERTICES, size, "vertices")
                require_at_most(MAX_EDGES, declared // 2, "edges")
            elif not _IGNORED.match(line):
                expected = "'p edge VERTICES EDGES'" if size is None else "an edge such as 'e 1 2'"
                raise BadInput(f"expected {expected}, not {excerpt(raw.strip())}")
        except BadInput as error:
            raise at_line(number, error) from error
    if size is None:
        raise BadInput("the line 'p edge VERTICES EDGES' is missing")
    graph = simple_graph(range(1, size + 1), without_loops(edges))
    # Published files list and count an edge once or in both directions.
    if declared not in (len(edges), len(graph.edges), 2 * len(graph.edges)):
        doubt = at_line(problem_line, f"it announces {declared} edges, but the file has {len(edges)}")
        if declared > len(edges) * (2 if text.endswith("\n") else 1):
            raise BadInput(f"{doubt}, so it seems cut short")
        notify(f"{doubt}; took the count to be stale" + ", though the file may be cut short" * (declared > len(edges)))
    return graph


def _edge(a: int, b: int, size: int) -> tuple[int, int]:
    if not (1 <= a <= size and 1 <= b <= size):
        raise BadInput(f"the edge {a} {b} leaves the vertices 1 to {size}")
    return a, b


def dimacs_text(graph: Graph) -> str:
    """Vertices are numbered in arrival order."""
    numbers = {vertex: number for number, vertex in enumerate(graph.vertices, 1)}
    edges = (f"e {numbers[a]} {numbers[b]}\n" for a, b in graph.edges)
    return f"p edge {len(graph.vertices)} {len(graph.edges)}\n" + "".join(edges)
