"""A plug-in is known by what it loads and does."""

import pytest

from adversary.campaigns.task import Task
from adversary.plugins.blame import PluginHangs
from adversary.values.errors import BadInput, PluginError
from adversary.values.verdict import Reason
from tests.campaigns.support import EASY, result_of, search

RULE = """
import os, pathlib
from adversary import Constraint
class Few(Constraint):
    def holds(self, instance):
        return len(instance) <= {}
"""
DATA = "int(pathlib.Path(__file__).with_name('most.txt').read_text())"


def few(folder=""):
    return search(omega=2, window=2, constraint=f"{folder}rules.py:Few")


def write(folder, **files):
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name.replace("_", ".")).write_text(text)


@pytest.mark.parametrize("source", ["{}", "MOST\nfrom helper import MOST"])
def test_a_change_to_the_source_or_a_module_makes_a_new_question(campaign, monkeypatch, source):
    for most in (1, 2):
        monkeypatch.setenv("MOST", str(most))
        write(campaign.folder, rules_py=RULE.format(source.format(most)), helper_py=f"MOST = {most}")
        (result,) = campaign.run(few()).results
        assert (result["colors"], result["optimal"], result["constraints"]) == (most, True, ["rules.py:Few"])


CONFIGURED = """
import os
from adversary import Constraint, Forbid, Limit, Reduction

MOST = int(os.environ["MOST"])
rule = Limit(MOST, lambda i: i.is_open)
shape = Forbid(lambda a, b: MOST < 40 and a.contains(b) and not b.contains(a))

class Written(Constraint):
    survives = frozenset(Reduction)

    def holds(self, instance):
        return sum(i.is_open for i in instance) <= MOST

    def encode(self, wall):
        wall.at_most(MOST, [p for p in wall.placements if p.is_open])
"""


@pytest.mark.parametrize(
    ("options", "name", "colors"),
    [
        ({"omega": 60}, "Written", (106, 115)),
        ({"omega": 60}, "rule", (106, 115)),
        ({"omega": 3, "family": "any"}, "shape", (5, 7)),
    ],
)
def test_a_result_counts_only_while_the_plugin_says_what_it_rests_on(campaign, monkeypatch, options, name, colors):
    write(campaign.folder, rules_py=CONFIGURED)
    files = []
    for most, expected in [(32, colors[0]), (32, colors[0]), (50, colors[1]), (32, colors[0])]:
        monkeypatch.setenv("MOST", str(most))
        (result,) = campaign.run(search(**options, constraint=f"rules.py:{name}")).results
        assert (result["colors"], result["optimal"]) == (expected, True) and campaign.status().results == [result]
        files.append(len(campaign.files()))
    assert files[0] == files[1] < files[2] == files[3]


def test_a_change_to_data_that_no_probe_shows_makes_a_new_question(campaign):
    keys = set()
    for most in (1000, 2000):
        write(campaign.folder, rules_py=RULE.format(DATA), most_txt=str(most))
        keys.add(campaign.run("budget = 1e-6", few()).records[0].question.key)
    assert len(keys) == 2


def test_two_equal_files_with_different_data_share_no_witness(campaign):
    for folder, most in (("a", 2), ("b", 1)):
        write(campaign.folder / folder, rules_py=RULE.format(DATA), most_txt=str(most))
    assert [result["colors"] for result in campaign.run(few("a/"), few("b/")).results] == [2, 1]


def test_a_refutation_does_not_count_if_the_data_changed_during_the_attempt(campaign, monkeypatch):
    def meddled_with(question, runner, bracket, given):
        write(campaign.folder, most_txt="0")
        bracket.keep(result_of(question, refuted=(1, "solver")).upper)

    write(campaign.folder, rules_py=RULE.format(DATA), most_txt="2")
    monkeypatch.setattr("adversary.campaigns.task.solve", meddled_with)
    (record,) = campaign.run(few()).records
    assert (record.state, record.basis.get("upper")) == ("failed", None)
    assert "most.txt, which on" in record.failure.message and "has changed" in record.failure.message


def test_a_plugin_is_not_blamed_for_hanging_in_a_short_round(campaign, monkeypatch):
    def hang(*_):
        raise PluginHangs("it hangs")

    monkeypatch.setattr(Task, "_attempt", hang)
    campaign.run("first-round = 2", "retries = 0", search(omega=2))
    assert [(r.stop and r.stop.reason, bool(r.failure)) for r in campaign.results()] == [(Reason.TIME, 0), (None, 1)]


def test_a_broken_plugin_is_found_before_any_work(campaign):
    write(campaign.folder, rules_py="import nothing_by_this_name")
    with pytest.raises(PluginError, match="line 1"):
        campaign.run(EASY, few())
    assert not campaign.dir.exists()


def test_an_encoding_that_the_engine_cannot_take_is_refused_before_any_work(campaign):
    encoding = "    def encode(self, wall):\n        wall.model.add(wall.count(wall.placements) <= 2)"
    write(campaign.folder, rules_py=RULE.format(2) + encoding)
    with pytest.raises(BadInput, match="needs CP-SAT"):
        campaign.run(search(omega=2, constraint="rules.py:Few", engine=["cpsat", "cadical"]))
    assert not campaign.dir.exists()
