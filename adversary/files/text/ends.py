"""What the user says of a file, above all which ends are closed, and the words for that."""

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
    """The options `--ends`, `--columns` and `--as`, and whether the command is one for graphs."""

    ends: str | None = None
    columns: tuple[str, ...] = ()
    as_: str | None = None
    prefer_graph: bool = False

    def __post_init__(self) -> None:
        given = [("ends", self.ends, [*ENDS_OPTION]), ("reading", self.as_, AS_OPTION)]
        for option, value, known in given + [("column", name, COLUMNS_OPTION) for name in self.columns]:
            if value is not None and value not in known:
                raise unknown(option, value, known)
        once = [name for name in self.columns if name not in ("skip", "line")]
        if self.columns and (len(set(once)) < len(once) or ("left" in once) == ("interval" in once)):
            raise BadInput("--columns must name either left or interval, and only skip and line more than once")

    def assumed(self, silent: str) -> Ends:
        """The ends, where the part of the file that `silent` names does not say."""
        if self.ends is None:
            options = "--ends open or --ends closed, or --ends half-open for [a, b)"
            edges = "; or, if the pairs are edges, give --as graph" * (self.prefer_graph and not self.as_)
            raise BadInput(f"{silent} does not say whether ends are open or closed; give {options}{edges}")
        return ENDS_OPTION[self.ends]
