"""The command that makes a result again."""

import shlex
from collections.abc import Mapping

from adversary.values.commands import command_words
from adversary.values.family import FAMILIES
from adversary.values.scope import Scope
from adversary.values.statement import Statement
from adversary.values.version import __version__


def provenance(command: str, scope: Scope, options: Mapping[str, object]) -> dict[str, str]:
    """An option that is True is a flag. One that is None, False or 0 is left out."""
    family = {} if scope.family == FAMILIES["mixed"] else scope.family.options()
    given = [*options.items(), *family.items(), ("grid", scope.grid), ("constraint", scope.constraints)]
    words = command_words(command, [(name, value) for name, value in given if value])
    return {"command": shlex.join(words), "version": __version__}


def provenance_of(statement: Statement, method: str | None = None) -> dict[str, str]:
    """
    >>> from fractions import Fraction
    >>> provenance_of(Statement(Fraction(2), omega=3), "pivots")["command"]
    'adversary prove --omega 3 --at-most 6 --method pivots --grid real'
    """
    omega = statement.omega
    claim = {"omega": omega, "at-most": statement.colors_allowed(omega)} if omega else {"ratio": statement.ratio}
    return provenance("prove", statement.scope, {**claim, "plus": statement.plus, "method": method})
