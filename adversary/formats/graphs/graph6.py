"""graph6, the one-line format of nauty. Vertices count from 0."""

import re

from adversary.core.errors import BadInput
from adversary.core.graph import Graph
from adversary.formats.graphs.interchange import from_networkx
from adversary.formats.limits import MAX_GRAPH6_VERTICES, require_at_most
from adversary.formats.text.decoding import at_line, line_of

_FIRST_GRAPH = re.compile(r"\s*+(>>graph6<<)?([?-~]++)[ \t]*+(?:\n\s*+|\Z)")
_SHORTEST_CUT = 30  # A shorter word of the wrong length is more likely text than a damaged graph.


def is_graph6(text: str) -> bool:
    match = _FIRST_GRAPH.match(text)
    if not match:
        return False
    header, code = match.groups()
    alone = match.end() == len(text)
    # A title such as "Cl" is a graph too, so what follows must be one as well.
    fits = len(code) == _measure(code)[1] and (
        alone or bool(_FIRST_GRAPH.fullmatch(text[match.end() :].split("\n", 1)[0]))
    )
    return bool(header) or fits or (alone and len(code) >= _SHORTEST_CUT and bool(code.strip("[]{}")))


def _measure(code: str) -> tuple[int, int]:
    """The number of vertices that the code announces, and the length that it must then have."""
    start, stop = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    size = 0
    for character in code[start:stop]:
        size = 64 * size + ord(character) - ord("?")
    return size, stop + (size * (size - 1) // 2 + 5) // 6


def read_graph6(text: str) -> Graph:
    import networkx

    match = _FIRST_GRAPH.match(text)
    if not match:
        raise BadInput("this is not graph6")
    if match.end() < len(text):
        raise at_line(line_of(text, match.end()), "more follows the first graph; give one graph to a file")
    size, length = _measure(match[2])
    if len(match[2]) != length:
        cause = f"as graph6, {size} vertices take {length} characters, and this has {len(match[2])}"
        raise at_line(line_of(text, match.start(2)), cause)
    require_at_most(MAX_GRAPH6_VERTICES, size, "vertices in graph6")
    return from_networkx(networkx.from_graph6_bytes(match[2].encode()))


def graph6_text(graph: Graph) -> str:
    """Vertices are numbered in arrival order."""
    import networkx

    require_at_most(MAX_GRAPH6_VERTICES, len(graph.vertices), "vertices in graph6")
    numbered = networkx.empty_graph(len(graph.vertices))
    numbered.add_edges_from((a, b) for a, near in enumerate(graph.neighbors()) for b in near)
    code: bytes = networkx.to_graph6_bytes(numbered, header=False)
    return code.decode()
