import re
from pathlib import Path

import pytest

from adversary.lower.patterns.caps import CAPS
from adversary.lower.patterns.catalog import MAX_SIZE, construct, constructed_colors
from adversary.lower.patterns.nested import PLANNER
from adversary.values.family import family_named
from adversary.verifier.replay import first_fit

ANY = family_named("any")
PUBLISHED_SIZES = {2: 12, 3: 36, 4: 148, 5: 596, 6: 2388, 7: 9556, 8: 38228}


def documented_rows():
    text = (Path(__file__).parents[2] / "docs/constructions.md").read_text()
    rows = [line for line in text.splitlines() if re.fullmatch(r"\|( [\d,]* ?\|){6}", line)]
    return [[int(cell.replace(",", "")) if cell.strip() else None for cell in row.split("|")[1:-1]] for row in rows]


def test_the_table_in_the_docs_is_right():
    rows = documented_rows()
    assert [row[0] for row in rows] == list(range(2, 13))
    for omega, colors, size, fewer_colors, smaller_size, published in rows:
        assert (colors, fewer_colors) == (constructed_colors(ANY, omega), 3 * omega - 2)
        assert size == (len(construct(omega, "any")) if omega <= 9 else PLANNER.smallest(omega, colors).size)
        assert smaller_size == len(construct(omega, "any", colors=fewer_colors))
        assert published == PUBLISHED_SIZES.get(omega)


@pytest.mark.parametrize(("omega", "published"), PUBLISHED_SIZES.items())
def test_3w_minus_2_takes_fewer_intervals_than_published(omega, published):
    witness = construct(omega, "any", colors=3 * omega - 2)
    assert (witness.omega, witness.colors) == (omega, 3 * omega - 2)
    assert len(witness) < (published / 10 if omega >= 6 else published)
    assert all(i.is_closed and i.left < i.right for i in witness) and witness.instance.grid == 1


def test_the_most_colors_are_4w_minus_6_from_omega_6():
    assert [constructed_colors(ANY, omega) for omega in range(1, 6)] == [1, 4, 7, 11, 15]
    assert all(constructed_colors(ANY, omega) == 4 * omega - 6 for omega in [*range(6, 40), 10**12])


def test_the_last_cap_can_be_nested_forever():
    assert all(socket.depth >= 4 * socket.load for socket in CAPS[-1].sockets)


@pytest.mark.parametrize("cap", CAPS)
def test_every_brick_of_a_cap_meets_every_lower_color(cap):
    for brick in cap.bricks:
        met = {other.depth for other in cap.bricks if other.first <= brick.last and brick.first <= other.last}
        supplied = min(socket.depth for socket in cap.sockets if brick.first <= socket.cell <= brick.last)
        assert brick.depth < supplied and met >= set(range(brick.depth, supplied))


@pytest.mark.parametrize(("omega", "colors"), [(2, 4), (3, 6), (3, 7), (4, 10), (4, 11), (5, 13)])
def test_no_interval_is_spare(omega, colors):
    instance = construct(omega, "any", colors=colors).instance
    assert all(max(first_fit(instance[:i] + instance[i + 1 :])) < colors for i in range(len(instance)))


@pytest.mark.parametrize(("omega", "colors"), [(17, 49), (23, 60), (41, 121), (100, 298), (1000, 2100)])
def test_a_large_omega_repeats_small_walls(omega, colors):
    witness = construct(omega, "any", colors=colors)
    assert witness.colors == colors and witness.omega <= omega


def test_3w_minus_2_fits_at_every_omega_near_1000():
    assert all(PLANNER.smallest(omega, 3 * omega - 2).size <= MAX_SIZE for omega in range(980, 1001))
