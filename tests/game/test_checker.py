import json
from dataclasses import replace
from random import Random

import pytest

from adversary.lower.game.playing import play
from adversary.lower.game.strategy import stored_strategies
from adversary.values.errors import BadInput, CheckFailed
from adversary.values.family import family_named
from adversary.values.game import MAX_CELLS, BuilderStrategy, Game
from adversary.values.scope import Scope
from adversary.verifier.checkers.game import check_strategy
from adversary.verifier.online_bounds import algorithm_bound
from tests.game.judging import every_painter, judged

STORED = {(each.game, each.omega): each for each in stored_strategies()}
UNIT, TO_TWO = Game("closed", 1, 1), Game("closed", 1, 2)
FAMILIES = {
    **{name: family_named(name) for name in ("closed", "open", "mixed", "unit", "any")},
    "barely longer": family_named("bounded", "1001/1000"),
    "to 2": family_named("bounded", 2),
    "open to 5": family_named("open", 5),
    "2 and 3": family_named("bounded", lengths="2,3"),
}


def test_the_library_has_the_known_cases():
    assert {key: each.colors for key, each in STORED.items()} == {
        **{(UNIT, omega): colors for omega, colors in ((2, 3), (3, 5), (4, 6), (5, 8))},
        **{(Game("proper"), 4): 7, (Game("any"), 2): 4, (Game("near"), 4): 7, (TO_TWO, 2): 4},
    }


@pytest.mark.parametrize("strategy", STORED.values(), ids=lambda each: f"{each.game} at {each.omega}")
def test_a_stored_strategy_is_accepted_and_wins_in_each_family_that_it_fits(strategy):
    check_strategy(strategy)
    assert BuilderStrategy.from_document(json.loads(json.dumps(strategy.document()))) == strategy
    for family in filter(strategy.plays_in, FAMILIES.values()):
        is_proper = strategy.fits(Scope(family, "real", constraints=("proper",)))
        for choose in (min, max, *(Random(seed).choice for seed in range(3))):
            judged(strategy, family, choose, is_proper)
        assert strategy.colors <= algorithm_bound(Scope(family, "real"), strategy.omega).value


@pytest.mark.parametrize("key", [(UNIT, 2), (UNIT, 3), (UNIT, 4), (Game("any"), 2), (TO_TWO, 2)], ids=str)
def test_a_small_strategy_wins_against_every_reply(key):
    for choose in every_painter():
        judged(STORED[key], FAMILIES["to 2"] if key[0].shortest else FAMILIES["any"], choose)


@pytest.mark.parametrize(
    ("game", "fitting", "proper"),
    [
        (UNIT, set(FAMILIES), True),
        (Game("mixed", 1, 1), {"mixed", "unit", "any"}, False),
        (Game("all", 1, 1), {"unit", "any"}, False),
        (Game("near"), {"barely longer", "to 2", "open to 5", "any"}, False),
        (TO_TWO, {"to 2", "open to 5", "any"}, False),
        (Game("closed", 2, 5), {"open to 5", "any"}, False),
        (Game("proper"), {"any"}, True),
        (Game("any"), {"any"}, False),
    ],
)
def test_which_scopes_a_game_fits(game, fitting, proper):
    def fit(*constraints):
        return {name for name, family in FAMILIES.items() if game.fits(Scope(family, "real", constraints=constraints))}

    assert (fit(), fit("proper"), fit("by-end")) == (fitting, fitting if proper else set(), set())


def by_hand(*nodes, family="closed", omega=2, colors=2):
    lengths = {"shortest": int(family in ("closed", "mixed")), "longest": 1}
    document = {"family": family, **lengths, "omega": omega, "colors": colors, "nodes": list(nodes)}
    return BuilderStrategy.from_document(document)


def test_closed_intervals_that_only_touch_cannot_be_made_open():
    touching = by_hand([2, "a a a . .", [], 2, 4, {}], [2, ". . . . .", [], 0, 2, {"a": [0, 4, 0]}])
    check_strategy(touching)
    judged(touching, FAMILIES["closed"], min)
    with pytest.raises(BadInput, match="cannot be played"):
        play(touching, FAMILIES["open"], lambda interval: 1)


@pytest.mark.parametrize(
    ("family", "node", "fault"),
    [
        ("closed", [2, "a a a . .", [], 0, 4, {}], "wrong length"),
        ("closed", [4, "a a a . .", [], 0, 2, {}], "wrong length"),
        ("closed", [2, "a a a . .", [], 1, 1, {}], "kind of end"),
        ("mixed", [2, "a a a . .", [], 0, 1, {}], "kind of end"),
        ("mixed", [2, "a a a . .", [], 3, 3, {}], "free colors"),
        ("closed", [2, "# a a . .", [], 0, 2, {}], "does not fit"),
        ("closed", [2, "a a a |  .", [], 0, 2, {}], "neither a wall"),
        ("closed", [2, "a a a . .", [2], 0, 2, {}], "no gap"),
        ("closed", [2, "a a a . .", [], 0, 2, {}], "not an empty board"),
        ("closed", [2, ". . .", [], 0, 2, {"a": [0, 2, 0]}], "no earlier node"),
        ("near", [8, "a a |a a |a a a", [], 0, 6, {}], "one post"),
        ("near", [8, "a a |a a a", [], 0, 2, {}], "one post"),
        ("proper", [12, ". . . . a a a . . . .", [], 2, 8, {}], "holds an interval"),
        ("proper", [12, "a a a a a a a", [], 2, 4, {}], "lies in one"),
        ("proper", [12, ". . a a a . . . .", [], 2, 6, {}], "another interval may end"),
    ],
)
def test_each_rule_is_enforced(family, node, fault):
    with pytest.raises(CheckFailed, match=fault):
        check_strategy(by_hand(node, family=family))


def test_a_stronger_claim_is_rejected():
    for each in STORED.values():
        stronger = [replace(each, colors=each.colors + 1), replace(each, omega=each.omega - 1)]
        for claim in stronger + [replace(each, game=UNIT)] * (each.game != UNIT):
            with pytest.raises(CheckFailed):
                check_strategy(claim)


def mutate(document, random):
    node = random.choice(document["nodes"])
    cells, reply, nudge = node[1].split(), random.choice([*node[5].values(), [0] * 3]), random.choice([-2, -1, 1, 2])
    match random.randrange(7):
        case 0:
            node[random.choice([0, 3, 4])] += nudge
        case 1:
            node[3:5] = node[3] + nudge, node[4] + nudge
        case 2:
            node[2] = [gap + nudge for gap in node[2]]
        case 3:
            reply[random.randrange(3)] += nudge
        case 4:
            node[5] = {letter: each for letter, each in node[5].items() if each is not reply}
        case 5:
            cells[random.randrange(len(cells))] = random.choice([*cells, "#", "."])
        case 6:
            document["family"] = random.choice(["closed", "mixed", "proper", "near", "any"])
    node[1] = " ".join(cells)


@pytest.mark.parametrize("key", [(UNIT, 2), (UNIT, 3), (Game("any"), 2), (TO_TWO, 2)], ids=str)
def test_a_mutant_is_rejected_or_still_wins(key):
    random, rejected = Random(1), 0
    for _ in range(250):
        mutate(document := STORED[key].document(), random)
        try:
            check_strategy(mutant := BuilderStrategy.from_document(document))
        except (BadInput, CheckFailed):
            rejected += 1
            continue
        if mutant.nodes != STORED[key].nodes or mutant.game.family not in (key[0].family, "mixed"):
            family = family_named("mixed", key[0].longest) if key[0].shortest else FAMILIES["any"]
            for choose in every_painter() if key == (UNIT, 2) else [min, random.choice, random.choice]:
                judged(mutant, family, choose, mutant.game.family == "proper")
    assert rejected > 125


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"format": "strategy/2"}, "reads strategy/1"),
        ({"family": ["closed"]}, "unknown family"),
        ({"shortest": 0}, "at least 1"),
        ({"family": "any"}, "shortest 0"),
        ({"omega": True}, "whole number"),
        ({"colors": 28}, "limit of 27"),
        ({"provenance": 1}, "provenance"),
        ({"nodes": []}, "1 to 200,000 nodes"),
        ({"nodes": [[2, ". . ."]]}, "node 0"),
        ({"nodes": [[2, ". . .", [], 0, 2.0, {}]]}, "whole number"),
        ({"nodes": [[2, ". . .", [], 0, 2, {"a": [0, 2]}]]}, "each reply"),
        ({"nodes": [[2, ". . .", [1, 1, 1], 0, 2, {}]]}, "past the limits"),
        ({"nodes": [[2, ". " * (MAX_CELLS + 1), [], 0, 2, {}]]}, "past the limits"),
    ],
)
def test_a_malformed_document_is_bad_input(change, fault):
    with pytest.raises(BadInput, match=fault):
        BuilderStrategy.from_document(STORED[UNIT, 2].document() | change)


def test_unknown_keys_are_ignored():
    assert BuilderStrategy.from_document(STORED[UNIT, 2].document() | {"note": 1}) == STORED[UNIT, 2]


def test_an_illegal_color_is_refused():
    with pytest.raises(BadInput, match="which a neighbor has"):
        play(STORED[UNIT, 2], FAMILIES["closed"], lambda interval: 1)


@pytest.mark.parametrize(
    ("family", "constraints", "omega", "colors"),
    [
        ("closed", (), 4, 7),
        ("mixed", (), 2, 4),
        ("mixed", ("proper",), 2, 3),
        ("any", ("proper",), 4, 7),
        ("any", (), 1, 1),
        ("any", (), 5, 13),
        ("to 2", (), 2, 4),
        ("barely longer", (), 4, 10),
        ("barely longer", (), 1000, 2231),
    ],
)
def test_the_best_known_algorithm(family, constraints, omega, colors):
    assert algorithm_bound(Scope(FAMILIES[family], "real", constraints=constraints), omega).value == colors
