from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adversary.campaigns.conclusions import conclusion
from adversary.campaigns.implications import Knowledge, Region, statement_implies, tightest_scope
from adversary.campaigns.plan import parse_plan
from adversary.campaigns.results import CertificateFile, Refutation, Result
from adversary.campaigns.standing import standings_of
from adversary.campaigns.tasks import Search
from adversary.constructions.catalog import construct
from adversary.core.family import family_named
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.core.limits import Limits
from adversary.core.scope import Scope
from adversary.core.statement import Statement
from adversary.core.verdict import Evidence
from adversary.verifier.replay import cliques
from adversary_solvers.process.child import Worker
from tests.campaigns.support import prove, search

FAMILIES = [*map(family_named, ["mixed", "closed", "open", "any"]), *(family_named("bounded", s) for s in (1, "3/2"))]
LIMIT = st.none() | st.integers(1, 4)
SCOPES = st.builds(Scope, st.sampled_from(FAMILIES), st.sampled_from([1, 2, 3, 4, "real"]), LIMIT, LIMIT, LIMIT)
INTERVALS = st.builds(
    lambda left, length, ends: Interval(Fraction(left, 2), Fraction(left + length, 2), *ends),
    st.integers(-1, 5),
    st.sampled_from([2, 2, 2, 1, 3]),
    st.sampled_from([(True, True), (True, True), (False, False), (True, False)]),
)
INSTANCES = st.lists(INTERVALS, min_size=1, max_size=3).map(Instance)


def covers(wide, narrow):
    return Region(wide, frozenset()).covers(Region(narrow, frozenset()))


def holds(scope, instance):
    return scope.admits(instance) and len(cliques(instance)) <= (scope.cells or len(instance))


@given(st.lists(SCOPES, min_size=8, max_size=8), INSTANCES)
def test_covering_agrees_with_membership(scopes, instance):
    for scope in scopes:
        assert covers(scope, tightest_scope(instance)) == holds(scope, instance)
    for wide, narrow in product(scopes, repeat=2):
        assert holds(wide, instance) or not (covers(wide, narrow) and holds(narrow, instance))


def entries(text):
    return parse_plan(text.encode(), Path()).entries


def implied(source, entry):
    knowledge = Knowledge()
    knowledge.add(source)
    result = conclusion(entry, standings_of([entry.topic], [])[entry.topic.key], knowledge)
    return result if result and result.implied_by else None


def test_every_implication_agrees_with_a_real_search():
    asked = entries(
        search(omega=2, colors=[3, 4], grid=[1, 2], family=["mixed", "closed", "open"])
        + search(omega=[2, 3], colors=[3, 4], family=["mixed", "closed"], max_size=[4, 7])
        + search(omega=2, colors=[3, 4], window=[1, 2, 3, 4])
        + search(omega=2, colors=[3, 4], max_size=[2, 3, 5, 6])
        + search(omega=2, colors=[3, 4], family="bounded", sigma=["1", "2"])
        + search(omega=2, colors=[3, 4], family="any", cells=[2, 3])
        + search(omega=2, colors=[3, 4], constraint="max-open=0")
        + search(omega=2, colors=[3, 4], constraint=["max-open=0", "max-twins=0"])
    )
    with Worker() as worker:
        tasks = [Search(e.topic, e.topic.colors, "", Limits(60, 2**32), e.question) for e in asked]
        real = [task.perform(worker, lambda: False) for task in tasks]
    assert all(result.witness or result.refutation for result in real)
    kinds = []
    for source, (entry, truth) in product(real, zip(asked, real, strict=True)):
        if source is not truth and (result := implied(source, entry)):
            assert bool(result.witness) == bool(truth.witness), f"{source.topic} does not decide {entry.topic}"
            kinds.append(bool(result.witness))
    assert kinds.count(True) > 50 and kinds.count(False) > 20


REFUTED = {"omega": 70, "colors": 141, "grid": 14}  # Beyond every certificate of the library.


@pytest.mark.parametrize(
    ("evidence", "change", "follows"),
    [
        ("solver", {"grid": 7}, True),
        ("solver", {"colors": 142}, True),
        ("solver", {"constraint": "max-open=3", "window": 5, "engine": "cadical"}, True),
        ("solver", {"grid": 6}, False),
        ("solver", {"grid": "real"}, False),
        ("solver", {"colors": 140}, False),
        ("solver", {"omega": 71}, False),
        ("solver", {"family": "bounded", "sigma": "15/14"}, False),
        ("solver", {"confirm": True}, False),
        ("confirmed", {"confirm": True, "grid": 7}, True),
        ("confirmed", {"challenge": True}, False),
    ],
)
def test_a_refutation_passes_on_its_own_evidence_to_narrower_questions(evidence, change, follows):
    refutation = Refutation(141, Evidence(evidence), "an engine")
    source = Result(entries(search(**REFUTED))[0].topic, refutation=refutation, name="source")
    result = implied(source, entries(search(**REFUTED | change))[0])
    assert (result and (result.refutation, result.implied_by)) == ((refutation, ("source",)) if follows else None)


def test_a_constrained_or_outdated_refutation_says_nothing_of_the_free_question():
    refutation, free = Refutation(141, Evidence.SOLVER, "an engine"), entries(search(**REFUTED))[0]
    constrained = entries(search(**REFUTED, constraint="max-open=3"))[0]
    assert not implied(Result(constrained.topic, refutation=refutation), free)
    assert not implied(Result(free.topic, refutation=refutation, model=0), constrained)


@pytest.mark.parametrize(
    ("text", "follows"),
    [
        (search(omega=3, colors=6, grid=5), True),
        (search(omega=3), True),
        (search(omega=3, colors=6, challenge=True), False),
        (search(omega=3, colors=6, constraint="max-open=99"), False),
        (prove(ratio="19/10"), True),
        (prove(omega=3, at_most=5), True),
        (prove(ratio="2"), False),
        (prove(omega=2, at_most=4), False),
    ],
)
def test_where_a_witness_serves(text, follows):
    source = Result(entries(search(omega=3, colors=6))[0].topic, construct(3))
    assert bool(implied(source, entries(text)[0])) == follows


def test_a_certificate_refutes_searches_within_its_statement():
    source = Result(entries(prove(ratio=2, grid=14))[0].topic, certificate=CertificateFile("file", "sum"))
    assert implied(source, entries(search(**REFUTED))[0]).refutation[:2] == (141, Evidence.CERTIFICATE)
    for change in ({"colors": 140}, {"grid": 28}, {"family": "bounded", "sigma": "15/14"}):
        assert not implied(source, entries(search(**REFUTED | change))[0])


def test_a_statement_implies_another_only_if_it_allows_no_more_at_any_omega():
    statements = [Statement(*each) for each in product(map(Fraction, ["2", "9/4"]), [2, 3, 6, "real"], [None, 4, 8])]
    pairs = [(strong, weak) for strong, weak in product(statements, repeat=2) if statement_implies(strong, weak)]
    assert len(pairs) > 2 * len(statements)
    for (strong, weak), omega in product(pairs, range(1, 20)):
        assert strong.grid == "real" or strong.grid % weak.grid == 0
        assert weak.colors_allowed(omega) is None or strong.colors_allowed(omega) <= weak.colors_allowed(omega)
