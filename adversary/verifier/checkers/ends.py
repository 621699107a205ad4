"""Checks that every earlier neighbor of an interval holds one of a few spots at its ends. See docs/proofs/ways.md."""

from dataclasses import replace
from fractions import Fraction

from adversary.values.errors import CheckFailed
from adversary.values.statement import Certificate, implies
from adversary.values.ways import Way, brackets, joined, tables_in


def check_certificate(certificate: Certificate) -> None:
    statement, spots = certificate.statement, certificate.proof.get("spots")
    if not isinstance(spots, dict) or not all(isinstance(each, list | tuple) for each in spots.values()):
        raise CheckFailed("the proof must list spots for each kind of ends")
    for way in sorted(joined(tables_in(certificate).values()).allowed):
        if not any(spot in spots.get(brackets(way.second), ()) for spot in _sure_spots(way)):
            raise CheckFailed(f"with the arrivals {way}, the first holds no listed spot of the second")
    count = Fraction(max([1, *map(len, spots.values())]))
    if not implies(proved := replace(statement, ratio=count, plus=1 - count, omega=None), statement):
        raise CheckFailed(f"its spots prove only {proved}")


def _sure_spots(way: Way) -> list[str]:
    """The spots of the second interval that the first holds, given that the two meet."""
    sure = []
    sides = (-way.left, 0, "left", "after left"), (way.right, 1, "right", "before right")
    for overhang, side, end, beside in sides:
        if overhang > 0 or (overhang == 0 and (way.first[side] or not way.second[side])):
            sure.append(end)
        elif overhang == 0:
            sure.append(beside)
    return sure
