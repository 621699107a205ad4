"""What can go wrong, and the exit code of each outcome."""

from collections.abc import Iterable, Sized
from difflib import get_close_matches
from enum import IntEnum
from fractions import Fraction


class Exit(IntEnum):
    ANSWERED = 0
    CHECK_FAILED = 1
    BAD_INPUT = 2
    BOUND_EXCEEDED = 3
    UNDECIDED = 4
    OUR_FAULT = 5
    INTERRUPTED = 130

    @classmethod
    def of_check(cls, problems: Sized, exceeded: Sized = ()) -> "Exit":
        """An exceeded bound outranks a false claim."""
        return cls.BOUND_EXCEEDED if exceeded else cls.CHECK_FAILED if problems else cls.ANSWERED


class AdversaryError(Exception):
    exit_code = Exit.OUR_FAULT


class BadInput(AdversaryError, ValueError):
    """A file, an option or an argument is wrong."""

    exit_code = Exit.BAD_INPUT


class PluginError(BadInput):
    """A user's own code raised, hung or contradicted itself."""


class CheckFailed(AdversaryError):
    """A file claims what the verifier denies."""

    exit_code = Exit.CHECK_FAILED


class InternalError(AdversaryError):
    """Our own fault: a crash, engines that disagree, or a result that the verifier rejects."""


def unknown(kind: str, name: object, known: Iterable[str]) -> BadInput:
    """The error for a mistyped name.

    >>> print(unknown("family", "mixd", ["mixed", "open"]))
    unknown family 'mixd'; did you mean 'mixed'? Choose from: mixed, open
    """
    names = list(known)
    nearest = get_close_matches(str(name)[:100].lower(), names, n=1)
    hint = f"; did you mean {nearest[0]!r}?" if nearest else "."
    return BadInput(f"unknown {kind} {excerpt(name)}{hint} Choose from: {', '.join(names)}")


def excerpt(value: object) -> str:
    """A user's value, quoted and cut short enough for a one-line message."""
    text = str(value) if isinstance(value, Fraction) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
