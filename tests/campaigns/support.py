import json
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from adversary.campaigns.codec import sealed
from adversary.campaigns.directory import Directory
from adversary.campaigns.plan import parse_plan, read_plan
from adversary.campaigns.result import Result
from adversary.campaigns.running import run_campaign
from adversary.campaigns.status import campaign_status
from adversary.campaigns.task import Task
from adversary.lower.patterns.catalog import construct
from adversary.values.steps import Lower, Upper
from adversary.values.verdict import Evidence

RUN = ("campaign", "run", "plan.toml", "--dir", "night")


def table(kind, **options):
    return f"[[{kind}]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in options.items())


def search(**options):
    """On grid 1, unless another is named."""
    return table("search", **options, **{} if "grid" in options else {"grid": 1})


prove, ratio, game = (partial(table, kind) for kind in ("prove", "ratio", "game"))


def entries(text, folder=Path()):
    return list(parse_plan(text.encode(), folder).entries().values())


def pretend(monkeypatch, **findings):
    """Every attempt returns this, with no solver."""
    monkeypatch.setattr(Task, "_attempt", lambda task, *_: result_of(task.question, **findings))


def result_of(question, witness=None, refuted=None, **rest):
    """`refuted` is a number of colors and its evidence."""
    lower = witness and Lower(witness, "a test", witness.colors, witness.omega, True)
    upper = refuted and Upper.at(question.scope, question.omega, refuted[0] - 1, Evidence(refuted[1]), "an engine")
    return Result(question, lower, upper, **rest)


EASY = search(omega=4, colors=9, grid=2, challenge=True)
ENDLESS = search(omega=12, colors=25, grid="real", engine="cadical")
UNFINISHED = search(omega=12, family="bounded", sigma=2, grid="real")  # It has a witness at once.


@dataclass
class Campaign:
    folder: Path

    @property
    def dir(self):
        return self.folder / "night"

    def plan(self, *parts):
        """A busy machine must not change what a test sees, so by default the first round is long."""
        settings = [] if any("first-round" in part for part in parts) else ["first-round = 60"]
        (self.folder / "plan.toml").write_text("\n".join([*settings, *parts]))
        return self.folder / "plan.toml"

    def run(self, *parts, workers=1):
        return run_campaign(self.plan(*parts) if parts else self.folder / "plan.toml", self.dir, workers)

    def status(self):
        return campaign_status(self.dir)

    def results(self):
        return Directory(self.dir).results()

    def files(self):
        return {path: path.read_bytes() for path in self.dir.glob("results/*.json")}


def rewrite(path, change):
    """Edits a stored file and gives it a valid checksum."""
    document = json.loads(path.read_text())
    del document["sha256"]
    change(document)
    path.write_text(sealed(document))


def filled(folder, count, omega=1):
    """A finished campaign of `count` searches that differ in their seed. It takes no solver and no fsync."""
    built = construct(omega)
    plan = {"search": {"omega": omega, "colors": built.colors, "grid": 1, "challenge": True, "seed": range(count)}}
    questions = [entry.question for entry in read_plan(plan).entries().values()]
    (folder / "results").mkdir(parents=True)
    Directory(folder).write_questions(questions, {})
    for question in questions:
        result = result_of(question, replace(built, provenance=question.provenance()))
        (folder / f"results/{question.key}-0.json").write_text(result.json())
    return folder
