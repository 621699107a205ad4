import json
from pathlib import Path

import pytest

from adversary import BadInput, Instance, Witness, color, verify
from adversary.algorithms.specs import algorithm_spec, load_algorithm
from adversary.values.family import family_named
from adversary.values.scope import Scope

APART = ["[0,1]", "[2,3]", "[4,5]"]
PLUGIN = """\
open("ran", "w").close()

class Lavish:
    used = 0

    def color(self, interval):
        self.used += 10
        return self.used
"""


class Counting:
    used = 0

    def color(self, interval):
        self.used += 1
        return self.used


def saved(**claims):
    Path("mine.py").write_text(PLUGIN)
    Path("w.json").write_text(json.dumps({"intervals": APART, "algorithm": "mine.py:Lavish", **claims}))
    return "w.json"


def test_a_plug_in_runs_only_when_it_is_passed(cli):
    outcome = cli("verify", saved(omega=1, colors=3))
    assert (outcome.code, "NOT verified" in outcome.out) == (4, True)
    assert [cli("verify", "w.json", "--json").json[key] for key in ("replayed", "colors")] == [False, None]
    assert cli("worst-order", "w.json").code == 2 and not Path("ran").exists()
    report = cli("verify", "w.json", "--algorithm", "mine.py:Lavish", "--json").json
    assert [report[key] for key in ("ok", "colors", "coloring", "bounds")] == [True, 3, [10, 20, 30], []]


def test_false_claims_fail(cli):
    assert cli("verify", saved(omega=2, colors=3)).code == 1
    assert cli("verify", saved(colors=30), "--algorithm", "mine.py:Lavish").code == 1
    assert cli("verify", saved(colors=3), "--algorithm", "first-fit").code == 1


@pytest.mark.parametrize("name", ["kierstead-trotter", "short-intervals", "short-intervals(sigma=3,b=2)"])
def test_a_built_in_replays_by_its_name_as_a_search_counted(name):
    counted = load_algorithm(algorithm_spec(name), Scope(family_named("bounded", 3))).count(Instance(APART))
    reports = [verify(Witness(Instance(APART), 1, colors, algorithm=name)) for colors in (counted, counted + 1)]
    assert [report.ok for report in reports] == [True, False]


def test_a_built_in_refuses_a_family_that_it_cannot_color():
    with pytest.raises(BadInput, match="does not apply to the family mixed"):
        load_algorithm(algorithm_spec("short-intervals"), Scope(family_named()))


def test_a_search_copies_an_object_but_color_uses_it():
    algorithm = load_algorithm(algorithm_spec(mine := Counting()))
    assert [algorithm.coloring(Instance(APART)) for _ in range(2)] == [[1, 2, 3]] * 2
    assert (color(APART, mine).colors, mine.used) == (3, 3)


def test_the_rows_of_a_built_in_constraint_are_always_compared(cli):
    stored = (Path(__file__).parents[1] / "fixtures/certificate-2-weighings-rows.json").read_text()
    Path("forged.json").write_text(stored.replace("max-open=3", "max-open=4"))
    assert "are not the constraint's" in cli("verify", "forged.json").out
    Path("max-open=x.py").write_text(PLUGIN)
    Path("named.json").write_text(stored.replace("max-open=3", "max-open=x.py:Lavish"))
    assert cli("verify", "named.json", "--json").json["uncompared"] == ["max-open=x.py:Lavish"]
    assert not Path("ran").exists()
