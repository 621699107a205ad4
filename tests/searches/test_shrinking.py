from dataclasses import replace

import pytest
from hypothesis import given

from adversary import BadInput, Instance, Witness, construct, save, search, shrink, verify
from adversary.models.passes import complexity, simplify
from adversary.values.family import FAMILIES
from adversary.values.scope import Scope
from adversary.verifier.fit import misfit
from tests.strategies import unit_instances


@given(unit_instances)
def test_the_passes_keep_a_witness_and_never_complicate_it(instance):
    report = verify(instance)
    plain = simplify(
        instance, lambda each: not misfit(each, Scope(FAMILIES["mixed"], "real"), report.omega, report.colors)
    )
    assert verify(plain).colors >= report.colors and verify(plain).omega <= report.omega
    assert complexity(plain) <= complexity(instance) and plain == plain.at_origin()


@pytest.mark.parametrize(("omega", "grid", "size"), [(1, 1, 1), (2, 1, 8), (3, 1, 16), (3, 2, 13), (4, 1, 16)])
def test_the_known_sizes_are_reached_and_are_least(omega, grid, size):
    padded = [*construct(omega), *construct(omega).instance.shifted(50)]
    small = shrink(padded, family="mixed", grid=grid, time_limit=300)
    minimum = small.provenance["minimum"]
    assert (len(small), minimum["verdict"]) == (size, "refuted") and f"grid {grid}" in minimum["scope"]


def test_a_minimum_speaks_of_all_the_lengths_of_the_family():
    stretched = Instance(["[0,2]", "[4,5]", "[2,3]", "[3,4]"])
    minimum = shrink(stretched, grid="real").provenance["minimum"]
    assert minimum["verdict"] == "refuted" and "(sigma 2), real endpoints" in minimum["scope"]


@pytest.mark.parametrize("given", ["[0,2] (3,9/2) (2,3] [3/2,5/2)", "[0,2] [5,8] [2,4] [4,6]"])
def test_a_witness_keeps_its_lengths(given):
    lengths = [i.length for i in Instance(given.split())]
    assert all(min(lengths) <= i.length <= max(lengths) for i in shrink(given.split(), time_limit=5))


def test_a_witness_keeps_the_family_that_it_was_sought_in():
    small = shrink(search(2, family="mixed", sigma=2, grid=1).witness, time_limit=300)
    assert "family mixed (sigma 2)" in small.provenance["minimum"]["scope"]


def test_a_witness_keeps_its_constraints():
    given = Witness(Instance(["[0,1]", "(0,1)", "[7,8]"]), constraints=("max-twins=0",))
    small = shrink(given)
    assert (len(set(small)), small.constraints) == (2, ("max-twins=0",))
    with pytest.raises(BadInput, match="do not satisfy"):
        shrink(given, constraint="max-open=0")


def test_the_command_prints_the_witness_document(cli):
    save(construct(2, "any"), "w.json")
    document = cli("shrink", "w.json", "--family", "any", "--json").json
    assert (document["colors"], len(document["intervals"])) == (4, 8)
    assert cli("shrink", "w.json", "--family", "open").code == 2


@pytest.mark.parametrize("options", [{"family": "unit"}, {"family": "mixed", "sigma": 2}, {"lengths": "1,2"}])
def test_every_family_shrinks(options):
    small = shrink([*construct(2), *construct(2).instance.shifted(50)], **options, time_limit=300)
    assert (small.colors, len(small), small.provenance["minimum"]["verdict"]) == (4, 8, "refuted")


def test_a_witness_of_another_algorithm_shrinks_for_that_algorithm():
    given = Witness(Instance(["[0,1]", "[9,10]", "[0,1]", "[20,21]"]), 2, 2, algorithm="kierstead-trotter")
    small = shrink(given, time_limit=300)
    assert (len(small), small.colors, small.algorithm) == (2, 2, "kierstead-trotter")
    with pytest.raises(BadInput, match="pass --algorithm"):
        shrink(replace(given, algorithm="evil.py:Name"))
