"""DIMACS .col and Matrix Market: a line with the counts, then a line for each edge, with vertices from 1."""

import re

from adversary.files.graphs.interchange import without_loops
from adversary.files.limits import MAX_EDGES, MAX_VERTICES, require_at_most, require_plausible_count
from adversary.files.text.decoding import at_line
from adversary.values.errors import BadInput, excerpt
from adversary.values.witness import Graph

_NUMBER = r"\s++(\d{1,18})"
_IGNORED = re.compile(r"$|c(?!\w)|[#%]|n\s")  # The lines `n` weigh vertices.
# How a file starts, and its two kinds of line, each with an example.
_FORMATS = {
    r"(?:\s*+(?:c(?!\w)|[#%]).*+)*\s*+(?:p[ \t]++[a-z]++|e(?=[ \t]++\d++[ \t]++\d++\s*+(?:[cep]\s|\Z)))[ \t]++-?\d": (
        (re.compile(rf"p\s++(?:edges?|col){_NUMBER}{_NUMBER}"), "'p edge VERTICES EDGES'"),
        (re.compile(rf"e{_NUMBER}{_NUMBER}"), "an edge such as 'e 1 2'"),
    ),
    r"\s*+%%?MatrixMarket": (
        (re.compile(rf"(\d{{1,18}})\s++\1{_NUMBER}"), "the sizes of a square Matrix Market file, such as '4 4 3'"),
        (re.compile(rf"(\d{{1,18}}){_NUMBER}(?:\s++(?![-+0.]++(?:e.*)?$).*)?"), "a nonzero entry such as '2 1'"),
    ),
}


def read_dimacs(text: str) -> Graph | None:
    """None if the text is in neither format."""
    lines = next((lines for start, lines in _FORMATS.items() if re.match(start, text, re.IGNORECASE)), None)
    if not lines:
        return None
    require_plausible_count(text.count("\n"))
    size = declared = first = 0
    edges: list[tuple[int, int]] = []
    for number, raw in enumerate(text.split("\n"), 1):
        line, (pattern, expected) = raw.strip().lower(), lines[first > 0]
        try:
            if not (match := pattern.fullmatch(line)):
                if not _IGNORED.match(line):
                    raise BadInput(f"expected {expected}, not {excerpt(raw.strip())}")
            elif not first:
                size, declared, first = int(match[1]), int(match[2]), number
                require_at_most(MAX_VERTICES, size, "vertices")
                require_at_most(MAX_EDGES, declared // 2, "edges")
            else:
                edges.append((int(match[1]), int(match[2])))
                if min(edges[-1]) < 1 or max(edges[-1]) > size:
                    raise BadInput(f"the edge {match[1]} {match[2]} leaves the vertices 1 to {size}")
        except BadInput as error:
            raise at_line(number, error) from error
    if not first:
        raise BadInput(f"expected {lines[0][1]}")
    graph = without_loops(range(1, size + 1), edges)
    # Published files list and count an edge once or in both directions.
    if len(edges) < declared != 2 * len(graph.edges):
        cause = f"it announces {declared} edges, but the file has {len(edges)}, so it seems cut short"
        raise at_line(first, f"{cause}; if it is whole, mend the count")
    return graph


def dimacs_text(graph: Graph) -> str:
    """Vertices are numbered in arrival order."""
    numbers = {vertex: number for number, vertex in enumerate(graph.vertices, 1)}
    edges = (f"e {numbers[a]} {numbers[b]}\n" for a, b in graph.edges)
    return f"p edge {len(graph.vertices)} {len(graph.edges)}\n" + "".join(edges)
