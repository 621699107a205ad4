"""What a report calls a setting: its label, or else its options, with each plug-in by its short name."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf
from typing import Any

from adversary.campaigns.codec import Keyed, short_name
from adversary.values.scope import FIRST_FIT

SETTINGS = ("family", "sigma", "lengths", "max_size", "window", "cells", "constraint", "algorithm", "options")
SELF_NAMING = ("label", "family", "constraint", "algorithm", "options")

Place = dict[str, Any]  # The label, the settings, the omega and the grid.


def _numbering() -> Callable[[str, object], str]:
    """Different things of one name get numbers, so that none hides another and no cell mixes their bounds."""
    namesakes = defaultdict[str, dict[object, int]](dict)

    def numbered(name: str, identity: object) -> str:
        number = namesakes[name].setdefault(identity, len(namesakes[name]) + 1)
        return f"{name} ({number})" if number > 1 else name

    return numbered


def places_of(questions: Iterable[Keyed]) -> Iterator[Place]:
    numbered = _numbering()
    for question in questions:
        place, scope = question.place(), question.scope
        if question.fingerprints:
            constraint, exact = " and ".join(map(short_name, scope.constraints)), question.exact_scope
            place["constraint"] = numbered(constraint, exact.constraints) or None
            place["algorithm"] = numbered(short_name(scope.algorithm), exact.algorithm)
        yield place


def swept(places: Sequence[Place]) -> dict[str, list[Any]]:
    """The values of what differs between the places. Numbers are in order, and the rest as in the plan."""
    values = {name: list(dict.fromkeys(place[name] for place in places)) for name in (places or [{}])[0]}
    return {name: sorted(each, key=size_of) for name, each in values.items() if len(each) > 1}


def swept_by_label(places: Iterable[Place]) -> dict[str | None, dict[str, list[Any]]]:
    groups = defaultdict(list)
    for place in places:
        groups[place["label"]].append(place)
    return {label: swept(group) for label, group in groups.items()}


def names_of(places: Sequence[Place], options: Sequence[str]) -> list[str]:
    """A label stands for all that its questions share, so only the options that they sweep follow it."""
    within, overall = swept_by_label(places), swept(places)
    always = overall.keys() & {"grid"}  # A label seldom says it, and it changes what a bound means.
    shown = {
        label: [n for n in options if n in ({*each, *always} if label else overall)] for label, each in within.items()
    }
    numbered = _numbering()

    def name(place: Place) -> str:
        names = shown[place["label"]]
        text = describe(place, ["label", *names]) or ", ".join(value_name(each, place[each]) for each in names[-1:])
        return numbered("family any" if text == "any" and not place["label"] else text, tuple(map(place.get, options)))

    return list(map(name, places))


def shared(places: Sequence[Place]) -> str:
    """What all have in common, but for their label. If they have just one, it stands for their plug-ins."""
    values = swept(places)
    named = ("constraint", "algorithm") if places[0]["label"] and "label" not in values else ()
    text = describe(places[0], (name for name in places[0] if name not in (*values, *named, "label")))
    return text if "family" in values else f"family {text}"


def value_name(option: str, value: object) -> str:
    """
    >>> value_name("grid", 2), value_name("constraint", None), value_name("algorithm", "first-fit")
    ('grid 2', 'no constraint', 'first-fit')
    """
    return describe({option: value}, [option]) or str(value or f"no {option.replace('_', '-')}")


def size_of(value: object) -> float:
    """Only plain numbers count, since the value may be a user's text."""
    parts = re.fullmatch(r"(\d{1,30})(?:/([1-9]\d{0,30}))?", str(value))
    return -inf if value is None else int(parts[1]) / int(parts[2] or 1) if parts else inf


def describe(place: Place, names: Iterable[str]) -> str:
    """
    >>> describe({"family": "open", "max_size": 9, "cells": None, "constraint": "max-open=1"}, ["family", "max_size"])
    'open, max-size 9'
    """
    given = [name for name in names if place[name] is not None and (name, place[name]) != ("algorithm", FIRST_FIT)]
    return ", ".join([place[n] if n in SELF_NAMING else f"{n.replace('_', '-')} {place[n]}" for n in given])
