from functools import cache
from itertools import combinations, permutations
from pathlib import Path
from random import Random

import networkx as nx
import pytest

from adversary import BadInput, Instance, Interval, PluginError, Witness, color, read, verify, worst_order
from adversary.commands.library import RESULTS
from adversary.commands.worst_order import reorder
from adversary.files.graphs.interchange import from_networkx
from adversary.files.reading import read_any
from adversary.lower.orders.ceilings import tighten
from adversary.lower.orders.layers import peel
from adversary.lower.orders.record import Ceiling, Order, Record, greedy_coloring
from adversary.lower.orders.solving import ask_solver
from adversary.values.limits import Limits
from adversary.values.verdict import Evidence, Reason
from adversary_solvers.numeric.annealing import Annealer

CASES = Path(__file__).parents[1] / "fixtures/orders"
GRAPHS = [graph for graph in nx.graph_atlas_g()[1:] if len(graph) <= 6]
GRAPHS += [nx.gnp_random_graph(8, density / 10, seed) for density in (2, 4, 6, 8) for seed in range(4)]


class InThisProcess:
    """Stops at a number of colors, or else after so many reports of progress. Neither depends on speed."""

    def __init__(self, colors=None, patience=200, workers=1, ending=Reason.TIME):
        self.colors, self.patience, self.ending, self.limits = colors, patience, ending, Limits(600, 2**32, workers)

    def run(self, job, receive):
        def report(news):
            if isinstance(news, str):
                self.patience -= 1
            else:
                receive(news)
            if not self.patience or (self.colors and isinstance(news, Order) and news.colors >= self.colors):
                raise TimeoutError

        try:
            job(report)
        except TimeoutError:
            return self.ending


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


def fresh_record(graph):
    neighbors, order = [sorted(graph[vertex]) for vertex in range(len(graph))], Order(list(range(len(graph))), 0)
    count = lambda order: max(greedy_coloring(neighbors, order))  # noqa: E731
    return neighbors, Record(order, Ceiling(99, Evidence.THEOREM, ""), count, lambda news: None)


def test_the_layers_alone_are_exact():
    for graph in GRAPHS:
        neighbors, record = fresh_record(graph)
        list(peel(neighbors, record))
        assert record.best.colors == record.ceiling.colors == grundy_number(graph), graph.edges


@pytest.mark.parametrize(("engine", "step"), [("cadical", 1), ("cpsat", 9)])
def test_the_bounds_hold_and_the_solver_is_exact_with_them(engine, step):
    for graph in GRAPHS[::step]:
        neighbors, record = fresh_record(graph)
        limits, cliques = [len(graph)] * len(graph), list(nx.find_cliques(graph))
        record.offer([])
        list(tighten(neighbors, limits, record))
        assert record.ceiling.colors >= grundy_number(graph), graph.edges
        list(ask_solver(neighbors, cliques, limits, record, engine, 0, 2**32))
        assert record.best.colors == record.ceiling.colors == grundy_number(graph), graph.edges


@pytest.mark.parametrize("density", [0, 0.1, 0.5, 0.95])
def test_the_annealer_only_ever_holds_what_first_fit_gives(density):
    neighbors, _ = fresh_record(nx.gnp_random_graph(40, density, 1))
    annealer = Annealer(neighbors, 40, seed=0)
    annealer.start_from(greedy_coloring(neighbors, range(40)))
    for temperature in [0.1, 2.0, 50.0] * 30:
        annealer.walk(annealer.score(1, 2, 4, 5), temperature, 5000, 40)
        assert greedy_coloring(neighbors, annealer.order()) == list(annealer.coloring)


@pytest.mark.parametrize(("file", "colors"), [("slow-proof-20.col", 10), ("slow-proof-20-intervals.txt", 12)])
def test_small_inputs_are_proved(file, colors):
    found = reorder(read_any(CASES / file), "cpsat", 0, InThisProcess())
    assert (found.colors, found.optimal) == (colors, True)


def test_a_seed_fixes_the_order_with_any_number_of_workers():
    given = read(CASES / "weak-order-70.txt")
    one, again, other = (reorder(given, "cpsat", seed, InThisProcess(43, workers=2)) for seed in (0, 0, 5))
    assert one.colors >= 43 and not one.optimal
    assert one.witness == again.witness != other.witness


def test_a_shuffled_wall_comes_within_a_tenth():
    wall = read(RESULTS / "witnesses/any/w06.json")
    shuffled = Witness(Instance(Random(0).sample(wall.instance, len(wall))))
    assert reorder(shuffled, "cpsat", 0, InThisProcess(0.9 * wall.colors)).colors >= 0.9 * wall.colors


def test_a_killed_solver_loses_nothing():
    kept = []
    runner = InThisProcess(40, ending=Reason.KILLED)
    found = reorder(read(CASES / "weak-order-70.txt"), "cpsat", 0, runner, keep=kept.append)
    assert (kept[-1], found.next.reason) == (found.witness, Reason.KILLED) and found.colors >= 40


@pytest.mark.parametrize("algorithm", ["first-fit", "kierstead-trotter"])
@pytest.mark.parametrize("seed", range(3))
def test_intervals_against_every_order(algorithm, seed):
    random = Random(seed)
    instance = Instance(Interval.unit(random.randrange(4), random.random() < 0.7) for _ in range(5))
    found = reorder(Witness(instance), "cpsat", 0, InThisProcess(), algorithm)
    assert found.colors == max(color(order, algorithm).colors for order in set(permutations(instance)))
    assert sorted(map(str, found.witness)) == sorted(map(str, instance))
    assert (found.optimal, found.witness.algorithm, verify(found.witness).ok) == (True, algorithm, True)


def test_intervals_with_too_many_edges_are_still_searched(monkeypatch):
    monkeypatch.setattr("adversary.lower.orders.reordering.MAX_EDGES", 0)
    found = reorder(read(CASES / "slow-proof-20-intervals.txt"), "cpsat", 0, InThisProcess(12))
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


def test_a_randomized_plug_in_is_told_so():
    class Dice:
        def color(self, interval):
            return Random().randrange(1, 2**60)

    with pytest.raises(PluginError, match="does not replay"):
        reorder(Witness(Instance(["[0,1]", "[1,2]"])), "cpsat", 0, InThisProcess(), Dice)


def test_a_graph_from_python_and_from_a_file(cli):
    crown = nx.Graph((("a", a), ("b", b)) for pair in combinations(range(4), 2) for a, b in (pair, pair[::-1]))
    assert verify(reorder(from_networkx(crown), "cpsat", 0, InThisProcess()).witness).colors == 4
    Path("path.col").write_text("p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n")
    assert cli("worst-order", "path.col", "--out", "order.json", "--json").json["colors"] == 3
    assert cli("verify", "order.json", "--json").json["colors"] == 3
