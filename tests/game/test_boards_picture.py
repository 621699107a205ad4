from dataclasses import replace
from xml.etree import ElementTree

import pytest

from adversary.lower.game.strategy import stored_strategies
from adversary.pictures.boards import MAX_BOARDS, strategy_scene
from adversary.pictures.drawing import write_picture
from adversary.pictures.scene import Label
from adversary.pictures.svg import scene_svg
from adversary.values.errors import BadInput, CheckFailed

SMALL = [each for each in stored_strategies() if len(each.nodes) <= MAX_BOARDS]


@pytest.mark.parametrize("strategy", SMALL, ids=lambda each: f"{each.game} at {each.omega}")
def test_every_board_is_drawn_once_and_within_the_picture(strategy, tmp_path):
    scene = strategy_scene(strategy)
    texts = [shape.text for shape in scene.backdrop if isinstance(shape, Label)]
    assert texts.count("?") == len(strategy.nodes)
    assert texts.count("a new color") == sum(not node.replies for node in strategy.nodes)
    points = [point for shape in scene.backdrop for point in ([shape.at] if isinstance(shape, Label) else shape.points)]
    assert all(0 <= x <= scene.width and 0 <= y <= scene.height for x, y in points)
    assert "tikzpicture" in write_picture(scene, tmp_path / "a.tex").read_text()


def test_a_title_stays_text():
    picture = ElementTree.fromstring(scene_svg(strategy_scene(SMALL[0], "<b>&\x00")))
    assert "<b>&" in picture.itertext()


def test_a_large_strategy_is_refused_with_its_size():
    large = max(stored_strategies(), key=lambda each: len(each.nodes))
    with pytest.raises(BadInput, match=f"has {len(large.nodes)}"):
        strategy_scene(large)


def test_a_false_strategy_is_not_drawn():
    with pytest.raises(CheckFailed):
        strategy_scene(replace(SMALL[0], colors=9))
