"""Knows a plug-in by its source and the files that it loads, and asks whether it still says what a result rests on.

All that runs a user's code here runs in a child process.
"""

import socket
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from adversary.algorithms.specs import load_algorithm
from adversary.campaigns.codec import ADVERSARY, ALGORITHM, Document, Keyed, digest
from adversary.campaigns.implications import LIMITS
from adversary.campaigns.result import Result
from adversary.models.goal import Goal
from adversary.models.serving import measured
from adversary.plugins.blame import Patience
from adversary.plugins.jobs import Runner
from adversary.plugins.loads import file_digest, watch_loads
from adversary.plugins.spec import Spec
from adversary.question import Question
from adversary.rules.loaded import Loaded
from adversary.rules.proofs import still_says
from adversary.values.errors import PluginError
from adversary.values.instance import Instance
from adversary.values.verdict import Reason
from adversary_solvers.process.child import Worker

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Profile:
    spec: Spec
    files: Mapping[str, str]  # The digest of each that it loads, but for its own source.

    def fingerprint(self) -> str:
        loads = sorted((Path(path).name, content) for path, content in self.files.items())
        return digest([self.spec.fingerprint(), loads]) if loads else self.spec.fingerprint()

    def require_files(self) -> None:
        for path, content in self.files.items():
            if (found := file_digest(path)) != content:
                fault = "has changed since the run began" if found else "is missing; put it on a shared disk"
                raise PluginError(f"the plug-in {self.spec.name} loads {path}, which on {socket.gethostname()} {fault}")


def in_child(function: Callable[[], Answer], question: Question, worker: Worker) -> Answer:
    names = ", ".join(spec.name for spec in question.plugins)
    return Runner(LIMITS, worker=worker).call(function, f"the plug-in {names}")


def profiles_of(questions: Iterable[Keyed], worker: Worker) -> dict[Spec, Profile]:
    """A plug-in with a typing error or a wrong encoding should fail in the evening."""
    profiles: dict[Spec, Profile] = {}
    plain: Document = {"omega": 2, "colors": None, "ratio": None, "seed": 0}
    alike = (replace(q, **plain, scope=replace(q.scope, max_size=None)) for q in questions if q.plugins)
    for question in dict.fromkeys(alike):
        for spec in (spec for spec in question.plugins if spec not in profiles):
            worker.close()  # Only a new process must read all that the plug-in loads.
            profiles[spec] = in_child(partial(_observe, spec, question), question, worker)
        in_child(partial(_load, question), question, worker)
    return profiles


def _load(question: Question) -> None:
    Goal.of(question, LIMITS)


def _observe(spec: Spec, question: Question) -> Profile:
    """It is called once, since it may read its data only then."""
    loads = watch_loads()
    with Patience(LIMITS.seconds).timed():
        if spec is question.adversary:
            spec.find()
        else:
            ask = load_algorithm(spec).coloring if spec is question.algorithm else Loaded(spec).holds
            with suppress(PluginError):  # It need not take every family.
                ask(Instance(["[0,1]", "(0,1)", "[1,2]"]))
    own = spec.file.absolute if spec.file else getattr(sys.modules.get(spec.module), "__file__", "")
    return Profile(spec, {path: file_digest(path) for path in loads() if Path(path).resolve() != Path(own).resolve()})


def stale_sides(results: Iterable[Result], specs: Mapping[str, Spec], worker: Worker) -> dict[str, list[str]]:
    """By the names of results, the sides on which today's plug-ins disagree. `specs` has those by fingerprint.

    A plug-in may depend on more than its files. What an implied result rests on is for the caller to follow.
    """
    by_question: defaultdict[Keyed, list[Result]] = defaultdict(list)
    for result in results:
        marks = {each for each in result.question.fingerprints if not each.startswith(ADVERSARY)}
        if result.has_plugins and {each.removeprefix(ALGORITHM) for each in marks} <= specs.keys():
            exact = result.question.exact_scope
            algorithm = specs.get(exact.algorithm.removeprefix(ALGORITHM))
            constraints = tuple(specs[each] for each in exact.constraints)
            by_question[replace(result.question, constraints=constraints, algorithm=algorithm)].append(result)
    stale: dict[str, list[str]] = {}
    for question, group in by_question.items():
        answers = in_child(partial(disagreements, question, group, is_resumed=True), question, worker)
        stale |= {result.name: sides for result, sides in zip(group, answers, strict=True) if sides}
    return stale


def disagreements(question: Keyed, results: Sequence[Result], is_resumed: bool = False) -> list[list[str]]:
    """Of each result, the sides that the question's plug-ins deny. On resuming, so is a bound that names no grounds."""
    goal = Goal.of(question, LIMITS)

    def sides(result: Result) -> Iterable[str]:
        lower, upper = result.lower, result.upper
        now = lower and measured(lower, goal)
        if lower and not (now and now.colors == lower.colors and (now.repeats or question.command != "ratio")):
            yield "lower"
        grounds = list(upper.assumed.values()) if upper else []
        rests_on_code = upper and not upper.is_cited and (upper.scope.constraints or question.algorithm)
        is_dead_end = result.stop and result.stop.reason is Reason.SCOPE
        is_blind = (rests_on_code and (question.algorithm or not all(grounds))) or is_dead_end
        still_hold = (any(still_says(rule, each) for rule in goal.rules) for each in grounds if each)
        if (is_resumed and is_blind) or not all(still_hold):
            yield "upper"

    return [list(sides(result)) for result in results]
