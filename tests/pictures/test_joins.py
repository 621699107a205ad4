from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from adversary import CheckFailed
from adversary.lower.programs.caps import cap_above
from adversary.lower.programs.stored import stored_program
from adversary.pictures.joins import MOST_DRAWN, joins_scene
from adversary.pictures.scene import Label
from adversary.pictures.svg import scene_svg

SMALL, LARGE = stored_program(4, 11, ""), stored_program(20, 77, "")


@pytest.mark.parametrize("subject", [SMALL, LARGE, cap_above(Fraction(9, 2))], ids=str)
def test_each_line_is_drawn_within_the_picture_from_the_last_down(subject):
    scene = joins_scene(subject, "a <b> & c")
    headings = [shape.text for shape in scene.backdrop if isinstance(shape, Label) and shape.bold][1:]
    assert [int(text.split(":")[0]) for text in headings] == list(range(len(subject.lines), 0, -1))[:MOST_DRAWN]
    corners = [point for shape in scene.backdrop for point in getattr(shape, "points", ())]
    assert all(0 < x < scene.width and 0 < y < scene.height for x, y in corners)
    assert "a <b> & c" in ElementTree.fromstring(scene_svg(scene)).itertext()


@pytest.mark.parametrize("subject", [replace(SMALL, colors=12), replace(cap_above(Fraction(4)), ratio=Fraction(6))])
def test_a_false_claim_is_not_drawn(subject):
    with pytest.raises(CheckFailed):
        joins_scene(subject)
