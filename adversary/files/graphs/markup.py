"""GraphML and GML, by networkx."""

import re
import warnings

from adversary.files.graphs.interchange import from_file
from adversary.files.limits import MAX_MARKUP, require_at_most
from adversary.values.errors import BadInput
from adversary.values.witness import Graph

_GRAPHML = re.compile(r"(?:\s*+<[?!][^>]*+>|(?!))*+[\s\]>]*+<graphml\b")
_GML = re.compile(r"(?:\s*+(?:#|Creator\b|Version\b).*+|(?!))*+\s*+graph\s*+\[(?=\s*+[a-z#])")


def is_markup(text: str) -> bool:
    return bool(_GRAPHML.match(text) or _GML.match(text))


def read_markup(text: str) -> Graph:
    import networkx

    require_at_most(MAX_MARKUP, len(text), "characters of GraphML or GML")
    if not (gml := _GML.match(text)) and ("<!ENTITY" in text or len(re.findall(r"<graph[\s>]", text)) > 1):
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
    return from_file(graph)
