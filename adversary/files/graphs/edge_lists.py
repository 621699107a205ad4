"""Two vertices to a line. networkx's own reader would pass over a broken line in silence."""

import re

from adversary.files.graphs.interchange import simple_graph, without_loops
from adversary.files.limits import require_plausible_count
from adversary.files.notices import notify
from adversary.files.text.decoding import at_line, lines_of
from adversary.values.errors import excerpt
from adversary.values.witness import Graph

_COMMENT = re.compile(r"[#%].*")
_HEADER = re.compile(r'(?i)\A(\s*+)"?(?:source"?[ \t,;]++"?target|node_?1"?[ \t,;]++"?node_?2)\b.*')
_EDGE = re.compile(r'"?([^\s,;"]++)"?[ \t,;]++"?([^\s,;"]++)"?(?:[ \t,;]++(?:\{.*\}|([-+\d.eE]++)))?')
_WITH_DATA = re.compile(r"\s*+[\w.-]++ [\w.-]++ \{[}']")  # As networkx writes.
_PAIRS = re.compile(r"(?:\s*+\d++[ \t]++\d++[ \t]*+(?:\n|\Z)|(?!))++\s*+")
_NAMES = re.compile(r"(?:\s*+[^\W\d][\w.-]*+[ \t]++[^\W\d][\w.-]*+[ \t]*+(?:\n|\Z)|(?!)){2,}+\s*+")


def is_edge_list(text: str, guess: bool) -> bool:
    """Pairs of whole numbers could be intervals too, so they and pairs of words need leave to `guess`."""
    text = _COMMENT.sub("", text if guess else text[:10_000])
    if guess and _PAIRS.fullmatch(text):
        notify("took the pairs for the edges of a graph; if they are intervals, give --ends")
        return True
    return bool((guess and (_HEADER.match(text) or _NAMES.fullmatch(text))) or _WITH_DATA.match(text))


def read_edge_list(text: str) -> Graph:
    require_plausible_count(text.count("\n"))
    edges: list[tuple[int | str, int | str]] = []
    is_weighted = False
    for number, line in enumerate(lines_of(_HEADER.sub(r"\1", _COMMENT.sub("", text))), 1):
        if edge := _EDGE.fullmatch(line := line.strip(" \t,;\n")):
            edges.append((_vertex(edge[1]), _vertex(edge[2])))
            is_weighted |= bool(edge[3])
        elif line:
            raise at_line(number, f"expected an edge such as '1 2', not {excerpt(line)}")
    if is_weighted:
        notify("took a third number on a line for a weight, which is not read")
    if _is_size(edges):
        notify("took the first pair for the numbers of vertices and of edges")
        del edges[0]
    return simple_graph(list(dict.fromkeys(vertex for edge in edges for vertex in edge)), without_loops(edges))


def _is_size(edges: list[tuple[int | str, int | str]]) -> bool:
    return len(edges) > 1 and edges[0] == (len({vertex for edge in edges[1:] for vertex in edge}), len(edges) - 1)


def _vertex(name: str) -> int | str:
    return int(name) if re.fullmatch(r"0|[1-9][0-9]{0,17}", name) else name
