from hypothesis import given
from hypothesis import strategies as st

from adversary import Instance, Witness
from adversary.pictures.text import MAX_LINES, wall_text
from adversary.verifier.replay import first_fit
from tests.strategies import instances


def test_touching_ends_and_single_points_stay_distinct():
    assert wall_text(["(0,1)", "[1,1]", "(1,2]", "[0,1)"]).splitlines() == ["2  [------)", "1  (------)[](------]"]


@given(instances.filter(len), st.integers(30, 120))
def test_there_is_a_line_for_each_color_and_it_fits(instance, width):
    lines = wall_text(instance, width).splitlines()
    assert [int(line.split()[0]) for line in lines] == list(range(max(first_fit(instance)), 0, -1))
    assert max(map(len, lines)) <= width


@given(instances.filter(len))
def test_every_end_is_drawn(instance):
    text = wall_text(instance, 200)
    assert [text.count(bracket) for bracket in "[]()"] == [str(instance).count(bracket) for bracket in "[]()"]


def test_a_tall_or_wide_wall_says_what_is_left_out():
    tall = wall_text(["[0,1]"] * 100).splitlines()
    assert len(tall) == MAX_LINES
    assert "colors 80 to 20 not shown" in tall[20]
    assert wall_text([f"({n},{n + 1})" for n in range(500)], 40) == "1  (0,1) (1,2) (2,3) ... 500 in all"


def test_a_witness_of_another_algorithm_never_shows_the_colors_of_first_fit():
    intervals = Instance(["[0,1]", "[5/2,7/2]", "(3/4,7/4)", "[3/2,5/2]"])
    assert len(wall_text(intervals).splitlines()) == 3
    assert len(wall_text(Witness(intervals, algorithm="optimal")).splitlines()) == 2
    assert wall_text(Witness(intervals, algorithm="absent.py:Mine")) == str(intervals)
