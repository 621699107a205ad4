"""The interval graph, and graphs to and from networkx."""

import re
import warnings
from bisect import bisect_right
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from adversary.files.limits import MAX_EDGES, MAX_MARKUP, MAX_VERTICES, require_at_most
from adversary.values.errors import BadInput, excerpt
from adversary.values.instance import Instance, Intervals
from adversary.values.witness import Graph
from adversary.verifier.replay import first_fit, integer_ranges

if TYPE_CHECKING:
    import networkx

_GRAPHML = re.compile(r"(?:\s*+<[?!][^>]*+>)*[\s\]>]*+<graphml\b")
_GML = re.compile(r"(?:\s*+(?:#|Creator\b|Version\b).*+)*\s*+graph\s*+\[(?=\s*+[A-Za-z#])")


def simple_graph(vertices: Sequence[Hashable], edges: Iterable[tuple[Hashable, Hashable]]) -> Graph:
    """The graph with each edge once, as it first occurs."""
    require_at_most(MAX_VERTICES, len(vertices), "vertices")
    kept: dict[tuple[Hashable, Hashable], None] = {}
    for a, b in edges:
        if a == b:
            raise BadInput(f"the vertex {excerpt(a)} has a loop, so the graph has no coloring")
        if (b, a) not in kept:
            kept[a, b] = None
            require_at_most(MAX_EDGES, len(kept), "edges")
    return Graph(tuple(vertices), tuple(kept))


def without_loops(vertices: Sequence[Hashable], edges: Iterable[tuple[Hashable, Hashable]]) -> Graph:
    """Published files have loops and directions, which their users ignore."""
    return simple_graph(vertices, ((a, b) for a, b in edges if a != b))


def read_markup(text: str) -> Graph | None:
    """None unless it is GraphML or GML."""
    if not (gml := _GML.match(text)) and not _GRAPHML.match(text):
        return None
    import networkx

    require_at_most(MAX_MARKUP, len(text), "characters of GraphML or GML")
    if not gml and ("<!ENTITY" in text or len(re.findall(r"<graph[\s>]", text)) > 1):
        raise BadInput("GraphML must hold one graph, and declare no entities")
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern attributes, which we do not read.
            if gml:  # networkx would refuse a repeated edge, and any letter beyond ASCII.
                text = f"{gml[0]} multigraph 1 {text[gml.end() :]}".encode("ascii", "xmlcharrefreplace").decode()
                graph = networkx.parse_gml(text, label="id")
                labels = {node: str(facts["label"]) for node, facts in graph.nodes.items() if "label" in facts}
                graph = networkx.relabel_nodes(graph, labels) if len(set(labels.values())) == len(graph) else graph
            else:
                graph = networkx.parse_graphml(text.lstrip())
    except Exception as error:  # networkx lets a dozen kinds of error through.
        raise BadInput(f"this is not valid {'GML' if gml else 'GraphML'}: {str(error)[:200]}") from error
    return without_loops(list(graph), graph.edges())


def interval_graph(intervals: Intervals) -> Graph:
    """Vertices are the indices of the arrivals, from 0, so equal intervals stay apart.

    >>> interval_graph(["[0,1]", "(1,2)", "[1,2]"]).edges
    ((0, 2), (1, 2))
    """
    instance = Instance(intervals)
    require_at_most(MAX_VERTICES, len(instance), "vertices")
    starts, ends = integer_ranges(instance)
    by_start = sorted(range(len(starts)), key=starts.__getitem__)
    sorted_starts = sorted(starts)
    # Each interval meets a run of those that start after it, so the edges are counted before any is built.
    runs = [range(place + 1, bisect_right(sorted_starts, ends[a])) for place, a in enumerate(by_start)]
    require_at_most(MAX_EDGES, sum(map(len, runs)), "edges")
    pairs = ((a, by_start[place]) for a, run in zip(by_start, runs, strict=True) for place in run)
    return Graph(tuple(range(len(starts))), tuple(sorted((a, b) if a < b else (b, a) for a, b in pairs)))


def to_networkx(intervals: Intervals) -> "networkx.Graph[Any]":
    """The interval graph. Node i is `intervals[i]`, with its `arrival` (i + 1), FirstFit `color` and `interval`."""
    import networkx

    instance = Instance(intervals)
    edges = interval_graph(instance).edges
    graph: networkx.Graph[Any] = networkx.Graph()
    for index, (interval, color) in enumerate(zip(instance, first_fit(instance), strict=True)):
        graph.add_node(index, arrival=index + 1, color=color, interval=str(interval))
    graph.add_edges_from(edges)
    return graph


def from_networkx(graph: "networkx.Graph[Any]") -> Graph:
    """Vertices arrive in the order of the nodes. Parallel edges count once."""
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise BadInput(f"expected a networkx graph, not {excerpt(graph)}")
    if graph.is_directed():
        raise BadInput("the graph is directed; give graph.to_undirected()")
    return simple_graph(list(graph), graph.edges())
