from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adversary.campaigns.driver import Agenda
from adversary.campaigns.record import Record
from adversary.campaigns.result import Attempt, Provenance, Result
from adversary.campaigns.rounds import Pieces, Rounds, parts_within
from adversary.values.verdict import Reason, Undecided
from tests.campaigns.support import entries, search


@given(st.data())
def test_the_pieces_cover_the_whole_whatever_is_lost_or_reordered(data):
    history, leaves = [], [""]
    for _ in range(data.draw(st.integers(1, 6))):
        piece = leaves.pop(data.draw(st.integers(0, len(leaves) - 1)))
        parts = parts_within(piece, data.draw(st.integers(2, 3)))
        history.append(Result(None, attempt=Attempt(piece=piece), division=parts))
        leaves += parts
    history += [Result(None, attempt=Attempt(piece=leaf), division=()) for leaf in leaves]
    lost, pieces = data.draw(st.integers(0, 2)), Pieces()
    for result in data.draw(st.permutations(history))[lost:]:
        pieces.absorb(result)
    closed = [piece for piece, result in pieces.settled.items() if not result.division]
    assert bool(pieces.open) == bool(lost)
    for bits in product("01", repeat=max(map(len, leaves))):
        assert sum(map("".join(bits).startswith, [*closed, *pieces.open])) == 1


class Hopeless:
    """A question on which every attempt runs out of time."""

    def __init__(self, text):
        (self.entry,) = entries(text)
        self.rounds, self.record = Rounds(budget=8 * 3600, first_round=2), Record(self.entry.question)

    def attempt(self, idle_cores=0, reason=Reason.TIME, is_alone=False, **origin):
        record, limits, piece = self.record, self.entry.limits, next(iter(self.record.pieces.open))
        if seconds := self.rounds.seconds(record.pieces, limits, piece, is_alone):
            attempt, stop = Attempt(record.target, piece, seconds, seconds), Undecided(record.target, None, reason)
            result = Result(record.question, stop=stop, attempt=attempt, provenance=Provenance(**origin))
            record.absorb(self.rounds.divided(record.pieces, limits, result, idle_cores))
        return (piece, seconds) if seconds else None


HARD = search(omega=9, colors=19, grid="real", challenge=True)


def test_limits_grow_and_a_long_attempt_is_split():
    question = Hopeless(HARD)
    attempts = [question.attempt() for _ in range(7)]
    assert attempts == [("", 2), ("", 8), ("", 32), ("", 128), ("", 512), ("0", 1024), ("1", 1024)]


def test_idle_cores_get_parts():
    question = Hopeless(HARD)
    question.attempt(idle_cores=7)
    assert len(question.record.pieces.open) == 8


@pytest.mark.parametrize("option", ["confirm = true", 'constraint = "max-open=3"'])
def test_what_cannot_be_split_gets_more_time(option):
    question = Hopeless(HARD + option)
    assert [question.attempt(idle_cores=7) for _ in range(2)] == [("", 2), ("", 8)]


def test_a_search_on_a_grid_is_not_split_and_with_nobody_waiting_is_not_cut_into_rounds():
    question = Hopeless(search(omega=9, colors=19, grid=12, challenge=True))
    assert [question.attempt(idle_cores=7), question.attempt(is_alone=True)] == [("", 2), ("", 512)]


def test_with_nobody_waiting_the_parts_are_not_cut_into_rounds():
    question = Hopeless(HARD)
    assert [question.attempt(idle_cores=1), question.attempt(is_alone=True)] == [("", 2), ("0", 512)]


def test_a_time_limit_ends_the_attempts():
    whole, parts = Hopeless(HARD + "time-limit = 10"), Hopeless(HARD + "time-limit = 10")
    assert [whole.attempt() for _ in range(4)] == [("", 2), ("", 8), ("", 10), None]
    assert [parts.attempt(idle_cores=1) for _ in range(3)] == [("", 2), ("0", 8), None]


def test_a_part_with_a_relaxed_solution_brings_back_the_whole():
    question = Hopeless(HARD)
    question.attempt(idle_cores=1)
    question.attempt(reason=Reason.SCOPE)
    assert [question.attempt(idle_cores=1) for _ in range(2)] == [("", 8), ("", 32)]


@pytest.mark.parametrize("other", [{"model": 0}, {"version": "0.0.1"}])
def test_the_parts_of_another_version_do_not_count(other):
    question = Hopeless(HARD)
    question.attempt(idle_cores=1, **other)
    assert list(question.record.pieces.open) == [""]


def test_the_question_with_the_least_time_goes_first():
    agenda = Agenda("abc")
    for key, seconds in [("c", 0), ("a", 1), ("b", 0), ("a", 9)]:
        agenda.put(key, seconds)
    assert [agenda.take() for _ in range(4)] == ["b", "c", "a", None]
