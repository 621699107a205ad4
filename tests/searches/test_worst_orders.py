from functools import cache
from itertools import combinations, permutations
from pathlib import Path
from random import Random

import networkx as nx
import pytest

from adversary import Instance, Interval, verify, worst_order
from adversary.core.limits import Limits
from adversary.formats.graphs.interchange import from_networkx
from adversary.searches.goal import colors_of
from adversary.searches.orders.worst_orders import reorder


class InThisProcess:
    limits = Limits(60, 2**32)

    def run(self, job, receive):
        job(lambda report: isinstance(report, str) or receive(report))


def grundy_number(graph):
    """FirstFit's first color goes to a maximal independent set, and any such set can come first."""

    @cache
    def most(left):
        firsts = nx.find_cliques(nx.complement(graph.subgraph(left)))
        return max((1 + most(left - frozenset(first)) for first in firsts), default=0)

    return most(frozenset(graph))


@pytest.mark.parametrize(("engine", "vertices"), [("cadical", 7), ("cpsat", 5)])
def test_every_graph_of_the_atlas(engine, vertices):
    for graph in (graph for graph in nx.graph_atlas_g()[1:] if len(graph) <= vertices):
        found = reorder(from_networkx(graph), engine, 0, InThisProcess())
        assert (found.colors, found.optimal) == (grundy_number(graph), True), graph.name


@pytest.mark.parametrize("seed", range(4))
def test_intervals_against_every_order(seed):
    random = Random(seed)
    instance = Instance(Interval.unit(random.randrange(4), random.random() < 0.7) for _ in range(6))
    found = worst_order(instance)
    assert found.colors == max(colors_of(Instance(order)) for order in set(permutations(instance)))
    assert sorted(map(str, found.witness)) == sorted(map(str, instance))


def test_a_graph_from_python_and_from_a_file(cli):
    crown = nx.Graph((("a", a), ("b", b)) for pair in combinations(range(4), 2) for a, b in (pair, pair[::-1]))
    assert verify(worst_order(crown).witness).colors == 4
    Path("path.col").write_text("p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n")
    assert cli("worst-order", "path.col", "--out", "order.json", "--json").json["colors"] == 3
    assert cli("verify", "order.json", "--json").json["colors"] == 3
