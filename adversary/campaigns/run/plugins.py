"""Knows a plug-in by what it loads and does. All that runs it here runs in a child process."""

import socket
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random
from threading import current_thread, main_thread
from typing import Any

from adversary.algorithms.specs import load_algorithm
from adversary.campaigns.kinds.question import CampaignQuestion, digest
from adversary.campaigns.store.directory import Directory
from adversary.plugins.blame import Patience, PluginHangs, blamed
from adversary.plugins.jobs import Runner
from adversary.plugins.loads import file_digest, watch_loads
from adversary.plugins.spec import Spec
from adversary.rules.loaded import Loaded
from adversary.values.errors import PluginError
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED, LEFT_OPEN, OPEN, RIGHT_OPEN, Interval
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.verdict import Reason
from adversary.values.witness import Witness
from adversary.verifier.fit import misfit
from adversary_solvers.process.child import Worker

LIMITS = Limits.parse(DEFAULT_TIME, DEFAULT_MEMORY)
PROBES = 240
PROBE_SECONDS = 4.0

Report = Callable[[Any], None]


@dataclass(frozen=True)
class Profile:
    spec: Spec
    is_algorithm: bool
    files: Mapping[str, str]  # The digest of each that it loads, but for its own source.
    behavior: str  # The digest of its answers to the probes. Empty if it is too slow to give them all.

    def fingerprint(self, directory: Directory) -> str:
        """That of its source alone, unless it loads more, or behaves otherwise than it first did in this directory."""
        loads = sorted((Path(path).name, content) for path, content in self.files.items())
        fingerprint = digest([self.spec.fingerprint(), loads]) if loads else self.spec.fingerprint()
        if self.behavior and directory.first_behavior(fingerprint, self.behavior) != self.behavior:
            return digest([fingerprint, self.behavior])
        return fingerprint

    def require_files(self) -> None:
        for path, content in self.files.items():
            if (found := file_digest(path)) != content:
                fault = "has changed since the run began" if found else "is missing; put it on a shared disk"
                raise PluginError(f"the plug-in {self.spec.name} loads {path}, which on {socket.gethostname()} {fault}")

    def require_behavior(self, worker: Worker) -> None:
        here = _profile(self.spec, self.is_algorithm, worker).behavior if self.behavior else ""
        if here and here != self.behavior:
            where = f"on {socket.gethostname()} than when the run began"
            raise PluginError(
                f"the plug-in {self.spec.name} answers otherwise {where}; it must depend on its input alone"
            )


def profiles_of(questions: Iterable[CampaignQuestion], worker: Worker) -> dict[Spec, Profile]:
    """A plug-in with a typing error or a wrong encoding should fail in the evening."""
    profiles: dict[Spec, Profile] = {}
    for question in dict.fromkeys(question.plainest() for question in questions if question.plugins):
        for spec, is_algorithm in question.plugins:
            if spec not in profiles:
                worker.close()  # Only a new process must read all that the plug-in loads.
                profiles[spec] = _profile(spec, is_algorithm, worker, is_fresh=True)
        _ask(partial(question.require_usable, LIMITS), worker, [s.name for s, _ in question.plugins])
    return profiles


def passes(worker: Worker, witness: Witness, question: CampaignQuestion) -> bool:
    """Whether the witness satisfies the question's constraints, and gets its colors from the question's algorithm."""
    if not question.plugins:
        return not (question.constraints or question.algorithm) or _passes(witness, question)
    names = [spec.name for spec, _ in question.plugins]
    return bool(_ask(partial(_passes, witness, question), worker, names))


def _passes(witness: Witness, question: CampaignQuestion) -> bool:
    rules = {spec.name: Loaded(spec, LIMITS.seconds).holds for spec in question.constraints}
    count = load_algorithm(question.algorithm, seconds=LIMITS.seconds).count
    return not misfit(witness.instance, question.scope, predicates=rules) and count(witness.instance) == witness.colors


def _profile(spec: Spec, is_algorithm: bool, worker: Worker, is_fresh: bool = False) -> Profile:
    profile: Profile = _ask(partial(_observe, spec, is_algorithm, is_fresh), worker, [spec.name])
    return profile


def _observe(spec: Spec, is_algorithm: bool, is_fresh: bool) -> Profile:
    loads = watch_loads() if is_fresh else list
    with Patience(LIMITS.seconds).timed():
        ask = load_algorithm(spec).coloring if is_algorithm else Loaded(spec).holds
    behavior = ""
    with suppress(PluginHangs), Patience(PROBE_SECONDS).timed(), blamed(spec.name):
        behavior = digest([_answer(ask, instance) for instance in _probes()])
    own = spec.file.absolute if spec.file else getattr(sys.modules.get(spec.module), "__file__", "")
    files = {path: file_digest(path) for path in loads() if Path(path).resolve() != Path(own).resolve()}
    return Profile(spec, is_algorithm, files, behavior)


def _answer(ask: Callable[[Instance], object], instance: Instance) -> object:
    """A plug-in need not take every family."""
    try:
        return ask(instance)
    except PluginHangs:
        raise
    except PluginError:
        return None


def _probes() -> Iterator[Instance]:
    """The same for every question and in every release."""
    random = Random(0)

    def pick(choices: Any) -> Any:
        return choices[int(random.random() * len(choices))]  # Only `random` is promised to stay the same.

    for number in range(PROBES):
        grid, size = pick((1, 1, 2, 3, 4)), 1 + number % pick((4, 8, 30))
        lengths = pick([(1,), (1,), (1,), (1, 2), (1, Fraction(3, 2), 3)])
        ends = pick([(CLOSED,), (CLOSED, OPEN), (CLOSED, OPEN), (OPEN,), (CLOSED, OPEN, LEFT_OPEN, RIGHT_OPEN)])
        places = range(grid * pick((1, 2, 4, 9)) + 1)
        lefts = [Fraction(pick(places), grid) for _ in range(size)]
        yield Instance(Interval(left, left + pick(lengths), *pick(ends)) for left in lefts)


def _ask(function: Callable[[], object], worker: Worker, names: Iterable[str]) -> Any:
    answers: list[tuple[object]] = []
    for _ in range(2):  # A signal to every process may strike the first.
        reason = Runner(LIMITS, worker=worker).run(partial(_call, function), answers.append)
        if answers:
            return answers[0][0]
        if reason is Reason.INTERRUPT and current_thread() is main_thread():
            raise KeyboardInterrupt  # The user's own, before the run has begun.
        if reason is not Reason.KILLED:
            break
    raise PluginError(f"the plug-in {', '.join(names)} gave no answer within the limits ({reason})")


def _call(function: Callable[[], object], report: Report) -> None:
    report((function(),))
