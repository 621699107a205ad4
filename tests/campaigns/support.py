import json
from dataclasses import dataclass
from pathlib import Path

from adversary.campaigns.kinds import search as kind
from adversary.campaigns.plan import parse_plan
from adversary.campaigns.running import run_campaign
from adversary.campaigns.status import campaign_status
from adversary.campaigns.store.directory import Directory
from adversary.campaigns.store.result import Result
from adversary.campaigns.store.result_json import sealed
from adversary.values.verdict import Evidence, Refuted

RUN = ("campaign", "run", "plan.toml", "--dir", "night")


def search(**options):
    return "[[search]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in options.items())


def prove(**options):
    return search(**options).replace("search", "prove", 1)


def ratio(**options):
    return search(**options).replace("search", "ratio", 1)


def entries(text, folder=Path()):
    return list(parse_plan(text.encode(), folder).entries().values())


def pretend(monkeypatch, **findings):
    """Every search returns this, with no solver."""
    monkeypatch.setattr(kind, "_search", lambda question, *_: Result(question, **findings))


def refuted(colors, evidence="solver"):
    return Refuted(colors, None, Evidence(evidence), "an engine")


EASY = search(omega=4, colors=9, grid=2, challenge=True)
ENDLESS = search(omega=12, colors=25, grid="real", challenge=True)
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
