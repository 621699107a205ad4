"""The most that a file may hold. docs/reference.md lists the chief ones."""

from adversary.values.errors import BadInput

MAX_BYTES = 256 * 2**20
MAX_INTERVALS = 4_000_000
MAX_NESTING = 64
MAX_PREAMBLE = 100  # Lines above a table's data.
MAX_ROW = 100_000  # Characters in a line of a table or of a DIMACS file.
MAX_COLUMNS = 1_000
MAX_JSON_VALUES = 16_000_000
MAX_LITERAL = 1_000_000  # Characters that Python's parser gets.
MAX_MARKUP = 16_000_000  # Characters of GraphML or GML.
MAX_VERTICES = 1_000_000
MAX_EDGES = 2_000_000
MAX_GRAPH6_VERTICES = 2_000  # The format spends a bit on every pair.


def require_at_most(limit: int, count: int, things: str) -> None:
    if count > limit:
        raise BadInput(f"there are more {things} than the limit of {limit:,}")


def require_plausible_count(estimate: int) -> None:
    """Refuses from a count of brackets or lines, before anything is built. Titles and wrappers get some slack."""
    require_at_most(MAX_INTERVALS, estimate - 10 * MAX_PREAMBLE, "intervals or rows")
