"""Random rules, a small loop, and the definitions that the models are compared with."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, product
from random import Random

from adversary.files.certificates import certificate_document, parse_certificate
from adversary.models.goal import Goal
from adversary.question import Question
from adversary.rules.loaded import Loaded
from adversary.rules.specs import specs_of
from adversary.rules.statements import ArriveBy, Forbid, Limit
from adversary.values.errors import CheckFailed
from adversary.values.family import FAMILIES
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.limits import Limits
from adversary.values.steps import Lower, Upper, in_turns
from adversary.values.ways import Way, Ways
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.replay import first_fit, omega
from tests.brute_force import most_colors

ANY = FAMILIES["any"]
NESTED = Forbid(lambda a, b: a.meets(b) and not a.contains(b) and not b.contains(a))
BY_LEFT, BY_RIGHT = ArriveBy(lambda i: i.left), ArriveBy(lambda i: i.right)
KEYS = [
    lambda i: i.left,
    lambda i: -i.left,
    lambda i: i.right,
    lambda i: (i.right, i.right_closed),
    lambda i: (i.right, not i.right_closed, i.left),
    lambda i: (i.left_closed, -i.right),
    lambda i: i.is_open,
    lambda i: 0,
]


def loaded(*constraints):
    """Objects get names that differ."""
    specs = specs_of(constraints)
    return [Loaded(s if s.is_built_in else replace(s, name=f"rule{n}")) for n, s in enumerate(specs)]


def random_ways(random, share):
    """They depend on every end, on those of one side, on the intervals as sets, or on endpoints alone."""
    views = [partial(Way.closing, left=left, right=right) for left, right in product((False, True), repeat=2)]
    blind = [lambda way: way[:2], lambda way: way.closing(True, False)[:2], lambda way: way.closing(False, True)[:2]]
    view, every = random.choice(views + blind), sorted(Ways.among().allowed)
    chosen = {each for each in sorted(set(map(view, every))) if random.random() < share}
    return frozenset(way for way in every if view(way) in chosen)


@cache
def random_rules(seed):
    """One order and rules on the pairs that meet. For these, every wall of the table is an instance."""
    random = Random(seed)
    barred, kind = random_ways(random, random.choice([0.05, 0.2, 0.3])), random.choice(ANY.ends)
    others = [Forbid(lambda i: i.ends == kind), Limit(1, lambda i: i.ends == kind, "point")]
    pairs = Forbid(lambda a, b: a.meets(b) and Way.of(a, b) in barred)
    return loaded(ArriveBy(random.choice(KEYS)), pairs, *random.sample(others, random.randrange(2)))


def intervals_on(points):
    every = product(map(Fraction, range(points)), map(Fraction, range(points)), ANY.ends)
    return tuple(Interval(a, b, *ends) for a, b, ends in every if a < b or (a == b and all(ends)))


def brute_force(placements, load, rules, max_size=None):
    @cache
    def allows(a, b):
        return all(rule.holds(Instance([a, b])) for rule in rules)

    def holds(instance):
        return all(allows(earlier, instance[-1]) for earlier in instance[:-1])

    return most_colors(placements, load, max_size, holds)


def is_wall(colored, ways, load):
    def is_supported(color, own):
        return {c for c, i in colored if c < color and i.meets(own) and Way.of(i, own) in ways.allowed} == {
            *range(color)
        }

    met = [(c == d, Way.of(a, b)) for (c, a), (d, b) in combinations(colored, 2) if a.meets(b)]
    may_meet = all(not is_alike and ways.allowed & {way, way.swapped()} for is_alike, way in met)
    return may_meet and all(is_supported(*each) for each in colored) and omega([i for _, i in colored]) <= load


def goal_of(load, rules=(), colors=1, **options):
    question = Question.of(load, **{"family": "any", "grid": "real", **options})
    scope = replace(question.scope, constraints=tuple(rule.name for rule in rules))
    return Goal(replace(question, scope=scope), colors, Limits.parse(60, "2G"), rules)


def bracket(goal, *modules):
    """The most colors that these find, and their best upper step."""
    found, upper = 0, None
    while not upper or found < upper.colors_allowed(goal.omega):
        goal = replace(goal, colors=found + 1)
        for strategy, step in in_turns([each for module in modules for each in module.offer(goal)]):
            if isinstance(step, Lower):
                assert goal.is_met_by(step.example)
                found = max(first_fit(step.example))
                break
            if isinstance(step, Upper):
                assert strategy.refutes.covers(step.scope)
                assert step.scope.covers(goal.scope)
                assert not step.certificate or is_accepted(step.certificate)
                upper = min(upper or step, step, key=lambda each: each.colors_allowed(goal.omega))
                if upper.colors_allowed(goal.omega) <= found:
                    break
        else:
            break
    return found, upper


def optimum(goal, *modules):
    found, upper = bracket(goal, *modules)
    assert found == upper.colors_allowed(goal.omega)
    return found


def is_accepted(certificate):
    try:
        check_certificate(certificate)
    except CheckFailed:
        return False
    return True


def as_read(certificate):
    return parse_certificate(json.dumps(certificate_document(certificate)).encode())
