"""A user's own adversary."""

import threading

import pytest

from adversary import BadInput, PluginError
from adversary.lower.adversaries.playing import played, users
from adversary.plugins.spec import Spec
from adversary.values.interval import Interval
from adversary.values.steps import Working
from tests.adversaries.opponents import LeastUsed, best_of, goal_of, steps_of


@pytest.fixture
def attack(tmp_path):
    def attack(goal, *lines):
        path = tmp_path / "mine.py"
        path.write_text("def play(show, omega):\n" + "".join(f"    {line}\n" for line in lines))
        return [users(goal, Spec.of_file(f"{path}:play"))]

    return attack


def test_it_is_told_the_colors(attack, capsys):
    goal = goal_of(2, 6, algorithm=LeastUsed, family="any")
    lines = [
        "at, colors = 0, 1",
        "while True:",
        "    start, seen = at, set()",
        "    while len(seen) < colors:",
        "        seen.add(show(f'[{at},{at + 1}]'))",
        "        at += 2",
        "    print(colors := show(f'[{start},{at - 1}]'))",
    ]
    assert goal.count(best_of(goal, attack(goal, *lines))) == 6
    assert tuple(map(str.split, capsys.readouterr())) == ([], ["2", "3", "4", "5"])


def test_first_fit_may_be_its_opponent(attack):
    goal = goal_of(2)
    moves = "for text in '[0,1]', '[5/2,7/2]', '(3/4,7/4)', '[3/2,5/2]', '[9,10]': show(text)"
    assert len(found := best_of(goal, attack(goal, moves))) == 4 and goal.count(found) == 3


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("show('[0,2]')", r"showed \[0,2\] at .*mine.py, line 3, which is not in the family mixed"),
        ("show('[1,2]')", r"showed \[1,2\] at .*mine.py, line 3, which takes omega past 1"),
        ("show((0, 1))", r"mine.py, line 3: \(0, 1\) is not an interval"),
        ("show('[2,1]')", r"mine.py, line 3: .* is empty"),
        ("1 / 0", r"ZeroDivisionError at .*mine.py, line 3"),
        ("raise SystemExit", r"SystemExit at .*mine.py, line 3"),
        ("yield", "does not yield"),
    ],
)
def test_its_fault_is_named_by_its_line(attack, line, complaint):
    goal = goal_of(1)
    with pytest.raises(PluginError, match=complaint):
        best_of(goal, attack(goal, "show('[0,1]')", line))


def test_a_hang_is_named_by_its_line(attack):
    goal = goal_of(1, seconds=0.4)
    with pytest.raises(PluginError, match=r"hangs.*mine.py, line 3"):
        best_of(goal, attack(goal, "import time", "time.sleep(30)"))


@pytest.mark.parametrize(
    ("options", "remark"),
    [({"window": 3}, "line 2: no room for [5,6]"), ({"constraint": "max-span=3"}, "breaks the constraint max-span=3")],
)
def test_a_limit_of_the_scope_ends_it_with_what_it_had(attack, options, remark):
    goal = goal_of(3, **options)
    found, _, end = steps_of(goal, attack(goal, "for n in 0, 0, 5, 5, 5: show(f'[{n},{n + 1}]')"))
    assert len(found.example) == 2 and remark in end.detail


def test_an_algorithm_that_clashes_is_blamed_and_not_the_adversary(attack):
    class Monochrome:
        def color(self, interval):
            return 1

    goal = goal_of(2, algorithm=Monochrome)
    with pytest.raises(PluginError, match="Monochrome gave color 1 to #1"):
        best_of(goal, attack(goal, "show('[0,1]'), show('[1,2]')"))
    goal = goal_of(2, algorithm="optimal")
    with pytest.raises(BadInput, match="offline"):
        best_of(goal, attack(goal, "show('[0,1]')"))


def test_an_endless_play_takes_turns_and_its_thread_ends_with_the_match():
    threads = []

    def play(show, omega):
        threads.append(threading.current_thread())
        for n in range(10**9):
            show(Interval.unit(2 * n))

    goal = goal_of(1, max_size=3000)
    assert sum(isinstance(step, Working) for step in steps_of(goal, [played(goal, "endless", play)])) >= 3
    threads[0].join(30)
    assert not threads[0].is_alive()
