"""The checked witnesses and certificates in `results/`."""

from dataclasses import dataclass
from pathlib import Path

from adversary.files.reading import read
from adversary.values.errors import BadInput, CheckFailed
from adversary.values.family import Family, family_named
from adversary.values.witness import Witness


@dataclass(frozen=True)
class Filed:
    """A witness file. Its place says what it must be: witnesses/FAMILY[-SIGMA]/wOMEGA[-REMARK].json[.xz].

    Listed lengths, if whole, stand in place of sigma: witnesses/bounded-lengths-1-2.
    """

    file: str  # Within the library.
    family: Family
    omega: int
    remark: str  # Empty for the best witness: the most colors, and then the fewest intervals.
    witness: Witness

    @classmethod
    def load(cls, results: Path, path: Path) -> "Filed":
        name, _, given = path.parent.name.partition("-")
        omega, _, remark = path.name.partition(".")[0].removeprefix("w").partition("-")
        if not omega.isdecimal():
            raise BadInput("it is not named for an omega, as w07.json is")
        sigma, _, lengths = given.partition("lengths-")
        family = family_named(name, sigma.replace("-", "/") or None, lengths.replace("-", ",") or None)
        entry = cls(path.relative_to(results).as_posix(), family, int(omega), remark.replace("-", " "), read(path))
        if entry.witness.omega is None or entry.witness.colors is None or not entry.commands:
            raise CheckFailed("it must state its omega, its colors and the command that made it")
        return entry

    @property
    def colors(self) -> int:
        return self.witness.colors or 0

    @property
    def commands(self) -> list[str]:
        """Those that made it, in the order in which they ran."""
        commands, step = list[str](), self.witness.provenance
        while isinstance(step, dict) and isinstance(step.get("command"), str):
            commands.insert(0, step["command"])
            step = step.get("shrunk_from", {})
        return commands
