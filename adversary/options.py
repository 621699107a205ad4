"""Every option, declared once. Keywords, flags, the keys of a plan and a result's provenance all come from here."""

import re
from collections.abc import Callable, Iterable
from functools import wraps
from inspect import Parameter, signature
from typing import Any, NamedTuple, TypeVar, cast

from adversary.values.errors import unknown
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME

Function = TypeVar("Function", bound=Callable[..., Any])


class Option(NamedTuple):
    metavar: str  # Empty for a flag.
    help: str
    default: Any = None  # An empty tuple makes it repeatable.
    type: type = str


OPTIONS = {
    # What is asked.
    "omega": Option("W", "The most intervals through one point.", type=int),
    "colors": Option("K", "Ask only whether K colors can be forced.", type=int),
    "ratio": Option("R", "The statement is colors <= R * omega, for every omega."),
    "plus": Option("B", "With --ratio: the statement is colors <= R * omega + B."),
    "at_most": Option("K", "With --omega: the statement is colors <= K.", type=int),
    "claim": Option("SLUG", "A claim of the audit, or yours as file.py:NAME."),
    # Of which instances.
    "family": Option("F", "mixed, closed, open, unit, bounded or any.", "mixed"),
    "sigma": Option("S", "Allow every length from 1 to S, such as 3/2."),
    "lengths": Option("A,B", "Allow just these lengths, such as 1,2."),
    "grid": Option("G", "Endpoints are multiples of 1/G, or real.", "real"),
    "constraint": Option("SPEC", "A built-in such as proper or max-open=3, or file.py:NAME. Repeatable.", ()),
    "case": Option("C", "The top is in this case of the audit: easy, 1, 2.a, 2.b.i, 2.b.ii, ..."),
    "max_size": Option("N", "Allow at most N intervals.", type=int),
    "window": Option("UNITS", "Allow only intervals within [0, UNITS].", type=int),
    "cells": Option("N", "For the family any: allow at most N maximal cliques.", type=int),
    "algorithm": Option("SPEC", "In place of FirstFit: a built-in, or file.py:Name."),
    # How.
    "adversary": Option("SPEC", "Play your function play(show, omega), named as file.py:NAME."),
    "engine": Option("E", "cpsat or cadical. That solver then does all the work."),
    "confirm": Option("", "Have the other engine agree with a refutation.", False),
    "challenge": Option("", "Work it out afresh, without the known bounds, constructions and library.", False),
    "method": Option("M", "Use this method alone: weighings, pairs, sweep or ends."),
    "seed": Option("N", "With one worker, it fixes the result.", 0, int),
    "start": Option("FILE", "Go on from this witness, certificate or strategy, where it serves. Repeatable.", ()),
    "resume": Option("FILE", "Go on from this certificate."),
    "time_limit": Option("T", "Such as 90, 10m or 8h.", DEFAULT_TIME),
    "memory_limit": Option("M", "Such as 500M; a bare number counts MB.", DEFAULT_MEMORY),
    "workers": Option("N", "Cores to use.", 1, int),
    # What is written.
    "out": Option("FILE", "Save the answer. A better answer, or anything else, is never written over."),
    "certificate": Option("FILE", "Back a refutation with a certificate, where one can be found, and save it."),
    "dimacs": Option("FILE", "First write the formula whose unsatisfiability refutes --colors."),
    "dry_run": Option("", "Only show which methods would run, and which of them can refute.", False),
    # How a table is read.
    "ends": Option("E", "open, closed or half-open, for a file that does not say."),
    "columns": Option("NAME,...", "Each column in order: left, right, length, type, arrival, line or skip."),
    "as_": Option("KIND", "intervals or graph, for a file that may be either."),
    # Of single commands.
    "alpha": Option("A", "How to read the paper's alpha."),
    "delta": Option("D", "How to read the paper's delta."),
    "arrival": Option("N", "Look at arrival N, as pictures number them.", type=int),
    "focus": Option("top", "Look at the top alone, and not at every interval."),
    "rows": Option("1,2,...|all", "The optimal coloring, in arrival order, or all of them."),
    "ties": Option("T", "Which tied pivots to try."),
    "b": Option("B|best", "For short-intervals: blocks per unit; best fits the file's omega."),
    "to": Option("FORMAT", "json, text, csv, dimacs or graph6. By default, the extension of --out decides."),
    "by": Option("color|row", "Stack by color, or by the rows of an optimal coloring."),
    "title": Option("TEXT", "Replaces the witness's own title."),
    "marks": Option("", "Label the top as I, and its pivots as the audit names them.", False),
    "all": Option("", "Check the slow certificates too, and not only their hashes.", False),
    "search": Option("", "Find each witness again from nothing. The limits are for each search.", False),
    "results": Option("DIR", "Check this copy of the library."),
    "write": Option("", "Generate the library's tables anew.", False),
    "dir": Option("DIR", "Where the results are kept. The same command resumes."),
    "scheduler": Option("ADDRESS", "Run on this Dask cluster."),
}

_INSTANCES = ("family", "sigma", "lengths", "grid", "constraint")
_SEARCH = ("case", "max_size", "window", "cells", "algorithm", "adversary", "engine", "confirm", "challenge", "seed")
# The options that make up the question of each command.
ASKS = {
    "search": ("omega", "colors", *_INSTANCES, *_SEARCH),
    "ratio": (*_INSTANCES, "challenge", "seed"),
    "prove": ("ratio", "plus", "omega", "at_most", *_INSTANCES, "method"),
    "game": ("omega", "colors", "family", "sigma", "lengths", "constraint", "challenge"),
    "shrink": (*_INSTANCES, "algorithm", "seed"),
    "worst-order": ("algorithm", "engine", "seed"),
    "falsify": ("omega", "seed"),
}
LIMITS = ("time_limit", "memory_limit", "workers")
HOOKS = ("progress", "on_better")  # Functions that hear what is being done, and of each narrower bracket.


def asking(command: str) -> Callable[[Function], Function]:
    """Spells out the `**options` of a command's function: those of its question, the limits and the hooks."""

    def decorate(function: Function) -> Function:
        *own, _ = signature(function).parameters.values()
        defaults = {name: OPTIONS[name].default for name in (*ASKS[command], *LIMITS)} | dict.fromkeys(HOOKS)
        added = [name for name in defaults if name not in signature(function).parameters]
        keywords = [Parameter(name, Parameter.KEYWORD_ONLY, default=defaults[name]) for name in added]
        spelled = signature(function).replace(parameters=own + keywords)

        @wraps(function)
        def called(*arguments: Any, **given: Any) -> Any:
            if stranger := next((name for name in given if name not in spelled.parameters), None):
                raise TypeError(str(unknown("option", stranger, spelled.parameters)))
            bound = spelled.bind(*arguments, **given)
            bound.apply_defaults()
            return function(**bound.arguments)

        called.__signature__ = spelled  # type: ignore[attr-defined]
        return cast(Function, called)

    return decorate


def flag(name: str) -> str:
    return "--" + name.rstrip("_").replace("_", "-")


def options_in(command: object) -> dict[str, Any]:
    """The options in a command that a file names. They are only text: the caller chooses which to use.

    >>> options_in("adversary search --omega 4 --challenge --sigma 3/2")
    {'omega': 4, 'challenge': True, 'sigma': '3/2'}
    """
    given = re.findall(r" --([\w-]+)(?: '?(?!--)([^\s']+))?", str(command))
    return {
        name.replace("-", "_"): int(text) if re.fullmatch(r"\d{1,9}", text) else text or True for name, text in given
    }


def command_words(command: str, options: Iterable[tuple[str, object]]) -> list[str]:
    """True is a flag, a tuple repeats its option, and None and False are left out.

    >>> print(*command_words("search", dict(max_size=0, confirm=True, grid=None, constraint=("a", "b")).items()))
    adversary search --max-size 0 --confirm --constraint a --constraint b
    """
    words = ["adversary", *command.split()]
    for name, given in options:
        for value in given if isinstance(given, tuple) else [given]:
            if value is not None and value is not False:
                words += [flag(name), *[str(value)] * (value is not True)]
    return words
