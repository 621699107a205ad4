import json
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from adversary import BadInput, Interval, construct, explain
from adversary.pictures.count import GHOST, LIVE, RED, count_scene

FOUR = "(0,1) (1,2) (2,3) (3,4) [0,1] [3,4] [1,2] [2,3]"


def test_the_count_is_printed(cli):
    Path("a").write_text(FOUR)
    document = cli("explain", "a", "--json").json
    keys = "center", "points", "omega", "colors", "bound", "clique"
    assert [document[key] for key in keys] == ["2", ["1", "3/2", "5/2", "3"], 2, 4, 4, [8, 7]]
    assert {"color": 2, "arrival": 6, "interval": "[3,4]", "points": ["3"]} in document["shares"]
    assert "color 2: #5 [0,1] holds 1; #6 [3,4] holds 3" in cli("explain", "a").out


@pytest.mark.parametrize(
    ("fields", "code", "cause"),
    [({"colors": 5}, 1, "claims colors 5"), ({"algorithm": "optimal"}, 2, "FirstFit alone")],
)
def test_a_false_claim_or_another_algorithm_is_not_explained(cli, fields, code, cause):
    Path("a").write_text(json.dumps({"intervals": FOUR.split(), **fields}))
    outcome = cli("explain", "a")
    assert outcome.code == code and cause in outcome.err


@pytest.mark.parametrize("intervals", [construct(omega=5), ["[0,2]", "[0,1]"], ["(0,1e-9)", "[0,1e9)"]])
def test_each_color_has_two_dots_that_lie_on_its_bars(intervals):
    explanation = explain(intervals)
    scene = count_scene(explanation.witness, explanation)
    dots = [shape.points[0] for shape in scene.overlay if getattr(shape, "fill", None) == RED]  # Their top corners.
    holders = [index for share in explanation.shares for index, points in share.items() for _ in points]
    assert len(set(dots)) == 2 * explanation.colors
    for (x, y), index in zip(dots, holders, strict=True):
        xs, ys = zip(*scene.bars[index].shapes[0].points, strict=True)
        assert min(xs) < x < max(xs) and min(ys) <= y < max(ys)


def test_a_notebook_shows_the_picture_or_falls_back_to_text():
    assert "at most 4 colors" in " ".join(ElementTree.fromstring(explain(FOUR.split())._repr_svg_()).itertext())
    assert explain([f"[{n},{n + 1}]" for n in range(20_001)])._repr_svg_() is None


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_picture_compiles(tmp_path):
    explain(FOUR.split(), out=tmp_path / "count.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "count.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0, result.stdout


def test_long_intervals_get_the_proof_of_5w(cli):
    witness = construct(5, "any")
    Path("a").write_text(str(witness.instance))
    document = cli("explain", "a", "--json").json
    point = Interval.parse("[{0},{0}]".format(document["center"]))
    assert (document["proof"], len(document["rounds"]), document["colors"]) == ("columns", 15, 15)
    assert 15 <= document["bound"] == 5 * document["load"] == 5 * sum(map(point.meets, witness))
    assert cli("explain", "a").out == f"{explain(witness)}\n"
    assert str(explain(witness)).endswith(f"at most {document['bound']}")


def test_a_single_point_is_explained_but_not_nothing():
    assert explain(["[0,1]", "[1,1]"]).bound == 10
    with pytest.raises(BadInput, match="no intervals"):
        explain([])


def test_the_picture_has_the_columns_and_a_dot_for_each_interval_through_the_point():
    explanation = explain(construct(4, "any"))
    overlay = count_scene(explanation.witness, explanation).overlay
    top = min(shape.points[0][1] for shape in overlay if getattr(shape, "stroke", None) == LIVE)
    at_the_end = [shape.stroke for shape in overlay if hasattr(shape, "stroke") and shape.points[0][1] == top]
    assert (at_the_end.count(LIVE), at_the_end.count(GHOST)) == explanation.rounds[-1][:2]
    assert 5 * sum(getattr(shape, "fill", None) == RED for shape in overlay) == explanation.bound
