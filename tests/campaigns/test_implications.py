from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adversary.campaigns.kinds.implications import Knowledge
from adversary.campaigns.run.task import Task
from adversary.campaigns.store.result import Proof, Provenance, Result
from adversary.lower.patterns.catalog import construct
from adversary.values.family import family_named
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.values.verdict import Evidence
from adversary.verifier.fit import misfit
from adversary_solvers.process.child import Worker
from tests.campaigns.support import entries, prove, ratio, refuted, search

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


@given(st.lists(SCOPES, min_size=8, max_size=8), INSTANCES)
def test_covering_agrees_with_membership(scopes, instance):
    for wide, narrow in product(scopes, repeat=2):
        assert not misfit(instance, wide) or not wide.covers(narrow) or misfit(instance, narrow)


def implied(source, entry, passes=lambda witness, question: True):
    knowledge = Knowledge(passes)
    knowledge.add(source)
    result = entry.question.new_record().conclusion(knowledge, has_out=False)
    return result if result and result.implied_by else None


def test_every_implication_agrees_with_a_real_search():
    asked = entries(
        search(omega=2, colors=[3, 4], grid=[1, 2], family=["mixed", "closed", "open"])
        + search(omega=[2, 3], colors=[3, 4], family=["mixed", "closed"], max_size=[4, 7])
        + search(omega=2, colors=[3, 4], window=[1, 2, 3, 4])
        + search(omega=2, colors=[3, 4], max_size=[2, 3, 5, 6])
        + search(omega=2, colors=4, grid=[1, 2], max_size=[5, 6, 7])
        + search(omega=2, colors=[3, 4], family="bounded", sigma=["1", "2"])
        + search(omega=2, colors=[3, 4], family="any", cells=[2, 3])
        + search(omega=2, colors=[3, 4], constraint="max-open=0")
        + search(omega=2, colors=[3, 4], constraint=["max-open=0", "max-twins=0"])
    )
    with Worker() as worker:
        questions = [entry.question for entry in asked]
        tasks = [Task(q, q.colors, "", Limits(60, 2**32), q.new_record().work("", None)) for q in questions]
        real = [task.perform(worker, lambda: False, lambda _: None) for task in tasks]
    assert all(result.witness or result.refutation for result in real)
    kinds = []
    for source, (entry, truth) in product(real, zip(asked, real, strict=True)):
        if source is not truth and (result := implied(source, entry)):
            assert bool(result.witness) == bool(truth.witness), f"{source.question} does not decide {entry.question}"
            kinds.append(bool(result.witness))
    assert kinds.count(True) > 50 and kinds.count(False) > 20


REFUTED = {"omega": 70, "colors": 139, "grid": 14}  # Below every bound, so that only a source can refute it.


@pytest.mark.parametrize(
    ("evidence", "change", "follows"),
    [
        ("solver", {"grid": 7}, True),
        ("solver", {"colors": 140}, True),
        ("solver", {"constraint": "max-open=3", "window": 5, "engine": "cadical"}, True),
        ("solver", {"grid": 6}, False),
        ("solver", {"grid": "real"}, False),
        ("solver", {"colors": 138}, False),
        ("solver", {"omega": 71}, False),
        ("solver", {"family": "bounded", "sigma": "15/14"}, False),
        ("solver", {"algorithm": "optimal"}, False),
        ("solver", {"confirm": True}, False),
        ("confirmed", {"confirm": True, "grid": 7}, True),
        ("confirmed", {"challenge": True}, False),
    ],
)
def test_a_refutation_passes_on_its_own_evidence_to_narrower_questions(evidence, change, follows):
    refutation = refuted(139, evidence)
    source = Result(entries(search(**REFUTED))[0].question, refutation=refutation, name="source")
    result = implied(source, entries(search(**REFUTED | change))[0])
    found = result and (result.refutation.colors, result.refutation.evidence, result.implied_by)
    assert found == ((139, evidence, ("source",)) if follows else None)


def test_a_constrained_or_outdated_refutation_says_nothing_of_the_free_question():
    refutation, free = refuted(139), entries(search(**REFUTED))[0]
    constrained = entries(search(**REFUTED, constraint="max-open=3"))[0]
    assert not implied(Result(constrained.question, refutation=refutation), free)
    assert not implied(Result(free.question, refutation=refutation, provenance=Provenance(model=0)), constrained)


@pytest.mark.parametrize(
    ("text", "follows"),
    [
        (search(omega=3, colors=6, grid=5), True),
        (search(omega=3), True),
        (search(omega=3, colors=6, challenge=True), False),
        (search(omega=3, colors=6, constraint="max-open=99"), False),
        (search(omega=3, colors=5, algorithm="kierstead-trotter"), False),
        (ratio(), True),
        (ratio(family="closed"), False),
        (prove(ratio="19/10"), True),
        (prove(omega=3, at_most=5), True),
        (prove(ratio="2"), False),
        (prove(omega=2, at_most=4), False),
    ],
)
def test_where_a_witness_serves(text, follows):
    source = Result(entries(search(omega=3, colors=6))[0].question, construct(3))
    assert bool(implied(source, entries(text)[0])) == follows


def test_an_implied_witness_is_tested_against_the_constraints():
    first, second = entries(search(omega=3, colors=[6, 5], constraint="max-open=99"))
    source = Result(first.question, construct(3))
    assert implied(source, second) and not implied(source, second, passes=lambda witness, question: False)


def certified(**options):
    question = entries(prove(**options))[0].question
    return Result(question, proof=Proof(question.statement, file="file"))


def test_a_certificate_refutes_searches_within_its_statement():
    source = certified(ratio="69/35", grid=14)
    refutation = implied(source, entries(search(**REFUTED))[0]).refutation
    assert (refutation.colors, refutation.evidence) == (139, Evidence.CERTIFICATE)
    for change in ({"colors": 138}, {"grid": 28}, {"family": "bounded", "sigma": "15/14"}, {"algorithm": "optimal"}):
        assert not implied(source, entries(search(**REFUTED | change))[0])


@pytest.mark.parametrize(
    ("text", "follows"),
    [
        (search(omega=40, colors=62, constraint="max-open=3"), True),
        (search(omega=40, colors=61, constraint="max-open=3"), False),
        (search(omega=40, colors=62, constraint="max-open=4"), False),
        (search(omega=40, colors=62), False),
        (prove(ratio="3/2", plus=2, grid=1, constraint=["open-first", "max-open=3"]), True),
        (prove(omega=4, at_most=7, grid=1, constraint="max-open=3"), True),
        (prove(ratio="3/2", grid=1, constraint="max-open=3"), False),
        (prove(ratio="3/2", plus=2, grid=1), False),
        (ratio(grid=1, constraint="max-open=3"), True),
        (ratio(grid=1, constraint="max-open=3", challenge=True), False),
        (ratio(grid=1), False),
    ],
)
def test_a_certificate_under_a_constraint_serves_only_under_it(text, follows):
    source = certified(ratio="3/2", plus=1, grid=1, constraint="max-open=3")
    assert bool(implied(source, entries(text)[0])) == follows
