import json
import lzma
from dataclasses import replace

import pytest

from adversary.lower.patterns.catalog import construct, constructed_colors
from adversary.lower.programs import strategy
from adversary.lower.programs.lines import SMALL_RUN, expanded, needed_for, program_of
from adversary.lower.programs.search import JoinSearch
from adversary.lower.programs.stored import PROGRAMS, STORED_OMEGA, Joined, write_programs
from adversary.models.goal import Goal
from adversary.question import Question
from adversary.values.family import family_named
from adversary.values.instance import Instance
from adversary.values.limits import Limits
from adversary.values.programs import Program, sizes_of
from adversary.values.steps import GaveUp, Lower, in_turns
from adversary.verifier.checkers.programs import check_program, colors_and_omegas
from adversary.verifier.replay import first_fit
from adversary.verifier.report import verify_instance

ANY = family_named("any")
MOST = {2: 4, 3: 7, 4: 11, 5: 15, 6: 19, 7: 23, 8: 26, 9: 30, 12: 42, 16: 60, 20: 77, 30: 121, 40: 166}
PUBLISHED_SIZES = {2: 12, 3: 36, 4: 148, 5: 596, 6: 2388, 7: 9556, 8: 38228}


def stored(folder, omega):
    return Program.from_document(json.loads(lzma.decompress((folder / f"w{omega:02}.json.xz").read_bytes())))


@pytest.mark.parametrize(("omega", "colors"), MOST.items())
def test_the_most_colors_are_listed_if_small_and_else_a_program(omega, colors):
    built = construct(omega, "any")
    assert (built.omega, built.colors) == (omega, colors) == (omega, constructed_colors(ANY, omega))
    assert isinstance(built, Program) == (omega >= 16)
    assert built.provenance["command"] == f"adversary construct --omega {omega} --family any"
    if isinstance(built, Program):
        check_program(built)


@pytest.mark.parametrize(
    ("omega", "colors", "size"),
    [(3, 6, 11), (3, 7, 20), (4, 11, 82), (5, 12, 40), (5, 15, 252), (6, 18, 378), (10, 20, 38), (12, 42, 8399)],
)
def test_the_smaller_of_a_stored_wall_and_a_program_is_taken(omega, colors, size):
    assert len(construct(omega, "any", colors=colors)) <= size


@pytest.mark.parametrize(("omega", "published"), PUBLISHED_SIZES.items())
def test_3w_minus_2_takes_fewer_intervals_than_published(omega, published):
    witness = construct(omega, "any", colors=3 * omega - 2)
    assert (witness.omega, witness.colors) == (omega, 3 * omega - 2)
    assert len(witness) < (published / 10 if omega >= 6 else published)
    assert all(i.is_closed and i.left < i.right for i in witness) and witness.instance.grid == 1


@pytest.mark.parametrize(("omega", "colors"), [(2, 4), (3, 6), (3, 7), (4, 10), (4, 11), (5, 13)])
def test_no_interval_is_spare(omega, colors):
    instance = construct(omega, "any", colors=colors).instance
    assert all(max(first_fit(instance[:i] + instance[i + 1 :])) < colors for i in range(len(instance)))


def test_every_omega_reaches_4w_minus_6():
    assert all(constructed_colors(ANY, omega) >= 4 * omega - 6 for omega in [*range(1, 1200), 10**12])


@pytest.mark.parametrize("omega", [41, 49, 53, 999, 1000])
def test_past_the_library_programs_are_repeated_and_raised(omega):
    program = construct(omega, "any")
    assert (program.omega, program.colors) == (omega, constructed_colors(ANY, omega))
    check_program(program)
    assert Joined().blueprint(ANY, omega, program.colors).size == program.size


@pytest.mark.parametrize(("omega", "colors"), [(17, 49), (23, 60), (41, 121), (100, 298), (1000, 2100)])
def test_a_large_omega_repeats_small_walls(omega, colors):
    witness = construct(omega, "any", colors=colors)
    assert len(witness) < 30_000 and witness.colors >= colors and witness.omega <= omega


def test_3w_minus_2_can_be_listed_at_every_omega_near_1000():
    assert all(Joined().blueprint(ANY, omega, 3 * omega - 2).size <= SMALL_RUN for omega in range(980, 1001))


def test_the_index_is_true_of_every_stored_program():
    index = json.loads((PROGRAMS / "index.json").read_text())
    for omega in range(1, STORED_OMEGA + 1):
        program, rows = stored(PROGRAMS, omega), [row[1:] for row in index if row[0] == omega]
        figures, sizes = list(colors_and_omegas(program.lines)), sizes_of(program.lines)
        assert all(figures[line - 1] == (colors, omega) and sizes[line] == size for colors, size, line in rows)
        assert figures[-1] == (program.colors, program.omega) == (rows[-1][0], omega)


def test_the_search_makes_the_stored_programs_again(tmp_path, monkeypatch):
    monkeypatch.setattr("adversary.lower.programs.stored.WOVEN", [6])
    write_programs(tmp_path, 12)
    assert all(stored(tmp_path, omega) == stored(PROGRAMS, omega) for omega in range(1, 13) if omega != 7)


def test_every_run_of_the_search_is_as_it_was_counted():
    search = JoinSearch(6)
    while search.add_color():
        last = search.wall(6, search.colors)
        report = verify_instance(expanded(program_of(needed_for(last, list(search.lines)), {})))
        assert report.omega <= 6 and (report.colors, report.size) == (search.colors, search.size(6, search.colors))
    assert search.colors == 18


def steps(omega, colors, memory="4G", **options):
    goal = Goal.of(
        Question.of(omega, colors, **{"family": "any", "challenge": True} | options), Limits.parse(60, memory)
    )
    return [step for _, step in in_turns(strategy.offer(replace(goal, colors=colors or 1)))]


def found(*arguments, **options):
    return [step.example for step in steps(*arguments, **options) if isinstance(step, Lower)]


@pytest.mark.parametrize(("omega", "asked", "colors"), [(4, 10, 10), (7, 22, 22), (6, 19, 19), (9, None, 30)])
def test_the_strategy_lists_a_small_run(omega, asked, colors):
    (instance,) = found(omega, asked)
    report = verify_instance(instance)
    assert isinstance(instance, Instance) and (report.omega, report.colors) == (omega, colors)


def test_the_strategy_gives_a_large_run_as_a_program_unless_there_are_limits():
    (program,) = found(16, None)
    assert (program.omega, program.colors, program.size) == (16, 60, 269_490)
    (instance,) = found(16, None, max_size=500)
    assert len(instance) <= 500 and max(first_fit(instance)) >= 46


def test_the_strategy_never_refutes_and_keeps_to_its_limits():
    assert not found(6, 20) and not found(9, 31) and not steps(4, 8, family="mixed") and not steps(1000, 3000)
    assert [type(step) for step in steps(40, 166, memory="100M")] == [GaveUp]
