import json
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from adversary.lower.programs.caps import HIGHEST, cap_above
from adversary.lower.programs.lines import expanded, program_of
from adversary.values.errors import BadInput, CheckFailed
from adversary.values.interval import Interval
from adversary.values.programs import MAX_LINES, Cap, Join, Program
from adversary.verifier.checkers.programs import check_cap, check_program, colors_and_omegas
from adversary.verifier.replay import first_fit, first_fit_by_definition, omega

ONE = [1, 0, 0, 0, 1]
PROGRAM = {"format": "program/1", "omega": 1, "colors": 1, "lines": [ONE]}
BLOCK = ["-1", "0", 0, "0", 0, "0"]
CAP = {"format": "cap/1", "ratio": "1", "lines": [BLOCK]}


def random_join(rng, number):
    parts = (rng.choice((-1, 1)) * rng.randrange(number) for _ in range(3))
    return Join(rng.choice((0, 1, 1, 1, 2, 3)) if number > 1 else 1, *parts, rng.choice((1, 3, 7)))


def replayed(lines):
    run = expanded(Program(1, 1, lines))
    return max(first_fit_by_definition(run), default=0), omega(run)


@pytest.mark.parametrize("seed", range(20))
def test_the_checker_agrees_with_a_replay_on_random_programs_and_their_mutants(seed):
    rng = Random(seed)
    for _ in range(10):
        lines = [random_join(rng, number) for number in range(1, rng.randint(2, 8))]
        lines.append(random_join(rng, len(lines) + 1)._replace(copies=1))
        program = program_of(lines, {})
        assert replayed(lines) == (program.colors, program.omega) and len(expanded(program)) == program.size
        at = rng.randrange(len(lines))
        lines[at] = random_join(rng, at + 1)
        if replayed(lines) == (program.colors, program.omega):
            check_program(replace(program, lines=lines))
        else:
            with pytest.raises(CheckFailed, match="but its run has"):
                check_program(replace(program, lines=lines))


@pytest.mark.parametrize("claim", [{"omega": 2}, {"colors": 2}])
def test_a_program_must_claim_just_what_it_has(claim):
    with pytest.raises(CheckFailed):
        check_program(Program.from_document(PROGRAM | claim))


@pytest.mark.parametrize(
    "value", [Program.from_document(PROGRAM | {"provenance": {"by": "x"}}), cap_above(Fraction(4))]
)
def test_a_document_reads_back_and_may_have_other_keys(value):
    back = type(value).from_document(json.loads(json.dumps(value.document())) | {"remark": []})
    assert back == value and back.provenance == value.provenance


@pytest.mark.parametrize(
    ("good", "change", "cause"),
    [
        (PROGRAM, {"format": "cap/1"}, "program/1"),
        (PROGRAM, {"omega": True}, "omega must be"),
        (PROGRAM, {"colors": 10**9}, "limit"),
        (PROGRAM, {"provenance": "me"}, "provenance"),
        (PROGRAM, {"lines": []}, "1 to 100,000"),
        (PROGRAM, {"lines": [ONE] * (MAX_LINES + 1)}, "1 to 100,000"),
        (PROGRAM, {"lines": [ONE, 7]}, "line 2.*expected"),
        (PROGRAM, {"lines": [[1.0, 0, 0, 0, 1]]}, "whole numbers"),
        (PROGRAM, {"lines": [[-1, 0, 0, 0, 1]]}, "copies"),
        (PROGRAM, {"lines": [[1001, 0, 0, 0, 1]]}, "copies"),
        (PROGRAM, {"lines": [[1, 0, 0, 0, 5]]}, "seam"),
        (PROGRAM, {"lines": [ONE, [1, 0, -2, 0, 1]]}, "earlier"),
        (PROGRAM, {"lines": [[1, n, n, n, 1] for n in range(300)]}, "limit of 1e100"),
        (CAP, {"ratio": 4.5}, "not exact"),
        (CAP, {"ratio": "0"}, "positive"),
        (CAP, {"ratio": "1e999999999"}, "limit"),
        (CAP, {"lines": [["-1", "1/0", 0, "0", 0, "0"]]}, "zero"),
        (CAP, {"lines": [BLOCK, ["0", "0", 1, "-1", 0, "0"]]}, "negative"),
        *((CAP, {"lines": [BLOCK, ["0", "0", 0, "0", part, "1"]]}, "earlier") for part in (-1, 0, 2, "1", True)),
    ],
)
def test_a_malformed_document_is_refused(good, change, cause):
    with pytest.raises(BadInput, match=cause):
        (Program if good is PROGRAM else Cap).from_document(good | change)


@pytest.mark.parametrize("document", [[], None, {"format": "cap/1", "ratio": "4"}])
def test_what_is_no_document_is_refused(document):
    with pytest.raises(BadInput):
        Cap.from_document(document)


def test_too_much_is_refused_with_its_size():
    with pytest.raises(BadInput, match="more colors than the limit"):
        list(colors_and_omegas([Join(1000, 0, n, 0, 1) for n in range(11)]))
    with pytest.raises(BadInput, match="7,174,453 intervals"):
        expanded(program_of([Join(1, n, n, n, 1) for n in range(15)], {}))
    idle = [Join(1, 0, 0, 0, 1), *(Join(0, n, n * (n > 3000), 0, 1) for n in range(1, 3020))]
    with pytest.raises(BadInput, match="without copies"):
        expanded(program_of(idle, {}))
    assert len(expanded(program_of(idle[:3000], {}))) == 1


@pytest.mark.parametrize("ratio", ["-1", "1", "3", "4", "4.45", "14/3", "4.9", "4.99", "4.999", "4.9999"])
def test_there_is_a_cap_above_each_ratio(ratio):
    cap = Cap.from_document(cap_above(Fraction(ratio)).document())
    check_cap(cap)
    assert Fraction(ratio) < cap.ratio < 5


def test_past_the_limit_there_is_no_cap():
    assert cap_above(Fraction(5)) is None and cap_above((HIGHEST + 5) / 2) is None


def boxes_and_sockets(cap):
    """The cap by its geometry alone: boxes (top, bottom, left, right), and sockets (top, place)."""
    boxes, sockets = [], []

    def place(number, top, height, near, seam, far):
        line = cap.lines[number - 1]
        low, high = line.low_height * height, line.high_height * height
        low_end, socket, high_end, end = (seam + (far - seam) * Fraction(n, 5) for n in range(1, 5))
        boxes.append((top, top + height, min(seam, end), max(seam, end)))
        sockets.append((top + height + high + low, socket))
        if high:
            place(line.high, top + height, high, high_end, end, far)
        if low:
            place(line.low, top + height + high, low, low_end, seam, near)

    place(len(cap.lines), 0, 1, Fraction(0), Fraction(1), Fraction(2))
    return boxes, sockets


def holds_its_ratio(cap):
    boxes, sockets = boxes_and_sockets(cap)
    return all(cap.ratio * sum(b - t for t, b, a, z in boxes if a <= x <= z) <= top for top, x in sockets)


def test_a_cap_is_a_wall_whose_sockets_lie_deep_enough():
    cap = cap_above(Fraction(4))
    boxes, sockets = boxes_and_sockets(cap)
    depths = sorted({depth for box in boxes for depth in box[:2]} | {top for top, _ in sockets})
    boxes += [(top, depths[-1] + 1, x, x) for top, x in sockets]
    wall = [(n, Interval(a, z)) for n, depth in enumerate(depths[::-1], 1) for t, b, a, z in boxes if t <= depth < b]
    assert first_fit([interval for _, interval in wall]) == [color for color, _ in wall]
    assert holds_its_ratio(cap)


def test_a_mutant_of_a_cap_is_rejected_unless_it_still_holds():
    rng, cap, causes = Random(0), cap_above(Fraction(4)), set()
    for _ in range(400):
        lines, at = list(map(list, cap.lines)), rng.randrange(len(cap.lines))
        place = rng.choice([n for n in (0, 1, 3, 5) if n < 2 or lines[at][n]])
        lines[at][place] += (abs(lines[at][place]) or 1) * Fraction(rng.choice((-1, 1)), rng.choice((2, 100)))
        try:
            check_cap(mutant := replace(cap, lines=lines))
        except CheckFailed as error:
            causes.add(str(error).split(" for ")[-1])
        else:
            assert holds_its_ratio(mutant)
    assert len(causes) == 6  # The five tests, and that of the last line.
    with pytest.raises(CheckFailed):
        check_cap(replace(cap, ratio=cap.ratio + Fraction(1, 10**30)))
