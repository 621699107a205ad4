"""Which ends of an interval are closed: the words for it, and what to do where a file does not say."""

from adversary.values.errors import BadInput, unknown
from adversary.values.interval import CLOSED, LEFT_OPEN, OPEN, RIGHT_OPEN, Ends

ENDS_OPTION = {"open": OPEN, "closed": CLOSED, "half-open": RIGHT_OPEN}
TYPE_NAMES = {CLOSED: "closed", OPEN: "open", RIGHT_OPEN: "right-open", LEFT_OPEN: "left-open"}
PANDAS_NAMES = {"both": CLOSED, "neither": OPEN, "left": RIGHT_OPEN, "right": LEFT_OPEN}


def require_known(ends: str | None) -> None:
    if ends is not None and (not isinstance(ends, str) or ends not in ENDS_OPTION):
        raise unknown("ends", ends, ENDS_OPTION)


def assumed(ends: str | None, silent: str) -> Ends:
    """What the user said with `ends`, where the part of the file that `silent` names does not say."""
    if ends is None:
        options = "--ends open or --ends closed, or --ends half-open for [a, b)"
        raise BadInput(f"{silent} does not say whether ends are open or closed; give {options}")
    return ENDS_OPTION[ends]
