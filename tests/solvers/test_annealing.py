"""The annealer of orders, on graphs where the sum of all colors leads it astray."""

from itertools import islice, product

import pytest

from adversary.lower.orders.cooling import _slices
from adversary.verifier.replay import first_fit_on_graph


@pytest.mark.parametrize(("rows", "columns", "colors"), [(8, 8, 14), (7, 10, 16), (11, 11, 20)])
def test_it_finds_the_worst_order_of_a_rook_graph(rows, columns, colors):
    squares = list(product(range(rows), range(columns)))
    neighbors = [[n for n, (c, d) in enumerate(squares) if (a == c) != (b == d)] for a, b in squares]

    def colors_of(order):
        return max(first_fit_on_graph([list(map(order.index, neighbors[vertex])) for vertex in order]))

    assert any(colors_of(order) == colors for order in islice(_slices(neighbors, colors, seed=0), 30) if order)
