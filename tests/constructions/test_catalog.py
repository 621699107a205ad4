from fractions import Fraction

import pytest

from adversary.lower.patterns import catalog
from adversary.lower.patterns.blueprint import Blueprint
from adversary.lower.patterns.catalog import CONSTRUCTIONS, construct, constructed_colors
from adversary.lower.patterns.staircase import Staircase
from adversary.values.errors import BadInput, InternalError
from adversary.values.family import Family, family_named
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED, LEFT_OPEN, RIGHT_OPEN
from adversary.verifier.replay import first_fit, first_fit_by_definition

OMEGAS = [*range(2, 30), 999, 1000]
SOME_FAMILIES = [family_named(name) for name in ("mixed", "closed", "open", "unit", "any")]
SOME_FAMILIES += [family_named("bounded", sigma) for sigma in (1, "101/100", "3/2", 2, "401/100", 5, "11/2", 9, 17)]
SOME_FAMILIES += [family_named(name, "5/2") for name in ("open", "mixed")]
SOME_FAMILIES += [family_named(name, lengths=some) for name in ("open", "closed", "unit") for some in ("3/2", "2,9")]
SOME_FAMILIES += [
    Family("lopsided", ends, **lengths)
    for ends in ((RIGHT_OPEN,), (LEFT_OPEN, CLOSED))
    for lengths in ({}, {"sigma": Fraction(3)}, {"lengths": (Fraction(1),)}, {"lengths": (Fraction(1), Fraction(2))})
]


@pytest.mark.parametrize("family", SOME_FAMILIES, ids=str)
def test_two_lengths_or_both_kinds_of_ends_reach_2w(family):
    is_uniform = len(family.listed_lengths) == 1 and len(family.closed) < 2
    assert constructed_colors(family, 2) == (3 if is_uniform else 4)


@pytest.mark.parametrize("omega", OMEGAS)
def test_mixed_reaches_2w_on_the_integers(omega):
    witness = construct(omega)
    assert (witness.omega, witness.colors, witness.instance.grid) == (omega, 2 * omega, 1)
    assert len(witness) == 4 * omega + 4 * (omega % 2)


@pytest.mark.parametrize("omega", [1, *OMEGAS])
@pytest.mark.parametrize("family", ["closed", "open"])
def test_one_kind_of_end_reaches_2w_minus_1(family, omega):
    witness = construct(omega, family)
    assert (witness.omega, witness.colors, len(witness)) == (omega, 2 * omega - 1, 3 * omega - 2)
    assert witness.instance.grid == (omega if family == "open" else max(1, omega - 1))


@pytest.mark.parametrize(
    ("sigma", "omega", "colors"),
    [
        (1, 1000, 1999),
        ("1001/1000", 7, 16),
        ("1000001/1000000", 20, 48),
        ("3/2", 40, 96),
        ("1001/1000", 999, 2400),
        ("8/5", 3, 7),
        (4, 4, 10),
        (9, 4, 11),
        (29, 5, 15),
        (450, 7, 22),
    ],
)
def test_bounded_gains_colors_with_sigma(sigma, omega, colors):
    witness = construct(omega, "bounded", sigma)
    assert witness.omega <= omega
    assert witness.colors == constructed_colors(family_named("bounded", sigma), omega) >= colors
    assert all(i.is_closed and 1 <= i.length <= Fraction(sigma) for i in witness)


@pytest.mark.parametrize("family", SOME_FAMILIES, ids=str)
def test_every_number_of_colors_up_to_the_most_can_be_had(family):
    for omega in range(1, 7):
        most = constructed_colors(family, omega)
        assert construct(omega, family).colors == most
        for colors in range(1, most + 1):
            witness = construct(omega, family, colors=colors)
            replay = first_fit_by_definition if len(witness) < 1000 else first_fit
            assert max(replay(witness.instance)) == witness.colors >= colors
            assert witness.omega <= omega
            assert all(map(family.admits, witness))


@pytest.mark.parametrize("family", SOME_FAMILIES, ids=str)
def test_no_construction_builds_more_than_it_counted(family):
    for construction in CONSTRUCTIONS:
        for omega in (1, 2, 5, 6):
            for colors in range(1, construction.most_colors(family, omega) + 1):
                blueprint = construction.blueprint(family, omega, colors)
                assert colors <= len(list(blueprint.build())) <= blueprint.size


def test_the_provenance_is_the_command():
    assert construct(3).provenance["command"] == "adversary construct --omega 3 --family mixed"
    command = construct(3, "bounded", "1.5", colors=5).provenance["command"]
    assert command == "adversary construct --omega 3 --family bounded --sigma 3/2 --colors 5"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"omega": 0}, "omega must be a whole number"),
        ({"omega": 2.0}, "omega must be a whole number"),
        ({"omega": 2, "colors": 0}, "colors must be a whole number"),
        ({"omega": 2, "colors": 5}, "reach 4 colors at omega 2, not 5"),
        ({"omega": 2, "family": "bounded"}, "needs sigma"),
        ({"omega": 2, "family": "bounded", "sigma": 1 + Fraction(1, 10**21)}, "denominator of sigma"),
        ({"omega": 500_001}, "limit of 2,000,000 intervals; --colors 1000001 fits"),
        ({"omega": 2000, "family": "any"}, r"limit of 2,000,000 intervals; --colors 7\d\d\d fits"),
        ({"omega": 10**30, "family": "any"}, "limit of 2,000,000 intervals; --colors 2000000 fits"),
    ],
)
def test_refusals_name_their_cause(arguments, message):
    with pytest.raises(BadInput, match=message):
        construct(**arguments)


def test_the_colors_that_a_refusal_offers_can_be_built(monkeypatch):
    monkeypatch.setattr(catalog, "MAX_SIZE", 100)
    with pytest.raises(BadInput, match="--colors 74 fits"):
        construct(49, "closed")
    assert len(construct(49, "closed", colors=74)) <= 100


@pytest.mark.parametrize(
    ("intervals", "message"), [(["[0,1]", "[0,1]"], "verifier rejects"), (["[0,2]"], "left the family")]
)
def test_a_faulty_construction_is_caught(monkeypatch, intervals, message):
    monkeypatch.setattr(Staircase, "blueprint", lambda *_: Blueprint(2, lambda: iter(Instance(intervals))))
    with pytest.raises(InternalError, match=message):
        construct(2, "closed")
