import pytest

from adversary import BadInput, InternalError, PluginError
from adversary.algorithms import kierstead_trotter
from adversary.algorithms.catalog import ALGORITHMS
from adversary.algorithms.coloring import color
from adversary.algorithms.first_fit import FirstFit

TOUCHING = ["[0,1]", "[5,6]", "[1,2]"]


class Constant:
    def __init__(self, answer):
        self.answer = answer

    def color(self, interval):
        return self.answer


@pytest.mark.parametrize("algorithm", [FirstFit, FirstFit()])
def test_a_class_or_an_object(algorithm):
    result = color(TOUCHING, algorithm)
    assert (result.algorithm, result.coloring) == ("FirstFit", [1, 1, 2])


@pytest.mark.parametrize("answer", [0, -1, 1.0, True, None, "1"])
def test_a_color_is_a_positive_integer(answer):
    with pytest.raises(PluginError, match="not a positive integer"):
        color(TOUCHING, Constant(answer))


def test_an_improper_coloring_is_blamed_on_its_author(monkeypatch):
    with pytest.raises(PluginError, match=r"color 7 to #1 \[0,1\] and #3 \[1,2\], which meet"):
        color(TOUCHING, Constant(7))
    monkeypatch.setitem(ALGORITHMS, "optimal", lambda task: ([1, 1, 1], {}))
    with pytest.raises(InternalError, match="which meet"):
        color(TOUCHING, "all")


def test_an_algorithm_needs_the_method():
    with pytest.raises(PluginError, match="no method color"):
        color(TOUCHING, len)


def test_the_empty_instance_needs_no_colors():
    assert {name: each.colors for name, each in color([], "all").colorings.items()} == dict.fromkeys(ALGORITHMS, 0)


@pytest.mark.parametrize(
    ("interval", "message"), [("[0,1/2]", "has length 1/2"), ("[0,3]", "has length 3"), ("[0,1)", "is not closed")]
)
def test_short_intervals_says_why_it_does_not_apply(interval, message):
    with pytest.raises(BadInput, match=message):
        color([interval], "short-intervals", sigma=2)


def test_the_limit_on_size(monkeypatch):
    monkeypatch.setattr(kierstead_trotter, "MAX_SIZE", 2)
    assert color(TOUCHING, "all").not_applicable == {"kierstead-trotter": "it is limited to 2 intervals, not 3"}
