from pathlib import Path
from random import Random

import pytest

from adversary.claims.auditing import audit
from adversary.claims.choices import one_focus
from adversary.claims.falsification.cases import LEAST_OMEGA, InCase
from adversary.claims.falsification.focused import AroundFocus
from adversary.claims.focus import Focus, Reading
from adversary.claims.run import Run
from adversary.commands.search import search
from adversary.commands.shrink import shrink
from adversary.models.model import Demand
from adversary.pictures.drawing import draw
from adversary.question import Question
from adversary.rules.specs import constraints
from adversary.values.errors import BadInput
from adversary.values.family import FAMILIES
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.scope import Scope
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import Satisfied, Unsatisfiable

CASE_1 = ["[-1,0]", "(0,1)", "[1,2]"] * 2 + ["[0,1]"]


def model(omega, case, swept=True):
    around = AroundFocus(Demand(Scope(FAMILIES["mixed"]), omega, 1, 2**32), case, Interval.unit(0), 2, -2, 3)
    placements, pivoted = around.build(swept)
    pivoted.wall.require_support()
    return placements, pivoted


@pytest.mark.parametrize("swept", [True, False])
@pytest.mark.parametrize("case", LEAST_OMEGA)
def test_the_model_and_the_audit_agree_on_the_case_and_on_every_number(case, swept):
    random, omega = Random(case), 5
    reading = Reading(alpha="literal" if swept else "color")
    placements, pivoted = model(omega, case, swept)
    pivoted.require_full_omega()
    quantities = pivoted.quantities(reading)
    if case == "1":
        pivoted.formula.add(quantities["r1", ""][0])  # Otherwise a(DA) is rarely put to the test.
    random.shuffle(pivoted.formula.clauses)
    solution = solve(pivoted.formula, "cadical")
    slots = pivoted.wall.decode(solution)
    run = Run(placements[p] for p, _ in slots)
    arrival = slots.index(pivoted.focus_slot(solution))
    rows = tuple(pivoted.row_of(slot, solution) for slot in slots)
    focus = Focus(run, rows, arrival, reading)
    assert (focus.case, run.colors) == (case, [color for _, color in slots])
    assert not swept or all(one_focus(run).rows[j] == rows[j] for j in focus.N)
    for (name, of), ladder in quantities.items():
        if of in ("I", *focus.pivots) or name.startswith("r") or (not of and "DM" in focus.pivots):
            value = getattr(focus, name)(getattr(focus, of)) if of else getattr(focus, name)
            assert sum(solution[literal] for literal in ladder) == min(value, len(ladder)), (name, of)


@pytest.mark.parametrize("case", ["1", "2.a", "2.b"])
def test_the_least_omega_of_a_case_is_the_least_that_the_model_allows(case):
    least = InCase(case).least_omega
    assert isinstance(solve(model(least, case)[1].formula, "cadical"), Satisfied)
    assert isinstance(solve(model(least - 1, case)[1].formula, "cadical"), Unsatisfiable)


@pytest.mark.parametrize(("case", "omega"), LEAST_OMEGA.items())
def test_each_case_is_found_at_its_least_omega(case, omega):
    found = search(omega, colors=omega, case=case)
    assert audit(found.witness).focus.case == case
    assert found.witness.constraints == found.scope.constraints == (f"case={case}",)


def test_maximizing_is_optimal_where_the_search_without_the_case_says_so():
    found = search(2, case="easy")
    assert (found.colors, found.optimal) == (4, True)


def test_what_is_possible_without_the_case_is_never_refuted():
    """Six colors fit in this window at omega 3, though the model finds none in case 1."""
    assert search(3, 6, grid=1, window=6).verdict == "found"
    assert search(3, 6, case=1, grid=1, window=6).reason == "gave up"
    assert search(3, 7, case=1).verdict == "refuted"


@pytest.mark.parametrize(
    ("options", "advice"),
    [({"omega": 4}, "omega 5"), ({"omega": 5, "grid": 1}, "grid 2"), ({"omega": 5, "family": "open"}, "family mixed")],
)
def test_a_scope_that_cannot_hold_the_case_is_explained(options, advice):
    verdict = search(colors=2, case="2.b.ii", **options)
    assert verdict.verdict == "undecided"
    assert advice in verdict.detail


def test_a_case_combines_with_a_window_and_other_constraints():
    found = search(3, 3, case="hard", window=3, constraint="open-first")
    assert found.witness.constraints == ("open-first", "case=hard")
    assert audit(found.witness).focus.hard
    closed = [interval.is_closed for interval in found.witness]
    assert closed == sorted(closed)
    assert all(0 <= interval.left <= 2 for interval in found.witness)


def test_a_case_is_a_constraint():
    assert Question.of(5, constraint="case=2.a", case="2.a") == Question.of(5, case="2.a")


@pytest.mark.parametrize(
    ("options", "cause"), [({"case": "2.c"}, "unknown case"), ({"case": 1, "family": "any"}, "unit")]
)
def test_bad_cases_are_refused(options, cause):
    with pytest.raises(BadInput, match=cause):
        Question.of(5, **options)


def test_the_constraint_is_listed_and_rejects_what_has_no_case():
    assert "case=C" in constraints()
    assert InCase("1").holds(Instance(CASE_1))
    assert not any(InCase("any").holds(Instance(intervals)) for intervals in ([], ["[0,2]"]))


def test_shrinking_stays_in_the_case():
    shrunk = shrink([*CASE_1, "[7,8]"], constraint="case=1", time_limit=4)
    assert (len(shrunk), audit(shrunk).focus.case) == (7, "1")


def test_the_command_names_the_case(cli):
    outcome = cli("search", "--omega", 3, "--colors", 4, "--case", 1, "--json")
    assert outcome.json["scope"]["constraints"] == outcome.json["witness"]["constraints"] == ["case=1"]


def test_draw_marks_the_focus_and_its_pivots(cli):
    Path("a").write_text("\n".join(CASE_1))
    assert cli("draw", "a", "--out", "a.svg", "--marks").code == 0
    assert Path("a.svg").read_text() == draw(CASE_1, "b.svg", marks={6: "I", 3: "DA"}).read_text()
    assert cli("draw", "a", "--out", "c.svg", "--marks", "--arrival", 1).code == 0
    assert Path("c.svg").read_text() == draw(CASE_1, "d.svg", marks={0: "I"}).read_text()
    assert cli("draw", "a", "--out", "a.svg", "--arrival", 1).code == 2
