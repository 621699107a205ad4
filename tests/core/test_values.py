from dataclasses import replace
from fractions import Fraction

import pytest

from adversary import BadInput, Instance, Interval
from adversary.files.writing import write_atomically
from adversary.values.family import family_named
from adversary.values.limits import Limits


@pytest.mark.parametrize("text", ["(1,1)", "[1,1)", "[2,1]", "[0,1", "[0,1,2]", "[a,b]", "[0,1/0]", "[0,1e999]", ""])
def test_a_bad_interval_is_refused(text):
    with pytest.raises(BadInput):
        Interval.parse(text)


def test_endpoints_are_exact():
    assert Interval.parse("[0.1, 1.1)") == Interval(Fraction(1, 10), Fraction(11, 10), True, False)
    with pytest.raises(BadInput, match="not exact"):
        Interval(0.1, 1.1)


@pytest.mark.parametrize(
    ("family", "admitted"),
    [
        (("mixed",), "[0,1] (0,1)"),
        (("closed",), "[0,1]"),
        (("open",), "(0,1)"),
        (("bounded", "3/2"), "[0,1] [0,3/2]"),
        (("any",), "[0,1] (0,1) [0,1) [0,3/2] [0,2] [0,1/2]"),
    ],
)
def test_what_a_family_admits(family, admitted):
    every = Instance(["[0,1]", "(0,1)", "[0,1)", "[0,3/2]", "[0,2]", "[0,1/2]"])
    assert str(Instance(filter(family_named(*family).admits, every))) == admitted


@pytest.mark.parametrize("limits", [("0", "1G"), ("soon", "1G"), ("-1", "1G"), ("inf", "1G"), (1, "1X"), (1, 1, 0)])
def test_bad_limits_are_refused(limits):
    assert Limits.parse("8h", "500M", 2) == Limits(8 * 3600, 500 * 2**20, 2)
    with pytest.raises(BadInput):
        Limits.parse(*limits)


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "file", "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(BadInput, match="No space"):
        write_atomically(tmp_path / "file", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    "change", [{"sigma": 4}, {"lengths": (2, 1)}, {"lengths": (0, 1)}, {"sigma": 0, "lengths": ()}]
)
def test_a_family_cannot_contradict_itself(change):
    with pytest.raises(BadInput, match="a family has either"):
        replace(family_named("closed"), **change)
