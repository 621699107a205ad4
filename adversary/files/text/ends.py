"""What the user says of a file, above all which ends are closed, and the words for that."""

from collections.abc import Sequence
from dataclasses import dataclass

from adversary.values.errors import BadInput, unknown
from adversary.values.interval import CLOSED, LEFT_OPEN, OPEN, RIGHT_OPEN, Ends

ENDS_OPTION = {"open": OPEN, "closed": CLOSED, "half-open": RIGHT_OPEN}
AS_OPTION = ("intervals", "graph")
COLUMNS_OPTION = ("left", "right", "length", "type", "arrival", "line", "skip", "interval")
TYPE_NAMES = {CLOSED: "closed", OPEN: "open", RIGHT_OPEN: "right-open", LEFT_OPEN: "left-open"}
PANDAS_NAMES = {"both": CLOSED, "neither": OPEN, "left": RIGHT_OPEN, "right": LEFT_OPEN}


@dataclass(frozen=True)
class Told:
    """The options `--ends`, `--columns` and `--as`."""

    ends: str | None = None
    columns: tuple[str, ...] = ()
    as_: str | None = None

    @classmethod
    def parse(cls, ends: str | None, columns: str | Sequence[str] | None, as_: str | None) -> "Told":
        listed = columns.split(",") if isinstance(columns, str) else columns or ()
        names = tuple(str(name).strip().lower() for name in (listed if isinstance(listed, Sequence) else [listed]))
        given = [("ends", ends, [*ENDS_OPTION]), ("reading", as_, AS_OPTION)]
        for option, value, known in given + [("column", name, COLUMNS_OPTION) for name in names]:
            if value is not None and value not in known:
                raise unknown(option, value, known)
        once = [name for name in names if name not in ("skip", "line")]
        if names and (len(set(once)) < len(once) or ("left" in once) == ("interval" in once)):
            raise BadInput("--columns must name either left or interval, and only skip and line more than once")
        return cls(ends, names, as_)

    def assumed(self, silent: str) -> Ends:
        """The ends, where the part of the file that `silent` names does not say."""
        if self.ends is None:
            options = "--ends open or --ends closed, or --ends half-open for [a, b)"
            edges = "" if self.as_ else "; or, if the pairs are edges, give --as graph"
            raise BadInput(f"{silent} does not say whether ends are open or closed; give {options}{edges}")
        return ENDS_OPTION[self.ends]
