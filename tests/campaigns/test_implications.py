from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adversary.campaigns.implications import Knowledge
from adversary.campaigns.record import Record
from adversary.campaigns.result import Proof, Provenance, Result
from adversary.campaigns.task import Task
from adversary.lower.patterns.catalog import construct
from adversary.values.family import family_named
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.values.statement import Certificate
from adversary.values.steps import Upper
from adversary.values.verdict import Evidence
from adversary.verifier.fit import misfit
from adversary_solvers.process.child import Worker
from tests.campaigns.support import entries, prove, ratio, result_of, search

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


def implied(source, entry):
    """What the source gives the question that its bracket lacks. Of a question with a target, only what settles it."""
    record = Record(entry.question)
    for result in (results := list(Knowledge([source]).implied(record))):
        record.absorb(result)
    return (
        results[-1] if results and (record.is_answered or not (entry.question.colors or entry.question.ratio)) else None
    )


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
        tasks = [Task(q, q.colors, "", Limits(60, 2**32)) for q in questions]
        real = [replace(t.perform(worker, lambda: False, print), name=str(n)) for n, t in enumerate(tasks)]
    assert all(result.lower or result.upper for result in real)
    kinds = []
    for source, (entry, truth) in product(real, zip(asked, real, strict=True)):
        if source is not truth and (result := implied(source, entry)):
            assert bool(result.lower) == bool(truth.lower), f"{source.question} does not decide {entry.question}"
            kinds.append(bool(result.lower))
    assert kinds.count(True) > 50 and kinds.count(False) > 20


REFUTED = {"omega": 70, "colors": 139, "grid": 14}  # Below every bound, so that only a source can refute it.


@pytest.mark.parametrize(
    ("evidence", "change", "follows"),
    [
        ("solver", {"grid": 7}, True),
        ("solver", {"colors": 140}, True),
        ("solver", {"constraint": "max-open=3", "window": 5}, True),
        ("solver", {"engine": "cadical"}, False),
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
    source = result_of(entries(search(**REFUTED))[0].question, refuted=(139, evidence), name="source")
    result = implied(source, entries(search(**REFUTED | change))[0])
    found = result and (result.upper.colors_allowed(70) + 1, result.upper.evidence, result.implied_by)
    assert found == ((139, evidence, ("source",)) if follows else None)


def test_a_constrained_or_outdated_refutation_says_nothing_of_the_free_question():
    refuted, free = (139, "solver"), entries(search(**REFUTED))[0]
    constrained = entries(search(**REFUTED, constraint="max-open=3"))[0]
    assert not implied(result_of(constrained.question, refuted=refuted), free)
    assert not implied(result_of(free.question, refuted=refuted, provenance=Provenance(model=0)), constrained)


@pytest.mark.parametrize(
    ("text", "follows"),
    [
        (search(omega=3, colors=6, grid=5), True),
        (search(omega=3), True),
        (search(omega=3, colors=6, challenge=True), False),
        (search(omega=3, colors=6, constraint="max-open=99"), True),
        (search(omega=3, colors=6, constraint="max-open=1"), False),
        (search(omega=7, colors=12), True),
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
    source = result_of(entries(search(omega=3, colors=6))[0].question, construct(3))
    assert bool(implied(source, entries(text)[0])) == follows


def certified(**options):
    question = entries(prove(**options))[0].question
    return Result(question, upper=Upper.of(Certificate(question.statement, "stored")), proof=Proof("file", ""))


def test_a_certificate_refutes_searches_within_its_statement():
    source = certified(ratio="69/35", grid=14)
    upper = implied(source, entries(search(**REFUTED))[0]).upper
    assert (upper.colors_allowed(70), upper.evidence) == (138, Evidence.CERTIFICATE)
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
