import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import cloudpickle
import pytest

import adversary
from adversary import (
    BadInput,
    Constraint,
    Instance,
    PluginError,
    Reduction,
    check_constraint,
    constraints,
    verify,
)
from adversary.rules.built_ins import BUILT_INS
from adversary.rules.loaded import Loaded
from adversary.rules.specs import specs_of
from adversary.values.rows import Quota, Rows

search = partial(adversary.search, grid=1)


class NoOpenTwins(Constraint):
    def holds(self, instance):
        opened = [i for i in instance if not i.left_closed]
        return len(opened) == len(set(opened))


class Encoded(NoOpenTwins):
    survives = frozenset(Reduction)

    def encode(self, wall):
        for placement in wall.placements:
            if placement.is_open:
                wall.at_most(1, [placement])


class Native(Encoded):
    def encode(self, wall):
        for placement in wall.placements:
            if placement.is_open:
                wall.model.add(wall.count([placement]) <= 1)


class TooLoose(Encoded):
    def encode(self, wall):
        pass


class TooTight(Encoded):
    def encode(self, wall):
        wall.at_most(1, [placement for placement in wall.placements if placement.is_open])


class Large(Constraint):
    """Dropping breaks it."""

    def holds(self, instance):
        return len(instance) >= 3


class Boastful(Large):
    survives = frozenset({Reduction.DROP})


class FarAway(Constraint):
    def holds(self, instance):
        return all(interval.left >= 100 for interval in instance)


class EndsOpen(Constraint):
    """Sorting by color breaks it."""

    def holds(self, instance):
        return instance[-1].is_open and instance[-1] == max(instance, key=lambda i: i.left)


class RightToLeft(Constraint):
    survives = frozenset({Reduction.DROP, Reduction.SHIFT})

    def holds(self, instance):
        return [i.left for i in instance] == sorted((i.left for i in instance), reverse=True)

    def encode(self, wall):
        for a in wall.slots:
            for b in wall.slots:
                if a.interval.left > b.interval.left:
                    wall.model.add_bool_or([~wall.used(a), ~wall.used(b), wall.before(a, b)])


class NativeWhenLarge(Constraint):
    """No small model shows that it needs CP-SAT."""

    survives = frozenset(Reduction)

    def holds(self, instance):
        return len(instance) <= 3

    def encode(self, wall):
        if min(p.left for p in wall.placements) < 0:
            wall.model.add(wall.count(wall.placements) <= 3)
        else:
            wall.at_most(3, wall.placements)


class OffByOne(Constraint):
    """No small instance shows its fault."""

    survives = frozenset(Reduction)

    def holds(self, instance):
        return len(instance) <= 24

    def encode(self, wall):
        wall.at_most(23, wall.placements)


class TightLeftOfZero(Constraint):
    """Nor does any sample, since those lie right of 0."""

    survives = frozenset(Reduction)

    def holds(self, instance):
        return True

    def encode(self, wall):
        wall.at_most(0, [p for p in wall.placements if p.left < 0])


@pytest.fixture(autouse=True)
def as_in_a_notebook():
    """The solver's process cannot import this module, so the classes travel by value."""
    cloudpickle.register_pickle_by_value(sys.modules[__name__])


@pytest.mark.parametrize("name", BUILT_INS)
def test_each_built_in_agrees_with_its_predicate(name):
    usage = next(usage for usage in constraints() if usage.partition("=")[0] == name)
    argument = "2" if name in ("max-span", "max-intervals") else "1"
    assert check_constraint(usage.replace("N", argument), max_size=3) is None


@pytest.mark.parametrize(
    ("rule", "fault"), [(TooLoose, "too loose"), (TooTight, "too tight"), (Boastful, "survives dropping")]
)
def test_a_wrong_plugin_is_blamed_with_its_line(rule, fault):
    for attempt in (lambda: check_constraint(rule, max_size=3), lambda: search(2, constraint=rule)):
        with pytest.raises(PluginError, match=rf"{fault}.*, line \d+"):
            attempt()


@pytest.mark.parametrize(
    ("omega", "constraint", "options", "colors"),
    [
        (2, NoOpenTwins, {}, 4),
        (3, Encoded, {"engine": "cadical"}, 5),
        (2, Native(), {}, 4),
        (4, "left-to-right", {}, 4),
        (3, "left-to-right", {"grid": 2}, 3),
        (3, "max-open=0", {"grid": 2}, 5),
        (3, "max-closed=0", {}, 3),
        (3, "max-span=1", {}, 3),
        (3, ["max-intervals=3", "closed-first"], {}, 3),
        (2, RightToLeft, {"window": 3}, 3),
        (2, Large, {"window": 2}, 3),
    ],
)
def test_known_optima(omega, constraint, options, colors):
    found = search(omega, constraint=constraint, **options, time_limit=300)
    assert (found.colors, found.optimal) == (colors, True)
    assert found.witness.constraints and verify(found.witness, constraint=constraint).ok


@pytest.mark.parametrize(("rule", "colors"), [(Large, 1), (EndsOpen, 3)])
def test_a_witness_is_found_where_a_reduction_would_lose_it(rule, colors):
    assert rule().holds(search(2, colors, constraint=rule).witness.instance)


def test_what_lies_beyond_the_search_is_not_refuted():
    beyond = search(2, 2, constraint=FarAway, max_size=2, time_limit=300)
    assert (beyond.verdict, beyond.reason) in (("undecided", "nothing within this scope"), ("undecided", "gave up"))
    assert search(2, 2, constraint=FarAway, window=2).verdict == "refuted"
    assert search(2, 5, constraint=FarAway, challenge=True).verdict == "refuted"


@pytest.mark.parametrize("options", [{"engine": "cadical"}, {"confirm": True}])
def test_an_encoding_for_cpsat_refuses_the_other_engine(options):
    with pytest.raises(BadInput, match="needs CP-SAT"):
        search(2, constraint=Native, **options)


def plugin(body):
    head = "from adversary import Constraint\nclass Rule(Constraint):\n    def __init__(self, most=9):\n"
    Path("rules.py").write_text(f"{head}        self.most = most\n    def holds(self, instance):\n        {body}\n")


@pytest.mark.parametrize(
    ("body", "cause"),
    [("1 / 0", "line 6: division"), ("while True: len(instance)", "line 6: it hangs"), ("pass", "line 5")],
)
def test_a_plugin_that_fails_is_reported_with_its_line(cli, body, cause):
    plugin(body)
    result = cli("search", "--grid", 1, "--omega", 2, "--constraint", "rules.py:Rule", "--time-limit", 4)
    assert (result.code, cause in result.err, "Traceback" in result.err) == (2, True, False)


def test_a_plugin_takes_arguments_and_prints_to_standard_error(cli):
    plugin("return print('hello') or len(instance) <= self.most")
    result = cli("search", "--grid", 1, "--omega", 2, "--colors", 3, "--constraint", "rules.py:Rule=most=4", "--json")
    assert (len(result.json["witness"]["intervals"]), "hello" in result.err) == (4, True)


def test_an_installed_package_can_register_a_constraint(cli, monkeypatch):
    plugin("return len(instance) <= self.most")
    Path("rules-1.dist-info").mkdir()
    Path("rules-1.dist-info/METADATA").write_text("Name: rules\nVersion: 1\n")
    Path("rules-1.dist-info/entry_points.txt").write_text("[adversary.constraints]\nfew = rules:Rule\n")
    monkeypatch.syspath_prepend(Path.cwd())
    assert "few" in [entry["name"] for entry in cli("constraints", "--json").json["constraints"]]
    assert (
        cli("search", "--grid", 1, "--omega", 2, "--colors", 3, "--constraint", "few=4", "--json").json["colors"] == 3
    )


RULES = f"{Path(__file__).with_name('researchers_rules.py')}:"


@pytest.mark.parametrize(
    ("omega", "grid", "constraint", "colors"),
    [
        (40, 1, "max-open=3", 61),
        (200, 1, "max-open=3", 301),
        (40, 2, "max-open=3", 70),  # Two hops allow 71.
        (40, 2, "closed-first", 70),
        (24, 2, RULES + "OpenLoad=1", 42),
        (8, 1, RULES + "ClawFree", 12),
    ],
)
def test_constraints_on_the_counted_wall(omega, grid, constraint, colors):
    found = search(omega, grid=grid, constraint=constraint, engine="cpsat", time_limit=300)
    assert (found.colors, found.optimal, found.next.source) == (colors, True, "CP-SAT")
    found = search(omega, grid=grid, constraint=constraint, time_limit=300)
    assert (found.colors, found.optimal) == (colors, True)


@pytest.mark.parametrize(("omega", "most_open", "colors"), [(45, 4, 83), (47, 6, 87)])
def test_dives_reach_the_bound_that_weighings_give(omega, most_open, colors):
    found = search(omega, grid=3, constraint=f"max-open={most_open}", time_limit=300)
    assert (found.colors, found.optimal, found.next.evidence) == (colors, True, "certificate")


def test_wishes_about_unused_slots_refute_nothing():
    both = [RULES + "OpenFirst", RULES + "ClosedTwinFirst"]
    assert search(2, 3, grid=2, constraint=both, challenge=True, time_limit=300).verdict == "found"


def test_declarations_are_tried_on_the_grid_of_the_question():
    with pytest.raises(PluginError, match="survives shifting"):
        search(6, 12, grid=3, constraint=RULES + "ClosedOffIntegers")


@pytest.mark.parametrize(("rule", "omega"), [(OffByOne, 30), (TightLeftOfZero, 2)])
def test_an_encoding_that_passes_the_samples_is_caught_before_it_refutes(rule, omega):
    with pytest.raises(PluginError, match="too tight"):
        search(omega, constraint=rule, challenge=True, time_limit=300)


@pytest.mark.parametrize("options", [{"engine": "cadical"}, {"dimacs": "formula.cnf"}])
def test_an_encoding_that_turns_to_cpsat_late_is_refused_too(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(BadInput, match=r"needs CP-SAT|suits every engine"):
        search(3, 4, constraint=NativeWhenLarge, **options)
    assert not Path("formula.cnf").exists()


def test_a_function_is_a_constraint():
    assert len(search(2, 3, constraint=lambda instance: all(i.is_closed for i in instance)).witness) == 4


@pytest.mark.parametrize("rule", [Encoded, Native])
def test_linear_encodings_are_read_as_rows(rule):
    placements = Instance(["[0,1]", "(0,1)", "(1,2)"])
    assert Loaded(*specs_of(rule)).rows(placements) == Rows((Quota({1: 1}, 1), Quota({2: 1}, 1)))
    assert Loaded(*specs_of(RightToLeft)).rows(placements) is Loaded(*specs_of(NoOpenTwins)).rows(placements) is None


class NoneOpen(Constraint):
    """Ways to say it that are no rows."""

    survives = frozenset(Reduction)

    def __init__(self, way):
        self.way = way

    def holds(self, instance):
        return not any(i.is_open for i in instance)

    def encode(self, wall):
        for p in (p for p in wall.placements if p.is_open):
            if self.way == "assumption":
                wall.model.add_assumption(~wall.used(p))
            elif self.way == "huge":
                wall.model.add(10**13 * wall.count([p]) <= 1)
            else:
                with suppress(BaseException):
                    wall.at_most(0, [slot for slot in wall.slots if slot.interval == p])


@pytest.mark.parametrize("way", ["assumption", "huge", "catching everything"])
def test_an_unusual_but_honest_encoding_is_not_blamed(way):
    found = search(3, constraint=NoneOpen(way), time_limit=300)
    assert (found.colors, found.optimal) == (4, True)
