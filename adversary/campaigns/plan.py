"""Reads a plan and checks all of it. This runs no plug-in and writes nothing."""

import re
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from inspect import signature
from itertools import product
from math import inf, prod
from pathlib import Path
from typing import Any, NamedTuple

from adversary.campaigns.topics import ProofTopic, SearchTopic, Topic
from adversary.constraint.specs import specs_of
from adversary.core.errors import BadInput, excerpt, unknown
from adversary.core.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits, parse_seconds
from adversary.core.numbers import MAX_DIGITS, whole
from adversary.formats.text.decoding import at_line, decode
from adversary.plugins.spec import Spec
from adversary.proofs.proving import statement_of
from adversary.searches.question import Question
from adversary.searches.searching import require_room

MAX_BYTES = 2**18
MAX_DOTS = 200  # In one line. TOML's reader takes quadratic time for a dotted key.
MAX_QUESTIONS = 100_000

SETTINGS = {"budget": "8h", "first_round": "2s", "retries": 2}
SHARED_OPTIONS = ("time_limit", "memory_limit", "workers", "out")

Options = dict[str, Any]


@dataclass(frozen=True)
class Entry:
    topic: Topic
    limits: Limits  # Without a time limit, the seconds are infinite.
    question: Question | None = None  # Of a search.
    outs: tuple[Path, ...] = ()


@dataclass(frozen=True)
class Plan:
    entries: tuple[Entry, ...]
    budget: float
    first_round: float
    retries: int


def _search(options: Options, limits: Limits) -> Entry:
    if "omega" not in options:
        raise BadInput("omega is missing")
    q = Question.of(**options)
    require_room(q, limits)
    fingerprints = frozenset(spec.fingerprint() for spec in q.constraints)
    topic = SearchTopic(q.omega, q.colors, q.scope, fingerprints, q.engine, q.confirm, q.challenge, q.seed)
    return Entry(topic, limits, q)


def _proof(options: Options, limits: Limits) -> Entry:
    return Entry(ProofTopic(statement_of(**options)), limits)


class Command(NamedTuple):
    entry: Callable[[Options, Limits], Entry]
    options: Collection[str]
    refused: Mapping[str, str]  # The options that a plan cannot take, each with the reason.


COMMANDS = {
    "search": Command(
        _search,
        signature(Question.of).parameters,
        {"dimacs": "a campaign solves many formulas for one question; export one with `adversary search --dimacs`"},
    ),
    "prove": Command(
        _proof,
        signature(statement_of).parameters,
        {"resume": "a campaign resumes from its directory"},
    ),
}


def read_plan(path: str | Path, memory_limit: int | str = DEFAULT_MEMORY) -> Plan:
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from error
    try:
        return parse_plan(content, Path(path).parent, memory_limit)
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from error


def parse_plan(content: bytes, folder: Path, memory_limit: int | str = DEFAULT_MEMORY) -> Plan:
    """Paths in the plan are relative to `folder`. `memory_limit` is for the tables that name none."""
    document = _with_known_keys(_load_toml(content), [*SETTINGS, *COMMANDS])
    settings = SETTINGS | document
    budget, first_round = (_seconds(name, settings[name]) for name in ("budget", "first_round"))
    retries = whole("retries", settings["retries"], least=0)
    entries: dict[str, Entry] = {}
    room = MAX_QUESTIONS
    for command, number, table in _tables(document):
        try:
            for entry in _entries(COMMANDS[command], table, folder, room, memory_limit):
                entries[entry.topic.key] = _merged(entries.get(entry.topic.key, entry), entry)
                room -= 1
        except BadInput as error:
            raise BadInput(f"[[{command}]] number {number}: {error}") from error
    if not entries:
        raise BadInput("the plan asks nothing; add a table [[search]] or [[prove]]")
    return Plan(tuple(entries.values()), budget, first_round, retries)


def _load_toml(content: bytes) -> Options:
    if len(content) > MAX_BYTES:
        raise BadInput(f"the plan is longer than the limit of {MAX_BYTES:,} bytes")
    text = decode(content)
    for number, line in enumerate(text.split("\n"), 1):
        if line.count(".") > MAX_DOTS:
            raise at_line(number, f"it has more dots than the limit of {MAX_DOTS}")
        if re.search(rf"(?<!\w)\d\w{{{MAX_DIGITS}}}", line):
            raise at_line(number, f"a number is longer than the limit of {MAX_DIGITS} characters")
    try:
        return tomllib.loads(text, parse_float=str)  # As text, a decimal stays exact.
    except tomllib.TOMLDecodeError as error:
        hint = (
            '; text needs straight quotes, as in "8h" or "7/3"' if re.search("value|newline|array", str(error)) else ""
        )
        raise BadInput(f"this is not valid TOML: {error}{hint}") from error
    except RecursionError:
        raise BadInput("its lists or tables are nested too deeply") from None


def _with_known_keys(table: Options, known: Collection[str]) -> Options:
    checked = {}
    for key, value in table.items():
        name = key.replace("-", "_")
        if name in SETTINGS and name not in known:
            raise BadInput(f"{key} belongs at the top of the plan, above the first table")
        if name not in known:
            raise unknown("key", key, (each.replace("_", "-") for each in known))
        if name in checked:
            raise BadInput(f"the key {key} occurs twice, in different spellings")
        checked[name] = value
    return checked


def _seconds(name: str, value: object) -> float:
    try:
        return parse_seconds(value)
    except BadInput as error:
        raise BadInput(f"{name.replace('_', '-')}: {error}") from error


def _tables(document: Options) -> Iterator[tuple[str, int, Options]]:
    for command in filter(COMMANDS.__contains__, document):
        tables = document[command] if isinstance(document[command], list) else [document[command]]
        for number, table in enumerate(tables, 1):
            if not isinstance(table, dict):
                raise BadInput(f"{command} must be a table, headed [[{command}]], not {excerpt(table)}")
            yield command, number, table


def _entries(command: Command, table: Options, folder: Path, room: int, memory: int | str) -> Iterator[Entry]:
    for name in command.refused.keys() & table.keys():
        raise BadInput(f"{name} cannot stand in a plan: {command.refused[name]}")
    options = {"memory_limit": memory} | _with_known_keys(table, [*command.options, *SHARED_OPTIONS])
    fixed = {"constraint": _specs(options.pop("constraint"), folder)} if "constraint" in options else {}
    outs = (_path(options.pop("out"), folder),) if "out" in options else ()
    swept = {name: _values(name, value) for name, value in options.items()}
    count = prod(map(len, swept.values()))
    if count > room:
        raise BadInput(f"the plan asks more questions than the limit of {MAX_QUESTIONS:,}")
    if outs and count > 1:
        raise BadInput(f"out names one file, but this table asks {count} questions; give the question its own table")
    for values in product(*swept.values()):
        chosen = dict(zip(swept, values, strict=True))
        limits = _take_limits(chosen)
        yield replace(command.entry(chosen | fixed, limits), outs=outs)


def _values(name: str, value: object) -> list[object]:
    values = value if isinstance(value, list) else [value]
    if not values:
        raise BadInput(f"the list for {name} is empty")
    for each in values:
        if not isinstance(each, str | int):
            raise BadInput(f"{name} must be a value or a list of values, but it holds a {type(each).__name__}")
    return values


def _take_limits(options: Options) -> Limits:
    seconds = _seconds("time_limit", options.pop("time_limit")) if "time_limit" in options else inf
    limits = Limits.parse(DEFAULT_TIME, options.pop("memory_limit"), options.pop("workers", 1))
    return replace(limits, seconds=seconds)


def _specs(value: object, folder: Path) -> tuple[Spec, ...]:
    specs = []
    for text in _values("constraint", value) if value != [] else ():
        if not isinstance(text, str) or "\0" in text:
            raise BadInput(f"{excerpt(text)} is not the name of a constraint")
        file, colon, rest = text.strip().partition(".py:")
        located = f"{_path(file + '.py', folder)}:{rest}" if colon else text
        specs.append(replace(specs_of(located)[0], name=text.strip()))
    return tuple(specs)


def _path(value: object, folder: Path) -> Path:
    if not isinstance(value, str) or not value or "\0" in value:
        raise BadInput(f"{excerpt(value)} is not the name of a file")
    return folder / value


def _merged(first: Entry, second: Entry) -> Entry:
    """A question that stands twice is asked once, with the more generous limits."""
    a, b = first.limits, second.limits
    limits = Limits(max(a.seconds, b.seconds), max(a.memory, b.memory), max(a.workers, b.workers))
    return replace(first, limits=limits, outs=tuple(dict.fromkeys(first.outs + second.outs)))
