import json
import re
from pathlib import Path

import pytest

from adversary.pictures.svg import wall_svg

SPARSE = """
from pathlib import Path

Path("ran").touch()


class Tens:
    used = 0

    def color(self, interval):
        self.used += 10
        return self.used
"""


def drawn(name):
    return re.sub("<!--.*-->\n", "", Path(name).read_text())


def colors_in(name):
    return [int(color) for color in re.findall(r"<title>arrival .*?color (\d+)", drawn(name))]


def test_the_options_reach_the_picture(cli):
    Path("a").write_text("left,right\n0,1\n1,2")
    outcome = cli("draw", "a", "--out", "a.svg", "--ends", "open", "--by", "row", "--title", "Two", "--json")
    assert outcome.json == {"ok": True, "out": "a.svg"}
    assert drawn("a.svg") == wall_svg(["(0,1)", "(1,2)"], by="row", title="Two")


def test_tikz_carries_the_title_of_the_witness(cli):
    Path("a").write_text('{"title": "50% & more", "intervals": ["[0,1]"]}')
    assert cli("draw", "a", "--out", "a.tex").code == 0
    assert r"{50\% \& more}" in Path("a.tex").read_text()


def test_a_false_claim_is_not_drawn(cli):
    Path("a").write_text('{"omega": 2, "intervals": ["[0,1]"]}')
    assert cli("draw", "a", "--out", "a.svg").code == 1
    assert not Path("a.svg").exists()


def test_a_witness_shows_the_colors_of_the_built_in_that_it_names(cli):
    intervals = ["[0,1]", "[5/2,7/2]", "(3/4,7/4)", "[3/2,5/2]"]
    Path("a").write_text(json.dumps({"algorithm": "optimal", "colors": 2, "intervals": intervals}))
    assert cli("draw", "a", "--out", "a.svg").code == 0
    assert colors_in("a.svg") == [1, 2, 2, 1]
    assert "by optimal" in drawn("a.svg")
    assert "FirstFit" in cli("draw", "a", "--out", "a.svg", "--marks").err


def test_a_plug_in_runs_only_when_it_is_passed(cli):
    Path("mine.py").write_text(SPARSE)
    Path("a").write_text(json.dumps({"algorithm": "mine.py:Tens", "colors": 2, "intervals": ["[0,1]", "[2,3]"]}))
    refused = cli("draw", "a", "--out", "a.svg")
    assert (refused.code, "--algorithm" in refused.err, Path("ran").exists()) == (2, True, False)
    assert cli("draw", "a", "--out", "a.svg", "--algorithm", "mine.py:Tens").code == 0
    assert colors_in("a.svg") == [10, 20]
    assert "colors 2," in drawn("a.svg")


@pytest.mark.parametrize("command", ["draw", "explain"])
@pytest.mark.parametrize(
    ("name", "foreign"),
    [("a.svg", '<svg xmlns="http://www.w3.org/2000/svg"/>\n'), ("a.tex", "\\documentclass[tikz]{standalone}\n")],
)
def test_only_our_own_unedited_picture_is_replaced(cli, command, name, foreign):
    Path("a").write_text("[0,1]")
    assert [cli(command, "a", "--out", name).code for _ in range(2)] == [0, 0]
    for content in (Path(name).read_text().replace("omega", "width"), foreign):
        Path(name).write_text(content)
        assert cli(command, "a", "--out", name).out.endswith(f"wrote {name.replace('.', '-2.')}\n")
        assert Path(name).read_text() == content
