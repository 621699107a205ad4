import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from adversary import CheckFailed, construct, prove, search
from adversary.files.certificates import read_certificate
from adversary.upper.sweep import strategy
from adversary.values.ways import Ways
from adversary.verifier.checkers import sweep as checker
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.replay import first_fit, integer_ranges
from tests.ways.support import goal_of

MOST_COLORS = {1: 1, 2: 4, 3: 7, 4: 11}


@cache
def certificate(omega):
    [sweep] = strategy.offer(goal_of(omega, colors=MOST_COLORS[omega] + 1))
    return [*sweep.steps()][-1].certificate


def states(omega):
    return certificate(omega).proof["states"]


def is_accepted(listed, omega, colors):
    statement = replace(certificate(2).statement, ratio=Fraction(colors, omega), omega=omega)
    try:
        check_certificate(replace(certificate(2), statement=statement, proof={"states": listed}))
    except CheckFailed:
        return False
    return True


@pytest.mark.parametrize(("omega", "colors"), MOST_COLORS.items())
def test_the_bound_is_what_a_witness_reaches(omega, colors):
    assert certificate(omega).statement.colors_allowed(omega) == construct(omega=omega, family="any").colors == colors
    assert is_accepted(states(omega), omega, colors)
    assert is_accepted(states(omega), omega, colors + 3)
    assert not is_accepted(states(omega), omega, colors - 1)
    assert not is_accepted(states(omega), omega + 1, colors + 1)


@pytest.mark.parametrize("omega", [2, 3])
def test_no_state_can_be_left_out_or_given_another_need(omega):
    for place, text in enumerate(states(omega)):
        others = states(omega)[:place] + states(omega)[place + 1 :]
        assert not is_accepted(others, omega, MOST_COLORS[omega])
        if text and (highest := int(text.split(":")[0])) > 1:
            words = text.split()
            worse = " ".join([f"{highest}:" + ",".join(map(str, range(1, highest))), *words[1:]])
            assert worse == text or not is_accepted([*others, worse], omega, MOST_COLORS[omega])


@pytest.mark.parametrize("omega", [2, 3])
def test_no_mutation_proves_a_false_bound(omega):
    """Removing partners is the way to cheat: it hides the top, and makes more states look impossible."""
    rng, false = random.Random(omega), MOST_COLORS[omega] - 1
    for _ in range(300):
        kept = [text for text in states(omega) if rng.random() > (0.5 if text.startswith(f"{false + 1}:") else 0.02)]
        assert not is_accepted(kept, omega, false)
    assert not is_accepted([text for text in states(omega) if not text.startswith(f"{false + 1}:")], omega, false)


@pytest.mark.parametrize("omega", [2, 3, 4])
@pytest.mark.parametrize("mirrored", [False, True])
def test_the_states_of_a_real_wall_are_dominated(omega, mirrored):
    """What the checker's induction concludes, tested from the definition of a state."""
    wall = construct(omega=omega, family="any").instance
    colors, (starts, ends) = first_fit(wall), integer_ranges(wall.mirrored() if mirrored else wall)
    parsed = checker._Listed(Ways.among().plainest, omega, 12, states(omega)).texts
    listed = [{color: needs for color, needs, _ in state.actives} for state in parsed]
    events = sorted((x, is_end, index) for is_end, xs in enumerate((starts, ends)) for index, x in enumerate(xs))
    met, seen = {}, 0
    for _, is_end, index in events:
        if is_end:
            del met[index]
        else:
            met[index] = set()
            for found in met.values():
                found.update(colors[other] for other in met)
        if len(met) < omega:
            real = {colors[i]: sum(1 << d for d in range(1, colors[i]) if d not in met[i]) for i in met}
            assert any(s.keys() == real.keys() and all(not s[c] & ~real[c] for c in s) for s in listed)
            seen = max([seen, *real])
    assert seen == MOST_COLORS[omega]


@pytest.mark.parametrize(
    "listed",
    [None, "", [], *(["", bad] for bad in (3, "x", "0:", "9:", "2:2", "2:0", "2:1,", "3: 2: 1:", "2: 2:", "2:" * 999))],
)
def test_a_malformed_proof_is_refused(listed):
    assert not is_accepted(listed, 3, 7)
    if listed:
        assert not is_accepted([*states(3), listed[1]], 3, 7)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"omega": None}, "at one omega"),
        ({"omega": 6}, "of at most 5"),
        ({"ratio": Fraction(10**9)}, "from 3 to 39"),
        ({"plus": Fraction(-1)}, "color 7 is not ruled out"),
    ],
)
def test_a_statement_that_it_does_not_cover_is_refused(change, cause):
    with pytest.raises(CheckFailed, match=cause):
        check_certificate(replace(certificate(3), statement=replace(certificate(3).statement, **change)))


@pytest.mark.parametrize(("copies", "cause"), [(10_001, "pairs of states"), (200_001, "at most 200,000")])
def test_a_list_that_would_take_too_long_is_refused(copies, cause):
    with pytest.raises(CheckFailed, match=cause):
        check_certificate(replace(certificate(3), proof={"states": [""] * copies}))


@pytest.mark.parametrize("omega", [2, 3, 4])
def test_the_stored_lists_are_the_ones_that_a_sweep_gives(omega):
    stored = read_certificate(Path(__file__).parents[2] / f"results/certificates/any-omega-{omega}.json.xz")
    assert stored == certificate(omega)


def test_prove_sweeps():
    proved = prove(family="any", omega=3, at_most=7, method="sweep")
    assert (proved.verdict, proved.certificate) == ("proved", certificate(3))
    assert prove(family="any", omega=3, at_most=6, method="sweep").verdict == "disproved"


def test_search_is_optimal_on_a_sweep_of_its_own():
    found = search(omega=3, family="any", challenge=True)
    assert (found.colors, found.optimal, found.next.evidence) == (7, True, "certificate")
    assert found.next.certificate == certificate(3)
