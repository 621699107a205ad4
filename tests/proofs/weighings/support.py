"""Certificates for the tests, and their meaning on real instances, worked out from the docs alone."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import floor

from adversary import Constraint, Instance, Interval, Reduction
from adversary.question import Question
from adversary.rules.specs import specs_of
from adversary.upper.weighings.strategy import offer
from adversary.values.family import family_named
from adversary.values.scope import Scope
from adversary.values.steps import Lower
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.replay import first_fit
from tests.loop import findings, goal_of

EPSILON = Fraction(1, 10**6)


class OpenLoad(Constraint):
    """At most one open interval through a point."""

    survives = frozenset(Reduction)

    def holds(self, instance):
        return not any(
            a.meets(b) for a, b in pairwise(sorted((i for i in instance if i.is_open), key=lambda i: i.left))
        )

    def encode(self, wall):
        opened = [p for p in wall.placements if p.is_open]
        for p in opened:
            wall.at_most(1, [q for q in opened if q.left <= p.left < q.right])


def aim_at(family, grid, constraint=(), **options):
    """A family is a name, the arguments of `family_named`, or itself."""
    specs = specs_of(constraint)
    family = family_named(*family) if isinstance(family, tuple) else family_named(family)
    scope = Scope(family, grid, constraints=tuple(spec.name for spec in specs))
    omega, ratio, least = options.get("omega"), options.get("ratio"), Fraction(options.get("at_least", 1))
    ratio = Fraction(ratio) if ratio else least if omega else None
    colors = omega and floor(ratio * omega) + 1
    goal = goal_of(Question("prove", scope, omega, colors, ratio, Fraction(options.get("plus", 0)), specs))
    goal.sides.lower = Lower(None, "a test", *least.as_integer_ratio())
    return goal


def certificates(goal):
    for step in findings(goal, offer(goal)):
        goal.sides.upper = step
        yield step.certificate


@cache
def proved(family, grid, constraint=(), **options):
    """The last certificate for this aim, checked."""
    *_, certificate = certificates(aim_at(family, grid, constraint, **options))
    check_certificate(certificate)
    return certificate


def random_instance(random, family, grid, rules=(), size=60):
    """It grows by arrivals that keep the rules, and favors a few placements so that rankings vary."""
    shapes = family.shapes(grid)
    starts = [Fraction(random.randrange(int(4 * family.longest * grid)), grid) for _ in range(random.randint(4, 25))]
    pool = [random.choice(shapes).shifted(start) for start in starts + [start + 1 for start in starts]]
    arrivals = []
    for interval in random.choices(pool, k=size):
        for place in {len(arrivals), random.randint(0, len(arrivals))}:
            grown = Instance([*arrivals[:place], interval, *arrivals[place:]])
            if all(rule.holds(grown) for rule in rules):
                arrivals = list(grown)
                break
    return Instance(arrivals)


def layers_of(instance, origin):
    colors = first_fit(instance)
    moved = [(color, interval.shifted(-origin)) for color, interval in zip(colors, instance, strict=True)]
    return [[interval for color, interval in moved if color == own] for own in range(1, max(colors) + 1)]


def crossing(layers, unit):
    """The greatest t for which no start in unit + (0, t) is above all those in unit + 1 + [t, 1)."""
    ordered = [interval.left for layer in layers for interval in layer if interval.left % 1]

    def highest(is_wanted):
        return max((height for height, start in enumerate(ordered) if is_wanted(start)), default=-1)

    fractions = {start % 1 for start in ordered} | {Fraction(1, 2)}
    return max(
        t
        for t in fractions
        if highest(lambda s, t=t: 0 < s - unit < t) <= highest(lambda s, t=t: t <= s - unit - 1 < 1)
    )


def views(certificate, instance):
    """For each top or center: its case, the layers that count, and the fractions of the marks."""
    proof, statement = certificate.proof, certificate.statement
    if proof["start"] in ("span", "top"):
        colors = first_fit(instance)
        for top in {interval for interval, color in zip(instance, colors, strict=True) if color == max(colors)}:
            layers, marks = layers_of(instance, top.left), [Fraction(n, statement.grid) for n in range(statement.grid)]
            shape = statement.family.shapes(statement.grid).index(top.shifted(-top.left))
            yield (
                (proof["cases"][shape], layers[:-1], marks)
                if proof["start"] == "top"
                else (proof["cases"][0], layers, marks)
            )
        return
    for x in {interval.left + offset for interval in instance for offset in (0, 1000 * EPSILON, 1)}:
        layers = layers_of(instance, x)
        if all(any(map(side.meets, layer)) for side in (Interval(-1, 0), Interval(0, 1)) for layer in layers):
            s, t = (crossing(layers, -2), crossing(layers, -1)) if proof["start"] == "crossings" else (0, 0)
            yield proof["cases"][(s < t) + 2 * (s > t)], layers, sorted({Fraction(0), s, t})


def makes_all_heavy(certificate, weighing, layers, marks):
    proof = certificate.proof
    step = 2 if proof["start"] in ("span", "top") else 3
    caps = [cap for rows in proof["rows"].values() for cap in rows["caps"]]

    def amounts(text):
        return [tuple(map(int, pair.split(":"))) for pair in text.split()]

    def point(cell):
        mark, offset = divmod(cell + step - 2, step)
        x = mark // len(marks) + marks[mark % len(marks)] + (offset + 2 - step) * EPSILON
        return Interval(x, x)

    points = [(point(cell), weight) for cell, weight in amounts(weighing["weights"])]
    charges = [
        (proof["placements"][placement], price * coefficient)
        for cap, price in amounts(weighing["prices"])
        for placement, coefficient in amounts(caps[cap]["coefficients"])
    ]

    def weight(interval):
        return sum(w for x, w in points if x.meets(interval)) + sum(c for name, c in charges if name == str(interval))

    return all(sum(map(weight, layer)) >= weighing["heavy"] for layer in layers)
