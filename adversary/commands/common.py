"""What the commands share: solving with the answer kept on disk, reading a file, and what a command prints."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from adversary.options import ASKS, LIMITS
from adversary.values.errors import BadInput, Exit
from adversary.values.witness import Graph, Witness

if TYPE_CHECKING:
    from adversary.plugins.jobs import Runner
    from adversary.question import Question
    from adversary.solving.bracket import Bracket
    from adversary.values.steps import Lower, Upper
    from adversary.verifier.bounds import Bound

Options = Mapping[str, Any]
File = str | Path | None


@dataclass(frozen=True)
class Output:
    """A large answer makes either form costly, so only the one that is printed is made."""

    document: Callable[[], Mapping[str, Any]]
    lines: Callable[[], Iterable[str]]
    code: Exit = Exit.ANSWERED
    exceeded: Sequence["Bound"] = ()  # The command sounds the alarm for each.
    errors: Sequence[str] = field(default=())


class Source(NamedTuple):
    """The FILE of a command, with the options that say how to read it."""

    path: str
    ends: str | None = None
    columns: str | None = None
    as_: str | None = None

    def load(self, prefer_graph: bool = False) -> Any:
        from adversary.files.stored import load

        return load(self.path, self.ends, columns=self.columns, as_=self.as_, prefer_graph=prefer_graph)

    def read(self, *kinds: type, prefer_graph: bool = False) -> Any:
        """Intervals, or one of these other kinds."""
        source = self if Graph in kinds else self._replace(as_=self.as_ or "intervals")
        if not isinstance(found := source.load(prefer_graph), (Witness, *kinds)):
            kind = {"BuilderStrategy": "strategy"}.get(name := type(found).__name__, name.lower())
            raise BadInput(f"{self.path}: this is a {kind}, and intervals are needed here")
        return found


def wrote(path: Path, **more: object) -> Output:
    return Output(lambda: {"ok": True, **more, "out": str(path)}, lambda: [f"wrote {path}"])


def exceeded_by(example: object) -> list["Bound"]:
    from adversary.verifier.report import verify_instance

    return verify_instance(example).exceeded if isinstance(example, Witness) else []


def question_of(command: str, options: Options) -> "Question":
    from adversary.question import Question

    return Question.of(command=command, **{name: options[name] for name in ASKS[command] if name in options})


def runner_of(options: Options) -> "Runner":
    from adversary.plugins.jobs import Runner
    from adversary.values.limits import Limits

    return Runner(Limits.parse(*(options[name] for name in LIMITS)), options["progress"])


def steps_of(start: Any) -> list["Lower | Upper"]:
    """The results that a user passes, as files or as objects. A false claim in one raises `CheckFailed`."""
    from adversary.files.stored import load
    from adversary.values.statement import Certificate
    from adversary.values.steps import Lower, Upper
    from adversary.verifier.examples import require_true

    steps: list[Lower | Upper] = []
    for each in start if type(start) in (list, tuple) else [start]:
        name, found = (str(each), load(each)) if isinstance(each, str | PathLike) else ("the start", each)
        if isinstance(found, Graph):
            raise BadInput(f"{name} holds a graph, from which no search can start")
        found = require_true(found)
        steps.append(Upper.of(found) if isinstance(found, Certificate) else Lower(found, name))
    return steps


class Solved(NamedTuple):
    bracket: "Bracket"
    below: Path | None  # Where each side was saved.
    above: Path | None


def solved(
    question: "Question",
    options: Options,
    below: File = None,
    above: File = None,
    given: Sequence["Lower | Upper"] = (),
    held: Sequence["Lower | Upper"] = (),
    stored: Sequence["Lower | Upper"] = (),
    dress: Callable[["Bracket"], Witness] | None = None,
) -> Solved:
    """Solves, and keeps the example in the file `below` and the certificate in `above`, so that no kill loses them.

    `held` is offered to the bracket at once, and `given` only where it serves. So is `stored`, which needs no saving.
    `dress` makes what is saved below.
    """
    from adversary.files.saving import OutFile
    from adversary.solving.bracket import Bracket
    from adversary.solving.run import solve
    from adversary.values.steps import Lower
    from adversary_solvers.process.signals import signals_held

    runner, identity, saved = runner_of(options), question.identity(), list[object]([None, None])
    on_disk = [None, *(step.example if isinstance(step, Lower) else step.certificate for step in stored)]
    with signals_held(), ExitStack() as stack:
        files = {path: stack.enter_context(OutFile(path, identity)) for path in dict.fromkeys((below, above))}

        def save(bracket: Bracket) -> None:
            lower, upper = bracket.lower, bracket.upper
            if below and lower and lower is not saved[0] and lower.is_savable and lower.example not in on_disk:
                files[below].keep(dress(bracket) if dress else lower.example, bracket.merit(lower) or ())
            # `search` saves only the certificate of its refutation. For `prove`, a witness ends the need for one.
            is_wanted = bracket.is_refuted if question.command == "search" else above != below or not lower
            if above and is_wanted and upper and upper is not saved[1] and upper.certificate not in on_disk:
                assert upper.certificate
                files[above].keep(upper.certificate, bracket.merit(upper) or ())
            saved[:] = lower, upper
            if options["on_better"]:
                options["on_better"](bracket)

        bracket = Bracket(question, save)
        for step in held:
            bracket.offer(step)
        solve(question, runner, bracket, [*stored, *given])
        saved[:] = None if dress else saved[0], None  # The last word, and a certificate that only now refutes.
        save(bracket)
    return Solved(bracket, files[below].path, files[above].path)
