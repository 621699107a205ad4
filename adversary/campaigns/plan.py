"""Reads a plan and checks all of it. This runs no plug-in and writes nothing."""

import os
import re
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice, product
from math import inf, prod
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from adversary.campaigns.codec import KINDS, Document, Keyed
from adversary.commands.common import steps_of
from adversary.files.text.decoding import at_line, decode
from adversary.options import ASKS, LIMITS
from adversary.plugins.spec import Spec
from adversary.rules.specs import specs_of
from adversary.values.errors import BadInput, excerpt, unknown
from adversary.values.family import FAMILIES
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits, parse_seconds
from adversary.values.numbers import MAX_DIGITS, whole
from adversary.values.scope import grid_named
from adversary.values.steps import Lower, Upper

MAX_BYTES = 2**18
MAX_DOTS = 200  # In one line. TOML's reader takes quadratic time for a dotted key.
MAX_QUESTIONS = 100_000
MAX_LABEL = 200

SETTINGS = {"budget": "8h", "first_round": "2s", "retries": 2}
SHARED_OPTIONS = (*LIMITS, "out", "start", "label")
REFUSED = {
    **dict.fromkeys(("resume", "rescue"), "a campaign resumes from its directory"),
    "method": "a campaign tries every method",
    "dimacs": "a campaign solves many formulas for one question; export one with `adversary search --dimacs`",
    "dry_run": "see the strategies for one question with `adversary search --dry-run`",
}


@dataclass(frozen=True)
class Entry:
    question: Keyed
    limits: Limits  # Without a time limit, the seconds are infinite.
    outs: tuple[Path, ...] = ()
    start: tuple[Lower | Upper, ...] = ()


@dataclass(frozen=True)
class Plan:
    asked: tuple[Entry, ...]  # Their questions have no fingerprints yet.
    budget: float
    first_round: float
    retries: int

    def entries(self, fingerprint: Callable[[Spec], str] = Spec.fingerprint) -> dict[str, Entry]:
        """By key. A question that stands twice is asked once, with the more generous limits and its first label."""
        entries: dict[str, Entry] = {}
        for entry in self.asked:
            question = entry.question.identified(fingerprint)
            first = entries.get(question.key, Entry(question, entry.limits))
            a, b = first.limits, entry.limits
            limits = Limits(max(a.seconds, b.seconds), max(a.memory, b.memory), max(a.workers, b.workers))
            named = question if question.label and not first.question.label else first.question
            outs = tuple(dict.fromkeys(first.outs + entry.outs))
            entries[question.key] = Entry(named, limits, outs, first.start + entry.start)
        return entries


def read_plan(plan: str | Path | Mapping[str, Any], memory_limit: int | str = DEFAULT_MEMORY) -> Plan:
    """`memory_limit` is for the tables that name none."""
    if isinstance(plan, Mapping):
        return _plan(plan, Path(), memory_limit)
    if not isinstance(plan, str | os.PathLike):
        raise BadInput(f"a plan is the name of a TOML file, or a dict, not {excerpt(plan)}")
    try:
        with Path(plan).open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise BadInput(f"cannot read {plan}: {error.strerror}") from error
    try:
        return parse_plan(content, Path(plan).parent, memory_limit)
    except BadInput as error:
        raise BadInput(f"{plan}: {error}") from error


def parse_plan(content: bytes, folder: Path, memory_limit: int | str = DEFAULT_MEMORY) -> Plan:
    """Paths in the plan are relative to `folder`."""
    if len(content) > MAX_BYTES:
        raise BadInput(f"the plan is longer than the limit of {MAX_BYTES:,} bytes")
    text = decode(content)
    for number, line in enumerate(text.split("\n"), 1):
        if line.count(".") > MAX_DOTS:
            raise at_line(number, f"it has more dots than the limit of {MAX_DOTS}")
        if re.search(rf"(?<!\w)\d\w{{{MAX_DIGITS}}}", line):
            raise at_line(number, f"a number is longer than the limit of {MAX_DIGITS} characters")
    try:
        document = tomllib.loads(text, parse_float=str)  # As text, a decimal stays exact.
    except tomllib.TOMLDecodeError as error:
        raise BadInput(f'this is not valid TOML: {error}; text needs straight quotes, as in "8h" or "7/3"') from error
    except RecursionError:
        raise BadInput("its lists or tables are nested too deeply") from None
    return _plan(document, folder, memory_limit)


def _plan(given: Mapping[str, Any], folder: Path, memory: int | str) -> Plan:
    document = SETTINGS | _with_known_keys(given, [*SETTINGS, *KINDS])
    budget, first_round = (_seconds(name, document[name]) for name in ("budget", "first_round"))
    retries, entries = whole("retries", document["retries"], least=0), list[Entry]()
    for kind in filter(KINDS.__contains__, document):
        for number, table in enumerate(_listed(document[kind]), 1):
            if not isinstance(table, Mapping):
                raise BadInput(f"{kind} must be a table, headed [[{kind}]], not {excerpt(table)}")
            try:
                entries += _entries(kind, table, folder, MAX_QUESTIONS - len(entries), memory)
            except BadInput as error:
                raise BadInput(f"[[{kind}]] number {number}: {error}") from error
    if not entries:
        raise BadInput(f"the plan asks nothing; add a table {' or '.join(f'[[{kind}]]' for kind in KINDS)}")
    return Plan(tuple(entries), budget, first_round, retries)


def _with_known_keys(table: Mapping[str, Any], known: Collection[str], refused: Mapping[str, str] = {}) -> Document:
    checked = {}
    for key, value in table.items():
        name = str(key).replace("-", "_")
        if name in refused:
            raise BadInput(f"{key} cannot stand in a plan: {refused[name]}")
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


def _entries(kind: str, table: Mapping[str, Any], folder: Path, room: int, memory: int | str) -> Iterator[Entry]:
    own = [name for name in (*ASKS[kind], *["certificate"] * (kind == "search")) if name not in REFUSED]
    options = _with_known_keys(table, [*own, *SHARED_OPTIONS], REFUSED)
    if not isinstance(label := options.pop("label", ""), str) or len(label) > MAX_LABEL:
        raise BadInput(f"label must be one text of at most {MAX_LABEL} characters, not {excerpt(label)}")
    start = tuple(steps_of([_path(each, folder) for each in _listed(options.pop("start", []))]))
    outs = (_path(options.pop("out"), folder),) if "out" in options else ()
    swept = {name: _choices(name, value, folder) for name, value in options.items()}
    count = prod(map(len, swept.values()))
    if count > room:
        raise BadInput(f"the plan asks more questions than the limit of {MAX_QUESTIONS:,}")
    if outs and count > 1:
        raise BadInput(f"out names one file, but this table asks {count} questions; give the question its own table")
    unsized = _families_without_sigma(swept.get("family", []))
    for values in product(*swept.values()):
        chosen = {name: value for name, value in zip(swept, values, strict=True) if value is not None}
        if chosen.get("family") in unsized:
            chosen = {name: value for name, value in chosen.items() if name not in ("sigma", "lengths")}
        limits = _limits(chosen.pop("time_limit", None), chosen.pop("memory_limit", memory), chosen.pop("workers", 1))
        yield Entry(_question(kind, chosen, label, bool(outs)), limits, outs, start)


def _question(kind: str, options: Document, label: str, has_out: bool) -> Keyed:
    if not isinstance(certifies := options.pop("certificate", False), bool):
        raise BadInput(f"certificate must be true or false, not {excerpt(certifies)}; the directory keeps the file")
    question = Keyed.of(command=kind, **options)
    ignored = None if question.scope.family.longest else grid_named(options.get("grid", 1))
    question = replace(question, label=label, keyed_grid=ignored) if label or ignored else question
    return question.wanting_certificate() if certifies or (has_out and kind == "prove") else question


def _families_without_sigma(names: list[Any]) -> list[str]:
    """Sigma and lengths are for the listed families that need them, and if none does, for those that take them."""
    families = [FAMILIES[name] for name in names if name in FAMILIES]
    meant = [each for each in families if each.sigma] or [each for each in families if each.longest] or families
    return [each.name for each in families if each not in meant]


def _choices(name: str, value: object, folder: Path) -> list[Any]:
    """A list is swept, and false leaves the option out. Where one choice is itself a list, a list of lists is swept."""
    values = [None if each is False else each for each in _listed(value)]
    if name in ("constraint", "lengths"):
        has_commas = name == "lengths" and any(isinstance(each, str) and "," in each for each in values)
        is_swept = has_commas or any(_listed(each) != [each] or each is None for each in values)
        lists = [[] if each is None else _listed(each) for each in (values if is_swept else [values])]
        if name == "constraint":
            return [specs_of([_plugin(name, each, folder) for each in chosen]) for chosen in lists]
        return [",".join(str(_plain(name, each)) for each in chosen) or None for chosen in lists]
    if not values:
        raise BadInput(f"the list for {name} is empty")
    is_plugin = name in ("algorithm", "adversary")
    return [None if v is None else _plugin(name, v, folder) if is_plugin else _plain(name, v) for v in values]


def _listed(value: Any) -> list[Any]:
    is_list = isinstance(value, Collection) and not isinstance(value, str | bytes | Mapping)
    return list(islice(value, MAX_QUESTIONS + 1)) if is_list else [value]


def _plain(name: str, value: object) -> str | int:
    if not isinstance(value, str | Real):
        raise BadInput(f"{name} must be a value or a list of values, but it holds a {type(value).__name__}")
    return value if isinstance(value, str | int) else int(value) if isinstance(value, Integral) else str(value)


@cache
def _limits(time_limit: Any, memory_limit: Any, workers: Any) -> Limits:
    seconds = inf if time_limit is None else _seconds("time_limit", time_limit)
    return replace(Limits.parse(DEFAULT_TIME, memory_limit, workers), seconds=seconds)


def _plugin(name: str, value: Any, folder: Path) -> Any:
    """A file is read where the plan lies, and keeps the name that the plan gives it."""
    if isinstance(value, Real | list | dict) or (isinstance(value, str) and "\0" in value):
        raise BadInput(f"{excerpt(value)} is not the name of {'a' if name == 'constraint' else 'an'} {name}")
    file, colon, rest = value.strip().partition(".py:") if isinstance(value, str) else ("", "", "")
    spec = colon and Spec.of_file(f"{_path(file + '.py', folder)}:{rest}")
    return replace(spec, name=value.strip()) if spec else value


def _path(value: object, folder: Path) -> Path:
    if not isinstance(value, str | Path) or not value or "\0" in str(value):
        raise BadInput(f"{excerpt(value)} is not the name of a file")
    return folder / value
