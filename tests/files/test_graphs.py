from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given

from adversary import BadInput
from adversary.files.conversion import converted
from adversary.files.graphs.interchange import from_networkx, to_networkx
from adversary.files.reading import parse_any, read_any
from adversary.values.witness import Graph
from tests.strategies import instances


@given(instances)
def test_the_interval_graph_has_an_edge_where_intervals_meet(instance):
    graph = to_networkx(instance)
    pairs = combinations(range(len(instance)), 2)
    assert list(graph) == list(range(len(instance)))
    assert sorted(graph.edges) == [(a, b) for a, b in pairs if instance[a].meets(instance[b])]
    greedy = nx.greedy_color(graph, lambda graph, _: iter(graph))
    for index, facts in graph.nodes(data=True):
        assert facts == {"arrival": index + 1, "color": greedy[index] + 1, "interval": str(instance[index])}


def test_too_many_edges_are_refused():
    with pytest.raises(BadInput, match="more edges than the limit of 2,000,000"):
        to_networkx(["[0,1]"] * 2001)
    with pytest.raises(BadInput, match="vertices in graph6 than the limit of 2,000"):
        converted([f"({n},{n + 1})" for n in range(2001)], "graph6")


def test_from_networkx_keeps_the_order_and_refuses_what_has_no_coloring():
    assert from_networkx(nx.MultiGraph([("b", "a"), ("a", "b")])) == Graph(("b", "a"), (("b", "a"),))
    for graph, cause in ((nx.Graph([(1, 1)]), "loop"), (nx.DiGraph([(1, 2)]), "directed"), ([1], "networkx graph")):
        with pytest.raises(BadInput, match=cause):
            from_networkx(graph)


@pytest.mark.parametrize("size", [1, 2, 28, 30, 60, 63])  # 28, 30 and 60 start with a bracket, and 63 with a tilde.
@pytest.mark.parametrize("header", [True, False])
def test_graph6_is_known_by_content(size, header):
    graph = nx.gnp_random_graph(size, 0.5, seed=size)
    assert parse_any(nx.to_graph6_bytes(graph, header=header)) == from_networkx(graph)


@pytest.mark.parametrize("count", [2, 3, 4])
def test_dimacs_may_list_an_edge_in_both_directions(count):
    text = f"c a path\nc\nP EDGE 4 {count}\r\n\nn 1 5\ne 1 2\ne 2 1\n  e 2\t3 \n"
    assert parse_any(text) == Graph((1, 2, 3, 4), ((1, 2), (2, 3)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p edge 2 1\ne 1 3", "line 2: .* leaves the vertices 1 to 2"),
        ("p edge 2 1\ne 0 1", "line 2: .* leaves the vertices"),
        (":~~~~~~~~", "vertices than the limit"),
        (":~", "cut short"),
        ("0 1 {}\n2\n", "line 2: expected an edge"),
        ("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", "not valid GML"),
        ("<graphml><graph>", "not valid GraphML"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>\n<graphml/>', "no entities"),
        ("c cut\np edge 9 7\ne 1 2", "line 2: it announces 7 edges, but the file has 1"),
        ("e 1 2", "line 1: expected 'p edge"),
        ("p cnf 2 1\n1 2 0", "line 1: expected 'p edge"),
        ("p edge 99999999999 0", "line 1: .* vertices than the limit"),
        ("Bw\nBw\n", "line 2: .* one graph to a file"),
        (">>graph6<<Dw", "5 vertices take 3 characters"),
        (">>graph6<<~~~~~~~~", "68719476735 vertices take"),
        ('{"format": "graph-witness/1", "order": [1, 1], "edges": []}', "twice"),
        ('{"format": "graph-witness/1", "order": [1, 2], "edges": [[1, 3]]}', "pair of different vertices"),
        ('{"format": "graph-witness/1", "order": [[]], "edges": []}', "not a vertex"),
        ('{"format": "graph-witness/2"}', "newer than graph-witness/1"),
    ],
)
def test_a_wrong_graph_is_named(text, cause):
    with pytest.raises(BadInput, match=cause):
        parse_any(text)


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_gml, nx.write_graphml, nx.write_sparse6])
def test_what_networkx_writes_is_known_by_content(tmp_path, write):
    write(nx.petersen_graph(), tmp_path / "graph")
    graph = parse_any((tmp_path / "graph").read_bytes())
    assert {frozenset(map(int, edge)) for edge in graph.edges} == set(map(frozenset, nx.petersen_graph().edges))


PATH = ((1, 2), (2, 3), (3, 4))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("1 2\n2 3\n3 4", None),
        ("My graph\nfrom,to\n1,2\n2,3\n\n3,4", None),
        ("u\tv\n1\t2\n2\t3\n3\t4", None),
        ("% a path\n1 2 0.5\n2 3 1.0 # heavy\n3 4 2.5", None),
        ("source;target;weight\n1;2;7\n2;3;7\n3;4;7", None),
        ("id,a,b\n1,1,2\n2,2,3\n3,3,4", "skip,left,right"),
        ("[(1, 2), (2, 3), (3, 4)]", None),
        ("edges = [[1, 2], [2, 3], [3, 4]]", None),
        ("EdgeView([(1, 2), (2, 3), (3, 4)])", None),
        ("(1, 2)\n(2, 3)\n(3, 4)", None),
        ("%%MatrixMarket matrix coordinate real general\n% x\n4 4 4\n1 2 -1.5\n2 3 1e3\n3 3 1\n3 4 0.5\n", None),
    ],
)
def test_as_graph(text, columns):
    assert parse_any(text, columns=columns, as_="graph").edges == PATH


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 2\n1 2\n1 3", "line 1: .* count the vertices.*--columns"),
        ("2 9\n1 2\n1 3", "line 1: .* count the vertices.*--columns"),
        ("1 2 3\n2 3 4", "line 1: .*--columns"),
        ("%1 %2\n3 4", "line 1: '%1' may start a comment"),
        ("1 2\n3\n", "line 2: expected an edge"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0", "line 2: .*Matrix Market"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.0", "line 3: .*nonzero"),
        ("p edge 4 3\ne 1 2\ne 2 3\n", "line 1: .*cut short"),
        ('{"intervals": ["[0,1]"]}', "holds intervals"),
    ],
)
def test_a_doubtful_graph_is_refused(text, cause):
    with pytest.raises(BadInput, match=cause):
        parse_any(text, as_="graph")


def test_bare_pairs_need_an_option_unless_they_cannot_be_intervals(tmp_path):
    with pytest.raises(BadInput, match=r"line 1: .*--ends .*--as graph"):
        parse_any("0 1\n0 2\n", prefer_graph=True)
    assert str(parse_any("0 1\n0 2\n", "open").instance) == "(0,1) (0,2)"
    assert len(parse_any("3 2\n1 2\n1 3", columns="left,right", as_="graph").edges) == 3
    for text in ("a b\nb c", "source,target\na,b\nb,c", "A path\n\nTarget;Source\na;b\nb;c"):
        (tmp_path / "g").write_text(text)
        assert read_any(tmp_path / "g", prefer_graph=True).edges == (("a", "b"), ("b", "c"))
