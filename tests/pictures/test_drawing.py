import re
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

from adversary import BadInput, Instance, Witness
from adversary.files.notices import FileWarning
from adversary.pictures.axis import axis_for
from adversary.pictures.drawing import draw
from adversary.pictures.layout import MAX_INTERVALS, wall_scene
from adversary.pictures.scene import Label
from adversary.pictures.svg import wall_svg
from adversary.verifier.replay import first_fit, omega, optimal_rows
from tests.strategies import instances

FOUR = Instance(["(-1,0)", "(1,2)", "(-2,-1)", "(0,1)", "[-2,-1]", "[1,2]", "[-1,0]", "[0,1]"])
HOSTILE = '</text><script>"&\\input{x}}$^^5c%#_~ é ω 中'


@settings(max_examples=50)
@given(instances.filter(len))
def test_bars_overlap_exactly_where_intervals_meet(instance):
    axis = axis_for(instance, 0, 30)
    for a, b in combinations(instance, 2):
        (a_left, a_right), (b_left, b_right) = axis.reach(a), axis.reach(b)
        assert (max(a_left, b_left) < min(a_right, b_right)) == a.meets(b)
    assert min(right - left for left, right in map(axis.reach, instance)) > 29.9


@settings(max_examples=30)
@given(instances.filter(len))
def test_bars_stand_at_their_level_above_the_true_load(instance):
    for by, levels in (("color", first_fit(instance)), ("row", optimal_rows(instance))):
        scene = wall_scene(instance, by)
        heights = [bar.shapes[0].points[0][1] for bar in scene.bars]
        assert [sorted(set(heights), reverse=True).index(y) + 1 for y in heights] == levels
    [load] = [shape for shape in scene.backdrop if getattr(shape, "fill", None) == "BBBBBB"]
    ys = [y for _, y in load.points]
    assert max(ys) - min(ys) == pytest.approx(min(12 * omega(instance), 72))
    assert all(0 <= x <= scene.width and 0 <= y <= scene.height for x, y in load.points)


def test_each_kind_of_interval_has_its_own_outline():
    outlines = {wall_scene([text]).bars[0].shapes[0].points for text in ("[0,1]", "(0,1)", "[0,1)", "(0,1]")}
    assert len(outlines) == 4


def test_very_different_lengths_are_drawn_in_order_and_say_so():
    scene = wall_scene(["[0,1e400]", "(0,1e-400)", "[5,5]"])
    assert scene.width < 1000
    assert "not to scale" in " ".join(shape.text for shape in scene.backdrop if isinstance(shape, Label))
    assert "not to scale" not in wall_svg(FOUR)


def test_svg_can_be_embedded_and_stepped_through():
    root = ElementTree.fromstring(wall_svg(FOUR, marks={6: "pivot"}))
    assert [element.get("data-arrival") for element in root.findall(".//*[@data-arrival]")] == list("12345678")
    assert not [e for e in root.iter() if "id" in e.attrib or "class" in e.attrib or e.tag.endswith("style")]
    assert {"8: top", "7: pivot"} <= set(root.itertext())
    assert root.find("{*}rect").get("fill") == "#FFFFFF"


def test_a_users_text_stays_text_in_svg():
    text = HOSTILE + "\0\x1b\ud800\uffff"
    root = ElementTree.fromstring(wall_svg(Witness(FOUR, title=text, note=text), marks={0: text}))
    assert {element.tag.split("}")[1] for element in root.iter()} == {"svg", "title", "rect", "text", "polygon", "g"}
    assert HOSTILE in root.itertext()


def test_a_users_text_stays_text_in_tex(tmp_path):
    tex = draw(Witness(FOUR, title=HOSTILE, note=HOSTILE), tmp_path / "wall.tex", marks={0: HOSTILE}).read_text()
    assert tex.isascii()
    assert not re.search(r"\\input|\^|\$|(?<!\\)[%#&_]", "".join(re.findall(r"\\node.*", tex)))
    assert "script" in tex
    assert tex.count("{") == tex.count("}")


def test_a_picture_replaces_only_one_of_the_same_subject(tmp_path):
    path = draw(FOUR, tmp_path / "wall.svg", title="Old")
    assert "New" in draw(FOUR, path, title="New").read_text() == path.read_text()
    for subject, options in ((FOUR[:7], {}), (FOUR, {"by": "row"}), (FOUR, {"marks": {0: "x"}})):
        with pytest.warns(FileWarning, match="another question"):
            assert draw(subject, path, **options) != path


@pytest.mark.parametrize(
    ("intervals", "name", "options", "cause"),
    [
        ([], "a.svg", {}, "not 0"),
        (FOUR[:1] * (MAX_INTERVALS + 1), "a.svg", {}, "1 to 20,000 intervals"),
        (FOUR[:1] * 1000, "a.tex", {}, "draw it as .svg"),
        (FOUR, "a.png", {}, ".svg or .tex"),
        (FOUR, "absent/a.svg", {}, "cannot write"),
        (FOUR, "a.svg", {"by": "rows"}, "did you mean 'row'"),
        (FOUR, "a.svg", {"marks": {8: "x"}}, "from 0 to 7"),
    ],
)
def test_what_cannot_be_drawn_is_refused(tmp_path, intervals, name, options, cause):
    with pytest.raises(BadInput, match=cause):
        draw(intervals, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_a_notebook_shows_the_wall_or_falls_back_to_text():
    assert FOUR._repr_svg_() == Witness(FOUR)._repr_svg_() == wall_svg(FOUR)
    assert Instance()._repr_svg_() is None
