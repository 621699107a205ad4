import threading
from contextlib import closing
from itertools import count, islice

import pytest

from adversary.proofs import turns
from adversary.proofs.turns import Turn, in_turns


def saying(word):
    def work(tell):
        while True:
            tell(word)
        yield

    return work


def test_searches_share_the_time_and_end_with_their_reader(monkeypatch):
    monkeypatch.setattr(turns.clock, "now", count().__next__)
    threads = threading.active_count()
    with closing(in_turns([Turn(saying("a")), Turn(saying("b"), delay=3, share=0.5)])) as steps:
        assert "".join(islice(steps, 11)) == "aaaabaabaab"
    assert threading.active_count() == threads


def test_a_result_and_an_error_reach_the_reader():
    def failing(tell):
        yield 1
        raise KeyError("ours")

    steps = in_turns([Turn(lambda tell: iter(())), Turn(failing)])
    assert next(steps) == 1
    with pytest.raises(KeyError, match="ours"):
        next(steps)
