import json
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from adversary import construct, explain
from adversary.pictures.count import RED, count_scene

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
