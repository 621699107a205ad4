"""The checker against real instances. Nothing here depends on the prover."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest

from adversary.values.statement import Statement
from adversary.verifier.checkers.pivots import BRANCH, Scale, cases, read_weights, roots, settles
from adversary.verifier.replay import omega
from tests.verifier.walks import Walk, random_instance, stored_tree


def nested(node, lines, statement):
    """A leaf's weights, or a branch's region, its end and its subtrees."""
    line = next(lines)
    if not (branch := BRANCH.fullmatch(line)):
        return read_weights(node, line)
    region, until = sorted(map(int, branch[2].split())), int(branch[1])
    return region, until, [nested(child, lines, statement) for child in cases(node, region, until, statement)]


@pytest.mark.parametrize("name", ["ratio-7-3", "ratio-9-4", "ratio-13-6", "grid-1", "grid-3", "omega-07"])
def test_an_instance_reaches_a_leaf_at_which_each_of_its_layers_is_heavy_enough(name):
    certificate, random = stored_tree(name), Random(name)
    statement, lines = certificate.statement, iter(certificate.proof["tree"])
    trees, leaves = [nested(root, lines, statement) for root in roots(statement)], set()
    for _ in range(100):
        walk = Walk.start(random_instance(random, statement.grid), statement)
        tree = trees[walk.node.pivots[0] % 3]
        while isinstance(tree, tuple):
            case, walk = walk.descend(*tree[:2], statement)
            tree = tree[2][case]
        leaves.add(id(tree))
        scale = Scale(walk.node, tree, heavy=10**30)
        for _, phase, weight in walk.layers(list(enumerate(tree))):
            assert weight >= (scale.lightest_in_phase(phase) if statement.omega else sum(tree) / statement.ratio)
    assert len(leaves) >= 3


def random_walks(random, grid, for_one_omega):
    """Real instances at the nodes of random trees, each with its omega."""
    for _ in range(60):
        instance = random_instance(random, grid)
        statement = Statement(Fraction(2), grid, omega(instance) if for_one_omega else None)
        walk = Walk.start(instance, statement)
        for _ in range(4):
            node = walk.node
            live = [s for s in range(node.unit, 3 * node.unit + 2) if node.ceiling[s] < len(node.pivots)]
            if not live:
                break
            region = sorted(random.sample(live, random.randint(1, min(len(live), 5))))
            _, walk = walk.descend(region, random.randint(1, len(node.pivots)), statement)
            yield walk, omega(instance)


@pytest.mark.parametrize(("grid", "for_one_omega"), list(product(["real", 2], [False, True])))
def test_in_any_tree_no_leaf_denies_a_real_instance(grid, for_one_omega):
    random = Random(7)
    for walk, load in random_walks(random, grid, for_one_omega):
        node, below = walk.node, walk.colors[0] - 1
        weights = [random.choice([0, 1, 3]) * (node.unit <= cell <= 4 * node.unit) for cell in range(5 * node.unit + 1)]
        scale = Scale(node, weights, heavy=10**30)
        for color, phase, weight in walk.layers(list(enumerate(weights))):
            assert weight >= scale.lightest_in_phase(phase)
            if for_one_omega and node.apart[phase] and color == walk.colors[phase]:
                assert weight >= scale.lightest_with_pivot(phase)
        colors = [*walk.colors, 0]
        assert all(color <= colors[node.ceiling[walk.class_of(i)]] for i, color in walk.below)
        if for_one_omega:
            assert all(colors[i] > colors[i + 1] for i, apart in enumerate(node.apart) if apart)
            assert not settles(node, weights, Statement(Fraction(below, load), grid, load))
        elif below:
            assert not settles(node, weights, Statement(Fraction(below, load) - Fraction(1, 999), grid))


@pytest.mark.parametrize("seed", range(3))
def test_the_shortest_path_is_the_least_over_all_layers(seed):
    random = Random(seed)
    for walk, _ in list(random_walks(random, 1 + seed % 2, False))[:25]:
        node = walk.node
        weights = [random.randrange(4) for _ in range(5 * node.unit + 1)]
        scale, phase = Scale(node, weights, heavy=999), random.randrange(len(node.pivots))
        cells = {s: set(range(s, node.last_cell(s) + 1)) for s in range(len(node.ceiling))}
        layers = [set()]
        for start in (s for s in cells if node.ceiling[s] <= phase):
            layers += [layer | cells[start] for layer in layers if layer.isdisjoint(cells[start])]
        fitting = [layer for layer in layers if all(layer & cells[pivot] for pivot in node.pivots[: phase + 1])]
        expected = min((sum(weights[cell] for cell in layer) for layer in fitting), default=999)
        assert scale.lightest_in_phase(phase) == expected
