"""graph6 and sparse6, the one-line formats of nauty. Vertices count from 0."""

import re
from typing import Any

from adversary.files.graphs.interchange import without_loops
from adversary.files.limits import MAX_EDGES, MAX_GRAPH6_VERTICES, MAX_VERTICES, require_at_most
from adversary.files.text.decoding import at_line, line_of
from adversary.values.errors import BadInput
from adversary.values.witness import Graph

_FIRST_GRAPH = re.compile(r"\s*+(>>(?:graph|sparse)6<<)?(:?[?-~]++)[ \t]*+(?:\n\s*+|\Z)")
_SHORTEST_CUT = 30  # A shorter word of the wrong length is more likely text than a damaged graph.


def read_graph6(text: str, is_expected: bool) -> Graph | None:
    """None if it is neither."""
    if not (match := _FIRST_GRAPH.match(text)):
        return None
    code, is_alone = match[2].removeprefix(":"), match.end() == len(text)
    (size, length), is_sparse = _measure(code), code != match[2]
    # A title such as "Cl" is a graph too, so what follows must be one as well.
    fits = len(code) == length and (is_alone or _FIRST_GRAPH.match(text, match.end()))
    is_cut = is_alone and (is_expected or len(code) >= _SHORTEST_CUT) and code.strip("[]{}")
    if not (match[1] or is_sparse or fits or is_cut):
        return None
    if not is_alone:
        raise at_line(line_of(text, match.end()), "more follows the first graph; give one graph to a file")
    if is_sparse:
        require_at_most(MAX_EDGES, 3 * len(code) // (1 + size.bit_length()), "edges")  # One takes at most two steps.
    elif len(code) != length:
        cause = f"as graph6, {size} vertices take {length} characters, and this has {len(code)}"
        raise at_line(line_of(text, match.start(2)), cause + ", so it is cut short" * (len(code) < length))
    require_at_most(MAX_VERTICES if is_sparse else MAX_GRAPH6_VERTICES, size, "vertices")
    import networkx

    unpack: Any = networkx.from_sparse6_bytes if is_sparse else networkx.from_graph6_bytes
    try:
        graph = unpack(match[2].encode())
    except IndexError as error:
        raise BadInput("this sparse6 is cut short") from error
    return without_loops(range(size), graph.edges())


def _measure(code: str) -> tuple[int, int]:
    """The number of vertices that the code announces, and the length that it must then have."""
    start, stop = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    size = 0
    for character in code[start:stop]:
        size = 64 * size + ord(character) - ord("?")
    return size, stop + (size * (size - 1) // 2 + 5) // 6


def graph6_text(graph: Graph) -> str:
    """Vertices are numbered in arrival order."""
    import networkx

    require_at_most(MAX_GRAPH6_VERTICES, len(graph.vertices), "vertices in graph6")
    numbered = networkx.empty_graph(len(graph.vertices))
    numbered.add_edges_from((a, b) for a, near in enumerate(graph.neighbors()) for b in near)
    code: bytes = networkx.to_graph6_bytes(numbered, header=False)
    return code.decode()
