from functools import cache
from itertools import combinations, permutations
from pathlib import Path
from random import Random

import networkx as nx
import pytest

from adversary import (
    BadInput,
    Instance,
    Interval,
    PluginError,
    Witness,
    color,
    construct,
    read,
    search,
    verify,
    worst_order,
)
from adversary.files.graphs.interchange import from_networkx
from adversary.files.reading import read_any
from adversary.lower.orders.ceilings import tighten
from adversary.lower.orders.layers import peel
from adversary.lower.orders.orders import Orders, greedy_coloring
from adversary.lower.orders.solving import ask_solver
from adversary.question import Question
from adversary.values.steps import Lower, Upper
from adversary.values.verdict import Reason
from adversary.values.version import RESULTS
from adversary_solvers.numeric.annealing import Annealer
from tests.loop import goal_of, in_this_process

CASES = Path(__file__).parents[1] / "fixtures/orders"
GRAPHS = [graph for graph in nx.graph_atlas_g()[1:] if len(graph) <= 6]
GRAPHS += [nx.gnp_random_graph(8, density / 10, seed) for density in (2, 4, 6, 8) for seed in range(4)]


@pytest.fixture
def reorder(monkeypatch):
    def run(given, colors=None, ending=Reason.TIME, **options):
        in_this_process(monkeypatch, colors, 400, ending)
        return worst_order(given, **options)

    return run


@cache
def grundy_number(graph):
    """The highest color in any coloring in which each vertex meets every lower color, grown one arrival at a time."""
    colorings, most = {frozenset()}, 0
    for _ in graph:
        grown = set()
        for colors in map(dict, colorings):
            for vertex in graph.nodes - colors.keys():
                new = min(set(range(1, 11)) - {colors.get(other) for other in graph[vertex]})
                grown.add(frozenset([*colors.items(), (vertex, new)]))
                most = max(most, new)
        colorings = grown
    return most


def fresh_orders(graph):
    neighbors = [sorted(graph[vertex]) for vertex in range(len(graph))]
    goal = goal_of(Question.of(len(graph), command="worst-order"))
    return neighbors, Orders(goal, len(graph), lambda order: max(greedy_coloring(neighbors, order)))


def follow(steps, orders):
    for step in steps:
        if isinstance(step, Lower | Upper):
            orders.goal.sides.keep(step)


def test_the_layers_alone_are_exact():
    for graph in GRAPHS:
        neighbors, orders = fresh_orders(graph)
        follow(peel(neighbors, orders), orders)
        assert orders.colors == orders.ceiling == grundy_number(graph), graph.edges


@pytest.mark.parametrize(("engine", "step"), [("cadical", 1), ("cpsat", 9)])
def test_the_bounds_hold_and_the_solver_is_exact_with_them(engine, step):
    for graph in GRAPHS[::step]:
        neighbors, orders = fresh_orders(graph)
        limits, cliques = [len(graph)] * len(graph), list(nx.find_cliques(graph))
        follow(orders.if_better([], "the given order"), orders)
        follow(tighten(neighbors, limits, orders), orders)
        assert orders.ceiling >= grundy_number(graph), graph.edges
        follow(ask_solver(neighbors, cliques, limits, orders, engine, 0, 2**32), orders)
        assert orders.colors == orders.ceiling == grundy_number(graph), graph.edges


@pytest.mark.parametrize("density", [0, 0.1, 0.5, 0.95])
def test_the_annealer_only_ever_holds_what_first_fit_gives(density):
    neighbors, _ = fresh_orders(nx.gnp_random_graph(40, density, 1))
    annealer = Annealer(neighbors, 40, seed=0)
    annealer.start_from(greedy_coloring(neighbors, range(40)))
    for temperature in [0.1, 2.0, 50.0] * 30:
        annealer.walk(annealer.score(1, 2, 4, 5), temperature, 5000, 40)
        assert greedy_coloring(neighbors, annealer.order()) == list(annealer.coloring)


@pytest.mark.parametrize(("file", "colors"), [("slow-proof-20.col", 10), ("slow-proof-20-intervals.txt", 12)])
def test_small_inputs_are_proved(reorder, file, colors):
    found = reorder(read_any(CASES / file))
    assert (found.colors, found.optimal) == (colors, True)


def test_a_seed_fixes_the_order_with_any_number_of_workers(reorder):
    given = read(CASES / "weak-order-70.txt")
    one, again, other = (reorder(given, 43, seed=seed, workers=2) for seed in (0, 0, 5))
    assert one.colors >= 43 and not one.optimal
    assert one.witness == again.witness != other.witness


def test_a_shuffled_wall_comes_within_a_tenth(reorder):
    wall = read(RESULTS / "witnesses/any/w06-18-colors.json")
    shuffled = Witness(Instance(Random(0).sample(wall.instance, len(wall))))
    assert reorder(shuffled, 0.9 * wall.colors).colors >= 0.9 * wall.colors


def test_a_killed_solver_loses_nothing(reorder, tmp_path):
    found = reorder(read(CASES / "weak-order-70.txt"), 40, Reason.KILLED, out=tmp_path / "w.json")
    assert (read(tmp_path / "w.json"), found.next.reason) == (found.witness, Reason.KILLED) and found.colors >= 40


def test_a_bound_has_the_evidence_that_a_search_gives_it():
    wall = construct(2, "any")
    assert worst_order(wall).next.evidence == search(2, 5, family="any").evidence == "certificate"


@pytest.mark.parametrize("algorithm", ["first-fit", "kierstead-trotter"])
@pytest.mark.parametrize("seed", range(3))
def test_intervals_against_every_order(reorder, algorithm, seed):
    random = Random(seed)
    instance = Instance(Interval.unit(random.randrange(4), random.random() < 0.7) for _ in range(5))
    found = reorder(Witness(instance), algorithm=algorithm)
    assert found.colors == max(color(order, algorithm).colors for order in set(permutations(instance)))
    assert sorted(map(str, found.witness)) == sorted(map(str, instance))
    assert (found.optimal, found.witness.algorithm, verify(found.witness).ok) == (True, algorithm, True)


def test_intervals_with_too_many_edges_are_still_searched(reorder, monkeypatch):
    monkeypatch.setattr("adversary.lower.orders.strategy.MAX_EDGES", 0)
    found = reorder(read(CASES / "slow-proof-20-intervals.txt"), 12)
    assert (found.colors, found.optimal) == (12, False)


def test_the_bounds_of_first_fit_do_not_stop_a_plug_in():
    class Lavish:
        last, used = None, 0

        def color(self, interval):
            self.used += self.last is None or interval.left < self.last
            self.last = interval.left
            return self.used

    apart = [f"[{2 * n},{2 * n + 1}]" for n in range(6)]
    found = worst_order(apart, algorithm=Lavish)
    assert (found.colors, found.optimal, found.witness.algorithm) == (6, True, "Lavish")
    with pytest.raises(BadInput, match="pass --algorithm"):
        worst_order(found.witness)
    with pytest.raises(BadInput, match="colors intervals"):
        worst_order(nx.path_graph(3), algorithm=Lavish)


def test_a_randomized_plug_in_is_told_so(reorder):
    class Dice:
        def color(self, interval):
            return Random().randrange(1, 2**60)

    with pytest.raises(PluginError, match="does not replay"):
        reorder(Witness(Instance(["[0,1]", "[1,2]"])), algorithm=Dice)


def test_a_graph_from_python_and_from_a_file(reorder, cli):
    crown = nx.Graph((("a", a), ("b", b)) for pair in combinations(range(4), 2) for a, b in (pair, pair[::-1]))
    assert verify(reorder(from_networkx(crown)).witness).colors == 4
    Path("path.col").write_text("p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n")
    assert cli("worst-order", "path.col", "--out", "order.json", "--json").json["colors"] == 3
    assert cli("verify", "order.json", "--json").json["colors"] == 3
